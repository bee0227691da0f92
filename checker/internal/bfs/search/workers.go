package search

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A workerPool divides the partitions of one job among the workers.
//
// Each worker starts on its own range of partitions, so that it gets the same ones at every
// level and finds them in its cache. Then it helps with the ranges of the others. After a job
// it spins for a moment before it stops, since waking a thread can take as long as a small level.
type workerPool struct {
	work func(w *worker, partition int)
	// members are the workers on this job. The first runs in the caller's goroutine.
	members []*worker
	// Both of these count the other members that are still at work. The caller spins on busy, then sleeps on done.
	busy atomic.Int64
	done sync.WaitGroup
}

// An assignment is one worker's range of the partitions of a job.
type assignment struct {
	// status says whether the worker's goroutine is stopped, spinning or assigned to a job.
	status atomic.Int32
	// The partitions from next up to end have yet to be taken.
	next atomic.Int64
	end  int64
	_    [64]byte // This keeps the worker's private fields out of a cache line that others write to.
}

const (
	stopped = iota
	spinning
	assigned
)

// forEachPartition has the workers call work once for every partition, and returns the first error.
func (e *Engine) forEachPartition(ctx context.Context, partitions int, work func(w *worker, partition int)) error {
	first := e.workers[0]
	first.ctx = ctx
	if partitions <= 1 {
		for partition := range partitions {
			work(first, partition)
		}
		return first.err
	}

	pool := &e.pool
	pool.work = work
	pool.members = e.workers[:min(partitions, len(e.workers))]
	for i, w := range pool.members {
		w.ctx = ctx
		w.assignment.next.Store(int64(i * partitions / len(pool.members)))
		w.assignment.end = int64((i + 1) * partitions / len(pool.members))
	}
	for _, w := range pool.members[1:] {
		pool.busy.Add(1)
		pool.done.Add(1)
		before := w.assignment.status.Swap(assigned)
		if before == stopped {
			go w.serve()
		}
	}
	first.takePartitions()
	spinBriefly(func() bool { return pool.busy.Load() == 0 })
	pool.done.Wait()

	for _, w := range pool.members {
		if w.err != nil && !errors.Is(w.err, errOtherWorker) {
			return w.err
		}
	}
	return nil
}

// serve does one job after another, and returns once the next is slow to come.
func (w *worker) serve() {
	for {
		w.takePartitions()
		w.assignment.status.Store(spinning)
		w.engine.pool.done.Done()
		w.engine.pool.busy.Add(-1)
		spinBriefly(func() bool { return w.assignment.status.Load() == assigned })
		if w.assignment.status.CompareAndSwap(spinning, stopped) {
			return
		}
	}
}

// takePartitions works through the worker's own range, and then through what is left of the others.
func (w *worker) takePartitions() {
	pool := &w.engine.pool
	for i := range pool.members {
		owner := pool.members[(w.index+i)%len(pool.members)]
		for {
			partition := owner.assignment.next.Add(1) - 1
			if partition >= owner.assignment.end || w.reasonToStop() != nil {
				break
			}
			pool.work(w, int(partition))
		}
	}
}

// spinBriefly returns when a condition is met, or after a short time even if it is not.
func spinBriefly(isMet func() bool) {
	const longestSpin = 500 * time.Microsecond
	began := time.Now()
	for !isMet() && time.Since(began) < longestSpin {
		runtime.Gosched()
	}
}
