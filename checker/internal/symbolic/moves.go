package symbolic

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// These put the handling of moves in the terms of the forest's limits: bytes, and the work for one edge.
const (
	// bytesPerMove covers a move, its local state and its branches in a few relations.
	bytesPerMove = 450
	// workPerMove is for making one from a table, and workToLearn for running the algorithm's code first.
	workPerMove = 16
	workToLearn = 48
)

// A move is one alternative of a reaction, with what it does to a vector.
type move struct {
	process *process
	// from and to are values of the process's variable.
	from, to int
	// port is the process's, and choice is the index among the reaction's alternatives.
	port, choice int
	// effects is sorted by link.
	effects []effect
	// sends counts the pulses on all ports.
	sends int
	// inTable is the index of the move in its role's table.
	inTable int32
	// idle is as in [table.Table.Idle], and fails says that the move ends in a run-time error.
	idle, fails bool
	// recurs is set by [system.recurrentMoves].
	recurs bool
}

// An effect adds an amount to the variable of a link, which has to hold at least need pulses.
type effect struct{ link, need, amount int }

func consuming(link int) effect      { return effect{link: link, need: 1, amount: -1} }
func sending(link, count int) effect { return effect{link: link, amount: count} }

// reversed returns the effect that takes this one back.
func (e effect) reversed() effect {
	return effect{link: e.link, need: e.need + e.amount, amount: -e.amount}
}

// react returns the moves of a local state on a port. It runs the algorithm, unless that has been done.
func (s *system) react(p *process, value, port int) []*move {
	if known := p.locals[value].movesOn(port); known != nil {
		return known
	}
	r := p.locals[value].role
	trigger := table.Trigger{State: p.locals[value].state, Port: int32(r.swap(port))}
	reaction := s.learn(r.automaton.Table, trigger, bytesPerMove)
	moves := make([]*move, reaction.Count)
	for choice := range moves {
		moves[choice] = &move{process: p, from: value, port: port, choice: choice}
		moves[choice].takeFromTable(r, reaction.First+int32(choice))
		target := &p.locals[moves[choice].to]
		target.arrivals = append(target.arrivals, moves[choice])
	}
	p.locals[value].reactions[port+1] = moves
	p.moves = append(p.moves, moves...)
	if s.reacted != nil {
		s.reacted(offer{p, value, port})
	}
	return moves
}

// takeFromTable fills in what a move does, given its process and port.
func (m *move) takeFromTable(r *role, index int32) {
	p := m.process
	m.inTable = index
	m.to = p.valueOf(r, r.automaton.Moves[index].Next)
	m.idle = r.automaton.Idle(index)
	m.fails = p.locals[m.to].hasFailed()
	if m.port != model.NoPort {
		m.affect(consuming(p.in[m.port]))
	}
	for ownPort, count := range r.automaton.Sent(index) {
		if count > 0 {
			m.sends += int(count)
			m.affect(sending(p.out[r.swap(ownPort)], int(count)))
		}
	}
}

// learn tabulates a reaction. It counts the work, and the memory together with what the caller keeps for each move.
func (s *system) learn(t *table.Table, trigger table.Trigger, bytesKeptPerMove int64) table.Reaction {
	work := workPerMove
	if t.Reaction(trigger).Count == table.Unknown {
		work += workToLearn
	}
	bytesBefore := t.Bytes
	reaction := t.Learn(trigger)
	grown := t.Bytes - bytesBefore + bytesKeptPerMove*int64(reaction.Count)
	s.tableBytes += grown
	s.forest.Limit -= grown
	if s.forest.Bytes() > s.forest.Limit {
		diagram.Abort(budget.ErrExhausted)
	}
	s.forest.Spend(work * (1 + int(reaction.Count)))
	return reaction
}

// affect adds an effect. A node can send on the very link that it has consumed from, and the two are then one effect.
func (m *move) affect(e effect) {
	i, found := slices.BinarySearchFunc(m.effects, e, func(a, b effect) int { return cmp.Compare(a.link, b.link) })
	if found {
		m.effects[i].amount += e.amount
	} else {
		m.effects = slices.Insert(m.effects, i, e)
	}
}

// changes reports whether a move leads to another configuration.
func (m *move) changes() bool {
	return m.from != m.to || slices.ContainsFunc(m.effects, func(e effect) bool { return e.amount != 0 })
}

// step returns a move of a single instance as the plain model knows it.
func (m *move) step() model.Step {
	return model.Step{Node: m.process.node, Port: m.port, Choice: m.choice}
}

// after returns the vector that a move leads to.
func (m *move) after(vector []int) []int { return m.apply(slices.Clone(vector), m.to, 1) }

// before returns the vector that a move would have to come from. It may have negative counts.
func (m *move) before(vector []int) []int { return m.apply(slices.Clone(vector), m.from, -1) }

// apply changes a vector in place, and returns it.
func (m *move) apply(vector []int, value, sign int) []int {
	vector[m.process.variable] = value
	for _, e := range m.effects {
		vector[e.link] += sign * e.amount
	}
	return vector
}

// possibleIn reports whether the pulse that a move consumes is there.
func (m *move) possibleIn(vector []int) bool {
	return m.port == model.NoPort || vector[m.process.in[m.port]] > 0
}

// possible returns the moves that can be made in a reachable vector, in the order of steps.
func (s *system) possible(vector []int) (moves []*move) {
	for _, p := range s.processes {
		for _, reaction := range p.localIn(vector).reactions {
			if len(reaction) > 0 && reaction[0].possibleIn(vector) {
				moves = append(moves, reaction...)
			}
		}
	}
	return moves
}

// moves returns the known moves that are of some kind.
func (s *system) moves(wanted func(*move) bool) (moves []*move) {
	for _, p := range s.processes {
		moves = append(moves, only(p.moves, wanted)...)
	}
	return moves
}

func only(moves []*move, wanted func(*move) bool) (kept []*move) {
	for _, m := range moves {
		if wanted(m) {
			kept = append(kept, m)
		}
	}
	return kept
}

// These are kinds of moves.

func fails(m *move) bool    { return m.fails }
func succeeds(m *move) bool { return !m.fails }
func isIdle(m *move) bool   { return m.idle }
func isBusy(m *move) bool   { return !m.idle }
func sendsAny(m *move) bool { return m.sends > 0 }
func recurs(m *move) bool   { return m.recurs }
