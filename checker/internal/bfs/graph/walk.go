package graph

import "github.com/cocheck/cocheck/checker/internal/bfs/paged"

// A walk goes breadth-first through a graph. It may be started several times, and skips what it has seen before.
type walk struct {
	graph *Graph
	seen  bitSet
	// parents pairs, for each state that the walk has entered, the state and the move that led to it.
	parents *paged.Array
}

func (g *Graph) newWalk() *walk {
	return &walk{graph: g, seen: g.work.newBitSet(), parents: g.work.Pager.NewArray()}
}

func (w *walk) release() {
	w.seen.release()
	w.parents.Clear()
}

// toNearest returns the nearest goal that can be reached through allowed states.
func (w *walk) toNearest(from uint32, allowed, goal func(state uint32) bool) (end uint32, found bool) {
	queue := w.graph.work.Pager.NewArray()
	defer queue.Clear()
	reach := func(state uint32, parent uint64) {
		if w.seen.hasState(state) {
			return
		}
		w.seen.addState(state)
		if allowed(state) {
			w.parents.Set(uint64(state), parent)
			queue.Push(uint64(state))
		}
	}
	reach(from, 0)
	for head := uint64(0); head < queue.Len; head++ { //nolint:intrange // The queue grows meanwhile.
		w.graph.work.tick()
		state := uint32(queue.Get(head))
		if goal(state) {
			return state, true
		}
		for target, move := range w.graph.from(state) {
			reach(target, pair(state, move))
		}
	}
	return 0, false
}

func anyState(uint32) bool { return true }
