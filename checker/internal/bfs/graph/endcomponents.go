package graph

// An end component is a set of states in which a scheduler can keep an execution for ever, however the
// draws come out, while it visits each of them again and again. A stayRules says which ones are wanted.
type stayRules struct {
	// within accepts the states that the execution may visit.
	within func(state uint32) bool
	// fair says that the scheduler has to be fair, and onlyIdle that it may take only idle steps.
	fair, onlyIdle bool
}

// An endSearch is the state of [Graph.endComponents].
type endSearch struct {
	graph *Graph
	rules stayRules
	// settled has the states that lie in no end component, or in one that has been visited.
	settled bitSet
	// cut has the edges of the channels that the scheduler must not pick if it is to stay.
	cut  bitSet
	owed obligations
}

// endComponents visits the largest end components that keep some rules. Busy says that the scheduler
// can take a step within the component that is not idle.
//
// It takes the strongly connected components, and removes from each the channels that may lead out
// of it and the states in which staying is unfair. What is left is taken apart again, until nothing changes.
func (g *Graph) endComponents(rules stayRules, visit func(c *component, busy bool)) {
	s := endSearch{
		graph: g, rules: rules, settled: g.work.newBitSet(), cut: g.work.newBitSet(), owed: g.newObligations(false),
	}
	marks := g.work.Pager.NewArray()
	g.cut = &s.cut
	defer func() {
		g.cut = nil
		marks.Clear()
		s.settled.words.Clear()
		s.cut.words.Clear()
	}()
	for state := range g.space.size {
		if !rules.within(state) {
			s.settled.add(uint64(state))
		}
	}
	for again := true; again; {
		again = false
		g.components(marks, s.settled.hasState, func(c *component) {
			found := s.cutExits(c)
			if found.canStay {
				removed := s.removeUnfairStates(c)
				if removed || found.newlyCut {
					again = true
					return
				}
				visit(c, found.busy)
			}
			for state := range c.members() {
				s.settled.add(uint64(state))
			}
		})
	}
}

// channelsFound sums up the channels of a component.
type channelsFound struct {
	// canStay says that some channel is left, and busy that one of those has a step that is not idle.
	canStay, busy bool
	// newlyCut says that some channel has just been cut, so that the component may have fallen apart.
	newlyCut bool
}

// cutExits cuts each channel that may lead out of a component, or take a step that the rules forbid.
// It notes the others as taken in s.owed.
func (s *endSearch) cutExits(c *component) (found channelsFound) {
	g := s.graph
	clear(s.owed.taken)
	clear(s.owed.moved)
	for state := range c.members() {
		for first, end := range g.channels(state) {
			if s.cut.has(first) {
				continue
			}
			stays, idle := g.classifyEdges(c, first, end)
			if stays && (idle || !s.rules.onlyIdle) {
				_, move := unpair(g.edges.Get(first))
				s.owed.take(move)
				found.canStay = true
				found.busy = found.busy || !idle
				continue
			}
			for edge := first; edge < end; edge++ {
				s.cut.add(edge)
			}
			found.newlyCut = true
		}
	}
	return found
}

// classifyEdges reports whether all of a range of edges stay within a component, and whether all are idle.
func (g *Graph) classifyEdges(c *component, first, end uint64) (stays, idle bool) {
	stays, idle = true, true
	for edge := first; edge < end; edge++ {
		target, move := unpair(g.edges.Get(edge))
		stays = stays && c.has(target)
		idle = idle && g.work.Machine.Idle(move)
	}
	return stays, idle
}

// removeUnfairStates settles the states in which a step is owed that the component's channels never take.
func (s *endSearch) removeUnfairStates(c *component) (removed bool) {
	if !s.rules.fair {
		return false
	}
	for state := range c.members() {
		if s.graph.unmet(s.owed, state) != nil {
			s.settled.add(uint64(state))
			removed = true
		}
	}
	return removed
}
