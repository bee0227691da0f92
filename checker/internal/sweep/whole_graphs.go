package sweep

import (
	"context"
	"iter"
	"math/big"

	"github.com/cocheck/cocheck/checker/internal/numberings"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// This file does a job that is a whole graph. The joint algorithm gets a sweep of its own over all labels. Only a
// pass of that is kept: anything else is worked out on real numberings, which also give the counts and the traces.

// checkWholeGraph does the first job of the queue.
func (s *Sweep) checkWholeGraph(ctx context.Context, j *job) (err error) {
	joined := j.class.joined
	if s.record.PositionApart == 0 {
		j.swept = s.passOfJoint(ctx, joined)
	}
	switch {
	case j.swept != nil:
	case ctx.Err() != nil:
		return nil
	case joined.isAlike:
		s.options.Doubts.RaiseOnLines()
		j.swept, err = s.sweepNetwork(ctx, j.class, s.options.Workers)
		if err != nil || isInterruption(j.swept.Stop) {
			return err
		}
	default:
		return s.checkApart(ctx, j)
	}
	s.recordFirst()
	return s.saveIfDue()
}

// passOfJoint returns the result of all instances on a graph, or nil unless the joint algorithm passes on them.
func (s *Sweep) passOfJoint(ctx context.Context, joined *joinedGraph) *results.Sweep {
	joint := joined.family.joint
	forSets, suitsSets := numberings.ForSets(s.options.Properties)
	// Sets of numberings do not tell on which of them an execution sends the most.
	if suitsSets && !joined.isAlike && !s.asksCost() {
		passed := s.tryJoint(ctx, joined, joint.WithSets, forSets)
		if passed != nil || !numberings.AsksMore(s.options.Properties) {
			return passed
		}
	}
	return s.tryJoint(ctx, joined, joint.Alike, s.options.Properties)
}

func (s *Sweep) tryJoint(
	ctx context.Context, joined *joinedGraph, algorithm *model.Algorithm, properties []model.Property,
) *results.Sweep {
	inner := s.innerSweep(joined.first.Instance, s.options.Workers)
	inner.algorithm = algorithm
	inner.options.Properties = properties
	inner.options.KeepGoing = false
	inner.options.Stats = results.StatsQuick
	inner.scope.KeepGoing = false
	inner.wantsOnlyPass = true
	// If the attempt fails, real numberings run all the code again, so its doubts must not outlast it.
	inner.options.Doubts = &verify.Doubts{}
	if !joined.isAlike {
		inner.options.Memory = min(inner.options.Memory, memoryWorthTrying(joined))
	}
	labels := newLabellings(inner.scope, properties)
	inner.family = labels
	if !joined.inSets {
		inner.family = joinedLabels{labels, joined}
	}
	// An error comes up again on a real numbering.
	s.attempt.Store(inner)
	result, _, err := inner.collect(ctx)
	s.attempt.Store(nil)
	s.meter.States.Add(inner.meter.States.Load())
	if err != nil || result.Stop != "" || result.Undecided != nil || result.Counterexample != nil {
		return nil
	}
	if results.VerdictOf(result.Properties) != results.Holds {
		return nil
	}
	s.options.Doubts.Add(inner.options.Doubts)
	return s.multiplied(result, joined.first.network.numberings)
}

// memoryWorthTrying limits what is wasted where the numberings have little in common. A search takes about as long
// to fill it as it takes to set up each numbering by itself.
func memoryWorthTrying(joined *joinedGraph) int64 {
	const least, bytesPerNumbering, most = 64 << 20, 64 << 10, 1 << 60
	count, _ := joined.first.network.numberings.Float64()
	return int64(min(least+count*bytesPerNumbering, most))
}

// joinedLabels is the family of the labellings of a graph that has all its numberings at once.
type joinedLabels struct {
	*labellings
	joined *joinedGraph
}

func (joinedLabels) suitsSets(int, bool) bool { return false }

func (l joinedLabels) Classes(ctx context.Context, _ int) iter.Seq[Class] {
	return l.joined.labelClasses(ctx, big.NewInt(1), nil)
}

// checkApart checks the numberings of the first job's graph one by one, in a queue of their own. If it is
// interrupted it leaves that queue in place, since it may have a violation to salvage.
func (s *Sweep) checkApart(ctx context.Context, whole *job) error {
	s.record.Position = whole.position - 1
	s.record.PositionApart = max(s.record.PositionApart, 1)
	outer := s.queue
	finished, err := s.checkJobs(ctx, s.jobsApart(ctx, whole))
	if !finished {
		return err
	}
	s.queue = outer
	s.queue.exhausted = s.stopsAtViolation()
	s.recordFirst()
	return nil
}

func (s *Sweep) jobsApart(ctx context.Context, whole *job) iter.Seq[*job] {
	joined := whole.class.joined
	inSets := s.takesNetworksWhole(joined.graph.Nodes)
	classes := joined.family.classesOn(ctx, joined.graph, whole.class.Graph, inSets)
	all := func(_ int64, class Class) portion { return portion{class.Size, 1} }
	jobs := s.jobsAfter(ctx, s.record.PositionApart-1, classes, 1, all)
	doneBefore := whole.done - s.weightOf(whole.class)
	return func(yield func(*job) bool) {
		for j := range jobs {
			j.positionApart = j.position + 1
			j.position = whole.position - 1
			j.done += doneBefore
			if !yield(j) {
				return
			}
		}
	}
}
