package search

import (
	"sync"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// A buffer holds records, with copies, in partitions by the top bits of their hash. It
// needs no lock for its memory: while it is filled, each worker writes only to its own
// segments, and while it is drained, each partition belongs to one worker.
type buffer struct {
	// width is the number of words in a record.
	width int
	// There are 1<<bits partitions.
	bits int
	// byPrefix says that only the first half of a record's words is hashed: see prefix.go.
	byPrefix bool
	// segments is indexed by worker and then by partition.
	segments [][]segment
	// spilled has an entry for each partition if there is a store.
	spilled []spilledPartition
}

// A segment has the chunks that one worker has written to one partition. The open one is being filled.
type segment struct {
	open []uint64
	full [][]uint64
}

// A spilledPartition has those records of a partition that are on disk. Any worker may add to it.
type spilledPartition struct {
	mutex   sync.Mutex
	records storedRecords
}

// A writer has what one worker needs in order to fill a buffer.
type writer struct {
	buffer *buffer
	// segments are the worker's own, by partition.
	segments []segment
	// hashedWords is how many of a record's first words pick its partition.
	hashedWords int
	// A hash's partition is hash>>1>>shift. One shift by 64-bits would mean the same, but
	// shifts by at most 63 compile to a single instruction.
	shift uint
	// chunks counts the chunks in the segments.
	chunks int
	// lastSpilled is the segment that last went to the store.
	lastSpilled int
}

func (b *buffer) partitions() int { return 1 << b.bits }

// reuse readies an empty buffer for filling.
func (b *buffer) reuse(e *Engine, width, bits int, byPrefix bool) {
	b.width = width
	b.byPrefix = byPrefix
	if b.segments != nil && bits == b.bits {
		return
	}
	b.bits = bits
	b.segments = make([][]segment, len(e.workers))
	for i := range b.segments {
		// The unused capacity keeps the segments of two workers out of one cache line.
		b.segments[i] = make([]segment, b.partitions(), b.partitions()+2)
	}
	if e.store != nil {
		b.spilled = make([]spilledPartition, b.partitions())
	}
}

func (b *buffer) writer(w *worker) writer {
	to := writer{buffer: b, segments: b.segments[w.index], hashedWords: b.width, shift: uint(63 - b.bits)}
	if b.bits == 0 {
		to.hashedWords = 0
	} else if b.byPrefix {
		to.hashedWords = prefixWords(b.width)
	}
	return to
}

// size returns the number of records in a partition.
func (b *buffer) size(partition int) int64 {
	var words int64
	for _, segments := range b.segments {
		segment := &segments[partition]
		words += int64(len(segment.open))
		for _, chunk := range segment.full {
			words += int64(len(chunk))
		}
	}
	if b.spilled != nil {
		words += b.spilled[partition].records.Words
	}
	return words / int64(b.width)
}

// total returns the number of records in all partitions.
func (b *buffer) total() (records int64) {
	for partition := range b.partitions() {
		records += b.size(partition)
	}
	return records
}

// put adds a record to a buffer.
func (w *worker) put(to *writer, record []uint64) {
	hash := w.search.Machine.Hash(record[:to.hashedWords])
	segment := &to.segments[hash>>1>>(to.shift&63)]
	if len(segment.open)+len(record) > cap(segment.open) {
		w.openChunk(to, segment)
	}
	segment.open = segment.open[:len(segment.open)+len(record)]
	copyWords(segment.open[len(segment.open)-len(record):], record)
}

// copyWords is faster than the built-in copy on the two or three words of a record.
func copyWords(into, record []uint64) {
	into = into[:len(record)]
	for i := 0; i < len(record); i++ { //nolint:staticcheck,intrange // The call to memmove is what this avoids.
		into[i] = record[i]
	}
}

// openChunk gives a segment an empty chunk to fill.
func (w *worker) openChunk(to *writer, segment *segment) {
	if segment.open != nil {
		segment.full = append(segment.full, segment.open)
		segment.open = nil
	}
	w.ensureFreeChunk(to)
	last := len(w.freeChunks) - 1
	chunk := w.freeChunks[last]
	w.freeChunks[last] = nil
	w.freeChunks = w.freeChunks[:last]
	// On a very large network, one record can be longer than an ordinary chunk.
	if cap(chunk) < to.buffer.width {
		w.engine.budget.Add(-chunkBytes(cap(chunk)))
		chunk = w.engine.chunks.overdraw(to.buffer.width)
	}
	segment.open = chunk
	to.chunks++
}

// ensureFreeChunk sees to it that the worker has an empty chunk. When memory runs out, it moves
// records to the store. Without a store the search fails, but the inner loop does not check for
// errors, so the worker gets chunks beyond the budget until it next calls [worker.reasonToStop].
func (w *worker) ensureFreeChunk(to *writer) {
	hasStore := w.engine.store != nil
	if hasStore && to.chunks >= w.engine.tuning.ChunksPerWriter {
		w.spillOneSegment(to)
	}
	if len(w.freeChunks) == 0 {
		w.freeChunks = w.engine.chunks.refill(w.freeChunks)
	}
	if len(w.freeChunks) == 0 && hasStore {
		w.spillOneSegment(to)
	}
	if len(w.freeChunks) > 0 {
		return
	}
	if !hasStore {
		w.fail(budget.ErrExhausted)
	}
	w.freeChunks = append(w.freeChunks, w.engine.chunks.overdraw(to.buffer.width))
}

// scan passes a partition's records to visit in batches. With drain it also empties
// the partition, and frees each chunk as soon as it has been read.
func (w *worker) scan(b *buffer, partition int, drain bool, visit func(batch []uint64)) {
	for _, segments := range b.segments {
		segment := &segments[partition]
		for i, chunk := range segment.full {
			if w.err == nil {
				visit(chunk)
			}
			if drain {
				w.release(segment.full[i : i+1])
			}
		}
		if segment.open != nil && w.err == nil {
			visit(segment.open)
		}
		if drain {
			w.releaseOpen(segment)
			segment.full = segment.full[:0]
		}
	}
	if b.spilled != nil {
		stored := &b.spilled[partition].records
		w.read(*stored, b.width, visit)
		if drain {
			w.drop(stored)
		}
	}
}

// release frees the chunks in a list, and returns the list with a length of zero.
func (w *worker) release(chunks [][]uint64) [][]uint64 {
	for i, chunk := range chunks {
		w.freeChunks = append(w.freeChunks, chunk[:0])
		chunks[i] = nil
	}
	// The chunks that a worker has just read are still in its cache, so it keeps some.
	keep := min(w.engine.tuning.ChunksPerWriter/16, 256)
	if len(w.freeChunks) > keep+chunksPerRefill {
		w.engine.chunks.give(w.freeChunks[keep:])
		clear(w.freeChunks[keep:])
		w.freeChunks = w.freeChunks[:keep]
	}
	return chunks[:0]
}

func (w *worker) releaseOpen(segment *segment) {
	if segment.open != nil {
		w.release([][]uint64{segment.open})
		segment.open = nil
	}
}

// empty frees all of a buffer's records without reading them.
func (w *worker) empty(b *buffer) {
	for _, segments := range b.segments {
		for i := range segments {
			segments[i].full = w.release(segments[i].full)
			w.releaseOpen(&segments[i])
		}
	}
	for i := range b.spilled {
		w.drop(&b.spilled[i].records)
	}
}
