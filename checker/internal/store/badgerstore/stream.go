package badgerstore

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/dgraph-io/badger/v4"

	"github.com/cocheck/cocheck/checker/internal/store"
)

// An extent is Count consecutive frames of one stream that lie in one volume.
type extent struct {
	Volume uint64 `json:"volume"`
	First  uint64 `json:"first"`
	Count  uint64 `json:"count"`
	Bytes  int64  `json:"bytes"`
}

func frameKey(stream, frame uint64) []byte {
	key := binary.BigEndian.AppendUint64(nil, stream)
	return binary.BigEndian.AppendUint64(key, frame)
}

// frameChecksum covers the key and the length too, since a failed read in Badger can
// come back as an empty value without an error.
func frameChecksum(key, payload []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, payload) ^ uint32(len(payload))
}

// Append adds a frame to a stream. It may write to the payload's spare capacity.
func (s *Store) Append(stream *store.Stream, payload []byte) error {
	if stream.ID == 0 {
		s.mutex.Lock()
		s.manifest.LastID++
		stream.ID = s.manifest.LastID
		s.mutex.Unlock()
	}
	added, err := s.put(stream.ID, stream.Frames, payload)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.manifest.Streams[stream.ID] = appendExtent(s.manifest.Streams[stream.ID], added)
	stream.Frames++
	return nil
}

// appendExtent extends the last extent if the added one is in the same volume.
func appendExtent(extents []extent, added extent) []extent {
	if last := len(extents) - 1; last >= 0 && extents[last].Volume == added.Volume {
		extents[last].Count += added.Count
		extents[last].Bytes += added.Bytes
		return extents
	}
	return append(extents, added)
}

// put writes a frame with its checksum, and returns where it lies.
func (s *Store) put(stream, frame uint64, payload []byte) (extent, error) {
	key := frameKey(stream, frame)
	value := binary.LittleEndian.AppendUint32(payload, frameChecksum(key, payload))
	added := extent{First: frame, Count: 1, Bytes: int64(len(value))}
	if err := s.ensureSpace(added.Bytes); err != nil {
		return added, err
	}
	s.mappings.RLock()
	defer s.doneWithMappings()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	v := s.writingVolume()
	v.Bytes += added.Bytes
	added.Volume = v.ID
	return added, s.ioError(v.writer.set(key, value))
}

// Read passes each frame of a stream to visit, which must not keep it.
func (s *Store) Read(stream store.Stream, buffer *[]byte, visit func(payload []byte) error) error {
	for frame := range stream.Frames {
		payload, err := s.get(stream.ID, frame, buffer)
		if err != nil {
			return err
		}
		if err := visit(payload); err != nil {
			return err
		}
	}
	return nil
}

// get reads a frame into a buffer, and verifies its checksum.
func (s *Store) get(stream, frame uint64, buffer *[]byte) ([]byte, error) {
	key := frameKey(stream, frame)
	*buffer = (*buffer)[:0]
	s.mappings.RLock()
	defer s.doneWithMappings()
	db, err := s.databaseOf(stream, frame)
	if err != nil {
		return nil, err
	}
	err = catchFaults(func() error {
		return db.View(func(txn *badger.Txn) error {
			item, err := txn.Get(key)
			if err == nil {
				*buffer, err = item.ValueCopy(*buffer)
			}
			return err
		})
	})
	switch {
	case errors.Is(err, errFault):
		// Either a write has failed meanwhile and left the database unusable, or a file was cut short.
		_, failed := s.databaseOf(stream, frame)
		return nil, cmp.Or(failed, s.Damaged(err.Error()))
	case err != nil && !errors.Is(err, badger.ErrKeyNotFound): // The checksum below reports a missing key.
		return nil, s.ioError(err)
	}
	end := len(*buffer) - crc32.Size
	if end < 0 || binary.LittleEndian.Uint32((*buffer)[end:]) != frameChecksum(key, (*buffer)[:end]) {
		symptom := fmt.Sprintf("frame %d of stream %d is missing or does not match its checksum", frame, stream)
		return nil, s.Damaged(symptom)
	}
	return (*buffer)[:end], nil
}

// databaseOf returns the open database that holds a frame.
func (s *Store) databaseOf(stream, frame uint64) (*badger.DB, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, e := range s.manifest.Streams[stream] {
		if frame < e.First || frame >= e.First+e.Count {
			continue
		}
		if i := slices.IndexFunc(s.manifest.Volumes, func(v *volume) bool { return v.ID == e.Volume }); i >= 0 {
			return s.database(s.manifest.Volumes[i])
		}
		if s.writing != nil {
			return s.database(s.writing)
		}
	}
	return nil, s.Damaged("a frame is in no volume")
}

// doneWithMappings gives up the read lock on the mappings, and releases Badger's mapped
// pages if too many are resident. The caller must not hold the mutex.
func (s *Store) doneWithMappings() {
	s.mutex.Lock() // Measuring opens a file.
	tooMany := mappedBytes() > s.mappedBaseline+s.maxMapped
	s.mutex.Unlock()
	s.mappings.RUnlock()
	if !tooMany {
		return
	}
	s.mappings.Lock()
	defer s.mappings.Unlock()
	releaseMaps(s.dir)
	s.mappedBaseline = mappedBytes()
}

// Drop empties a stream. The last checkpoint keeps its frames until the next.
func (s *Store) Drop(stream *store.Stream) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, e := range s.manifest.Streams[stream.ID] {
		s.garbage += e.Bytes
	}
	delete(s.manifest.Streams, stream.ID)
	*stream = store.Stream{}
}

// DropAll empties every stream.
func (s *Store) DropAll() {
	for id := range s.manifest.Streams {
		s.Drop(&store.Stream{ID: id})
	}
}
