package symbolic

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// A system is one instance, or many with the same edges, as vectors of a diagram.
// A vector has a value for each node's local state and the count of each link.
type system struct {
	forest *diagram.Forest
	// net is the instance. Where there are many, it is one of them without its flips.
	net *model.Network
	// processes is indexed by node, and atLevel by the level of a node's state.
	processes []*process
	atLevel   []*process
	// varies says that there are many instances.
	varies bool
	tuning Tuning
	// tableBytes estimates the memory that the tables have gained and the moves hold.
	tableBytes int64
	// In a [factor], delivers says which ports get their pulses, and reacted is told of each new reaction.
	delivers func(p *process, port int) bool
	reacted  func(offer)
}

// A process is one node. Its ports are numbered as in the system's network.
type process struct {
	node, level int
	// in and out have the level of the link that arrives at, and leaves from, each port.
	in, out []int
	roles   []*role
	// locals is indexed by the value of the node's level. It begins with each role's opening state.
	locals []local
	// moves has those that some execution makes.
	moves []*move
}

// A role is what a node is given in some of the instances.
type role struct {
	automaton table.Node
	known     model.Knowledge
	// flipped says that the automaton numbers the process's two ports the other way round.
	flipped bool
	// opening is the value of the role's first state, which also stands for the role.
	opening int
	values  map[int32]int
}

// A local is a local state of a node in one role.
type local struct {
	role  *role
	state int32
	// reactions has the moves on each port, the first entry for NoPort. It has none
	// for a port on which no execution offers this state a pulse.
	reactions [][]*move
	// arrivals has the moves that lead here.
	arrivals []*move
}

// A move is one alternative of a reaction, with what it does to a vector.
type move struct {
	process  *process
	from, to int
	// port is the process's, and choice is the index among the reaction's alternatives.
	port, choice int
	// effects is sorted by level.
	effects []effect
	sends   int
	// idle is as in [table.Table.Idle], and fails says that the move ends in a run-time error.
	idle, fails bool
	// recurs is set by [system.recurrentMoves].
	recurs bool
}

// An effect adds an amount to the count of a link that holds at least need pulses.
type effect struct{ level, need, amount int }

func sending(link, count int) effect { return effect{link, 0, count} }

// sibling returns a system without roles that has the same variables, and shares the forest.
func (s *system) sibling() *system {
	other := &system{forest: s.forest, net: s.net, atLevel: make([]*process, len(s.atLevel)), tuning: s.tuning}
	for _, p := range s.processes {
		fresh := &process{node: p.node, level: p.level, in: p.in, out: p.out}
		other.processes = append(other.processes, fresh)
		other.atLevel[p.level] = fresh
	}
	return other
}

// localIn returns the node's local state in a vector.
func (p *process) localIn(vector []int) *local { return &p.locals[vector[p.level]] }

func newSystem(net *model.Network, first int, limit int64, tuning Tuning) *system {
	l := newLayout(net, nodeOrder(net, first))
	s := &system{forest: diagram.NewForest(l.levels, limit), net: net, atLevel: make([]*process, l.levels), tuning: tuning}
	s.forest.CollectFrom = tuning.CollectFrom
	for v := range net.Size() {
		p := &process{node: v, level: l.state[v], out: l.sendsOn[v]}
		for port := range p.out {
			peer := net.Peer(v, port)
			p.in = append(p.in, l.sendsOn[peer.Node][peer.Port])
		}
		s.processes, s.atLevel[p.level] = append(s.processes, p), p
	}
	return s
}

// addRole must precede the exploration.
func (p *process) addRole(automaton table.Node, known model.Knowledge, flipped bool) {
	r := &role{automaton: automaton, known: known, flipped: flipped, values: map[int32]int{}}
	r.opening, p.roles = p.valueOf(r, 0), append(p.roles, r)
}

// valueOf numbers local states as they are met, so that moves mostly lead to higher values.
func (p *process) valueOf(r *role, state int32) int {
	value, met := r.values[state]
	if !met {
		value, r.values[state] = len(p.locals), len(p.locals)
		p.locals = append(p.locals, local{role: r, state: state, reactions: make([][]*move, len(p.in)+1)})
	}
	return value
}

// swap turns a process's port into the automaton's, and back.
func (r *role) swap(port int) int {
	if r.flipped && port != model.NoPort {
		return 1 - port
	}
	return port
}

func (l *local) status() *model.Status { return l.role.automaton.Status(l.state) }

func (l *local) facts() table.State { return l.role.automaton.States[l.state] }

