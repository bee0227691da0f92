package graph

import (
	"iter"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/model"
)

// A Graph has configurations numbered breadth-first, and the steps between them.
// Those that were reached but not expanded have no edges.
type Graph struct {
	work  *Workspace
	space *space
	// parents pairs, for each state, the state and the move that first led to it.
	parents *paged.Array
	// edges pairs targets and moves. Those of a state start at its entry in starts.
	edges, starts *paged.Array
	// Levels counts the levels that were expanded in full.
	Levels int
	// expanded counts the states that were expanded, which are those with the lowest numbers.
	expanded uint32
	// cut, if set, has the edges that [Graph.components] leaves out.
	cut *bitSet

	// These are scratch space.
	record, successor []uint64
	possible          []uint32
}

func (w *Workspace) newGraph() *Graph {
	g := &Graph{
		work:      w,
		space:     w.newSpace(),
		parents:   w.Pager.NewArray(),
		edges:     w.Pager.NewArray(),
		starts:    w.Pager.NewArray(),
		record:    make([]uint64, w.Machine.Width),
		successor: make([]uint64, w.Machine.Width),
	}
	g.space.add(w.Machine.Initial())
	g.parents.Push(0)
	g.starts.Push(0)
	return g
}

// Build expands at most so many states in breadth-first order, and none beyond the level depth.
func (w *Workspace) Build(states int64, depth int) *Graph {
	g := w.newGraph()
	g.expand(states, depth, true)
	// Nothing is looked up from now on, so the hash table can go.
	g.space.slots.Clear()
	return g
}

func (g *Graph) expand(states int64, depth int, keepEdges bool) {
	for ; g.Levels <= depth && g.expanded < g.space.size; g.Levels++ {
		for end := g.space.size; g.expanded < end; g.expanded++ {
			if int64(g.expanded) >= states {
				return
			}
			g.work.tick()
			g.possible = g.work.Machine.Possible(g.possible[:0], g.load(g.expanded))
			for _, move := range g.possible {
				g.work.Machine.Apply(g.successor, g.record, move)
				target, added := g.space.add(g.successor)
				if added {
					g.parents.Push(pair(g.expanded, move))
				}
				if keepEdges {
					g.edges.Push(pair(target, move))
				}
			}
			if keepEdges {
				g.starts.Push(g.edges.Len)
			}
		}
	}
}

// initialState is the number of the initial configuration.
const initialState = 0

// load returns the record of a state, which is valid until the next call.
func (g *Graph) load(state uint32) []uint64 { return g.space.load(g.record, state) }

// span returns the range of a state's edges.
func (g *Graph) span(state uint32) (first, end uint64) {
	if state >= g.expanded {
		return 0, 0
	}
	return g.starts.Get(uint64(state)), g.starts.Get(uint64(state) + 1)
}

// from yields the target and the move of each of a state's edges.
func (g *Graph) from(state uint32) iter.Seq2[uint32, uint32] {
	return func(yield func(target, move uint32) bool) {
		first, end := g.span(state)
		for edge := first; edge < end; edge++ {
			if !yield(unpair(g.edges.Get(edge))) {
				return
			}
		}
	}
}

// final reports whether an expanded state is final, and if so leaves it in g.record.
func (g *Graph) final(state uint32) bool {
	for target := range g.from(state) {
		if target != state {
			return false
		}
	}
	return !g.work.Machine.Failed(g.load(state))
}

// pathTo returns the moves of the first shortest path to a state.
func (g *Graph) pathTo(state uint32) []uint32 { return followBack(g.parents, state, initialState) }

// followBack collects the moves from root to an entry, given links that pair
// each entry's predecessor with its move.
func followBack(links *paged.Array, entry, root uint32) []uint32 {
	var moves []uint32
	for entry != root {
		var move uint32
		entry, move = unpair(links.Get(uint64(entry)))
		moves = append(moves, move)
	}
	slices.Reverse(moves)
	return moves
}

// PathsToFrontier returns paths to up to count of the states that were reached last.
func (g *Graph) PathsToFrontier(count int) [][]model.Step {
	var paths [][]model.Step
	stride := max((g.space.size-g.expanded)/uint32(count), 1)
	for state := g.expanded; state < g.space.size && len(paths) < count; state += stride {
		paths = append(paths, g.work.steps(g.pathTo(state)))
	}
	return paths
}
