package graph

import (
	"iter"

	"github.com/cocheck/cocheck/checker/internal/bfs/mdp"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/results"
)

// A collapsedGraph is a graph in which each largest end component is one state, as package mdp needs it.
// A scheduler can get from any state of an end component to any other, so all have the same
// probability of reaching anything. The lowest of them represents the others.
type collapsedGraph struct {
	graph *Graph
	// inEndComponent has the states of all end components. For each of those, links pairs its
	// representative with the next state that has the same one, or with 0 after the last.
	inEndComponent bitSet
	links          *paged.Array
	// order lists the representatives by strongly connected component, each component after all that it
	// leads to. startsComponent has the index in order of the first of each.
	order           *paged.Array
	startsComponent bitSet
}

// collapse needs a complete graph. MayLoop can be false if that has no cycle.
func (g *Graph) collapse(mayLoop bool) *collapsedGraph {
	collapsed := &collapsedGraph{
		graph: g, inEndComponent: g.work.newBitSet(), links: g.work.Pager.NewArray(),
		order: g.work.Pager.NewArray(), startsComponent: g.work.newBitSet(),
	}
	if mayLoop {
		anywhere := stayRules{within: func(uint32) bool { return true }}
		g.endComponents(anywhere, func(c *component, _ bool) { collapsed.addEndComponent(c) })
	}
	marks := g.work.Pager.NewArray()
	defer marks.Clear()
	g.components(marks, excludeNone, collapsed.addToOrder)
	return collapsed
}

func (q *collapsedGraph) release() {
	q.inEndComponent.words.Clear()
	q.links.Clear()
	q.order.Clear()
	q.startsComponent.words.Clear()
}

func (q *collapsedGraph) addEndComponent(c *component) {
	next := uint32(0)
	for state := range c.members() {
		q.inEndComponent.add(uint64(state))
		if state != c.id {
			q.links.Set(uint64(state), pair(c.id, next))
			next = state
		}
	}
	q.links.Set(uint64(c.id), pair(c.id, next))
}

// addToOrder lists first the states that were found last, which puts most successors before their state.
func (q *collapsedGraph) addToOrder(c *component) {
	q.startsComponent.add(q.order.Len)
	for state := range c.found.Backward() {
		if representative, _ := q.link(state); representative == state {
			q.order.Push(uint64(state))
		}
	}
}

// link returns a state's representative, and the next state that has the same one, or 0.
func (q *collapsedGraph) link(state uint32) (representative, next uint32) {
	if !q.inEndComponent.hasState(state) {
		return state, 0
	}
	return unpair(q.links.Get(uint64(state)))
}

// represented yields the states that a representative stands for.
func (q *collapsedGraph) represented(representative uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for state := representative; yield(state); {
			_, state = q.link(state)
			if state == 0 {
				return
			}
		}
	}
}

func (q *collapsedGraph) components(yield func(mdp.Component) bool) {
	for first := uint64(0); first < q.order.Len; {
		end := first + 1
		for end < q.order.Len && !q.startsComponent.has(end) {
			end++
		}
		if !yield(mdp.Component{States: q.order, First: first, End: end}) {
			return
		}
		first = end
	}
}

// listActions lists the channels that may lead away from a representative. It leaves out the draws
// that do not lead away: the scheduler can repeat the channel until another draw comes.
func (q *collapsedGraph) listActions(representative uint32, list *mdp.Actions) {
	for state := range q.represented(representative) {
		for first, end := range q.graph.channels(state) {
			for edge := first; edge < end; edge++ {
				target, _ := unpair(q.graph.edges.Get(edge))
				if successor, _ := q.link(target); successor != representative {
					list.AddSuccessor(successor)
				}
			}
			list.EndAction()
		}
	}
}

// greatestProbability returns the greatest probability of reaching one of some states from the initial one.
func (q *collapsedGraph) greatestProbability(targets bitSet) results.Probability {
	isTarget := func(representative uint32) bool {
		for state := range q.represented(representative) {
			if targets.hasState(state) {
				return true
			}
		}
		return false
	}
	work := q.graph.work
	process := mdp.Process{ListActions: q.listActions, Components: q.components, Pager: work.Pager, Tick: work.tick}
	return process.GreatestProbability(0, isTarget)
}

// channels yields the range of edges of each channel that is possible in a state.
func (g *Graph) channels(state uint32) iter.Seq2[uint64, uint64] {
	return func(yield func(first, end uint64) bool) {
		for first, last := g.span(state); first < last; {
			channel := g.channelOf(first)
			end := first + 1
			for end < last && g.channelOf(end) == channel {
				end++
			}
			if !yield(first, end) {
				return
			}
			first = end
		}
	}
}

func (g *Graph) channelOf(edge uint64) int32 {
	_, move := unpair(g.edges.Get(edge))
	return g.work.Machine.Moves[move].Channel
}
