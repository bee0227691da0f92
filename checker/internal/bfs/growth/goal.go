package growth

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A goal is the temporal claim that a lasso has to violate.
type goal struct {
	// The claim is one temporal part of the property that has this index in claims.
	claims *claims.Set
	index  int
	part   claims.Temporal
	// scratch is where a configuration is unpacked for the predicate.
	scratch *model.Configuration
}

// Against makes the finder accept only lassos that violate a part of a property, which must not read totals.
func (f *Finder) Against(set *claims.Set, index int, part claims.Temporal) {
	f.goal = &goal{set, index, part, model.Initial(f.algorithm, f.net)}
}

// A history says where on a path the goal's predicate was last true, and where it was last false.
// Positions count from 1 for the initial configuration, and 0 means never.
type history struct{ lastTrue, lastFalse int }

// extend adds to a history the configuration that so many steps have led to.
func (f *Finder) extend(h history, c configuration, steps int) history {
	if f.goal == nil {
		return h
	}
	for v, node := range f.nodes {
		unpacked := &f.goal.scratch.Nodes[v]
		unpacked.State = node.States[c.states[v]].Value
		unpacked.Status = *node.Status(c.states[v])
		copy(unpacked.Inbox, c.counts[f.channel(v, 0):])
	}
	if !f.goal.scratch.Failed() && f.goal.part.Rejects(f.goal.scratch) != nil {
		return history{lastTrue: h.lastTrue, lastFalse: steps + 1}
	}
	return history{lastTrue: steps + 1, lastFalse: h.lastFalse}
}

// isHopeless reports whether a path has already met an Eventually, so that no lasso that begins with it will do.
func (f *Finder) isHopeless(h history) bool {
	return f.goal != nil && f.goal.part.Tense == claims.Eventually && h.lastTrue > 0
}

// mayViolate reports whether a path could be a lasso that violates the goal, if its loop begins after so many
// steps. Only the first time round the loop is known here, and later rounds may have more pulses.
func (f *Finder) mayViolate(h history, loop int) bool {
	switch {
	case f.goal == nil:
		return true
	case f.goal.part.Tense == claims.Stably:
		return h.lastFalse > loop
	default:
		return h.lastTrue <= loop && !f.isHopeless(h)
	}
}

// confirms has the plain model judge the lasso whose loop begins at an index.
func (f *Finder) confirms(steps []model.Step, loop int) bool {
	if f.goal == nil {
		return f.isFair(steps, loop)
	}
	lasso := results.Schedule{Steps: steps, Loop: &loop}
	replay, _ := unoptimised.Replay(f.algorithm, f.net, f.goal.claims, []int{f.goal.index}, lasso)
	return replay.Outcome == results.OutcomeViolated && replay.Trace.Loop != nil
}
