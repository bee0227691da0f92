package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// recurrentMoves returns the moves that the tables do not rule out from every cycle.
func (s *system) recurrentMoves() (moves []*move) {
	if !s.anyTable(func(t *table.Table) bool { return t.StepsVary }) {
		return nil
	}
	arcs := make([][]table.Arc, len(s.processes))
	for v, p := range s.processes {
		for _, m := range p.moves {
			arc := table.Arc{From: int32(m.from), To: int32(m.to), Takes: -1}
			for _, e := range m.effects {
				if e.need > 0 {
					arc.Takes = e.level
				}
				if e.need+e.amount > 0 {
					arc.Feeds = append(arc.Feeds, e.level)
				}
			}
			arcs[v] = append(arcs[v], arc)
		}
	}
	for v, recurrent := range table.Recurrent(arcs, len(s.atLevel)) {
		for i, m := range s.processes[v].moves {
			if m.recurs = recurrent[i]; m.recurs {
				moves = append(moves, m)
			}
		}
	}
	return moves
}

// A moveSet is some moves as a relation in each direction.
type moveSet struct {
	has       func(*move) bool
	relations [2]*diagram.Relation
}

func (s *system) moveSet(among []*move, wanted func(*move) bool) moveSet {
	moves := only(among, wanted)
	return moveSet{wanted, [2]*diagram.Relation{s.relation(moves, forward, nil), s.relation(moves, backward, nil)}}
}

// componentOf returns the strongly connected component of one configuration under these moves
// within a set, and all the configurations of the set that lead to it.
func (moves moveSet) componentOf(member, within *diagram.Set) (component, ancestors *diagram.Set) {
	ancestors = member.Saturate(moves.relations[backward], within)
	return member.Saturate(moves.relations[forward], ancestors), ancestors
}

// An obligation is what fairness owes one port of one node: a delivery there, or for
// NoPort any step of the node, if it is possible again and again.
type obligation struct {
	process *process
	port    int
	served  moveSet
	// urgent asks for a step even of a node that may idle in place for ever.
	urgent bool
}

func (d *obligation) owedBy(l *local, pending bool) bool {
	if d.port == model.NoPort {
		return len(l.reactions[0]) > 0 && (d.urgent || !l.role.automaton.Stutters(l.state))
	}
	return pending && len(l.reactions[d.port+1]) > 0
}

func (d *obligation) owedIn(vector []int) bool {
	return d.owedBy(&d.process.locals[vector[d.process.level]], d.port != model.NoPort && vector[d.process.in[d.port]] > 0)
}

// cycles answers questions about the infinite executions of a space.
type cycleFinder struct {
	system    *system
	recurrent []*move
	// every has the recurrent moves, and busy those of them that are not idle.
	every, busy moveSet
	obligations []*obligation
}

// newCycleFinder returns nil if the tables show that every execution ends.
func (s *system) newCycleFinder() *cycleFinder {
	c := &cycleFinder{system: s, recurrent: s.recurrentMoves()}
	if !slices.ContainsFunc(c.recurrent, isBusy) {
		return nil
	}
	c.every, c.busy = s.moveSet(c.recurrent, succeeds), s.moveSet(c.recurrent, isBusy)
	for _, p := range s.atLevel {
		for port := model.NoPort; p != nil && port < len(p.in); port++ {
			if slices.ContainsFunc(p.moves, func(m *move) bool { return m.port == port }) {
				serves := func(m *move) bool { return m.process == p && (port == model.NoPort || m.port == port) }
				c.obligations = append(c.obligations, &obligation{process: p, port: port, served: s.moveSet(c.recurrent, serves)})
			}
		}
	}
	return c
}

// urgent returns the same under a stricter fairness, in which every node that can move does.
func (c *cycleFinder) urgent() *cycleFinder {
	stricter := *c
	stricter.obligations = nil
	for _, d := range c.obligations {
		stricter.obligations = append(stricter.obligations, &obligation{d.process, d.port, d.served, true})
	}
	return &stricter
}

// beyond returns the part of a set that one of some moves, and then any recurrent
// ones, lead to without leaving it.
func (c *cycleFinder) beyond(set *diagram.Set, first moveSet, d direction) *diagram.Set {
	return set.Image(first.relations[d], set).Saturate(c.every.relations[d], set)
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
func (c *cycleFinder) cyclic(set *diagram.Set, wanted func(*move) bool) *diagram.Set {
	moves := c.system.moveSet(c.recurrent, wanted)
	return shrink(set, func(set *diagram.Set, d direction) *diagram.Set { return c.beyond(set, moves, d) })
}

// exist reports whether [cycleFinder.cyclic] leaves some of the reachable configurations.
func (c *cycleFinder) exists(reachable *diagram.Set, wanted func(*move) bool) bool {
	set := c.beyond(reachable, c.system.moveSet(c.recurrent, wanted), backward)
	if set.IsEmpty() {
		return false
	}
	// Where there is such a cycle, the fixpoint is slow to shed the rest, and a plain walk mostly finds it.
	nearest, _ := c.system.estimatedSteps(set).nearest(set)
	return c.walksInto(nearest, wanted) || !c.cyclic(set, wanted).IsEmpty()
}

// walksInto reports whether always making the first recurrent move, or else the first of
// the others, soon leads into a cycle with a wanted move.
func (c *cycleFinder) walksInto(vector []int, wanted func(*move) bool) bool {
	const patience = 1 << 12
	visited, lastWanted := map[string]int{}, -1
	for step := range patience {
		c.system.forest.Spend(len(vector))
		if earlier, repeats := visited[keyOf(vector)]; repeats {
			return lastWanted >= earlier
		}
		moves := only(c.system.possible(vector), succeeds)
		if recurrent := only(moves, func(m *move) bool { return m.recurs }); len(recurrent) > 0 {
			moves = recurrent
		} else if len(moves) == 0 {
			break
		}
		if wanted(moves[0]) {
			lastWanted = step
		}
		visited[keyOf(vector)], vector = step, moves[0].after(vector)
	}
	return false
}

// fair returns a part of a set that is empty exactly if there is no fair cycle
// within it that is not idle and that passes through visit, unless that is nil.
//
// This is the fixpoint of Emerson and Lei, for strong fairness. No configuration
// on such a cycle is ever removed. In the end each one that is left comes after
// all that it needs, so a component that nothing else leads into has such a cycle.
func (c *cycleFinder) fair(set, visit *diagram.Set) *diagram.Set {
	return shrink(set, func(set *diagram.Set, d direction) *diagram.Set {
		if set = c.beyond(set, c.busy, d); visit != nil {
			set = set.Intersect(visit).Saturate(c.every.relations[d], set)
		}
		for i := range c.obligations {
			obligation := c.obligations[i]
			if d == backward {
				obligation = c.obligations[len(c.obligations)-1-i]
			}
			unserved := set.Subtract(c.beyond(set, obligation.served, d))
			set = set.Subtract(c.system.whereEveryNode(unserved, false, func(p *process, l *local, inbox []int) bool {
				return p != obligation.process || !obligation.owedBy(l, obligation.port != model.NoPort && inbox[obligation.port] > 0)
			}))
		}
		return set
	})
}
