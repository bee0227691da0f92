package badgerstore

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
)

// Commit makes a checkpoint of all streams together with the caller's state, and
// frees the space of dropped streams. No other call may run meanwhile, and
// after an error only Close may follow.
func (s *Store) Commit(state json.RawMessage) error {
	if err := s.compact(s.volumesToCompact()); err != nil {
		return err
	}
	if err := s.closeVolumes(); err != nil {
		return err
	}
	previous := s.manifest.Volumes
	live := s.liveBytes()
	kept := slices.DeleteFunc(slices.Clone(previous), func(v *volume) bool { return live[v.ID] == 0 })
	if s.writing != nil && live[s.writing.ID] > 0 {
		if err := s.seal(s.writing); err != nil {
			return err
		}
		s.writing.writer = nil
		kept = append(kept, s.writing)
	}
	s.manifest.Volumes = kept
	s.manifest.State = state
	s.writing = nil
	s.garbage = 0
	if err := s.writeManifest(); err != nil {
		// Either manifest may now be the one on disk, so Close must spare the volumes of both.
		s.manifest.Volumes = slices.Concat(kept, previous)
		return err
	}
	return s.removeUnlisted()
}

// Garbage returns the bytes dropped since the last checkpoint.
func (s *Store) Garbage() int64 { return s.garbage }

// liveBytes returns, by volume ID, the size of the frames that have not been dropped.
func (s *Store) liveBytes() map[uint64]int64 {
	live := map[uint64]int64{}
	for _, extents := range s.manifest.Streams {
		for _, e := range extents {
			live[e.Volume] += e.Bytes
		}
	}
	return live
}

// volumesToCompact picks the sealed volumes whose live frames are to be copied into the volume
// being written. It picks those that are mostly garbage. It also picks each that is no larger
// than all gathered so far, so that the number of volumes grows only with the logarithm of the size.
func (s *Store) volumesToCompact() map[uint64]bool {
	live := s.liveBytes()
	picked := map[uint64]bool{}
	var gathered int64
	if s.writing != nil {
		gathered = live[s.writing.ID]
	}
	bySize := func(a, b *volume) int { return cmp.Compare(live[a.ID], live[b.ID]) }
	for _, v := range slices.SortedFunc(slices.Values(s.manifest.Volumes), bySize) {
		if live[v.ID] <= gathered || 2*live[v.ID] < v.Bytes {
			picked[v.ID] = true
			gathered += live[v.ID]
		}
	}
	return picked
}

// compact copies the live frames of the picked volumes into the one being written.
func (s *Store) compact(picked map[uint64]bool) error {
	var buffer []byte
	for _, stream := range slices.Sorted(maps.Keys(s.manifest.Streams)) {
		var moved []extent
		for _, e := range s.manifest.Streams[stream] {
			if picked[e.Volume] {
				if err := s.copyExtent(stream, e, &buffer); err != nil {
					return err
				}
				e.Volume = s.writing.ID
			}
			moved = appendExtent(moved, e)
		}
		s.manifest.Streams[stream] = moved
	}
	return nil
}

func (s *Store) copyExtent(stream uint64, e extent, buffer *[]byte) error {
	for frame := e.First; frame < e.First+e.Count; frame++ {
		payload, err := s.get(stream, frame, buffer)
		if err != nil {
			return err
		}
		if _, err := s.put(stream, frame, payload); err != nil {
			return err
		}
	}
	return nil
}
