package mdp

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// exactMean returns the mean value of some states, unless one is not exact or the work is over its limit.
func (s *solver) exactMean(states []uint32) (mean kind, ok bool) {
	f := s.fractions
	first := s.values.kindOf(states[0])
	allEqual := true
	f.key = f.key[:0]
	for _, state := range states {
		k := s.values.kindOf(state)
		if !k.isExact() {
			return bounded, false
		}
		allEqual = allEqual && k == first
		f.key = binary.AppendUvarint(f.key, uint64(k))
	}
	if allEqual {
		return first, true
	}
	if known, ok := f.means[string(f.key)]; ok {
		return known, true
	}
	total := new(big.Rat)
	for _, state := range states {
		if f.exhausted() {
			return bounded, false
		}
		f.charge(total.Add(total, f.numbers[s.values.kindOf(state)]))
	}
	mean = f.kindOf(total.Quo(total, big.NewRat(int64(len(states)), 1)))
	f.means[string(f.key)] = mean
	f.workLeft -= storageCost
	return mean, true
}

// solveExactly gives fractions to the unsure states of a component, and reports whether the limit allowed it.
//
// It uses policy iteration. A policy picks one action in each state, which makes the values the solution
// of linear equations. Each state that has a better action under those values then switches to it.
// When none has, no scheduler does better.
func (s *solver) solveExactly(component Component, unsureStates int64) bool {
	f := s.fractions
	f.workLeft -= unsureStates * storageCost
	if f.exhausted() {
		return false
	}
	states := slices.Collect(s.membersOfKind(component, unsure))
	actions, ok := s.linearActions(states)
	if !ok {
		return false
	}
	policy := make([]linear, len(states))
	for i := range policy {
		policy[i] = actions[i][0]
	}
	for {
		solution, solved := s.solveLinear(policy)
		if !solved {
			return false
		}
		switched := s.improve(policy, actions, solution)
		if f.exhausted() {
			return false
		}
		if !switched {
			for i, state := range states {
				s.values.setKind(state, f.kindOf(solution[i]))
			}
			return true
		}
	}
}

// linearActions writes the value of each action of some states in terms of the values of those states.
// Unknown i is the value of states[i].
func (s *solver) linearActions(states []uint32) (actions [][]linear, ok bool) {
	unknowns := make(map[uint32]int, len(states))
	for i, state := range states {
		unknowns[state] = i
	}
	f := s.fractions
	actions = make([][]linear, len(states))
	for i, state := range states {
		for successors := range s.actions(state).all {
			weight := big.NewRat(1, int64(len(successors)))
			action := linear{constant: new(big.Rat)}
			for _, next := range successors {
				switch k := s.values.kindOf(next); {
				case k == bounded || f.exhausted():
					return nil, false
				case k == unsure:
					action = f.addMultiple(action, weight, onlyUnknown(unknowns[next]))
				default:
					action = f.addMultiple(action, weight, linear{constant: f.numbers[k]})
				}
			}
			actions[i] = append(actions[i], action)
		}
	}
	return actions, true
}

// improve switches each state to its best action, and reports whether any has switched. It raises the
// values as it goes, so that one call can carry a gain along a whole path.
func (s *solver) improve(policy []linear, actions [][]linear, values []*big.Rat) (switched bool) {
	for i := range policy {
		s.Tick()
		for _, action := range actions[i] {
			if s.fractions.exhausted() {
				return switched
			}
			if gain := s.fractions.evaluate(action, values); gain.Cmp(values[i]) > 0 {
				policy[i] = action
				values[i] = gain
				switched = true
			}
		}
	}
	return switched
}
