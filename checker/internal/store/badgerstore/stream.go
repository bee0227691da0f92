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

// An extent is a run of one stream's blocks within one volume.
type extent struct {
	Volume uint64 `json:"volume"`
	First  uint64 `json:"first"`
	Count  uint64 `json:"count"`
	Bytes  int64  `json:"bytes"`
}

func blockKey(stream, block uint64) []byte {
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, stream), block)
}

// blockSum covers the key and the length too, since a failed read in Badger can
// come back as an empty value without an error.
func blockSum(key, payload []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, payload) ^ uint32(len(payload))
}

// Append adds a block to a stream. It may write to the payload's spare capacity.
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

func appendExtent(extents []extent, added extent) []extent {
	if last := len(extents) - 1; last >= 0 && extents[last].Volume == added.Volume {
		extents[last].Count += added.Count
		extents[last].Bytes += added.Bytes
		return extents
	}
	return append(extents, added)
}

func (s *Store) put(stream, block uint64, payload []byte) (extent, error) {
	key := blockKey(stream, block)
	value := binary.LittleEndian.AppendUint32(payload, blockSum(key, payload))
	added := extent{First: block, Count: 1, Bytes: int64(len(value))}
	if err := s.ensureSpace(added.Bytes); err != nil {
		return added, err
	}
	defer s.useMappings()()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	v := s.writingVolume()
	v.Bytes += added.Bytes
	added.Volume = v.ID
	return added, s.failure(v.writer.set(key, value))
}

// Read passes each block of a stream to visit, which must not keep it.
func (s *Store) Read(stream store.Stream, buffer *[]byte, visit func(payload []byte) error) error {
	for block := range stream.Frames {
		payload, err := s.get(stream.ID, block, buffer)
		if err != nil {
			return err
		}
		if err := visit(payload); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) get(stream, block uint64, buffer *[]byte) ([]byte, error) {
	key := blockKey(stream, block)
	*buffer = (*buffer)[:0]
	defer s.useMappings()()
	db, err := s.databaseOf(stream, block)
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
		_, failed := s.databaseOf(stream, block)
		return nil, cmp.Or(failed, s.Damaged(err.Error()))
	case err != nil && !errors.Is(err, badger.ErrKeyNotFound): // The checksum below reports a missing key.
		return nil, s.failure(err)
	}
	end := len(*buffer) - crc32.Size
	if end < 0 || binary.LittleEndian.Uint32((*buffer)[end:]) != blockSum(key, (*buffer)[:end]) {
		return nil, s.Damaged(fmt.Sprintf("block %d of stream %d is missing or does not match its checksum", block, stream))
	}
	return (*buffer)[:end], nil
}

// databaseOf returns the open database that holds a block.
func (s *Store) databaseOf(stream, block uint64) (*badger.DB, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, e := range s.manifest.Streams[stream] {
		if block < e.First || block >= e.First+e.Count {
			continue
		}
		if i := slices.IndexFunc(s.manifest.Volumes, func(v *volume) bool { return v.ID == e.Volume }); i >= 0 {
			return s.database(s.manifest.Volumes[i])
		}
		if s.writing != nil {
			return s.database(s.writing)
		}
	}
	return nil, s.Damaged("a block is in no volume")
}

// useMappings keeps Badger's mapped pages in place until done is called, which
// then releases them if too many are resident. The mutex must not be held at either call.
func (s *Store) useMappings() (done func()) {
	s.mappings.RLock()
	return func() {
		s.mutex.Lock()
		full := mappedBytes() > s.mappedBaseline+s.maxMapped
		s.mutex.Unlock()
		s.mappings.RUnlock()
		if full {
			s.mappings.Lock()
			defer s.mappings.Unlock()
			releaseMaps(s.dir)
			s.mappedBaseline = mappedBytes()
		}
	}
}

// Drop empties a stream. The last checkpoint keeps its blocks until the next.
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
