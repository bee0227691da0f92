// Package mdp finds the greatest probability of reaching some states of a Markov decision process.
// In each state a scheduler picks an action, and then each successor of that action is equally likely.
//
// The strongly connected components are solved one by one, each after all that it leads to. For each
// there are three ways, which are tried in this order:
//
//  1. The graph alone shows which states can make sure of the best way out (sure.go). That finds
//     every probability of 0 or 1, however rarely a loop is left.
//  2. The other states are solved in exact fractions, while the work stays within a limit (exact.go).
//  3. Beyond that limit, a lower and an upper bound are moved toward each other (iterate.go).
//
// No step guesses: the true probability always lies within the result, even if that is wide.
package mdp

import (
	"iter"

	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/results"
)

// A Process has no end components: whatever the scheduler does, with probability 1 the process
// arrives in a state without actions. Its equations therefore have only one solution.
type Process struct {
	// ListActions adds the actions of a state to an empty list.
	ListActions func(state uint32, list *Actions)
	// Components yields the strongly connected components, each after all that it leads to.
	Components iter.Seq[Component]
	// Pager holds what is kept for each state.
	Pager *paged.Pager
	// Tick is called for each unit of work, so that the caller can report progress and stop.
	Tick func()
}

// Actions is the list of a state's actions. One list is used for all states, so that solving allocates little.
type Actions struct {
	successors []uint32
	// ends has, for each action, the index in successors after its last one.
	ends []int
}

// AddSuccessor adds a successor, which must not be the state itself, to the action that is being listed.
// One that is added twice is twice as likely.
func (a *Actions) AddSuccessor(state uint32) { a.successors = append(a.successors, state) }

// EndAction completes the action that is being listed. An action without successors is left out.
func (a *Actions) EndAction() {
	first := 0
	if len(a.ends) > 0 {
		first = a.ends[len(a.ends)-1]
	}
	if len(a.successors) > first {
		a.ends = append(a.ends, len(a.successors))
	}
}

// all yields the successors of each action.
func (a *Actions) all(yield func(successors []uint32) bool) {
	first := 0
	for _, end := range a.ends {
		if !yield(a.successors[first:end]) {
			return
		}
		first = end
	}
}

// A Component is the states in a range of an array. Solving is fastest if most successors of a
// state come before it.
type Component struct {
	States     *paged.Array
	First, End uint64
}

func (c Component) members() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for at := c.First; at < c.End; at++ {
			if !yield(uint32(c.States.Get(at))) {
				return
			}
		}
	}
}

// limits bound the work. They are counts and not times, so every run gives the same result.
type limits struct {
	// exactWork is for all arithmetic on fractions: see [fractions.charge].
	exactWork int64
	// passes is how often iteration may go over each component. A component that needs more draws on
	// spareUpdates, which all of them have in common.
	passes       int
	spareUpdates int64
}

// These allow about three seconds for fractions, and tens of seconds for large loops that are seldom left.
var defaultLimits = limits{exactWork: 1 << 24, passes: 1 << 12, spareUpdates: 1 << 26}

// A solver works out the value of each state, which is its greatest probability of reaching a target.
type solver struct {
	*Process
	limits    limits
	fractions *fractions
	values    valueTable
	listed    Actions
}

// actions returns the actions of a state, which are valid until the next call.
func (s *solver) actions(state uint32) *Actions {
	s.listed.successors = s.listed.successors[:0]
	s.listed.ends = s.listed.ends[:0]
	s.ListActions(state, &s.listed)
	return &s.listed
}

// GreatestProbability returns the greatest probability, over all schedulers, of getting from start to a target.
func (p *Process) GreatestProbability(start uint32, isTarget func(uint32) bool) results.Probability {
	return p.solve(start, isTarget, defaultLimits)
}

func (p *Process) solve(start uint32, isTarget func(uint32) bool, limits limits) results.Probability {
	s := &solver{Process: p, limits: limits, fractions: newFractions(limits.exactWork)}
	s.values = newValueTable(p.Pager, s.fractions)
	defer s.values.release()
	for component := range p.Components {
		s.solveComponent(component, isTarget)
	}
	return s.fractions.probability(s.values.get(start))
}

func (s *solver) solveComponent(component Component, isTarget func(uint32) bool) {
	hasTarget := false
	for state := range component.members() {
		if isTarget(state) {
			s.values.setKind(state, one)
			hasTarget = true
		}
	}
	if component.End-component.First == 1 {
		if !hasTarget {
			state := uint32(component.States.Get(component.First))
			s.values.set(state, s.bestAction(state))
		}
		return
	}
	best := s.bestExit(component)
	remaining := s.settleSureStates(component, best)
	if remaining > 0 && !s.solveExactly(component, remaining) {
		s.iterate(component, best.high)
	}
}

// bestAction returns the value of a state whose successors all have theirs.
func (s *solver) bestAction(state uint32) value {
	s.Tick()
	best := s.fractions.value(zero)
	for successors := range s.actions(state).all {
		best = s.fractions.greater(best, s.mean(successors))
	}
	return best
}

// mean returns the mean value of some states, as a fraction if they all have one and the limit allows it.
func (s *solver) mean(states []uint32) value {
	if exact, ok := s.exactMean(states); ok {
		return s.fractions.value(exact)
	}
	return value{kind: bounded, bounds: s.meanBounds(states)}
}

// membersOfKind yields the states of a component whose value is of some kind when their turn comes.
func (s *solver) membersOfKind(component Component, wanted kind) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for state := range component.members() {
			s.Tick()
			if s.values.kindOf(state) == wanted && !yield(state) {
				return
			}
		}
	}
}
