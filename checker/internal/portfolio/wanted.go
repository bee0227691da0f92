package portfolio

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// wants reports whether a method could add something that the problem asks for and no report has given. It is the
// one rule by which the scheduler stops.
func (k *knowledge) wants(entry Entry) bool {
	if k.infinite && entry.Proves && !entry.Lists {
		// Such a method tells nothing before it has covered the whole space, which it never will.
		return false
	}
	outcome := k.outcome()
	if !k.decides(outcome) {
		return true
	}
	if k.problem.Strict && outcome.WarningsInDoubt && !outcome.Refutes() {
		return entry.FullFigures
	}
	if k.problem.Detail < method.AllFigures || !entry.FullFigures {
		return false
	}
	hasFullReport := slices.ContainsFunc(k.reports, k.isFull)
	if entry.Lists && hasFullReport && !isListable(outcome) {
		return false
	}
	if entry.Chances && k.lacksChances(outcome) {
		return true
	}
	if k.problem.OnlyPulses && (k.problem.KeepGoing || !outcome.Refutes()) && outcome.Partial {
		// Even the user who has named another method needs the pulses.
		return outcome.Pulses.Max == nil
	}
	return k.waitsForFigures && (!hasFullReport || outcome.Limited)
}

// decides reports whether an outcome settles the verdict, and every status that the problem asks for.
func (k *knowledge) decides(outcome method.Outcome) bool {
	if outcome.Refutes() && !k.problem.KeepGoing {
		return true
	}
	return !slices.ContainsFunc(outcome.Findings, method.Finding.IsOpen)
}

// isFull reports whether a report has the verdict together with the figures of the whole space, as far as it had
// to be explored.
func (k *knowledge) isFull(r report) bool {
	metNoLimit := r.Stop == "" || r.Stop == results.StopViolation
	leavesFiguresToListing := r.HandsOverFigures && isListable(r.Outcome)
	return r.from.FullFigures && metNoLimit && !leavesFiguresToListing && k.decides(r.Outcome)
}

// lacksChances reports whether the problem has probabilities that a complete outcome does not give.
func (k *knowledge) lacksChances(outcome method.Outcome) bool {
	isAsked := k.problem.Detail >= method.AllFigures
	return isAsked && outcome.Stop == "" && len(outcome.Chances) < len(k.problem.Algorithm.Chances)
}

func isListable(outcome method.Outcome) bool {
	states := outcome.Counts.States
	return states != nil && states.IsInt64() && states.Int64() <= listableStates
}
