package portfolio

import (
	"context"
	"errors"
	"math"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// ErrOneByOne says that the instances of a set are better checked one by one.
var ErrOneByOne = errors.New("the set costs more than its instances one by one")

// setMethodOf returns the first of some methods that takes sets.
func setMethodOf(entries []Entry) (name results.Method, solver method.SetMethod, found bool) {
	for _, entry := range entries {
		if solver, takesSets := entry.New().(method.SetMethod); takesSets {
			return entry.Name, solver, true
		}
	}
	return "", nil, false
}

// CanTakeSets reports whether any method, chosen or not, can take sets with these properties. The answer is the
// same under all options, so a store that was begun under one method can be finished under another.
func CanTakeSets(properties []model.Property) bool {
	_, solver, found := setMethodOf(methods(Tuning{}))
	return found && solver.TakesSets(properties)
}

// IsWorthASet reports whether so many instances with so many nodes may gain from being taken at once.
func IsWorthASet(nodes int, instances float64) bool {
	return nodes >= fewestNodesInSet && instances >= fewestInstancesInSet
}

// OffersSets reports whether a chosen method takes sets.
func (p Portfolio) OffersSets() bool {
	_, _, found := setMethodOf(p.chosen)
	return found
}

// InsistsOnSets reports whether the user has named a method that takes sets, and so wants it to get even small ones.
func (p Portfolio) InsistsOnSets() bool { return p.forced && p.OffersSets() }

// TestsSets reports whether a test has tuned the method that takes sets, which should then get every set.
func (p Portfolio) TestsSets() bool { return p.tunedSets }

// A SetTask is a set of instances, with what is needed to weigh it against checking them one by one.
type SetTask struct {
	method.SetProblem
	// Classes is about the number of instances that would be checked one by one.
	Classes float64
	// Samples are up to [SamplesPerSet] of them.
	Samples []method.Problem
	// Allowance is kept up to date, so that what is left of it can go to the halves of the set.
	Allowance *Allowance
	// Observe is told of the effort so far, now and then. An error from it ends the work on the set.
	Observe func(method.Effort) error
}

// An Allowance is the work that a set may still take. The zero value has not been worked out yet.
type Allowance struct {
	work float64
	// oneByOne is the estimate that it rests on, and sampledStates the limit on each sample for that.
	oneByOne      float64
	sampledStates int64
}

// Half returns the allowance of a half of the set that has so many classes.
func (a Allowance) Half(classes float64) Allowance {
	if a.IsUnlimited() && !IsHopelessOneByOne(classes) {
		return Allowance{}
	}
	return Allowance{work: a.work / 2, oneByOne: a.oneByOne / 2, sampledStates: a.sampledStates}
}

// IsUnlimited reports whether the set is never given back for the work that it takes.
func (a Allowance) IsUnlimited() bool { return math.IsInf(a.work, 1) }

// IsHopelessOneByOne reports whether so many classes are too many to be checked one by one, however small they are.
func IsHopelessOneByOne(classes float64) bool { return classes >= hopelessInstances }

// SolveSet offers a set to the first chosen method that takes sets, and returns its name with its outcome. The error
// is [ErrOneByOne] once the allowance is used up, and otherwise the method's.
func (s *Scheduler) SolveSet(ctx context.Context, task SetTask) (results.Method, method.SetOutcome, error) {
	name, solver, found := setMethodOf(s.portfolio.chosen)
	if !found {
		return "", method.SetOutcome{}, ErrOneByOne
	}
	s.Assess(ctx, task)
	var spent float64
	pace := func(effort method.Effort) error {
		spent = float64(effort.Work)
		if err := task.Observe(effort); err != nil {
			return err
		}
		if spent > task.Allowance.work && task.Allowance.sampledStates < lastSampleStates {
			s.raiseAllowance(ctx, task, lastSampleStates)
		}
		if spent > task.Allowance.work {
			return ErrOneByOne
		}
		return nil
	}
	resources := method.Resources{Memory: s.freshBudget(), Meter: &progress.Meter{}, Pace: pace}
	outcome, err := solver.SolveSet(ctx, task.SetProblem, resources)
	task.Allowance.work -= spent
	return name, outcome, err
}

// Assess works out the allowance of a set, unless that has been done.
func (s *Scheduler) Assess(ctx context.Context, task SetTask) {
	if task.Allowance.sampledStates == 0 {
		s.raiseAllowance(ctx, task, firstSampleStates)
	}
}

// raiseAllowance estimates a set from samples of up to so many states, and allows it the work that this adds.
func (s *Scheduler) raiseAllowance(ctx context.Context, task SetTask, maxStates int64) {
	allowance := task.Allowance
	each := float64(WorkPerInstance)
	allowance.sampledStates = lastSampleStates
	for _, problem := range task.Samples {
		sample := s.sample(ctx, problem, maxStates)
		if sample.Infinite {
			// No method finishes a set that has an infinite instance.
			*allowance = Allowance{sampledStates: lastSampleStates}
			return
		}
		work := workOf(sample)
		if favourite := s.quickerThanListing(ctx, problem, work); favourite.IsSet() {
			work = min(work, float64(favourite.work))
		} else if sample.Stop == results.StopMaxStates {
			allowance.sampledStates = maxStates
		}
		each += (work - WorkPerInstance) / SamplesPerSet
	}
	added := each*task.Classes - allowance.oneByOne
	allowance.oneByOne += added
	switch {
	case IsHopelessOneByOne(task.Classes):
		allowance.work = math.Inf(1)
	case s.portfolio.forced:
		allowance.work += max(forcedSetWorkFactor*added, leastForcedSetWork)
	default:
		allowance.work += setWorkFraction * added
	}
}

// quickerThanListing looks for a method that needs less work on an instance than listing it does. The method for
// sets is left out, since it is hardly quicker on each instance than on all at once.
func (s *Scheduler) quickerThanListing(ctx context.Context, problem method.Problem, listing float64) Favourite {
	if listing < trialHeadStart {
		return Favourite{}
	}
	forSets, _, _ := setMethodOf(s.portfolio.chosen)
	entries := keep(s.portfolio.chosen, func(entry Entry) bool { return entry.Proves && entry.Name != forSets })
	return s.trial(ctx, entries, problem, int64(newTablesFactor*listing))
}

// Glance lists the first states of an instance. It reports whether they show a violation, and the work that it took.
func (s *Scheduler) Glance(ctx context.Context, problem method.Problem) (violated bool, work float64) {
	sample := s.sample(ctx, problem, firstSampleStates)
	return sample.Refutes(), newTablesFactor * workOf(sample)
}

// sample lists up to so many states of an instance. An error is dropped, as it comes up again when it matters.
func (s *Scheduler) sample(ctx context.Context, problem method.Problem, maxStates int64) method.Outcome {
	lister, found := s.portfolio.lister()
	if !found {
		return method.Outcome{}
	}
	resources := method.Resources{
		Workers:   1,
		Memory:    s.freshBudget(),
		Meter:     &progress.Meter{},
		Tables:    problem.NewTables(),
		MaxStates: maxStates,
	}
	outcome, err := lister.New().Solve(ctx, problem, resources)
	if err != nil {
		return method.Outcome{}
	}
	return outcome
}

// workOf estimates what it costs a sweep to check an instance with this outcome.
func workOf(sample method.Outcome) float64 {
	work := float64(WorkPerInstance + workPerLevel*sample.Depth)
	if sample.Counts.States != nil {
		work += float64(sample.Counts.States.Int64())
	}
	return work
}

func (s *Scheduler) freshBudget() *budget.Budget {
	return &budget.Budget{Limit: s.means.Memory.Left()}
}

// A boundsComparer can tell whether some permutations of the nodes leave the bounds on pulses of a set unchanged.
type boundsComparer interface {
	BoundsAgree(
		ctx context.Context, problem method.SetProblem, permutations [][]int, resources method.Resources,
	) (bool, error)
}

// BoundsAgree asks any method that can, chosen or not, whether the permutations leave the bounds of the set's
// properties unchanged on each of its instances. An error says that none could tell.
func BoundsAgree(ctx context.Context, problem method.SetProblem, permutations [][]int) (bool, error) {
	for _, entry := range methods(Tuning{}) {
		if comparer, able := entry.New().(boundsComparer); able {
			resources := method.Resources{Memory: &budget.Budget{Limit: comparisonMemory}, Meter: &progress.Meter{}}
			return comparer.BoundsAgree(ctx, problem, permutations, resources)
		}
	}
	return false, method.ErrInexpressible
}
