// Package store says what a check or a sweep needs from the disk in order to outgrow
// its memory and to be resumed. It has only the interfaces. Package badgerstore
// implements them, and one file of package checker names that package, so that a
// build can leave the database out.
package store

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
)

// ScratchPrefix begins the name of each temporary file in a store's folder. No resume
// needs such a file, so the store deletes any that it finds.
const ScratchPrefix = "cocheck-scratch-"

// A Backend keeps stores in folders.
type Backend interface {
	// Open opens the store for a question, or creates it in a new or empty folder. The
	// files that the store maps into memory take at most about maxMapped bytes of it.
	Open(dir string, question Question, maxMapped int64) (Store, error)
	// Peek returns the question and the last committed state of the store in a folder,
	// or nothing if there is no intact store. It takes no lock and changes nothing.
	Peek(dir string) (Question, json.RawMessage)
}

// A Store is an open folder. It holds any number of streams, and one JSON value, the
// state, in which the caller notes what the streams are for. Changes last only if
// Commit follows them: after a crash or Close, the store is as the last Commit left it.
//
// Append, Read and Drop may be called concurrently on different streams.
type Store interface {
	// Dir returns the folder, as it was named to Open.
	Dir() string

	// Append adds a frame to a stream. It may write to the frame's spare capacity.
	Append(stream *Stream, frame []byte) error
	// Read passes each frame of a stream to visit, in order. The frame lies in buffer,
	// which is used again for the next, so visit must not keep it.
	Read(stream Stream, buffer *[]byte, visit func(frame []byte) error) error
	// Drop empties a stream. Its disk space comes back with the next Commit.
	Drop(stream *Stream)
	// DropAll empties every stream.
	DropAll()
	// Garbage returns the bytes that have been dropped since the last Commit.
	Garbage() int64

	// Commit makes a checkpoint of all streams together with a state. No other call may
	// run meanwhile, and after an error only Close may follow.
	Commit(state json.RawMessage) error
	// State returns the state of the last checkpoint, or nil if there is none.
	State() json.RawMessage
	// Rephrase replaces the store's question, from the next checkpoint on.
	Rephrase(question Question)

	// Damaged returns the error to report when what was read cannot be what was written.
	Damaged(symptom string) error
	// Close discards all changes since the last checkpoint, and lets others open the store.
	Close() error
}

// A Stream refers to a sequence of frames, each a string of bytes, that grows only at
// its end. The zero value is an empty stream. A copy of the value refers to the frames
// that the stream had when it was copied. Its JSON is part of the store's format.
type Stream struct {
	ID     uint64 `json:"id,omitempty"`
	Frames uint64 `json:"blocks,omitempty"`
}

// A Question identifies the problem that a store is for. It maps everything that
// the stored states depend on, such as "ids", to its value as text.
type Question map[string]string

// Digest returns the SHA-256 of data in hexadecimal. A [Question] holds it in place of a long text.
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
