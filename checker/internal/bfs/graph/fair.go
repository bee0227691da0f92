package graph

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// obligations tracks fairness on a set of edges. A channel that is possible in one
// of their states is owed a step: its own if it consumes a pulse, and otherwise
// any step of its node, unless that node stutters and is excused.
type obligations struct {
	machine       *packed.Machine
	taken, moved  []bool
	excuseStutter bool
}

func (d obligations) take(move uint32) {
	channel := d.machine.Channel(move)
	d.taken[channel.Index], d.moved[channel.Node] = true, true
}

func (d obligations) met(channel *packed.Channel) bool {
	return d.taken[channel.Index] || channel.Port == model.NoPort && d.moved[channel.Node]
}

// FairLasso returns a fair infinite execution that does not end in idling, or nil if there is none.
// Cyclic says that some cycle, fair or not, has a step that is not idle. MayIdle can be false if the
// tables show that no node can idle while it has a possible step.
func (g *Graph) FairLasso(mayIdle bool) (lasso *results.Schedule, cyclic bool) {
	return g.fairLasso(loopGoal{parents: g.parents}, mayIdle)
}

// fairLasso prefers a lasso in which every node that can move does, since that is easier to believe.
func (g *Graph) fairLasso(goal loopGoal, mayIdle bool) (lasso *results.Schedule, cyclic bool) {
	lasso, cyclic = g.findLasso(goal, false)
	if lasso == nil && cyclic && mayIdle {
		lasso, _ = g.findLasso(goal, true)
	}
	return lasso, cyclic
}

// A loopGoal says which lassos are wanted. What is owed is still judged on the whole graph.
type loopGoal struct {
	// within, if set, must accept every state of the loop, and visits one of them.
	within, visits func(uint32) bool
	// parents is like the graph's, and gives the stem.
	parents *paged.Array
}

// home returns the first state of a component at which a wanted loop can begin.
func (goal loopGoal) home(c *component) (home uint32, found bool) {
	if goal.visits == nil {
		return c.id, true
	}
	for state := range c.members() {
		if goal.visits(state) && (!found || state < home) {
			home, found = state, true
		}
	}
	return home, found
}

func (g *Graph) newObligations(excuseStutter bool) obligations {
	return obligations{g.work.Machine, make([]bool, len(g.work.Machine.Channels)), make([]bool, len(g.work.Machine.Nodes)), excuseStutter}
}

// findLasso takes the graph apart into strongly connected components. One is fair if its inner edges meet the
// obligations of all its states. If not, the states with an unmet obligation lie on no fair cycle, but the
// others still may, so those are taken apart again.
func (g *Graph) findLasso(goal loopGoal, excuseStutter bool) (lasso *results.Schedule, cyclic bool) {
	marks, ruledOut := g.work.Pager.NewArray(), g.work.newBitSet()
	defer marks.Clear()
	defer ruledOut.words.Clear()
	excluded := func(state uint32) bool { return ruledOut.hasState(state) || goal.within != nil && !goal.within(state) }
	exclude := func(state uint32) { ruledOut.add(uint64(state)) }
	owed := g.newObligations(excuseStutter)
	for candidates := true; candidates; {
		candidates = false
		var nearest *component
		var nearestHome uint32
		g.components(marks, excluded, func(c *component) {
			home, wanted := goal.home(c)
			if !wanted {
				for state := range c.members() {
					exclude(state)
				}
				return
			}
			busy, fair, survivors := c.refine(owed, exclude)
			cyclic = cyclic || busy
			if candidates = candidates || survivors; fair && (nearest == nil || home < nearestHome) {
				nearest, nearestHome = new(*c), home
			}
		})
		if nearest != nil {
			stem := followBack(goal.parents, nearestHome, 0)
			return &results.Schedule{Steps: g.work.steps(append(stem, nearest.fairLoop(owed, nearestHome)...)), Loop: new(len(stem))}, true
		}
	}
	return nil, cyclic
}

// refine excludes the states of a component that lie on no fair cycle. Busy says
// that the component has an inner edge that is not idle.
func (c *component) refine(owed obligations, exclude func(uint32)) (busy, fair, survivors bool) {
	cyclic := false
	for state := range c.members() {
		for target, move := range c.graph.from(state) {
			if c.has(target) {
				owed.take(move)
				cyclic, busy = true, busy || !c.graph.work.Machine.Idle(move)
			}
		}
	}
	if !cyclic {
		exclude(c.id)
		return false, false, false
	}
	fair = true
	for state := range c.members() {
		if !busy || c.graph.unmet(owed, state) != nil {
			exclude(state)
			fair = false
		} else {
			survivors = true
		}
	}
	clear(owed.taken)
	clear(owed.moved)
	return busy, fair, survivors
}

func (g *Graph) unmet(owed obligations, state uint32) *packed.Channel {
	for _, move := range g.from(state) {
		if channel := g.work.Machine.Channel(move); !owed.met(channel) && (!owed.excuseStutter || !g.work.Machine.Stutters(move)) {
			return channel
		}
	}
	return nil
}

// fairLoop walks from a state of a fair component to one edge after another
// that it still owes, and home again, until it owes none and has taken one that is not idle.
func (c *component) fairLoop(owed obligations, home uint32) []uint32 {
	links := c.graph.work.Pager.NewArray()
	defer links.Clear()
	var loop []uint32
	visited := []uint32{home}
	for settled, busy := 0, false; ; {
		at := visited[len(visited)-1]
		var wanted func(target, move uint32) bool
		switch {
		case settled < len(visited):
			obligation := c.graph.unmet(owed, visited[settled])
			if obligation == nil {
				settled++
				continue
			}
			wanted = func(_, move uint32) bool {
				channel := c.graph.work.Machine.Channel(move)
				return channel == obligation || obligation.Port == model.NoPort && channel.Node == obligation.Node
			}
		case !busy:
			wanted = func(_, move uint32) bool { return !c.graph.work.Machine.Idle(move) }
		case at != home:
			wanted = func(target, _ uint32) bool { return target == home }
		default:
			return loop
		}
		for _, move := range c.walk(links, at, wanted) {
			owed.take(move)
			busy = busy || !c.graph.work.Machine.Idle(move)
			loop, visited = append(loop, move), append(visited, c.graph.target(visited[len(visited)-1], move))
		}
	}
}

func (g *Graph) target(state, move uint32) uint32 {
	first, _ := g.span(state)
	g.possible = g.work.Machine.Possible(g.possible[:0], g.space.load(g.record, state))
	target, _ := unpair(g.edges.Get(first + uint64(slices.Index(g.possible, move))))
	return target
}

// walk returns a shortest path within the component that ends in a wanted edge.
// The component is strongly connected and fair, so there is one.
func (c *component) walk(links *paged.Array, start uint32, wanted func(target, move uint32) bool) []uint32 {
	seen, queue := c.graph.work.Pager.NewArray(), c.graph.work.Pager.NewArray()
	defer seen.Clear()
	defer queue.Clear()
	seen.Set(uint64(start), 1)
	queue.Push(uint64(start))
	for head := uint64(0); ; head++ {
		c.graph.work.tick()
		state := uint32(queue.Get(head))
		for target, move := range c.graph.from(state) {
			switch {
			case !c.has(target):
			case wanted(target, move):
				return append(followBack(links, state, start), move)
			case seen.Get(uint64(target)) == 0:
				seen.Set(uint64(target), 1)
				links.Set(uint64(target), pair(state, move))
				queue.Push(uint64(target))
			}
		}
	}
}
