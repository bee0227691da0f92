package search

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A crew shares the partitions of one pass out among the workers.
//
// Each starts on its own range, so that it gets the same partitions at every
// level and finds them in its cache, and then helps the others. Between passes
// it lingers a moment, since waking a thread can take as long as a small level.
type crew struct {
	work    func(w *worker, partition int)
	members []*worker
	busy    atomic.Int64
	done    sync.WaitGroup
}

// A shift is one worker's part in the crew.
type shift struct {
	// duty is one of the constants below.
	duty atomic.Int32
	// taken counts up to end through the worker's range.
	taken atomic.Int64
	end   int64
	_     [64]byte // Others touch these fields, but not those that follow.
}

const (
	away = iota
	lingering
	called
)

// each calls work for every partition, and returns the first error.
func (e *Engine) each(ctx context.Context, partitions int, work func(w *worker, partition int)) error {
	first := e.workers[0]
	if first.ctx = ctx; partitions <= 1 {
		for partition := range partitions {
			work(first, partition)
		}
		return first.err
	}
	e.work, e.members = work, e.workers[:min(partitions, len(e.workers))]
	for i, w := range e.members {
		w.taken.Store(int64(i * partitions / len(e.members)))
		w.ctx, w.end = ctx, int64((i+1)*partitions/len(e.members))
	}
	for _, w := range e.members[1:] {
		e.busy.Add(1)
		e.done.Add(1)
		if w.duty.Swap(called) == away {
			go w.serve()
		}
	}
	first.takePartitions()
	linger(func() bool { return e.busy.Load() == 0 })
	e.done.Wait()
	for _, w := range e.members {
		if w.err != nil && w.err != errOtherWorker { //nolint:errorlint // It is never wrapped.
			return w.err
		}
	}
	return nil
}

func (w *worker) serve() {
	for {
		w.takePartitions()
		w.duty.Store(lingering)
		w.done.Done()
		w.busy.Add(-1)
		linger(func() bool { return w.duty.Load() == called })
		if w.duty.CompareAndSwap(lingering, away) {
			return
		}
	}
}

func (w *worker) takePartitions() {
	for i := range w.members {
		owner := w.members[(w.index+i)%len(w.members)]
		for partition := owner.taken.Add(1) - 1; partition < owner.end && w.pause() == nil; partition = owner.taken.Add(1) - 1 {
			w.work(w, int(partition))
		}
	}
}

func linger(over func() bool) {
	const patience = 500 * time.Microsecond
	for began := time.Now(); !over() && time.Since(began) < patience; {
		runtime.Gosched()
	}
}
