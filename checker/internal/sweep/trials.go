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
//
// Graphs of one shape differ far more than rings do: a leader at the centre of a star makes a tiny space, and one on
// a path a large one. So there the trial is repeated, ever more rarely, and each one begins with the
// favourite of the one before.

// A shape is what instances have in common if one trial stands for them all.
type shape struct {
	nodes, edges, largestID int
	isJoined                bool
}

// trials has those of a sequence of classes. Its zero value is ready.
type trials struct {
	byShape map[shape]*trial
	latest  *trial
}

// A trial is held when a job first needs it. It is safe for concurrent use.
type trial struct {
	problem method.Problem
	// earlier, if set, has the favourite so far.
	earlier *trial
	// classes counts those of its shape so far, and it stands for them up to lastClass.
	classes, lastClass int64

	mutex     sync.Mutex
	held      bool
	favourite portfolio.Favourite
}

// of returns the trial for a class, which is nil if neither that nor an earlier one of its shape meets the
// assumption. It must be called for every class in order, also for those that are not this shard's.
func (all *trials) of(s *Sweep, class Class) *trial {
	instance := class.Instance
	key := shape{len(instance.IDs), len(instance.Graph), slices.Max(instance.IDs), class.joined != nil}
	current := all.byShape[key]
	var classes int64
	if current != nil {
		current.classes++
		classes = current.classes
		if instance.IsRing() || classes <= current.lastClass {
			return current
		}
	}
	problem, assumed := s.sampleProblem(instance)
	if !assumed {
		return current
	}
	if key.isJoined {
		problem.Algorithm = s.joint().Alike
	}
	const growth = 8
	next := &trial{problem: problem, classes: classes, lastClass: growth * (classes + 1)}
	if !instance.IsRing() {
		next.earlier = all.latest
	}
	if all.byShape == nil {
		all.byShape = map[shape]*trial{}
	}
	all.byShape[key] = next
	all.latest = next
	return next
}

func (t *trial) winner(ctx context.Context, s *Sweep) portfolio.Favourite {
	if t == nil {
		return portfolio.Favourite{}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !t.held {
		t.favourite = s.newSchedulerForOneWorker().Trial(ctx, t.problem, t.earlier.winner(ctx, s))
		t.held = ctx.Err() == nil
	}
	return t.favourite
}
