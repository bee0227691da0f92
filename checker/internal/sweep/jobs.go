package sweep

import (
	"context"
	"iter"
	"math/big"
	"math/bits"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/results"
)

// A job is one class of this shard.
type job struct {
	class   Class
	portion portion
	trial   *trial
	// position and done count the classes and the instances up to this one, in all shards.
	position int64
	done     float64
	// positionApart is set for a class of a graph whose numberings have to be checked one by one after all.
	positionApart int64

	finished bool
	// check is nil for a class that the assumption leaves out, or that is too large for one worker.
	check *results.Check
	// swept takes the place of check for a whole network.
	swept *results.Sweep
	large bool
	err   error
}

func (j *job) isViolated() bool {
	return j.check != nil && j.check.Verdict == results.Violated || j.swept != nil && j.swept.Counterexample != nil
}

// A portion is how much of a class is this shard's to count. The zero value is nothing.
type portion struct {
	instances *big.Int
	// checked is 1, or in a part that was given back, the members of the class that the part has. A set counts
	// them in the same way, so no figure depends on which parts were given back.
	checked int64
}

// A queue has the jobs that are not yet recorded, in order.
type queue struct {
	jobs []*job
	// next makes a further job.
	next func() (*job, bool)
	// handedOut counts the leading jobs that have been given to a worker.
	handedOut int
	// exhausted says that no job is left that matters.
	exhausted bool
}

// extend adds a job, and reports whether there was one.
func (q *queue) extend(ctx context.Context) bool {
	next, more := q.next()
	if more {
		q.jobs = append(q.jobs, next)
	} else if len(q.jobs) == 0 && ctx.Err() == nil {
		q.exhausted = true
	}
	return more
}

func (q *queue) removeFirst() *job {
	first := q.jobs[0]
	q.jobs[0] = nil
	q.jobs = q.jobs[1:]
	return first
}

// allClasses yields the classes of every size. Where sets pay, it yields whole networks in their place.
func (s *Sweep) allClasses(ctx context.Context) iter.Seq[Class] {
	return func(yield func(Class) bool) {
		for n := s.scope.MinNodes; n <= s.scope.MaxNodes; n++ {
			for class := range s.classesOfSize(ctx, n) {
				if !yield(class) {
					return
				}
			}
		}
	}
}

func (s *Sweep) classesOfSize(ctx context.Context, n int) iter.Seq[Class] {
	family, isGraphs := s.family.(*graphFamily)
	if !isGraphs {
		return s.family.Classes(ctx, n)
	}
	asNetworks := s.takesNetworksWhole(n)
	return family.overGraphs(n, func(g graphs.Graph, index int) iter.Seq[Class] {
		if s.record.JoinsNumberings {
			return s.joinedClasses(ctx, g, index, asNetworks)
		}
		return family.classesOn(ctx, g, index, asNetworks)
	})
}

// takesNetworksWhole reports whether the labels of a network with n nodes are offered as sets.
func (s *Sweep) takesNetworksWhole(n int) bool {
	return s.record.InBlocks && s.family.suitsSets(n, s.record.AllInParts)
}

// weightOf returns what a class adds to the progress, in the units of [Family.Count].
func (s *Sweep) weightOf(class Class) float64 {
	if s.joint() == nil {
		weight, _ := class.Size.Float64()
		return weight
	}
	var all *big.Int
	if class.joined != nil {
		all = class.joined.first.network.numberings
	} else {
		all = graphs.FromEdges(class.Instance.Graph).CountNumberings()
	}
	weight, _ := new(big.Float).Quo(new(big.Float).SetInt(class.Size), new(big.Float).SetInt(all)).Float64()
	return weight
}

// portionByPosition gives each class whole to one shard.
func (s *Sweep) portionByPosition(position int64, class Class) portion {
	if !inShard(s.shard, position) {
		return portion{}
	}
	return portion{class.Size, 1}
}

// inShard deals the classes out in rounds of one for each shard. Neighbours in
// the order cost about the same, and each round starts at another shard so that
// none always gets the same flips.
func inShard(shard *results.Shard, position int64) bool {
	if shard == nil {
		return true
	}
	const goldenRatio = 0x9e3779b97f4a7c15
	count := uint64(shard.Count)
	round := uint64(position) / count
	offset, _ := bits.Mul64(round*goldenRatio, count)
	return (uint64(position)+offset)%count == uint64(shard.Index-1)
}

// jobs yields the classes beyond the record's position of which this shard has a portion.
// Their field done counts in units of so many instances.
func (s *Sweep) jobs(
	ctx context.Context, classes iter.Seq[Class], unit float64, portionOf func(position int64, class Class) portion,
) iter.Seq[*job] {
	return s.jobsAfter(ctx, s.record.Position, classes, unit, portionOf)
}

// jobsAfter is [Sweep.jobs] for a position that is given.
func (s *Sweep) jobsAfter(
	ctx context.Context, recorded int64, classes iter.Seq[Class], unit float64, portionOf func(int64, Class) portion,
) iter.Seq[*job] {
	// A set may have shown a violation already, and only a smaller one matters then.
	var stopAt *results.Check
	if s.stopsAtViolation() {
		stopAt = s.record.Counterexample
	}
	return func(yield func(*job) bool) {
		var position int64
		var done float64
		allTrials := trials{}
		for class := range classes {
			if ctx.Err() != nil || stopAt != nil && s.scope.Compare(class.Instance, stopAt.Instance) >= 0 {
				return
			}
			done += s.weightOf(class) / unit
			position++
			var trial *trial
			if class.network == nil {
				trial = allTrials.of(s, class)
			}
			if position <= recorded {
				continue
			}
			own := portionOf(position-1, class)
			if own.checked == 0 {
				continue
			}
			if !yield(&job{class: class, portion: own, trial: trial, position: position, done: done}) {
				return
			}
		}
	}
}
