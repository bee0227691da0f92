package symbolic

import (
	"slices"
	"strings"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// A system is one instance, or many with the same edges, as vectors of a diagram.
// A vector has a variable for each node's local state and one for each link's count.
type system struct {
	forest *diagram.Forest
	// net is the instance. Where there are many, it is one of them without its flips.
	net *model.Network
	// processes is indexed by node.
	processes []*process
	// processAt is indexed by variable. It is nil for the variable of a link.
	processAt []*process
	// varies says that there are many instances.
	varies bool
	tuning Tuning
	// tableBytes estimates the memory that the tables have gained and the moves hold.
	tableBytes int64

	// These are set only in a [factor]: which ports get their pulses, and who is told of each new reaction.
	delivers func(p *process, port int) bool
	reacted  func(offer)
}

// A process is one node of the network, in all the instances. Its ports are numbered as in the system's network.
type process struct {
	node int
	// variable holds the node's local state.
	variable int
	// in and out have the variable of the link that arrives at, and leaves from, each port.
	in, out []int
	roles   []*role
	// locals is indexed by the value of the variable. It begins with each role's opening state.
	locals []local
	// moves has those that some execution makes.
	moves []*move
}

// A role is what a node is given in some of the instances, such as "ID 3, flipped". A single instance has one.
type role struct {
	automaton table.Node
	known     model.Knowledge
	// flipped says that the automaton numbers the process's two ports the other way round.
	flipped bool
	// opening is the value of the role's first state, which also stands for the role.
	opening int
	// values has the value of each state of the automaton that has been met.
	values map[int32]int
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

// newSystem returns a system without roles. Its diagram has the node top on top, if that costs nothing.
func newSystem(net *model.Network, top int, bytes int64, tuning Tuning) *system {
	layout := newLayout(net, nodeOrder(net, top))
	s := &system{
		forest:    diagram.NewForest(layout.variables, bytes),
		net:       net,
		processAt: make([]*process, layout.variables),
		tuning:    tuning,
	}
	s.forest.CollectFrom = tuning.CollectFrom
	for v := range net.Size() {
		s.processes = append(s.processes, &process{node: v})
	}
	s.layOut(layout)
	return s
}

// layOut gives each process its variables. No move may have been made yet.
func (s *system) layOut(layout layout) {
	clear(s.processAt)
	for v, p := range s.processes {
		p.variable = layout.state[v]
		p.out = layout.sendsOn[v]
		p.in = nil
		for port := range p.out {
			peer := s.net.Peer(v, port)
			p.in = append(p.in, layout.sendsOn[peer.Node][peer.Port])
		}
		s.processAt[p.variable] = p
	}
}

// sibling returns a system without roles that has the same variables, and shares the forest.
func (s *system) sibling() *system {
	other := &system{forest: s.forest, net: s.net, processAt: make([]*process, len(s.processAt)), tuning: s.tuning}
	for _, p := range s.processes {
		other.addProcess(&process{node: p.node, variable: p.variable, in: p.in, out: p.out})
	}
	return other
}

func (s *system) addProcess(p *process) {
	s.processes = append(s.processes, p)
	s.processAt[p.variable] = p
}

// addRole must precede the exploration.
func (p *process) addRole(automaton table.Node, known model.Knowledge, flipped bool) {
	r := &role{automaton: automaton, known: known, flipped: flipped, values: map[int32]int{}}
	r.opening = p.valueOf(r, 0)
	p.roles = append(p.roles, r)
}

// valueOf numbers local states as they are met, so that moves mostly lead to higher values.
func (p *process) valueOf(r *role, state int32) int {
	value, met := r.values[state]
	if !met {
		value = len(p.locals)
		r.values[state] = value
		p.locals = append(p.locals, local{role: r, state: state, reactions: make([][]*move, len(p.in)+1)})
	}
	return value
}

// localIn returns the node's local state in a vector.
func (p *process) localIn(vector []int) *local { return &p.locals[vector[p.variable]] }

// swap turns a process's port into the automaton's, and back.
func (r *role) swap(port int) int {
	if r.flipped && port != model.NoPort {
		return 1 - port
	}
	return port
}

func (l *local) status() *model.Status { return l.role.automaton.Status(l.state) }

func (l *local) hasFailed() bool { return l.status().Failure != "" }

// facts returns what the table knows of the state.
func (l *local) facts() table.State { return l.role.automaton.States[l.state] }

// movesOn returns the moves that consume from a port of the process, or for NoPort those that consume nothing.
func (l *local) movesOn(port int) []*move { return l.reactions[port+1] }

// opening returns the initial vector of a single instance.
func (s *system) opening() []int {
	vector := make([]int, len(s.processAt))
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
			t := r.automaton.Table
			if !asked[t] && fact(t) {
				return true
			}
			asked[t] = true
		}
	}
	return false
}

// These are some of the [table.Facts], for [system.anyTable].

func stepsVary(t *table.Table) bool     { return t.StepsVary }
func sentVaries(t *table.Table) bool    { return t.SentVaries }
func isSpontaneous(t *table.Table) bool { return t.Spontaneous }

// costs gives each local state a cost, and the links none.
func (s *system) costs(of func(*local) int) diagram.Costs {
	costs := make(diagram.Costs, len(s.processAt))
	for _, p := range s.processes {
		costs[p.variable] = make([]int, len(p.locals))
		for value := range p.locals {
			costs[p.variable][value] = of(&p.locals[value])
		}
	}
	return costs
}

// networkOf returns the instance that a vector belongs to.
func (s *system) networkOf(vector []int) *model.Network {
	instance := s.net.Instance()
	instance.IDs = nil
	instance.Inputs = nil
	flips := slices.Repeat([]string{"0"}, len(s.processes))
	for v, p := range s.processes {
		r := p.localIn(vector).role
		instance.IDs = append(instance.IDs, r.known.ID)
		if r.known.Input != "" {
			instance.Inputs = append(instance.Inputs, r.known.Input)
		}
		if r.flipped {
			flips[v] = "1"
		}
	}
	if slices.Contains(flips, "1") {
		instance.Flips = strings.Join(flips, "")
	}
	net, err := model.NewNetwork(instance)
	if err != nil {
		diagram.Abort(err)
	}
	return net
}
