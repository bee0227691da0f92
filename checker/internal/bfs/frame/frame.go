// Package frame compresses a set of records into a frame, the unit in which records go
// to the store. The records are sorted, so that each word tends to have the same high
// bytes as that word of the record before. Those bytes are left out.
//
// A frame has, in this order:
//
//   - the number of words, as a varint;
//   - four bits for each word, which say how many of its low bytes are kept;
//   - those bytes of each word, after an exclusive or with the same word of the record before;
//   - eight bytes of zeros.
//
// This is part of the store's format.
package frame

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
)

// ErrMalformed reports bytes that [Encoder.Encode] did not write.
var ErrMalformed = errors.New("a frame is malformed")

// padding lets each word be read and written as eight whole bytes.
const padding = 8

// An Encoder keeps its buffers from one frame to the next.
type Encoder struct {
	scratch []uint64
	bytes   []byte
}

// Encode sorts records of so many words in place, and returns their frame. It is valid until the next call.
func (e *Encoder) Encode(records []uint64, width int) []byte {
	e.scratch = slices.Grow(e.scratch[:0], len(records))[:len(records)]
	sortRecords(records, e.scratch, width)

	const spareForChecksum = 4 // The store appends one, and need not copy the frame if there is room.
	size := binary.MaxVarintLen64 + (len(records)+1)/2 + 8*len(records) + padding + spareForChecksum
	e.bytes = slices.Grow(e.bytes[:0], size)[:size]
	at := binary.PutUvarint(e.bytes, uint64(len(records)))
	lengths := e.bytes[at:][:(len(records)+1)/2]
	clear(lengths)
	at += len(lengths)
	for i, word := range records {
		if i >= width {
			word ^= records[i-width]
		}
		length := (bits.Len64(word) + 7) / 8
		lengths[i/2] |= byte(length << (i & 1 * 4))
		binary.LittleEndian.PutUint64(e.bytes[at:], word)
		at += length
	}
	clear(e.bytes[at:][:padding])
	return e.bytes[:at+padding]
}

// Decode returns a frame's records, in the buffer's memory if that is large enough.
func Decode(buffer []uint64, frame []byte, width int) ([]uint64, error) {
	count, at := binary.Uvarint(frame)
	if at <= 0 || count > 2*uint64(len(frame)-at) || count%uint64(width) != 0 {
		return nil, ErrMalformed
	}
	records := slices.Grow(buffer[:0], int(count))[:count]
	lengths := frame[at:][:(count+1)/2]
	at += len(lengths)
	for i := range records {
		length := int(lengths[i/2] >> (i & 1 * 4) & 15)
		if at+8 > len(frame) {
			return nil, ErrMalformed
		}
		word := binary.LittleEndian.Uint64(frame[at:]) & (1<<(8*length) - 1)
		if i >= width {
			word ^= records[i-width]
		}
		records[i] = word
		at += length
	}
	if at+padding != len(frame) {
		return nil, ErrMalformed
	}
	return records, nil
}
