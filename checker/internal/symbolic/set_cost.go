package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// This file works out the range of pulses for a set of instances. Those of a part have the same network and the
// same largest ID, so of all axes only the least ID can tell them apart.

// A pulseMeter gives each configuration the least and the most pulses that can have been sent on the way to it.
type pulseMeter struct {
	// fewest weighs a configuration by the least pulses, and saved by the most, negated.
	// Saved is nil if every instance is unbounded.
	fewest, saved *metric
	// unbounded has the instances on which executions can send ever more.
	unbounded *diagram.Set
}

func newPulseMeter(examiner *examiner) pulseMeter {
	space := examiner.space
	system := space.system
	if system.sentByStates() != nil {
		sent := func(l *local) int { return openingSends(l) + l.facts().Sent }
		return pulseMeter{
			fewest:    &metric{system: system, costs: system.costs(sent)},
			saved:     &metric{system: system, costs: system.costs(func(l *local) int { return -sent(l) })},
			unbounded: system.forest.Empty(),
		}
	}
	// The measures leave out the opening actions, which differ between instances.
	fewest := space.measure(fewestPulses, nil)
	fewest.costs = system.costs(func(l *local) int { return fewestPulses.onFirstWay(l) + openingSends(l) })
	totals := examiner.pulseTotals()
	meter := pulseMeter{fewest: fewest, unbounded: space.instancesOf(totals.unbounded)}
	if totals.saved != nil {
		meter.saved = new(*totals.saved)
		meter.saved.costs = system.costs(func(l *local) int { return mostPulses.onFirstWay(l) - openingSends(l) })
	}
	return meter
}

// costs returns the pulses of each group of instances that belong to one row of the sweep's cost.
func (solver *setSolver) costs(examiner *examiner) []method.Cost {
	space := examiner.space
	if len(solver.problem.Scope.Cost) == 0 || space.instances.IsEmpty() {
		return nil
	}
	meter := newPulseMeter(examiner)
	if !slices.Contains(solver.problem.Scope.Cost, results.AxisMinID) {
		return []method.Cost{solver.costOf(space, meter, space.instances, space.final)}
	}
	var costs []method.Cost
	instances, final := space.instances, space.final
	for id := solver.problem.Scope.MinID; !instances.IsEmpty(); id++ {
		// What is left has no smaller ID, so this is the least wherever it occurs.
		occurrences := solver.system.costs(func(l *local) int {
			if l.role.known.ID == id {
				return 1
			}
			return 0
		})
		if group := instances.Above(occurrences, 0); !group.IsEmpty() {
			costs = append(costs, solver.costOf(space, meter, group, final.Above(occurrences, 0)))
			instances = instances.Below(occurrences, 1)
			final = final.Below(occurrences, 1)
		}
	}
	return costs
}

// costOf works out the pulses of some instances, given their final configurations.
func (solver *setSolver) costOf(space *stateSpace, meter pulseMeter, instances, final *diagram.Set) method.Cost {
	cost := method.Cost{Bound: solver.greatestBound(instances)}
	// A run-time error hides the rest of some executions.
	failing := space.instancesOf(space.failed).Intersect(instances)
	cost.Unknown = !failing.IsEmpty()
	dearest := instances
	if unbounded := meter.unbounded.Intersect(instances).Subtract(failing); !unbounded.IsEmpty() {
		cost.Unbounded = true
		dearest = unbounded
	}
	if !cost.Unknown && !final.IsEmpty() {
		_, least := meter.fewest.nearest(final)
		cost.Min = &least
	}
	if cost.Min != nil && !cost.Unbounded {
		_, saved := meter.saved.nearest(final)
		cost.Max = new(-saved)
		dearest = space.instancesOf(meter.saved.upTo(final, saved))
	}
	cost.Instance, _ = solver.first(dearest)
	return cost
}

// greatestBound returns the most pulses that the algorithm states for any of some instances, if it states a bound.
func (solver *setSolver) greatestBound(instances *diagram.Set) *int {
	properties := solver.problem.Properties
	i := slices.IndexFunc(properties, func(p model.Property) bool { return p.Bound != nil })
	if i < 0 {
		return nil
	}
	var greatest *int
	for _, group := range solver.system.byBound(instances, stepwise.Of(properties[i].Bound)) {
		// A label may belong to IDs that no instance has together.
		if !group.configurations.IsEmpty() && (greatest == nil || group.pulses > *greatest) {
			greatest = &group.pulses
		}
	}
	return greatest
}
