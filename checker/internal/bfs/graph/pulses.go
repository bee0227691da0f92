package graph

import (
	"math"

	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/results"
)

func excludeNone(uint32) bool { return false }

// MostSent returns the most pulses that any execution sends, unless a cycle sends some.
func (g *Graph) MostSent() (most int, bounded bool) {
	return g.mostSentUpTo(func(uint32) bool { return true })
}

// MostSentToFinal is like [Graph.MostSent], for the ways to a final configuration. There must be one.
func (g *Graph) MostSentToFinal() (most int, bounded bool) { return g.mostSentUpTo(g.final) }

func (g *Graph) mostSentUpTo(isGoal func(state uint32) bool) (most int, bounded bool) {
	marks := g.work.Pager.NewArray()
	defer marks.Clear()
	// Ahead has the most that can be sent from each state to a goal, plus one, so that zero means no way.
	// A component is visited after all that it leads to.
	ahead := g.work.Pager.NewArray()
	defer ahead.Clear()
	bounded = true
	g.components(marks, excludeNone, func(c *component) {
		var best uint64
		for state := range c.members() {
			if best == 0 && isGoal(state) {
				best = 1
			}
			for target, move := range g.from(state) {
				sends := uint64(g.work.Machine.Sends(move))
				if c.has(target) {
					bounded = bounded && sends == 0
				} else if later := ahead.Get(uint64(target)); later > 0 {
					best = max(best, sends+later)
				}
			}
		}
		for state := range c.members() {
			ahead.Set(uint64(state), best)
		}
	})
	return g.work.Machine.OpeningSends() + int(ahead.Get(initialState)) - 1, bounded
}

// LeastSent returns the fewest pulses that lead to a final configuration of a
// complete graph that has one. States are in breadth-first order, so few
// passes are needed to settle the distances.
func (g *Graph) LeastSent() int {
	// Behind has the fewest pulses known on a way to each state, plus one, so that zero means no way.
	behind := g.work.Pager.NewArray()
	defer behind.Clear()
	behind.Set(initialState, uint64(g.work.Machine.OpeningSends())+1)
	least := uint64(math.MaxUint64)
	for unsettled := true; unsettled; {
		unsettled = false
		for state := range g.space.size {
			g.work.tick()
			here := behind.Get(uint64(state))
			if here < least && g.final(state) {
				least = here
			}
			for target, move := range g.from(state) {
				via := here + uint64(g.work.Machine.Sends(move))
				if known := behind.Get(uint64(target)); known == 0 || via < known {
					behind.Set(uint64(target), via)
					unsettled = unsettled || target < state
				}
			}
		}
	}
	return int(least - 1)
}

// Exceeding returns a shortest schedule of at most maxSteps that sends more than bound pulses, or nil.
func (g *Graph) Exceeding(bound, maxSteps int) *results.Schedule {
	pager := g.work.Pager
	search := &excessSearch{
		graph:  g,
		bound:  bound,
		states: pager.NewArray(),
		totals: pager.NewArray(),
		links:  pager.NewArray(),
		best:   pager.NewArray(),
	}
	defer search.release()
	if !search.run(maxSteps) {
		return nil
	}
	last := uint32(search.links.Len - 1)
	return g.work.schedule(followBack(search.links, last, 0))
}

// An excessSearch goes breadth-first over visits. A visit is a state, reached with some total of pulses sent.
type excessSearch struct {
	graph *Graph
	bound int
	// These have an entry for each visit. A link pairs the visit before with the move from there.
	states, totals, links *paged.Array
	// best has the greatest total of each state so far, plus one, so that zero means no visit.
	best *paged.Array
}

func (s *excessSearch) release() {
	for _, array := range []*paged.Array{s.states, s.totals, s.links, s.best} {
		array.Clear()
	}
}

// run reports whether it has found a visit above the bound, which is then the last.
func (s *excessSearch) run(maxSteps int) bool {
	machine := s.graph.work.Machine
	if s.visit(initialState, uint64(machine.OpeningSends()), 0) {
		return true
	}
	var head uint64
	for steps := 0; steps < maxSteps && head < s.states.Len; steps++ {
		for end := s.states.Len; head < end; head++ {
			s.graph.work.tick()
			for target, move := range s.graph.from(uint32(s.states.Get(head))) {
				total := s.totals.Get(head) + uint64(machine.Sends(move))
				if s.visit(target, total, pair(uint32(head), move)) {
					return true
				}
			}
		}
	}
	return false
}

// visit adds one, unless an earlier visit got to that state with at least as many pulses sent.
func (s *excessSearch) visit(state uint32, total, link uint64) (exceeds bool) {
	if total < s.best.Get(uint64(state)) || s.graph.work.Machine.Failed(s.graph.load(state)) {
		return false
	}
	s.best.Set(uint64(state), total+1)
	s.states.Push(uint64(state))
	s.totals.Push(total)
	s.links.Push(link)
	checkRoom(s.links.Len)
	return int(total) > s.bound
}
