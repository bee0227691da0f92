package hunt

import (
	"context"
	"time"

	"github.com/cocheck/cocheck/checker/internal/draw"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/random"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// Shrinking is limited by work and not by time, so that it gives the same result everywhere. The units are those
// of [method.Effort].
const (
	leastShrinkingWork = 1 << 23
	mostShrinkingWork  = 1 << 27
	// A long schedule earns more work, since each try at a smaller instance takes about as many steps.
	shrinkingWorkPerStep = 1 << 15
	// The last round of tries seldom gains anything.
	lastRoundWork  = 1 << 24
	shorteningWork = 1 << 24
	// The exact search lists so many configurations at most, and fewer if they would have more nodes in all.
	mostExactStates, mostExactNodes = 1 << 17, 1 << 21
)

const leastShrinkingTime = 30 * time.Second

// A shrinker looks for the same property to be violated on ever smaller instances.
type shrinker struct {
	ctx      context.Context
	variants []Variant
	runner   *random.Runner
	best     violation
	// name is that of the violated property.
	name      string
	mostSteps int
	lastWork  int64
	// seeds counts the runs, each of which gets its own seed.
	seeds uint64
}

// shrink returns the check of a small instance with a short trace. If the context ends, it is the best so far.
func (h *Hunt) shrink(ctx context.Context, found violation) (*results.Check, error) {
	if h.settings.Runs == 0 {
		// A hunt that goes by the clock need not be the same everywhere, and must not take ever so long where the
		// script's own predicates are much slower than their work says.
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(h.settings.Duration, leastShrinkingTime))
		defer cancel()
	}
	s := &shrinker{
		ctx:       ctx,
		variants:  h.target.Variants,
		runner:    random.NewRunner(h.options.SearchMemory(), func(int64) error { return ctx.Err() }),
		best:      found,
		name:      found.problem.Claims.Properties[found.Property].Name,
		mostSteps: h.mostSteps(),
		lastWork:  min(leastShrinkingWork+shrinkingWorkPerStep*int64(found.Length()), mostShrinkingWork),
	}
	if err := s.dropOtherProperties(); err != nil {
		return nil, err
	}
	// A smaller instance may need a rarer schedule, so each is tried more often once the easy gains are made.
	s.simplify(4)
	s.simplify(32)
	s.lastWork = min(s.lastWork, s.runner.Work()+lastRoundWork)
	s.simplify(256)
	if exact := h.searchExactly(ctx, s.best.problem, s.name); exact != nil {
		return exact, nil
	}
	// An interruption only leaves the schedule longer.
	shortened, _ := s.runner.Shorten(s.best.problem, s.best.Violation, shorteningWork)
	return verify.Refutation(s.best.problem, shortened.Outcome(s.best.problem))
}

// watched returns the properties that runs of a variant are judged by: the violated one alone, so that no other
// ends a run before it. A run-time error may lie in the code of any.
func (s *shrinker) watched(variant *Variant) []model.Property {
	if s.name == properties.NoErrorName {
		return variant.Properties
	}
	for _, property := range variant.Properties {
		if property.Name == s.name {
			return []model.Property{property}
		}
	}
	return variant.Properties
}

func (s *shrinker) dropOtherProperties() (err error) {
	if s.name == properties.NoErrorName {
		return nil
	}
	best := &s.best
	best.Property = 0
	best.problem, err = verify.NewProblem(best.variant.Algorithm, best.problem.Net.Instance(), s.watched(best.variant))
	return err
}

func (s *shrinker) isOver() bool { return s.runner.Work() > s.lastWork || s.ctx.Err() != nil }

// simplify goes on until no change keeps the violation within so many runs.
func (s *shrinker) simplify(tries int) {
	for hasGained := true; hasGained; {
		hasGained = s.simplifyOnce(tries)
	}
}

