package reduced

import (
	"context"

	"github.com/cocheck/cocheck/model"
)

// An automaton is small if a node has few states, whatever pulses it gets. Then the look-ahead can assume that
// pulses never run out, and so needs to know little or nothing about the rest of the network. A node of a sandpile,
// which only counts modulo its degree, is an example: its steps commute whatever its neighbours do.

// movesPerChannel limits the alternatives that a small automaton has on average.
const movesPerChannel = 2

func (t *Tuning) closureMoves(degree int) int {
	const most = 1 << 16
	return min(most, t.closureStates(degree)*(degree+1)*movesPerChannel)
}

func (t *Tuning) closureStates(degree int) int {
	if t.ClosureStates == 0 {
		return 0
	}
	return t.ClosureStates + degree*degree
}

// opensSmall reports whether the automaton that begins in a state is small. If so, its states have their mostSent.
func (t *tables) opensSmall(ctx context.Context, first *state, tuning *Tuning) (bool, error) {
	if isSmall, isKnown := t.isSmall[first]; isKnown {
		return isSmall, nil
	}
	states, err := t.closure(ctx, first, tuning)
	if err != nil {
		return false, err
	}
	t.boundSending(states)
	t.isSmall[first] = states != nil
	return states != nil, nil
}

// closure returns all states that can follow one, or nil if they are too many.
func (t *tables) closure(ctx context.Context, first *state, tuning *Tuning) ([]*state, error) {
	degree := int(first.degree)
	states := []*state{first}
	isMet := map[*state]bool{first: true}
	movesLeft := tuning.closureMoves(degree)
	for i := 0; i < len(states); i++ {
		for port := model.NoPort; port < degree; port++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for m := t.learn(states[i], port); m != nil; m = m.other {
				movesLeft--
				if !isMet[m.next] {
					isMet[m.next] = true
					states = append(states, m.next)
				}
			}
			if movesLeft < 0 || len(states) > tuning.closureStates(degree) {
				return nil, nil
			}
		}
	}
	return states, nil
}

// boundSending sets mostSent for a closure, by raising the bounds along all moves until none rises. A path without
// a cycle has fewer moves than there are states, so a bound that rises in a later round has no limit.
func (t *tables) boundSending(states []*state) {
	for _, s := range states {
		if s.mostSent == nil {
			s.mostSent = make([]supply, s.degree)
		}
	}
	hasRisen := true
	for round := 0; hasRisen; round++ {
		hasRisen = false
		for i := len(states) - 1; i >= 0; i-- {
			hasRisen = t.raiseMostSent(states[i], round >= len(states)) || hasRisen
		}
	}
}

func (t *tables) raiseMostSent(s *state, toUnlimited bool) (hasRisen bool) {
	for port := model.NoPort; port < int(s.degree); port++ {
		for m := t.learn(s, port); m != nil; m = m.other {
			for out, count := range m.sent.counts {
				most := supplyOf(count + int(m.next.mostSent[out]))
				if most <= s.mostSent[out] {
					continue
				}
				if toUnlimited {
					most = unlimited
				}
				s.mostSent[out] = most
				hasRisen = true
			}
		}
	}
	return hasRisen
}
