package symbolic

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// A metric gives each configuration the least weight of a way from the start. If each
// move weighs 1 that is its level, and if a move weighs what it sends, the fewest pulses.
//
// Where each local state is reached with one weight only, that is a sum over the
// nodes. Otherwise the diagram is saturated once more, with weights on its edges.
type metric struct {
	system *system
	// measured has the configurations. If isWeighted, it also has what costs does not give of their weights.
	measured   *diagram.Set
	isWeighted bool
	// costs, if set, has what each local state adds to the weight.
	costs diagram.Costs
	// weigh gives what a move adds to the weight in measured. It is nil if the metric is only an estimate.
	weigh func(*move) int
	// guide, if set, estimates the steps to a configuration where its weight does not.
	guide diagram.Costs
	// start, if set, is where the ways begin instead of at the opening.
	start []int
}

func oneStep(*move) int { return 1 }

// isExact is false for a metric that is only an estimate.
func (m *metric) isExact() bool { return m.weigh != nil }

// on returns a set of measured configurations with their weights, as far as costs does not give those.
func (m *metric) on(set *diagram.Set) *diagram.Set {
	if !m.isWeighted {
		return set
	}
	return m.measured.Intersect(set)
}

// nearest returns a configuration of a set with the least weight, and that weight. The set must not be empty.
func (m *metric) nearest(set *diagram.Set) (vector []int, weight int) {
	return m.on(set).Lightest(m.costs)
}

// upTo returns the configurations of a set that have at most some weight.
func (m *metric) upTo(set *diagram.Set, weight int) *diagram.Set {
	return set.Intersect(m.on(set).Below(m.costs, weight+1))
}

// A measure is something that adds up along a way, such as its steps.
type measure struct {
	ofMove func(*move) int
	// onFirstWay returns the sum over the moves by which a node first reached a local state.
	onFirstWay func(*local) int
}

var stepsTaken = measure{oneStep, func(l *local) int { return int(l.facts().Steps) }}

// measure returns the metric of the ways that stay within a set, or of all if that is nil.
//
// The weight of an edge has few bits. So the first ways to the local states serve as costs, and the edges
// carry only how far those are off, which is mostly zero.
func (space *stateSpace) measure(by measure, within *diagram.Set) *metric {
	system := space.system
	costs := system.costs(by.onFirstWay)
	beyondCosts := func(m *move) int {
		own := costs[m.process.variable]
		return by.ofMove(m) - (own[m.to] - own[m.from])
	}
	start := space.initial.Intersect(cmp.Or(within, space.running))
	measured := start.Saturate(system.steps(forward, beyondCosts), within)
	return &metric{system: system, measured: measured, isWeighted: true, costs: costs, weigh: beyondCosts}
}

// exactSteps returns the exact metric of steps, which covers the failed configurations too.
func (space *stateSpace) exactSteps() *metric {
	system := space.system
	if estimate := system.estimatedSteps(space.all); estimate.isExact() {
		return estimate
	}
	steps := space.measure(stepsTaken, nil)
	failed := steps.measured.Image(system.relation(system.moves(fails), forward, steps.weigh), nil)
	steps.measured = steps.measured.Union(failed).Union(space.initial)
	return steps
}

// estimatedSteps is a metric that costs nothing to make: it adds up the steps in which each
// node first reached its local state. That is exact if no local state is reached in another number.
func (s *system) estimatedSteps(reached *diagram.Set) *metric {
	firstSteps := s.costs(stepsTaken.onFirstWay)
	steps := &metric{system: s, measured: reached, costs: firstSteps, guide: firstSteps}
	if !s.anyTable(stepsVary) {
		steps.weigh = func(*move) int { return 0 }
	}
	return steps
}

// fewestSteps returns the fewest moves of a node that lead to each of its local states, in a single
// instance. Their sum is a lower bound on the level of a configuration.
func (s *system) fewestSteps() diagram.Costs {
	const opening = 0
	costs := s.costs(func(*local) int { return 0 })
	for _, p := range s.processes {
		steps := costs[p.variable]
		for queue := []int{opening}; len(queue) > 0; queue = queue[1:] {
			for _, m := range slices.Concat(p.locals[queue[0]].reactions...) {
				if m.to != opening && steps[m.to] == 0 {
					steps[m.to] = steps[m.from] + 1
					queue = append(queue, m.to)
				}
			}
		}
	}
	return costs
}
