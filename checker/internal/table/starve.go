package table

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// MayStarve reports whether merging polls may have made some fair execution look unfair, given tables
// with every reaction that executions can trigger.
//
// For example, a loop around "if recv(0): … elif recv(1): …" is one merged state that listens on both
// ports. While port 0 is busy the code never polls port 1, so it is fair to leave a pulse there, although
// the merged state seems to be owed it.
//
// So this looks for a cycle of a node's unmerged automaton that never listens on some port, while a merged
// state on the way does. A loop that polls every port in each pass has no such cycle. It looks at one
// node at a time, so it is cheap, and it errs only toward true.
func MayStarve(nodes []Node) bool {
	mayStarve := func(t *Table) bool { return t.MayIdle() || t.unmerge().hasStarvingCycle() }
	return AnyMerged(nodes) && slices.ContainsFunc(Distinct(nodes), mayStarve)
}

// maxUnmergedWork limits the states that [MayStarve] looks at for one table. Beyond it the answer is true.
const maxUnmergedWork = 1 << 20

// An unmergedGraph is the part of a node's unmerged automaton that its table stands for.
// In it, a merged state is named by its representative, which is what [model.Merged.Unmerged] returns.
type unmergedGraph struct {
	degree int
	// consumes has, for each representative, the ports on which its merged state has tabulated moves.
	consumes map[model.State][]int
	vertices map[model.State]*unmergedVertex
	// workLeft is negative once maxUnmergedWork has been passed.
	workLeft int
}

type unmergedVertex struct {
	state model.State
	next  []*unmergedVertex
	// representatives are those of the merged states that may stand for this one.
	representatives []model.State
	// listens says, for each port that was tried, whether the state has a move on it.
	listens map[int]bool
}

func (t *Table) unmerge() *unmergedGraph {
	g := &unmergedGraph{
		degree: t.Degree, workLeft: maxUnmergedWork,
		consumes: map[model.State][]int{}, vertices: map[model.State]*unmergedVertex{},
	}
	for number, state := range t.States {
		merged, ok := state.Value.(model.Merged)
		if !ok {
			continue
		}
		representative := merged.Unmerged()
		ports := g.consumes[representative]
		for port := range t.Degree {
			if t.Reaction(Trigger{int32(number), int32(port)}).Count > 0 {
				ports = append(ports, port)
			}
		}
		g.consumes[representative] = ports
	}
	for representative := range g.consumes {
		g.addMoves(g.vertex(representative), representative)
	}
	return g
}

func (g *unmergedGraph) vertex(state model.State) *unmergedVertex {
	if g.vertices[state] == nil {
		g.vertices[state] = &unmergedVertex{state: state, listens: map[int]bool{}}
	}
	return g.vertices[state]
}

// addMoves adds the moves that a vertex has as part of one merged state, and all that follows from them.
// It tries only the ports on which the merged state consumes, which keeps the graph finite.
func (g *unmergedGraph) addMoves(v *unmergedVertex, representative model.State) {
	if g.workLeft < 0 || slices.Contains(v.representatives, representative) {
		return
	}
	v.representatives = append(v.representatives, representative)
	for _, next := range g.idleSuccessors(v.state) {
		g.addMoves(g.vertex(next), representative)
	}
	for _, port := range append([]int{model.NoPort}, g.consumes[representative]...) {
		if _, tried := v.listens[port]; tried {
			continue
		}
		moves := model.MovesOf(v.state, g.degree, port)
		v.listens[port] = len(moves) > 0
		for _, move := range moves {
			next := g.vertex(move.Next)
			v.next = append(v.next, next)
			for _, nextRepresentative := range g.nearestRepresentatives(move.Next) {
				g.addMoves(next, nextRepresentative)
			}
		}
	}
}

// nearestRepresentatives names the merged states that a move to some state may arrive in. That is the
// state itself if it is a representative, and otherwise the first ones that idle moves lead to.
func (g *unmergedGraph) nearestRepresentatives(from model.State) (nearest []model.State) {
	seen := map[model.State]bool{}
	for queue := []model.State{from}; len(queue) > 0 && g.workLeft >= 0; queue = queue[1:] {
		state := queue[0]
		if seen[state] {
			continue
		}
		seen[state] = true
		if _, isRepresentative := g.consumes[state]; isRepresentative {
			nearest = append(nearest, state)
		} else {
			queue = append(queue, g.idleSuccessors(state)...)
		}
	}
	return nearest
}

func (g *unmergedGraph) idleSuccessors(state model.State) (successors []model.State) {
	g.workLeft--
	for _, move := range model.MovesOf(state, g.degree, model.NoPort) {
		sends := slices.ContainsFunc(move.Sent, func(count int) bool { return count > 0 })
		if !sends && move.Next.Status() == state.Status() {
			successors = append(successors, move.Next)
		}
	}
	return successors
}

// hasStarvingCycle looks for a cycle that nowhere listens on some port, through a vertex whose merged state
// does. The ports that were tried at a vertex are those on which its merged states listen.
func (g *unmergedGraph) hasStarvingCycle() bool {
	for _, start := range g.vertices {
		for port, listens := range start.listens {
			if port == model.NoPort || listens {
				continue
			}
			if g.leadsWithoutListening(start, start, port, map[*unmergedVertex]bool{}) {
				return true
			}
		}
	}
	return g.workLeft < 0
}

// leadsWithoutListening reports whether some moves lead from one vertex to a goal through vertices that
// do not listen on a port.
func (g *unmergedGraph) leadsWithoutListening(
	from, goal *unmergedVertex, port int, seen map[*unmergedVertex]bool,
) bool {
	g.workLeft--
	if g.workLeft < 0 || seen[from] || from.listens[port] {
		return false
	}
	seen[from] = true
	for _, next := range from.next {
		if next == goal || g.leadsWithoutListening(next, goal, port, seen) {
			return true
		}
	}
	return false
}
