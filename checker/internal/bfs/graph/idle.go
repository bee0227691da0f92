package graph

import (
	"iter"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// IdleEndings yields, nearest first, each expanded configuration that is not final and from which
// a fair execution can take only idle steps. With it comes a function that returns a shortest
// schedule to it. Both are valid until the next one is yielded.
func (g *Graph) IdleEndings() iter.Seq2[*model.Configuration, func() *results.Schedule] {
	return func(yield func(*model.Configuration, func() *results.Schedule) bool) {
		unpacked := g.work.Machine.NewConfiguration()
		for state := range g.expanded {
			g.work.tick()
			if !g.isIdleEnding(state, unpacked) {
				continue
			}
			schedule := func() *results.Schedule { return g.work.schedule(g.pathTo(state)) }
			if !yield(unpacked, schedule) {
				return
			}
		}
	}
}

// isIdleEnding reports whether an execution can end in an expanded state although it is not final.
// If so, it leaves the state unpacked in scratch.
func (g *Graph) isIdleEnding(state uint32, scratch *model.Configuration) bool {
	return !g.final(state) && g.work.Machine.EndsIdly(scratch, g.load(state))
}

// markIdleCycles adds to a set the idle endings that lie on a fair cycle of idle steps through allowed states.
// A state in which every node may stand still is such a cycle by itself.
func (g *Graph) markIdleCycles(onCycle bitSet, allowed func(state uint32) bool) {
	scratch := g.work.Machine.NewConfiguration()
	candidates := g.work.newBitSet()
	defer candidates.release()
	busyEdges := g.work.newBitSet()
	defer busyEdges.release()
	for state := range g.expanded {
		g.work.tick()
		if !g.isIdleEnding(state, scratch) || !allowed(state) {
			continue
		}
		candidates.addState(state)
		first, end := g.span(state)
		for edge := first; edge < end; edge++ {
			if _, move := unpair(g.edges.Get(edge)); !g.work.Machine.Idle(move) {
				busyEdges.add(edge)
			}
		}
	}

	g.cut = &busyEdges
	defer func() { g.cut = nil }()
	marks := g.work.Pager.NewArray()
	defer marks.Clear()
	isExcluded := func(state uint32) bool { return !candidates.hasState(state) }
	g.components(marks, isExcluded, func(c *component) {
		if c.idlesFairly(scratch) {
			for state := range c.members() {
				onCycle.addState(state)
			}
		}
	})
}

// idlesFairly reports whether each node either moves within a component of idle steps or may stand still in it.
// A node that does not move has one local state and one inbox throughout, so any member can be asked.
func (c *component) idlesFairly(scratch *model.Configuration) bool {
	machine := c.graph.work.Machine
	moves := make([]bool, len(machine.Nodes))
	for state := range c.members() {
		for target, move := range c.graph.from(state) {
			if c.has(target) && machine.Idle(move) {
				moves[machine.Channel(move).Node] = true
			}
		}
	}
	record := c.graph.load(c.id)
	machine.Unpack(scratch, record)
	for v := range machine.Nodes {
		node := &machine.Nodes[v]
		if !moves[v] && !node.CanStay(int32(node.State.Get(record)), scratch.Nodes[v].Inbox) {
			return false
		}
	}
	return true
}
