package graph

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/results"
)

// TwoOutcomes returns two executions that end with different outputs, or nil. The first is a shortest one whose
// outputs differ from those of the nearest ending. Idle endings count only with mayIdle.
func (g *Graph) TwoOutcomes(mayIdle bool) (both *results.Schedule, somethingEnds bool) {
	scratch := g.work.Machine.NewConfiguration()
	isEnding := func(state uint32) bool {
		return state < g.expanded && (g.final(state) || mayIdle && g.isIdleEnding(state, scratch))
	}
	outcomeOf := func(state uint32) string {
		g.work.Machine.Unpack(scratch, g.load(state))
		return claims.Outcome(scratch)
	}
	var nearestOutcome string
	for state := range g.expanded {
		g.work.tick()
		if !isEnding(state) {
			continue
		}
		outcome := outcomeOf(state)
		if !somethingEnds {
			nearestOutcome = outcome
			somethingEnds = true
		}
		if outcome != nearestOutcome {
			endsOtherwise := func(end uint32) bool { return isEnding(end) && outcomeOf(end) != outcome }
			both = g.work.schedule(g.pathTo(state))
			both.Other = g.work.schedule(g.lastBranch(state, endsOtherwise))
			return both, true
		}
	}
	return nil, somethingEnds
}

// lastBranch returns a path to a goal that follows the path to a state for as long as it can.
func (g *Graph) lastBranch(state uint32, goal func(uint32) bool) []uint32 {
	// What the walk has seen from one state leads to no goal, so it can be skipped from the next.
	walk := g.newWalk()
	defer walk.release()
	for {
		if end, found := walk.toNearest(state, anyState, goal); found {
			return slices.Concat(g.pathTo(state), followBack(walk.parents, end, state))
		}
		state, _ = unpair(g.parents.Get(uint64(state)))
	}
}
