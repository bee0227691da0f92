// Package search explores configurations level by level, exactly.
//
// A level is a buffer of packed records with repeats, divided by hash into
// partitions. A worker takes one partition, small enough for its cache, removes
// the repeats in a hash set, and expands what is left into the next level's
// buffer. Tables are read-only meanwhile: a record that needs a new table entry or
// a wider field is postponed until all workers have paused. So there is no lock or
// shared counter per state.
package search

import (
	"context"
	"math/bits"
	"sync/atomic"
	"time"

	"github.com/cocheck/cocheck/checker/internal/bfs/block"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/store"
)

// Tuning has the sizes that affect only speed and memory. Tests shrink them to
// take small instances down every path.
type Tuning struct {
	ChunkWords, BlockWords int
	// ChunksPerWriter is how much of a level a worker holds before it spills.
	ChunksPerWriter int
	// ParallelFrom is the size from which a level is shared among workers.
	ParallelFrom int64
	// SampleFrom is the size from which a level may be partitioned by prefix.
	SampleFrom int64
	// A partition aims at SmallPartition records while there are few, and at LargePartition after that.
	SmallPartition, LargePartition int64
	MaxPartitionBits               int
	// PassWords is the most of a partition that is deduplicated at once.
	PassWords int64
	// ShardFrom is the number of kept configurations from which they are split into 1<<ShardBits sets.
	ShardFrom int64
	ShardBits int
	// CheckpointEvery is the least time between checkpoints. Zero means at every level.
	CheckpointEvery time.Duration
}

// TuningFor suits a budget in bytes and a number of workers.
func TuningFor(memory int64, workers int) Tuning {
	const chunkWords, maxPartitionBits = 512, 12
	chunksEach := memory / int64(workers) / chunkBytes(chunkWords)
	return Tuning{
		ChunkWords: chunkWords, BlockWords: int(min(max(memory/int64(workers)/256, 1<<12), 1<<16)),
		ChunksPerWriter: int(max(chunksEach*4/5, 1)),
		ParallelFrom:    2048, SampleFrom: 16384, SmallPartition: 512, LargePartition: 16384,
		// Half-empty chunks, one for each worker and partition, must stay a small part of memory.
		MaxPartitionBits: min(max(bits.Len64(uint64(chunksEach/8)), 4), maxPartitionBits),
		PassWords:        min(max(memory/int64(workers)/96, 1<<14), 1<<22),
		// A shard goes to disk whole, and small blocks are slow to read.
		ShardFrom: 1 << 15, ShardBits: min(max(bits.Len64(uint64(memory>>21)), 4), 8),
		CheckpointEvery: 250 * time.Millisecond,
	}
}

// An Engine is the workers and the memory for one search at a time. All of it is
// shared: what workers change is atomic or has a lock.
type Engine struct {
	budget  *budget.Budget
	store   store.Store
	meter   *progress.Meter
	tuning  Tuning
	chunks  *chunkPool
	workers []*worker
	// failed tells the other workers that one has met an error.
	failed atomic.Bool
	pool   workerPool
}

// A worker is one goroutine's state.
type worker struct {
	// These two are shared with the other workers, who may also take from the assignment.
	engine     *Engine
	search     *Search
	index      int
	assignment assignment

	// The rest is the worker's own. Between passes the search collects from it.
	ctx context.Context
	err error
	// free has empty chunks.
	free [][]uint64
	// seen deduplicates one partition when old levels are forgotten.
	seen      set
	seenBytes int64
	// next takes successors, and postponed the records that have to wait.
	next, postponed writer
	// Each new search replaces these two, so that no finding or cached answer outlives its search.
	expansion  expansion
	evaluation evaluation

	encoder                     block.Encoder
	encoded                     []byte
	unsorted, decoded, filtered []uint64
	// unreported counts the states not yet added to the meter.
	unreported int64
	_          [64]byte // This keeps workers out of each other's cache lines.
}

// UsableWorkers returns how many of the workers on offer a search should use.
//
// Each worker needs about a MiB for itself, for its hash set and its partly filled chunks. Under a small budget,
// many workers would leave too little for the levels, and so fail a search that one worker can finish. With a store
// that cannot happen, because the levels then go to disk.
func UsableWorkers(resources method.Resources) int {
	const leastBytesPerWorker = 8 << 20
	if resources.Disk != nil {
		return resources.Workers
	}
	affordable := max(resources.Memory.Limit/leastBytesPerWorker, 1)
	return int(min(int64(resources.Workers), affordable))
}

// NewEngine returns an engine with a number of workers, and with the memory, disk and meter of some resources.
func NewEngine(resources method.Resources, workers int, tuning Tuning) *Engine {
	e := &Engine{
		budget: resources.Memory,
		store:  resources.Disk,
		meter:  resources.Meter,
		tuning: tuning,
		chunks: &chunkPool{budget: resources.Memory, chunkWords: tuning.ChunkWords},
	}
	for i := range workers {
		e.workers = append(e.workers, &worker{engine: e, index: i})
	}
	return e
}

// FreeSpareChunks returns to the budget all that the workers keep only to use it again: empty chunks and their own
// hash sets. What is then left for other work does not depend on how many workers there are. None may be running.
func (e *Engine) FreeSpareChunks() {
	for _, w := range e.workers {
		e.chunks.give(w.free)
		w.free = nil
		w.seen = set{}
		e.budget.Track(&w.seenBytes, 0)
	}
	for _, chunk := range e.chunks.free {
		e.budget.Add(-chunkBytes(cap(chunk)))
	}
	e.chunks.free = nil
}

func (w *worker) fail(err error) {
	if err != nil && w.err == nil {
		w.err = err
		w.engine.failed.Store(true)
	}
}

// pause returns the reason to stop working, if there is one.
func (w *worker) pause() error {
	w.fail(w.ctx.Err())
	if w.engine.failed.Load() {
		w.fail(errOtherWorker)
	}
	return w.err
}

// partitionBits chooses how finely to divide a level of about so many records.
func (e *Engine) partitionBits(records int64) int {
	const enoughToShare = 8
	if records < e.tuning.ParallelFrom {
		return 0
	}
	small, large := bits.Len64(uint64(records/e.tuning.SmallPartition)), bits.Len64(uint64(records/e.tuning.LargePartition))
	return min(max(min(small, enoughToShare), large), e.tuning.MaxPartitionBits)
}
