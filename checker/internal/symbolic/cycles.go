package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// A cycleFinder answers questions about the infinite executions of a space.
//
// It never lists a cycle. A configuration on a cycle with some move comes after that move, so the finder keeps
// only the configurations of a set that come after one within it, again and again until none is removed.
// What is left has all such cycles, and perhaps some ways between them. It is empty if there is none.
type cycleFinder struct {
	system *system
	// candidates has the configurations that may lie on a cycle that is not idle.
	candidates *diagram.Set
	// recurrent has the moves that may lie on a cycle at all. The others are never looked at.
	recurrent []*move
	// every has all of those, and busy the ones that are not idle.
	every, busy moveSet
	obligations []*obligation
}

// An obligation is what fairness owes one port of one node: a delivery there, or for
// NoPort any step of the node, if it is possible again and again.
type obligation struct {
	process *process
	port    int
	// servedBy has the moves that meet the obligation.
	servedBy moveSet
	// urgent asks for a step even of a node that may idle in place for ever.
	urgent bool
}

// isOwedBy reports whether a local state makes the obligation due. Pending says that the port has a pulse.
func (o *obligation) isOwedBy(l *local, pending bool) bool {
	hasMoves := len(l.movesOn(o.port)) > 0
	if o.port == model.NoPort {
		return hasMoves && (o.urgent || !l.role.automaton.Stutters(l.state))
	}
	return hasMoves && pending
}

func (o *obligation) isOwedIn(vector []int) bool {
	pending := o.port != model.NoPort && vector[o.process.in[o.port]] > 0
	return o.isOwedBy(o.process.localIn(vector), pending)
}

// isNotOwed is the [condition] that the obligation is not due at a node.
func (o *obligation) isNotOwed(p *process, l *local, inbox []int) bool {
	return p != o.process || !o.isOwedBy(l, o.port != model.NoPort && inbox[o.port] > 0)
}

// newCycleFinder returns nil if the local states show that every cycle is idle.
func (space *stateSpace) newCycleFinder() *cycleFinder {
	s := space.system
	recurrent := s.recurrentMoves()
	if !slices.ContainsFunc(recurrent, isBusy) {
		return nil
	}
	candidates := s.mayLieOnCycles(space.running)
	if candidates.IsEmpty() {
		return nil
	}
	finder := &cycleFinder{
		candidates: candidates,
		system:     s,
		recurrent:  recurrent,
		every:      s.moveSet(recurrent, succeeds),
		busy:       s.moveSet(recurrent, isBusy),
	}
	for _, p := range s.processAt {
		for port := model.NoPort; p != nil && port < len(p.in); port++ {
			if !slices.ContainsFunc(p.moves, func(m *move) bool { return m.port == port }) {
				continue
			}
			serves := func(m *move) bool { return m.process == p && (port == model.NoPort || m.port == port) }
			owed := &obligation{process: p, port: port, servedBy: s.moveSet(recurrent, serves)}
			finder.obligations = append(finder.obligations, owed)
		}
	}
	return finder
}

// recurrentMoves marks and returns the moves that [table.Recurrent] does not rule out from every cycle.
func (s *system) recurrentMoves() []*move {
	if !s.anyTable(stepsVary) {
		return nil
	}
	arcs := make([][]table.Arc, len(s.processes))
	for v, p := range s.processes {
		for _, m := range p.moves {
			r := p.locals[m.from].role
			arcs[v] = append(arcs[v], table.Arc{
				Table: r.automaton.Table, Move: m.inTable, From: int32(m.from), To: int32(m.to), Flipped: r.flipped,
			})
		}
	}
	for v, isRecurrent := range table.Recurrent(s.net, arcs) {
		for i, m := range s.processes[v].moves {
			m.recurs = isRecurrent[i]
		}
	}
	return s.moves(recurs)
}

// urgent returns a finder for a stricter fairness, in which every node that can move does.
func (finder *cycleFinder) urgent() *cycleFinder {
	stricter := *finder
	stricter.obligations = nil
	for _, owed := range finder.obligations {
		urgent := *owed
		urgent.urgent = true
		stricter.obligations = append(stricter.obligations, &urgent)
	}
	return &stricter
}

