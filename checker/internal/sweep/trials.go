package sweep

import (
	"context"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
)

// A race on every instance would waste most of a sweep's time. But instances of one shape are much alike, so the
// methods race on the first of them, and the winner goes first on the rest. Which one that is depends on nothing but
// the family, and so not on workers, shards or a resume.

// A shape is what instances have in common if one trial stands for them all.
type shape struct {
	nodes, edges, largestID int
	isJoined                bool
}

// trials has one for each shape that has come up.
type trials map[shape]*trial

// A trial is held when a job first needs it. It is safe for concurrent use.
type trial struct {
	problem method.Problem

	mutex     sync.Mutex
	held      bool
	favourite portfolio.Favourite
}

// of returns the trial for a class, which is nil if neither that nor an earlier one of its shape meets the
// assumption. It must be called for every class in order, also for those that are not this shard's.
func (all trials) of(s *Sweep, class Class) *trial {
	instance := class.Instance
	key := shape{len(instance.IDs), len(instance.Graph), slices.Max(instance.IDs), class.joined != nil}
	if all[key] == nil {
		if problem, assumed := s.sampleProblem(instance); assumed {
			if key.isJoined {
				problem.Algorithm = s.joint().Alike
			}
			all[key] = &trial{problem: problem}
		}
	}
	return all[key]
}

func (t *trial) winner(ctx context.Context, s *Sweep) portfolio.Favourite {
	if t == nil {
		return portfolio.Favourite{}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !t.held {
		t.favourite = s.newSchedulerForOneWorker().Trial(ctx, t.problem)
		t.held = ctx.Err() == nil
	}
	return t.favourite
}
