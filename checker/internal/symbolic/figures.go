package symbolic

import (
	"context"
	"errors"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// This file works out the figures of a single instance, on which no verdict depends.

// optional does work that no verdict depends on, and reports whether it could be finished. Before the verdict it
// does nothing, so a counterexample is first found by estimated distances: see [instanceSolver.shortenTraces].
func (solver *instanceSolver) optional(work func()) bool {
	if !solver.hasVerdict {
		return false
	}
	forest := solver.system.forest
	workBefore := forest.Work()
	err := forest.RunFor(solver.figureWork, work)
	solver.figureWork -= forest.Work() - workBefore
	switch {
	case err == nil:
		return true
	case errors.Is(err, diagram.ErrOutOfWork):
		solver.outcome.LeftOut = true
	case errors.Is(err, diagram.ErrTooLarge) && solver.problem.LimitsFigures(solver.needsSecondPass):
		solver.outcome.LeftOut = true
	case errors.Is(err, diagram.ErrTooLarge):
		solver.outcome.HandsOverFigures = true
	case errors.Is(err, budget.ErrExhausted), errors.Is(err, context.Canceled),
		errors.Is(err, context.DeadlineExceeded):
		solver.outcome.Limited = true
	default:
		diagram.Abort(err)
	}
	return false
}

// count fills in the counts for a part of the space.
func (solver *instanceSolver) count(set *diagram.Set) {
	counts := results.ExactCounts{FinalStates: solver.space.final.Intersect(set).Count()}
	counts.States, counts.Transitions = solver.space.count(set)
	solver.outcome.Counts = counts
}

// distances returns the metric of steps. It is an estimate before the verdict, and if the exact one costs too much.
func (solver *instanceSolver) distances() *metric {
	if !solver.hasVerdict {
		return solver.system.estimatedSteps(solver.space.all)
	}
	return solver.measuredSteps()
}

func (solver *instanceSolver) measureDistances() (steps *metric) {
	solver.beginPhase("measuring distances")
	if solver.optional(func() { steps = solver.examiner.distances() }) {
		return steps
	}
	return solver.system.estimatedSteps(solver.space.all)
}

// distancesWithin is like distances, for the ways that stay in a set. They must reach all of it. Nil is no limit.
func (solver *instanceSolver) distancesWithin(set *diagram.Set) *metric {
	if set == nil {
		return solver.distances()
	}
	steps := solver.system.estimatedSteps(set)
	if !steps.isExact() {
		solver.optional(func() { steps = solver.space.measure(stepsTaken, set) })
	}
	return steps
}

// workOutFigures follows the verdict. What is usually cheaper comes earlier, since all share one allowance.
func (solver *instanceSolver) workOutFigures() {
	if solver.refutesAny() && solver.shortenTraces() {
		return
	}
	if solver.problem.Detail < method.AllFigures {
		return
	}
	solver.beginPhase("counting transitions")
	solver.optional(func() { solver.count(solver.space.all) })
	solver.workOutDepth()
	// A run-time error hides the rest of some executions.
	if solver.space.failed.IsEmpty() {
		solver.workOutPulses()
	}
}

func (solver *instanceSolver) workOutPulses() {
	final := solver.space.final
	sent := solver.system.sentByStates()
	if sent == nil {
		solver.optional(solver.measurePulses)
	} else if !final.IsEmpty() {
		solver.despiteLimits(func() {
			_, least := final.Lightest(sent)
			_, most := final.Heaviest(sent)
			solver.outcome.Pulses = results.Pulses{Min: &least, Max: &most}
		})
	}
}

func (solver *instanceSolver) workOutDepth() {
	steps := solver.distances()
	if !steps.isExact() {
		solver.outcome.DepthAtLeast = true
		steps = &metric{system: solver.system, measured: solver.space.all, costs: solver.system.fewestSteps()}
	}
	solver.despiteLimits(func() { _, solver.outcome.Depth = steps.measured.Heaviest(steps.costs) })
}

// measurePulses works out their range where the pulses sent depend on the way to a configuration.
func (solver *instanceSolver) measurePulses() {
	space := solver.space
	saved := solver.examiner.pulseTotals().saved
	solver.outcome.PulsesUnbounded = saved == nil
	if space.final.IsEmpty() {
		return
	}
	if saved != nil {
		_, leastSaved := saved.nearest(space.final)
		solver.outcome.Pulses.Max = new(solver.openingSends() - leastSaved)
	}
	_, leastSent := space.measure(fewestPulses, nil).nearest(space.final)
	solver.outcome.Pulses.Min = new(solver.openingSends() + leastSent)
}

// openingSends returns the pulses that all opening actions send together.
func (solver *instanceSolver) openingSends() int {
	return solver.system.costs(openingSends).Of(solver.system.opening())
}
