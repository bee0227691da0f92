package mdp

import "slices"

// bestExit returns the greatest value among the solved states that a component's unsolved ones lead
// to. Those are its exits. No unsolved state of the component can have a greater value.
func (s *solver) bestExit(component Component) value {
	best := s.fractions.value(zero)
	for state := range s.membersOfKind(component, unsolved) {
		for successors := range s.actions(state).all {
			for _, next := range successors {
				if s.values.kindOf(next) != unsolved {
					best = s.fractions.greater(best, s.values.get(next))
				}
			}
		}
	}
	return best
}

// settleSureStates gives the value of the best exit to each state from which the scheduler can avoid
// every other exit. The process cannot stay in the component for ever, so it then takes a best one.
// The other states become unsure, and their number is returned.
func (s *solver) settleSureStates(component Component, best value) (unsureStates int64) {
	for changed := true; changed; {
		changed = false
		for state := range s.membersOfKind(component, unsolved) {
			if !best.kind.isExact() || !s.hasSafeAction(state, best.kind) {
				s.values.setKind(state, unsure)
				unsureStates++
				changed = true
			}
		}
	}
	for state := range s.membersOfKind(component, unsolved) {
		s.values.set(state, best)
	}
	return unsureStates
}

// hasSafeAction reports whether some action leads only to best exits and to states that may still be sure of one.
func (s *solver) hasSafeAction(state uint32, best kind) bool {
	isWorse := func(next uint32) bool {
		k := s.values.kindOf(next)
		return k != unsolved && k != best
	}
	for successors := range s.actions(state).all {
		if !slices.ContainsFunc(successors, isWorse) {
			return true
		}
	}
	return false
}
