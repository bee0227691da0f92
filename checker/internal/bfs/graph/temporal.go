package graph

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A TemporalSearch looks for the fair executions that violate one temporal part of a property.
// It asks the predicate at most once about each state.
type TemporalSearch struct {
	Part claims.Temporal

	graph *Graph
	// mayIdle is false if the graph is known to have no idle ending.
	mayIdle         bool
	asked, rejected bitSet
	scratch         *model.Configuration
}

// NewTemporalSearch returns a search, which is to be released after use.
func (g *Graph) NewTemporalSearch(part claims.Temporal, mayIdle bool) *TemporalSearch {
	return &TemporalSearch{
		Part:     part,
		graph:    g,
		mayIdle:  mayIdle,
		asked:    g.work.newBitSet(),
		rejected: g.work.newBitSet(),
		scratch:  g.work.Machine.NewConfiguration(),
	}
}

// Release gives the search's memory back.
func (s *TemporalSearch) Release() {
	s.asked.release()
	s.rejected.release()
}

// rejects reports whether a state was expanded, has no failed node, and makes the predicate false.
func (s *TemporalSearch) rejects(state uint32) bool {
	g := s.graph
	if state >= g.expanded || s.asked.hasState(state) {
		return s.rejected.hasState(state)
	}
	g.work.tick()
	s.asked.addState(state)
	record := g.load(state)
	if g.work.Machine.Failed(record) {
		return false
	}
	g.work.Machine.Unpack(s.scratch, record)
	if s.Part.Rejects(s.scratch) == nil {
		return false
	}
	s.rejected.addState(state)
	return true
}

// UnmetEnding returns a shortest violation of the kind [claims.UnmetAtEnding], or nil.
func (s *TemporalSearch) UnmetEnding() *results.Schedule {
	if s.Part.Tense == claims.Stably {
		return nil
	}
	g := s.graph
	idlesUnmet := g.work.newBitSet()
	defer idlesUnmet.release()
	if s.mayIdle {
		g.markIdleCycles(idlesUnmet, s.rejects)
	}
	if s.Part.Tense == claims.Repeatedly {
		// A final state that the predicate rejects is a violation by itself, which its level has shown.
		for state := range g.expanded {
			if idlesUnmet.hasState(state) {
				return g.work.schedule(g.pathTo(state))
			}
		}
		return nil
	}
	walk := g.newWalk()
	defer walk.release()
	endsUnmet := func(state uint32) bool { return g.final(state) || idlesUnmet.hasState(state) }
	ending, found := walk.toNearest(initialState, s.rejects, endsUnmet)
	if !found {
		return nil
	}
	return g.work.schedule(followBack(walk.parents, ending, initialState))
}

// BadLoop returns a violation of the kind [claims.BadLoop], or nil.
func (s *TemporalSearch) BadLoop() *results.Schedule {
	g := s.graph
	goal := loopGoal{parents: g.parents}
	switch s.Part.Tense {
	case claims.Eventually:
		// The stem too must keep the predicate false, so the loop lies in what such stems reach.
		walk := g.newWalk()
		defer walk.release()
		walk.toNearest(initialState, s.rejects, func(uint32) bool { return false })
		goal.within = func(state uint32) bool { return walk.seen.hasState(state) && s.rejects(state) }
		goal.parents = walk.parents
	case claims.Repeatedly:
		goal.within = s.rejects
	case claims.Stably:
		goal.visits = s.rejects
	}
	lasso, _ := g.fairLasso(goal, s.mayIdle)
	return lasso
}
