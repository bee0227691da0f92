package script

import (
	"cmp"
	"hash/maphash"
	"slices"
	"sync/atomic"

	"github.com/cocheck/cocheck/model"
)

// This file groups points into local states, so that failed polls add no configurations.
//
// A run is idle if it consumes nothing, sends nothing and leaves the status as it was. Nobody can tell
// that it happened. Three rules follow.
//
//  1. The points of an idle cycle through a poll are one state, which waits. So
//     "while not recv(0) and not recv(1): pass" is one state that listens on both ports.
//  2. A poll that is on no such cycle is one state with the polls that idly follow it, as in
//     "if recv(0): … elif recv(1): …". The last failure stays a move, since the node may miss a pulse for good.
//  3. If that failure leads idly to a waiting state that reacts to every pulse as the polls do, the polls
//     are left out, and the node is in the waiting state at once.
//
// Properties can tell apart points that differ in a watched variable, so those are never one state.
// A cycle through them is still idle.
//
// Fairness and probabilities depend on the single points, which unmerged.go gives back.

func (e transition) isIdleAfter(from point) bool {
	return e.to.status == from.status && !slices.ContainsFunc(e.sent, func(count int) bool { return count > 0 })
}

// isInvisibleAfter reports whether a run is idle and also leaves the watched variables as they were.
func (e transition) isInvisibleAfter(from point) bool {
	return e.isIdleAfter(from) && e.to.locals == from.locals
}

// A group is the points of one local state.
type group struct {
	points []point
	// exits are the runs that leave the group without consuming a pulse.
	exits []transition
	// cyclic says that the group is a polling loop, as in rule 1.
	cyclic bool
	// predecessors has, for each point of a cyclic group, the indexes of those with a run to it.
	predecessors [][]int
}

// A group is needed when its state is found, and again for each port soon after. So each automaton
// has a cache of small groups, in which a new one replaces the one with the same hash.
const (
	recentGroups       = 256
	largestRecentGroup = 16
)

type recentGroup struct {
	from  point
	group group
}

var recentSeed = maphash.MakeSeed()

func (p point) recentSlot() *atomic.Pointer[recentGroup] {
	return &p.automaton.recent[maphash.Comparable(recentSeed, p)%recentGroups]
}

// groupOf returns the local state that begins at a point.
func groupOf(p point) (group, error) {
	if p.at == waits || p.at == stopped || !p.automaton.script.everPolls {
		return group{points: []point{p}}, nil
	}
	if known := p.recentSlot().Load(); known != nil && known.from == p {
		return known.group, nil
	}
	g, err := findGroup(p)
	if err == nil && len(g.points)+len(g.exits) <= largestRecentGroup {
		// A polling loop will be asked for by the point that represents it.
		if g.cyclic {
			p = g.points[0]
		}
		p.recentSlot().Store(&recentGroup{p, g})
	}
	return g, err
}

func findGroup(p point) (group, error) {
	first, err := explore(p)
	switch {
	case err != nil:
		return group{}, err
	case first.onPollingLoop():
		return loopGroup(first)
	}
	return chainGroup(first), nil
}

// chainGroup returns the group of a vertex that is on no polling loop, by rule 2.
func chainGroup(first *vertex) group {
	g := group{points: []point{first.point}, exits: first.runs}
	last := first
	for last.point.at == polls && last.runs[0].isInvisibleAfter(last.point) {
		next := last.next[0]
		if next.point.at != polls || next.onPollingLoop() {
			break
		}
		g.points = append(g.points, next.point)
		g.exits = next.runs
		last = next
	}
	return g
}

// loopGroup returns the group of a vertex on a polling loop, by rule 1.
func loopGroup(member *vertex) (group, error) {
	// Sorting makes the group the same from whichever of its points it was found.
	vertices := slices.SortedFunc(slices.Values(member.component.vertices), compareVertices)
	indexes := make(map[*vertex]int, len(vertices))
	for i, v := range vertices {
		indexes[v] = i
	}
	g := group{cyclic: true, predecessors: make([][]int, len(vertices))}
	for from, v := range vertices {
		g.points = append(g.points, v.point)
		for i, run := range v.runs {
			to, staysInLoop := indexes[v.next[i]]
			switch {
			case !staysInLoop:
				g.exits = append(g.exits, run)
			case !run.isIdleAfter(v.point):
				return group{}, notEventDriven(v.point, run)
			default:
				g.predecessors[to] = append(g.predecessors[to], from)
			}
		}
	}
	// Properties can tell the points of this loop apart, so each is a state of its own.
	if slices.ContainsFunc(g.points, func(p point) bool { return p.locals != member.point.locals }) {
		return group{points: []point{member.point}, exits: member.runs}, nil
	}
	return g, nil
}

// compareVertices puts polls before choices, and then goes by the line.
func compareVertices(a, b *vertex) int {
	return cmp.Or(
		cmp.Compare(a.point.at, b.point.at),
		cmp.Compare(a.point.position.Line, b.point.position.Line),
		cmp.Compare(a.point.snapshot, b.point.snapshot),
	)
}

// canonical returns the point that stands for the local state at p. It applies rule 3.
func (p point) canonical() point {
	first, g := p.representative()
	if p.at != polls || g.cyclic || len(g.exits) == 0 || !g.exits[0].isInvisibleAfter(p) {
		return first
	}
	waiting, waitingGroup := g.exits[0].to.representative()
	if waiting.at != waits && !waitingGroup.cyclic {
		return p
	}
	// These runs are only tried, and perhaps no execution makes them. So their lines do not count as reached.
	for port := range p.automaton.degree {
		if !includes(waitingGroup.consume(port, false), g.consume(port, false)) {
			return p
		}
	}
	// The checker now skips the polls, but executions do reach the lines after them.
	for port := range p.automaton.degree {
		g.consume(port, true)
	}
	return waiting
}

// representative returns the first poll of the polling loop that p is on, or else p itself, and its group.
func (p point) representative() (point, group) {
	g, err := groupOf(p)
	if err != nil {
		return p.failed(err), group{}
	}
	if !g.cyclic {
		return p, g
	}
	return g.points[0], g
}

// includes reports whether each wanted run has the same effect as some offered one.
func includes(offered, wanted []transition) bool {
	if len(wanted) == 0 {
		return true
	}
	effects := func(runs []transition) []model.Move {
		moves := make([]model.Move, len(runs))
		for i, run := range runs {
			next, _ := run.to.representative()
			moves[i] = model.Move{Next: next.state(), Sent: run.sent}
		}
		return distinct(moves)
	}
	offeredEffects := effects(offered)
	together := distinct(slices.Concat(offeredEffects, effects(wanted)))
	return len(together) == len(offeredEffects)
}

// consume returns the run that follows a pulse at each point of the group that listens on the port.
func (g group) consume(port int, record bool) []transition {
	var runs []transition
	for _, p := range g.points {
		if run, listens := p.consume(port, record); listens {
			runs = append(runs, run)
		}
	}
	return runs
}

// runs returns what the local state of a canonical point does on a port, or on NoPort.
func (p point) runs(port int) []transition {
	// A choice that is merged into a polling loop is never canonical, so this one is a state of its own.
	if p.at == chooses {
		if port != model.NoPort {
			return nil
		}
		return p.withoutPulse()
	}
	g, err := groupOf(p)
	if err != nil {
		return []transition{{to: p.failed(err)}}
	}
	if port == model.NoPort {
		return g.exits
	}
	return g.consume(port, true)
}
