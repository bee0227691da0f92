// Package naivemdp is for tests only. It solves small Markov decision processes in exact fractions,
// in the plainest way, and shares no code with package mdp.
package naivemdp

import "math/big"

// A Process has, for each state and each of its actions, the equally likely successors.
// It may have end components.
type Process [][][]int

// Greatest returns each state's greatest probability of reaching a target. It starts with the first
// action everywhere, and takes better ones until there are none.
func (p Process) Greatest(targets []bool) []*big.Rat {
	policy := make([]int, len(p))
	for {
		values := p.evaluate(policy, targets)
		improved := false
		for state, actions := range p {
			best := values[state]
			for action, successors := range actions {
				if value := mean(values, successors); value.Cmp(best) > 0 {
					policy[state] = action
					best = value
					improved = true
				}
			}
		}
		if !improved {
			return values
		}
	}
}

func mean(values []*big.Rat, states []int) *big.Rat {
	total := new(big.Rat)
	for _, state := range states {
		total.Add(total, values[state])
	}
	return total.Quo(total, big.NewRat(int64(len(states)), 1))
}

// A row has the probability of going next to each state, or to reached.
type row map[int]*big.Rat

const reached = -1

func (r row) add(state int, probability *big.Rat) {
	if r[state] == nil {
		r[state] = new(big.Rat)
	}
	r[state].Add(r[state], probability)
}

// evaluate returns the probabilities under one action for each state. It removes the states from all rows, one by one.
func (p Process) evaluate(policy []int, targets []bool) []*big.Rat {
	rows := make([]row, len(p))
	for state, actions := range p {
		rows[state] = row{reached: new(big.Rat)}
		if targets[state] {
			rows[state].add(reached, big.NewRat(1, 1))
		} else if len(actions) > 0 {
			successors := actions[policy[state]]
			for _, next := range successors {
				rows[state].add(next, big.NewRat(1, int64(len(successors))))
			}
		}
	}
	for state := len(rows) - 1; state >= 0; state-- {
		remove(rows, state)
	}
	values := make([]*big.Rat, len(p))
	for state := range values {
		values[state] = rows[state][reached]
	}
	return values
}

// remove replaces each way into a state by the ways out of it.
func remove(rows []row, state int) {
	leaving := big.NewRat(1, 1)
	if staying := rows[state][state]; staying != nil {
		leaving.Sub(leaving, staying)
		delete(rows[state], state)
	}
	// A state that is never left has no way out, and so reaches nothing.
	if leaving.Sign() > 0 {
		for _, probability := range rows[state] {
			probability.Quo(probability, leaving)
		}
	}
	for _, other := range rows {
		entering := other[state]
		if entering == nil {
			continue
		}
		delete(other, state)
		for next, probability := range rows[state] {
			other.add(next, new(big.Rat).Mul(entering, probability))
		}
	}
}
