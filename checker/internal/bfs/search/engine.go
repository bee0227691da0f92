package search

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/bfs/frame"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/store"
)

// An Engine has the workers and the memory for one search at a time. A sweep keeps it from one
// instance to the next. All workers use it, so whatever they change is atomic or has a lock.
type Engine struct {
	budget *budget.Budget
	// store is nil if everything has to fit in memory.
	store   store.Store
	meter   *progress.Meter
	tuning  Tuning
	chunks  *chunkPool
	workers []*worker
	// failed tells the other workers that one has met an error.
	failed atomic.Bool
	pool   workerPool
}

// A worker is the state of one goroutine.
type worker struct {
	engine *Engine
	search *Search
	// index is the worker's place in the engine's list.
	index int
	// assignment is also used by other workers, once they have finished their own.
	assignment assignment

	// While the worker runs, no other goroutine touches the fields below.
	// The search collects from them when all workers have paused.

	ctx context.Context
	// err is the first error that the worker has met.
	err error
	// freeChunks has empty chunks, so that the worker seldom needs the engine's pool and its lock.
	freeChunks [][]uint64
	// seen removes the copies in one partition if old levels are forgotten.
	// seenBytes is its size as the budget last heard it.
	seen      set
	seenBytes int64
	// next takes the successors, and postponed takes the records that have to wait.
	next, postponed writer
	// Each new search replaces these two, so that no finding or cached answer outlives its search.
	expansion  expansion
	evaluation evaluation

	// These are scratch space for frames on their way to and from the store, and for passes.
	encoder                     frame.Encoder
	encoded                     []byte
	unsorted, decoded, filtered []uint64
	// unreported counts the states not yet added to the meter.
	unreported int64
	_          [64]byte // This keeps workers out of each other's cache lines.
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

// FreeSpareChunks returns to the budget all that the workers keep only to use it again: empty
// chunks and their own hash sets. So the memory that is left for the graph of a finished
// search does not depend on the number of workers. No worker may be running.
func (e *Engine) FreeSpareChunks() {
	for _, w := range e.workers {
		e.chunks.give(w.freeChunks)
		w.freeChunks = nil
		w.seen = set{}
		e.budget.Track(&w.seenBytes, 0)
	}
	for _, chunk := range e.chunks.free {
		e.budget.Add(-chunkBytes(cap(chunk)))
	}
	e.chunks.free = nil
}

// errOtherWorker stops a worker that has met no error itself. It never leaves the package.
var errOtherWorker = errors.New("another worker failed")

// fail records the worker's first error, which soon stops all workers. It ignores nil.
func (w *worker) fail(err error) {
	if err != nil && w.err == nil {
		w.err = err
		w.engine.failed.Store(true)
	}
}

// reasonToStop returns an error if this worker or another has failed, or if the context has ended.
func (w *worker) reasonToStop() error {
	w.fail(w.ctx.Err())
	if w.engine.failed.Load() {
		w.fail(errOtherWorker)
	}
	return w.err
}