// simplifyOnce goes through every kind of change, and reports whether any kept the violation.
func (s *shrinker) simplifyOnce(tries int) (hasGained bool) {
	for _, simplification := range s.best.variant.Space.Simplifications() {
		// After a gain, the changes before it have most likely not become any better.
		for skipped := 0; ; hasGained = true {
			var found bool
			skipped, found = s.applyFirst(simplification, skipped, tries)
			if !found {
				break
			}
		}
	}
	for i := 0; &s.variants[i] != s.best.variant; i++ {
		unchanged := draw.Change{Instance: s.best.problem.Net.Instance()}
		if s.variants[i].Space.Has(unchanged.Instance) && s.try(&s.variants[i], unchanged, tries) {
			return true
		}
	}
	return hasGained
}

// applyFirst makes the first change that keeps the violation, apart from some at the start, and returns its place.
func (s *shrinker) applyFirst(simplification draw.Simplification, skipped, tries int) (place int, found bool) {
	if s.isOver() {
		return 0, false
	}
	for change := range simplification(s.best.problem.Net.Instance()) {
		if place >= skipped && s.try(s.best.variant, change, tries) {
			return place, true
		}
		if s.isOver() {
			break
		}
		place++
	}
	return 0, false
}

// try makes some runs on a changed instance, and keeps it if one of them violates the property.
func (s *shrinker) try(variant *Variant, change draw.Change, tries int) bool {
	const leastSteps = 1 << 10
	instance := change.Instance
	// Building a graph's network takes a search from each node, for the diameter.
	if s.runner.Spend(int64(len(instance.IDs)*(1+len(instance.Graph)/4))) != nil {
		return false
	}
	problem, assumed, _ := verify.NewProblemIfAssumed(variant.Algorithm, instance, s.watched(variant))
	for i := 0; assumed && i < tries && !s.isOver(); i++ {
		s.seeds++
		plan := random.Plan{Seed: s.seeds, MaxSteps: min(leastSteps+4*s.best.Length(), s.mostSteps)}
		switch i {
		case 0:
			plan.Guide = renumbered(&s.best.Schedule, change.Places)
		case 1:
			// The kind of adversary that worked before is the likeliest to work again.
			plan.Seed = s.best.seed
		}
		result, _ := s.runner.Run(problem, plan)
		if result.End != random.Violated || problem.Claims.Properties[result.Property].Name != s.name {
			continue
		}
		if plan.Guide != nil {
			plan.Seed = s.best.seed
		}
		s.best = violation{Violation: result.Violation, variant: variant, problem: problem, seed: plan.Seed}
		return true
	}
	return false
}

// renumbered returns the steps of the nodes that have a place, as a guide for a run.
func renumbered(schedule *results.Schedule, places []int) *results.Schedule {
	if schedule == nil || places == nil {
		return schedule
	}
	guide := &results.Schedule{Unmerged: schedule.Unmerged, Other: renumbered(schedule.Other, places)}
	for _, step := range schedule.Steps {
		step.Node = places[step.Node]
		if step.Node != draw.Removed {
			guide.Steps = append(guide.Steps, step)
		}
	}
	return guide
}

// searchExactly returns the check that has a shortest trace for a property, or nil if that is not cheap.
func (h *Hunt) searchExactly(ctx context.Context, problem method.Problem, name string) *results.Check {
	options := verify.Options{}
	options.Properties = problem.Claims.Properties[:problem.Claims.Listed]
	options.Memory = h.options.Memory
	options.Stats = results.StatsQuick
	options.MaxStates = int64(min(mostExactStates, mostExactNodes/problem.Net.Size()))
	// With more workers, it could depend on them whether the violation comes just before the limit.
	options.Workers = 1
	check, err := verify.Check(ctx, problem.Algorithm, problem.Net.Instance(), options, &progress.Meter{})
	if err != nil || results.TraceOf(check) == nil || results.TraceOf(check).Property != name {
		return nil
	}
	// The script has compared values on other instances too, and on runs that came too late to count.
	check.Warnings = verify.Warnings(problem.Algorithm, problem.Algorithm.Warnings(problem.Net), nil)
	return check
}
