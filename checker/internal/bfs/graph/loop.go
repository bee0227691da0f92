package graph

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A tour picks one fair loop, move by move, from a fair component.
type tour struct {
	component *component
	owed      obligations
	// visited has the states so far, and moves those between them.
	visited, moves []uint32
	// isBusy says that one of the moves is not idle.
	isBusy bool
}

// fairLoop goes from a state of a fair component to one edge after another that it still owes, and home again.
// The way may pass states with new obligations, so it goes on until it owes none and has a move that is not idle.
func (c *component) fairLoop(owed obligations, home uint32) []uint32 {
	machine := c.graph.work.Machine
	t := &tour{component: c, owed: owed, visited: []uint32{home}}
	// The states before this index of visited are owed nothing more.
	settled := 0
	for {
		switch {
		case settled < len(t.visited):
			starved := c.graph.unmet(owed, t.visited[settled])
			if starved == nil {
				settled++
				continue
			}
			t.goThrough(func(_, move uint32) bool {
				channel := machine.Channel(move)
				return channel == starved || starved.Port == model.NoPort && channel.Node == starved.Node
			})
		case !t.isBusy:
			t.goThrough(func(_, move uint32) bool { return !machine.Idle(move) })
		case t.here() != home:
			t.goThrough(func(target, _ uint32) bool { return target == home })
		default:
			return t.moves
		}
	}
}

func (t *tour) here() uint32 { return t.visited[len(t.visited)-1] }

// goThrough takes a shortest way within the component that ends in a wanted edge.
// The component is strongly connected and fair, so there is one.
func (t *tour) goThrough(wanted func(target, move uint32) bool) {
	g := t.component.graph
	var lastMove uint32
	hasWantedEdge := func(state uint32) bool {
		for target, move := range g.from(state) {
			if t.component.has(target) && wanted(target, move) {
				lastMove = move
				return true
			}
		}
		return false
	}
	walk := g.newWalk()
	defer walk.release()
	start := t.here()
	end, _ := walk.toNearest(start, t.component.has, hasWantedEdge)
	for _, move := range append(followBack(walk.parents, end, start), lastMove) {
		t.owed.take(move)
		t.isBusy = t.isBusy || !g.work.Machine.Idle(move)
		t.moves = append(t.moves, move)
		t.visited = append(t.visited, g.target(t.here(), move))
	}
}

// target returns the state to which a move leads from another.
func (g *Graph) target(state, move uint32) uint32 {
	first, _ := g.span(state)
	g.possible = g.work.Machine.Possible(g.possible[:0], g.load(state))
	target, _ := unpair(g.edges.Get(first + uint64(slices.Index(g.possible, move))))
	return target
}