// after returns the part of a set that one of some moves, and then any recurrent
// ones, lead to without leaving it. Going backward, that is what comes before such a move.
func (finder *cycleFinder) after(set *diagram.Set, first moveSet, d direction) *diagram.Set {
	return set.Image(first.relations[d], set).Saturate(finder.every.relations[d], set)
}

// shrink applies a step in alternate directions until it changes nothing going forward.
// Each direction quickly removes the paths that the other would shorten one step at a time.
func shrink(set *diagram.Set, step func(*diagram.Set, direction) *diagram.Set) *diagram.Set {
	for {
		next := step(set, forward)
		if next.Equal(set) {
			return set
		}
		set = step(next, backward)
	}
}

// cyclic returns a part of a set that is empty exactly if no cycle within it, fair or not, makes a wanted move.
// Such a move must send, or not be idle.
func (finder *cycleFinder) cyclic(set *diagram.Set, wanted func(*move) bool) *diagram.Set {
	moves := finder.system.moveSet(finder.recurrent, wanted)
	set = set.Intersect(finder.candidates)
	return shrink(set, func(set *diagram.Set, d direction) *diagram.Set { return finder.after(set, moves, d) })
}

// exists reports whether [cycleFinder.cyclic] would leave some of the reachable configurations.
func (finder *cycleFinder) exists(wanted func(*move) bool) bool {
	candidates := finder.after(finder.candidates, finder.system.moveSet(finder.recurrent, wanted), backward)
	if candidates.IsEmpty() {
		return false
	}
	// Where there is such a cycle, the fixpoint is slow to shed the rest, and a plain walk mostly finds it.
	nearest, _ := finder.system.estimatedSteps(candidates).nearest(candidates)
	return finder.walksInto(nearest, wanted) || !finder.cyclic(candidates, wanted).IsEmpty()
}

// longestWalk ends a walk after some milliseconds. That is enough to go round a large ring many times.
const longestWalk = 1 << 12

// walksInto reports whether always making the first recurrent move, or else the first of
// the others, soon leads from a configuration into a cycle with a wanted move.
func (finder *cycleFinder) walksInto(vector []int, wanted func(*move) bool) bool {
	visitedAt := map[string]int{}
	lastWanted := -1
	for step := range longestWalk {
		finder.system.forest.Spend(len(vector))
		if earlier, repeats := visitedAt[keyOf(vector)]; repeats {
			return lastWanted >= earlier
		}
		visitedAt[keyOf(vector)] = step
		moves := only(finder.system.possible(vector), succeeds)
		if len(moves) == 0 {
			break
		}
		next := moves[max(slices.IndexFunc(moves, recurs), 0)]
		if wanted(next) {
			lastWanted = step
		}
		vector = next.after(vector)
	}
	return false
}

// fair returns a part of a set that is empty exactly if there is no fair cycle
// within it that is not idle and that passes through visit, unless that is nil.
//
// This is the fixpoint of Emerson and Lei, for strong fairness. No configuration
// on such a cycle is ever removed. In the end each one that is left comes after
// all that it needs, so a component that nothing else leads into has such a cycle.
func (finder *cycleFinder) fair(set, visit *diagram.Set) *diagram.Set {
	return shrink(set.Intersect(finder.candidates), func(set *diagram.Set, d direction) *diagram.Set {
		set = finder.after(set, finder.busy, d)
		if visit != nil {
			set = set.Intersect(visit).Saturate(finder.every.relations[d], set)
		}
		// Taking the nodes in the direction of the search lets one round follow a pulse all the way along a ring.
		obligations := slices.All(finder.obligations)
		if d == backward {
			obligations = slices.Backward(finder.obligations)
		}
		for _, owed := range obligations {
			neverServed := set.Subtract(finder.after(set, owed.servedBy, d))
			set = set.Subtract(finder.system.whereNotEveryNode(neverServed, owed.isNotOwed))
		}
		return set
	})
}
