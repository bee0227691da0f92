package model

import "slices"

// A Merged is a [State] that stands for several states of a finer automaton,
// between which the node passes by idle steps. A step is idle if it consumes
// nothing, sends nothing and leaves the [Status] as it was.
//
// A script's polling loop is the example: as one state that listens on every
// port that the loop polls, it keeps failed polls out of the search. That
// changes no reachable status or pulse count, but it hides which ports the node
// really gets round to, which fairness depends on. These methods bring that back.
//
// If an algorithm has such states, every opening state that can move must be one.
type Merged interface {
	State
	// CanIdle reports whether the node can take idle steps within this state for
	// ever, without listening on a port whose entry in inbox is positive.
	CanIdle(inbox []int) bool
	// Unmerged returns a state of the finer automaton that this one stands for.
	// Neither it nor any state after it is Merged.
	Unmerged() State
}

// Unmerged returns the finer automaton behind an algorithm's [Merged] states.
// If it has none, the result behaves as the algorithm does.
func (a *Algorithm) Unmerged() *Algorithm {
	unmerged := *a
	unmerged.Start = func(known Knowledge) Move {
		opening := a.Start(known)
		if merged, ok := opening.Next.(Merged); ok {
			opening.Next = merged.Unmerged()
		}
		return opening
	}
	return &unmerged
}

// Stutters reports whether a node can take idle steps for ever without leaving a
// state: by a move that [MovesOf] leaves out, or within a [Merged] state.
// Fairness then does not oblige it to make any of its other moves without a pulse.
func Stutters(state State, degree int) (stutters bool) {
	// MovesOf turns a panic into a run-time error, which is no idle step.
	defer func() { _ = recover() }()
	if status := state.Status(); status.Terminated || status.Failure != "" {
		return false
	}
	if merged, ok := state.(Merged); ok && merged.CanIdle(make([]int, degree)) {
		return true
	}
	isIdle := func(move Move) bool { return move.normalized(degree).staysIn(state) }
	return slices.ContainsFunc(state.Moves(NoPort), isIdle)
}

func (m Move) staysIn(state State) bool {
	return m.Next == state && !slices.ContainsFunc(m.Sent, isPositive)
}
