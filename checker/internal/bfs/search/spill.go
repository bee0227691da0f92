package search

import (
	"github.com/cocheck/cocheck/checker/internal/bfs/frame"
	"github.com/cocheck/cocheck/checker/internal/store"
)

// storedRecords refers to some records in the store. Its JSON is part of the store's format.
type storedRecords struct {
	store.Stream
	Words int64 `json:"words,omitempty"`
}

// spillOneSegment moves the full chunks of one of a writer's segments to the store. The segments
// take turns, so that the one chosen has had the longest time to fill and gives a large frame.
func (w *worker) spillOneSegment(to *writer) {
	for range to.segments {
		to.lastSpilled = (to.lastSpilled + 1) % len(to.segments)
		segment := &to.segments[to.lastSpilled]
		if len(segment.full) > 0 {
			to.chunks -= len(segment.full)
			w.spill(to.buffer, to.lastSpilled, segment.full)
			segment.full = w.release(segment.full)
			return
		}
	}
}

// spillPartition moves all of a partition's records to the store.
func (w *worker) spillPartition(b *buffer, partition int) {
	var chunks [][]uint64
	for _, segments := range b.segments {
		chunks = append(chunks, segments[partition].full...)
		if open := segments[partition].open; open != nil {
			chunks = append(chunks, open)
		}
		segments[partition] = segment{}
	}
	w.spill(b, partition, chunks)
	w.release(chunks)
}

// spill adds the records in some chunks to those that a partition has in the store.
func (w *worker) spill(b *buffer, partition int, chunks [][]uint64) {
	target := &b.spilled[partition]
	target.mutex.Lock()
	defer target.mutex.Unlock()
	w.write(&target.records, b.width, chunks...)
}

// write appends batches of records to the store, in frames of at most [Tuning.FrameWords].
func (w *worker) write(to *storedRecords, width int, batches ...[]uint64) {
	frameWords := max(w.engine.tuning.FrameWords/width, 1) * width
	for _, batch := range batches {
		for len(batch) > 0 {
			taken := min(len(batch), frameWords-len(w.unsorted))
			w.unsorted = append(w.unsorted, batch[:taken]...)
			batch = batch[taken:]
			if len(w.unsorted) == frameWords {
				w.writeFrame(to, width)
			}
		}
	}
	w.writeFrame(to, width)
}

// writeFrame writes the records that the worker has gathered, if there are any.
func (w *worker) writeFrame(to *storedRecords, width int) {
	if len(w.unsorted) > 0 && w.err == nil {
		encoded := w.encoder.Encode(w.unsorted, width)
		w.fail(w.engine.store.Append(&to.Stream, encoded))
		to.Words += int64(len(w.unsorted))
	}
	w.unsorted = w.unsorted[:0]
}

// read passes stored records to visit, a frame at a time.
func (w *worker) read(from storedRecords, width int, visit func(batch []uint64)) {
	if from.Frames == 0 {
		return
	}
	err := w.engine.store.Read(from.Stream, &w.encoded, func(encoded []byte) (err error) {
		w.decoded, err = frame.Decode(w.decoded, encoded, width)
		if err != nil {
			return w.engine.store.Damaged(err.Error())
		}
		visit(w.decoded)
		return w.reasonToStop()
	})
	w.fail(err)
}

// drop deletes stored records.
func (w *worker) drop(stored *storedRecords) {
	if stored.Frames > 0 {
		w.engine.store.Drop(&stored.Stream)
	}
	stored.Words = 0
}