// react runs the algorithm for a local state and a port, unless that has been done.
func (s *system) react(p *process, value, port int) []*move {
	if known := p.locals[value].reactions[port+1]; known != nil {
		return known
	}
	r, state := p.locals[value].role, p.locals[value].state
	t := r.automaton.Table
	const bytesPerMove = 450
	reaction := s.learn(t, table.Trigger{State: state, Port: int32(r.swap(port))}, bytesPerMove)
	moves := make([]*move, reaction.Count)
	for choice := range moves {
		index := reaction.First + int32(choice)
		next := t.Moves[index].Next
		m := &move{process: p, from: value, to: p.valueOf(r, next), port: port, choice: choice, idle: t.Idle(index), fails: t.Status(next).Failure != ""}
		if port != model.NoPort {
			m.affect(effect{p.in[port], 1, -1})
		}
		for own, count := range t.Sent(index) {
			if m.sends += int(count); count > 0 {
				m.affect(effect{p.out[r.swap(own)], 0, int(count)})
			}
		}
		moves[choice], p.locals[m.to].arrivals = m, append(p.locals[m.to].arrivals, m)
	}
	p.locals[value].reactions[port+1], p.moves = moves, append(p.moves, moves...)
	if s.reacted != nil {
		s.reacted(offer{p, value, port})
	}
	return moves
}

// learn tabulates a reaction, and counts the work and the memory, with what the caller keeps for each move.
func (s *system) learn(t *table.Table, trigger table.Trigger, bytesPerMove int64) table.Reaction {
	const workPerMove, workToLearn = 16, 48
	before, learned := t.Bytes, len(t.Learned)
	reaction := t.Learn(trigger)
	grown := t.Bytes - before + bytesPerMove*int64(reaction.Count)
	if s.tableBytes, s.forest.Limit = s.tableBytes+grown, s.forest.Limit-grown; s.forest.Bytes() > s.forest.Limit {
		diagram.Abort(budget.ErrExhausted)
	}
	s.forest.Spend((workPerMove + workToLearn*(len(t.Learned)-learned)) * (1 + int(reaction.Count)))
	return reaction
}

// affect adds an effect. A node can consume from a link that it also sends on.
func (m *move) affect(e effect) {
	i, found := slices.BinarySearchFunc(m.effects, e, func(a, b effect) int { return cmp.Compare(a.level, b.level) })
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
func (m *move) after(vector []int) []int { return m.applied(vector, m.to, 1) }

// before returns the vector that a move would have to come from. It may have negative counts.
func (m *move) before(vector []int) []int { return m.applied(vector, m.from, -1) }

func (m *move) applied(vector []int, value, sign int) []int {
	vector = slices.Clone(vector)
	vector[m.process.level] = value
	for _, e := range m.effects {
		vector[e.level] += sign * e.amount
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
		for _, reaction := range p.locals[vector[p.level]].reactions {
			if len(reaction) > 0 && reaction[0].possibleIn(vector) {
				moves = append(moves, reaction...)
			}
		}
	}
	return moves
}

// opening returns the initial vector of a single instance.
func (s *system) opening() []int {
	vector := make([]int, len(s.atLevel))
	for _, p := range s.processes {
		for port, count := range p.roles[0].automaton.Opening {
			vector[p.out[port]] = count
		}
	}
	return vector
}

// anyTable reports whether a fact is true of the table of some role.
func (s *system) anyTable(fact func(*table.Table) bool) bool {
	asked := map[*table.Table]bool{}
	for _, p := range s.processes {
		for _, r := range p.roles {
			if t := r.automaton.Table; !asked[t] && fact(t) {
				return true
			}
			asked[r.automaton.Table] = true
		}
	}
	return false
}

// costs gives each local state a cost.
func (s *system) costs(of func(*local) int) diagram.Costs {
	costs := make(diagram.Costs, len(s.atLevel))
	for _, p := range s.processes {
		costs[p.level] = make([]int, len(p.locals))
		for value := range p.locals {
			costs[p.level][value] = of(&p.locals[value])
		}
	}
	return costs
}

// networkOf returns the instance that a vector belongs to.
func (s *system) networkOf(vector []int) *model.Network {
	instance := s.net.Instance()
	instance.IDs, instance.Inputs = nil, nil
	for _, p := range s.processes {
		r := p.locals[vector[p.level]].role
		if instance.IDs = append(instance.IDs, r.known.ID); r.known.Input != "" {
			instance.Inputs = append(instance.Inputs, r.known.Input)
		}
		if r.flipped {
			instance.Flips += strings.Repeat("0", p.node-len(instance.Flips)) + "1"
		}
	}
	if instance.Flips != "" {
		instance.Flips += strings.Repeat("0", len(instance.IDs)-len(instance.Flips))
	}
	net, err := model.NewNetwork(instance)
	if err != nil {
		diagram.Abort(err)
	}
	return net
}
