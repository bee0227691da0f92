package plain

import (
	"fmt"
	"iter"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/stepwise"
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

// A round is the fair loop with which a run ends.
type round struct {
	run *Run
	// first is the index of its first step, and start the configuration before that.
	first int
	start *model.Configuration
}

// breach returns how repeating the round for ever violates a temporal part of a property.
// If it does not, doubtful says that it might, but that later rounds may differ from the first.
func (l round) breach(p model.Property) (violation *model.Violation, doubtful bool) {
	for _, part := range claims.TemporalParts(p) {
		if violation := l.breachOf(part, func(c *model.Configuration) bool { return l.repeats(p, part, c) }); violation != nil {
			return violation, false
		}
		doubtful = doubtful || l.breachOf(part, func(*model.Configuration) bool { return true }) != nil
	}
	return nil, doubtful
}

func (l round) breachOf(part claims.Temporal, repeats func(*model.Configuration) bool) (violation *model.Violation) {
	for steps, c := range l.run.history() {
		if steps < l.first && part.Tense != claims.Eventually || steps == l.first && part.Tense == claims.Stably {
			continue
		}
		if violation = part.Rejects(c); violation != nil && steps >= l.first && !repeats(c) {
			violation = nil
		}
		switch {
		case part.Tense == claims.Stably && violation != nil:
			return claims.Prefixed(fmt.Sprintf("in each round, after step %d, ", steps), violation)
		case part.Tense != claims.Stably && violation == nil:
			return nil
		}
	}
	switch part.Tense {
	case claims.Eventually:
		return claims.Prefixed("at every point of the execution ", violation)
	case claims.Repeatedly:
		return claims.Prefixed("throughout the loop ", violation)
	default:
		return nil
	}
}

// repeats reports whether a predicate is certain to say the same of a configuration of the loop in every round.
func (l round) repeats(p model.Property, part claims.Temporal, c *model.Configuration) bool {
	if p.ReadsStatusOnly {
		return true
	}
	end := l.run.Now
	for v, node := range end.Nodes {
		before := l.start.Nodes[v]
		if p.ReadsTotals && (!slices.Equal(node.Sent, before.Sent) || !slices.Equal(node.Received, before.Received)) || l.idlesUnseen(v) {
			return false
		}
	}
	if l.start.Covers(end) {
		return true
	}
	// Only a stepwise form tells which links a predicate reads.
	start := stepwise.Of(part.Predicate)
	if start == nil {
		return false
	}
	evaluation := start(c.Network, false)
	for read, more := evaluation.Next(); more; read, more = evaluation.Next() {
		if read.Port != model.NoPort && end.Nodes[read.Node].Inbox[read.Port] > l.start.Nodes[read.Node].Inbox[read.Port] {
			return false
		}
		flipped := c.Network.IsRing() && c.Network.ClockwisePort(read.Node) != model.PortCW
		evaluation = evaluation.Resume(&stepwise.Node{Node: c.Nodes[read.Node], Flipped: flipped})
	}
	_, err := evaluation.Result()
	return err == nil
}

// idlesUnseen reports whether a node has no step in the loop, although it cannot stay in its
// local state. [CheckLoop] lets it idle meanwhile, which may change its variables.
func (l round) idlesUnseen(v int) bool {
	node := l.start.Nodes[v]
	if len(model.MovesOf(node.State, len(node.Inbox), model.NoPort)) == 0 || model.Stutters(node.State, len(node.Inbox)) {
		return false
	}
	for _, step := range l.run.Trace.Steps[l.first:] {
		if step.Node == v {
			return false
		}
	}
	return true
}
