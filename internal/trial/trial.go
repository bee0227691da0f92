// Package trial lets a method run a script's nodes in states that perhaps no execution reaches.
//
// A script notes each line that its nodes run and each comparison that they make, and results report both. What
// only a look-ahead has met must not be among them. So the look-ahead works on copies of the states, whose runs are
// noted in a [Trial] and nowhere else.
package trial

import "github.com/cocheck/cocheck/model"

// A State is a local state whose code is observed when it runs.
type State interface {
	model.State
	// NewTrial returns a trial, in which nothing has run yet, for all states of the same script.
	NewTrial() Trial
}

// A Trial keeps what some runs have met apart from all other runs of the script. It is safe for concurrent use.
type Trial interface {
	// Copy returns a state that moves as the given one does, but within the trial, as do all states after it.
	// It reports false if the state does not belong to the script.
	Copy(original model.State) (model.State, bool)
	// Original undoes Copy.
	Original(copied model.State) model.State
	// Confirm says that an execution reaches a copied state, and can move on a port there. The lines and
	// comparisons of those moves then count as usual.
	Confirm(copied model.State, port int)
	// Suspicious reports whether something that the trial has compared has met values that can never be equal.
	Suspicious() bool
	// MetMismatch is like Suspicious, but speaks of the trial's own runs alone, whatever else has run.
	MetMismatch() bool
	// InDoubt reports whether the warnings about comparisons depend on runs that were not confirmed.
	InDoubt() bool
}
