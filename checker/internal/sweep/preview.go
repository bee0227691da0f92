package sweep

import (
	"context"
	"iter"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/portfolio"
)

// A preview looks at the first classes of a block, one by one. If one of them is violated, the sweep stops there
// at the latest, and it is quicker to check the block one by one than as sets. It is safe for concurrent use.
type preview struct {
	sweep *Sweep
	close func()

	mutex sync.Mutex
	next  func() (Class, bool)
	// workBefore is the work on the classes before the next one, or before the violated one once there is one.
	workBefore float64
	violated   bool
}

func (s *Sweep) newPreview(classes iter.Seq[Class]) *preview {
	next, stop := iter.Pull(classes)
	return &preview{sweep: s, next: next, close: stop}
}

// findsViolation reports whether a violated class comes after at most so much work on those before it. The answer
// does not depend on what was asked earlier, and so not on the order in which workers ask.
func (p *preview) findsViolation(ctx context.Context, work float64) bool {
	s := p.sweep
	// A sweep that keeps going has to get through the block anyway, and a shard may not have that class.
	if s.options.KeepGoing || s.shard != nil {
		return false
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for !p.violated && p.workBefore <= work && ctx.Err() == nil {
		class, more := p.next()
		if !more {
			break
		}
		cost := float64(portfolio.WorkPerInstance)
		if problem, assumed := s.sampleProblem(class.Instance); assumed {
			p.violated, cost = s.newSchedulerForOneWorker().Glance(ctx, problem)
		}
		if !p.violated {
			p.workBefore += cost
		}
	}
	return p.violated && p.workBefore <= work
}
