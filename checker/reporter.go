package checker

import (
	"sync"
	"time"

	"github.com/cocheck/cocheck/checker/internal/progress"
)

// A reporter calls Options.Progress and Options.Note, one at a time, since both
// are likely to write to one terminal.
type reporter struct {
	options Options
	mutex   sync.Mutex
}

func (r *reporter) note(message string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.options.Note != nil {
		r.options.Note(message)
	}
}

// watch reports snapshots until the function that it returns is called.
func (r *reporter) watch(snapshot func() Progress) (stop func()) {
	if r.options.Progress == nil {
		return func() {}
	}
	done := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for ticks := time.Tick(200 * time.Millisecond); ; {
			select {
			case <-done:
				return
			case <-ticks:
				r.mutex.Lock()
				r.options.Progress(snapshot())
				r.mutex.Unlock()
			}
		}
	})
	return func() { close(done); watcher.Wait() }
}

// snapshotOf reads the meter of a single search.
func snapshotOf(meter *progress.Meter) func() Progress {
	return func() Progress {
		p := Progress{
			Phase: meter.Phase(), States: meter.States.Load(), Depth: int(meter.Depth.Load()),
			Done: min(meter.Done.Load(), meter.Total.Load()), Total: meter.Total.Load(),
		}
		p.VerdictKnown = meter.VerdictKnown.Load()
		// A diagram that is ahead of the levels has no level.
		if known := meter.Known.Load(); known > p.States {
			p.States, p.Depth = known, 0
		}
		return p
	}
}
