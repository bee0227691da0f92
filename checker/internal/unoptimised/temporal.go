package unoptimised

import (
	"iter"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
)

// history yields each configuration of the run so far with the number of steps before it.
// Each is valid until the next.
func (r *Run) history() iter.Seq2[int, *model.Configuration] {
	return func(yield func(int, *model.Configuration) bool) {
		c := r.initial.Clone()
		for i, step := range r.Trace.Schedule().Steps {
			if !yield(i, c) {
				return
			}
			_, _ = c.Apply(step) // The run has taken it.
		}
		yield(len(r.Trace.Steps), c)
	}
}

// neverMet returns the violation of an Eventually that has been false throughout the run so far, or nil.
func (r *Run) neverMet(eventually claims.Temporal) (violation *model.Violation) {
	for _, c := range r.history() {
		violation = eventually.Rejects(c)
		if violation == nil {
			return nil
		}
	}
	return claims.Prefixed("at every point up to the end, ", violation)
}

// unmetAtFinal returns a violation of the kind [claims.UnmetAtEnding] by a run that is in a final configuration.
func (r *Run) unmetAtFinal(p model.Property) *model.Violation {
	if p.Eventually == nil || !claims.StaysIn(p, r.Now) {
		return nil
	}
	return r.neverMet(claims.Temporal{Tense: claims.Eventually, Predicate: p.Eventually})
}

// unmetAtIdleEnding is like [Run.unmetAtFinal], for a run that can end idly where it is.
func (r *Run) unmetAtIdleEnding(p model.Property) *model.Violation {
	for _, part := range claims.TemporalParts(p) {
		violation := part.Rejects(r.Now)
		switch {
		case violation == nil || part.Tense == claims.Stably:
			continue
		case part.Tense == claims.Eventually:
			violation = r.neverMet(part)
		default:
			violation = claims.Prefixed("throughout those steps, ", violation)
		}
		isRejected := func(c *model.Configuration) bool { return part.Rejects(c) != nil }
		// Idle steps change no status, so there is nothing to search for if the predicate reads nothing else.
		if violation != nil && (p.ReadsStatusOnly || endsIdlyWithin(r.Now, isRejected)) {
			return violation
		}
	}
	return nil
}
