package explore

import (
	"context"
	"sync"
)

// A worker runs one task at a time in the background. The zero value is idle.
type worker struct {
	mutex   sync.Mutex
	cancel  context.CancelFunc
	done    chan struct{}
	stopped bool
}

// restart cancels the running task. The new one begins once that has returned,
// so that the two never hold memory at the same time.
func (w *worker) restart(task func(context.Context)) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.stopped {
		return
	}
	if w.cancel != nil {
		w.cancel()
	}
	ctx, cancel := context.WithCancel(context.Background())
	previous := w.done
	done := make(chan struct{})
	w.cancel = cancel
	w.done = done
	go func() {
		defer close(done)
		if previous != nil {
			<-previous
		}
		if ctx.Err() == nil {
			task(ctx)
		}
	}()
}

// stop cancels the running task and waits for it. No other is begun afterwards.
func (w *worker) stop() {
	w.mutex.Lock()
	cancel, done := w.cancel, w.done
	w.stopped = true
	w.mutex.Unlock()
	if cancel != nil {
		cancel()
		<-done
	}
}
