package symbolic

import (
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// This file works out the figures of a single instance, on which no verdict depends.

// count fills in the counts for a part of the space.
func (solver *instanceSolver) count(set *diagram.Set) {
	counts := results.ExactCounts{FinalStates: solver.space.final.Intersect(set).Count()}
	counts.States, counts.Transitions = solver.space.count(set)
	solver.outcome.Counts = counts
}

func (solver *instanceSolver) measureDistances() (steps *metric) {
	solver.beginPhase("measuring distances")
	if solver.optional(func() { steps = solver.space.exactSteps() }) {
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
		solver.optional(func() { steps = solver.space.measure(oneStep, set) })
	}
	return steps
}

// workOutFigures adds the depth and the range of pulses.
func (solver *instanceSolver) workOutFigures() {
	if solver.problem.Detail < method.AllFigures {
		return
	}
	solver.workOutDepth()
	space := solver.space
	if !space.failed.IsEmpty() {
		// A run-time error hides the rest of some executions.
		return
	}
	sent := solver.system.sentByStates()
	if sent == nil {
		solver.optional(solver.measurePulses)
	} else if !space.final.IsEmpty() {
		solver.despiteLimits(func() {
			_, least := space.final.Lightest(sent)
			_, most := space.final.Heaviest(sent)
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
		_, leastSaved := saved.measured.Lightest(nil)
		solver.outcome.Pulses.Max = new(solver.openingSends() - leastSaved)
	}
	_, leastSent := space.measure(pulsesSent, nil).nearest(space.final)
	solver.outcome.Pulses.Min = new(solver.openingSends() + leastSent)
}

// openingSends returns the pulses that all opening actions send together.
func (solver *instanceSolver) openingSends() int {
	return solver.system.costs(openingSends).Of(solver.system.opening())
}
