package symbolic

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Some ring algorithms run one process clockwise and another counterclockwise, and
// neither affects the other. Their space is the product of two small ones, while its
// diagram is about as large as the product of their diagrams.
//
// So each direction is first explored by itself, with the other's pulses left on their
// links. The tables then show whether every node's automaton is the product of its two
// factors. Nodes must be deterministic, so a node's value in a factor is the number of pulses
// that it has consumed there, and each factor has one final configuration. Two pairs of
// configurations are then never one, because they differ in the steps that are left in some direction.
//
// This shortcut can only prove. Whatever it cannot show is left to the whole diagram.

var errNoProduct = errors.New("the directions are not independent")

// A factor is what can happen if only the pulses of one direction are delivered.
type factor struct {
	*stateSpace
	// offers has every local state that can be offered a pulse. Each comes after all that an execution needs before it.
	offers []offer
}

// An offer is a pulse that waits for a node in some local state.
type offer struct {
	process     *process
	value, port int
}

// A product is two factors, with the local states that theirs combine to.
type product struct {
	system        *system
	first, second factor
	// pairs is indexed by node, then by a value of the second factor and one of the first.
	pairs [][][]int32
}

// proveAsProduct fills in the outcome if the directions are independent and every property holds.
func (solver *instanceSolver) proveAsProduct() (proved bool) {
	s := solver.system
	if !s.net.IsRing() || !s.opensBothWays() || slices.ContainsFunc(solver.problem.Claims.Properties, needsWholeSpace) {
		return false
	}
	err := s.forest.Run(func() {
		p := product{system: s, first: s.factor(true), second: s.factor(false)}
		p.pairStates()
		proved = p.prove(solver.problem.Claims, &solver.outcome)
	})
	if err != nil && !errors.Is(err, errNoProduct) {
		diagram.Abort(err)
	}
	return proved
}

func needsWholeSpace(p model.Property) bool {
	return p.Always != nil && p.Suspect == nil || p.Sometimes != nil || p.UniqueOutcome || claims.IsTemporal(p)
}

// opensBothWays reports whether there is anything to separate.
func (s *system) opensBothWays() bool {
	var clockwise, counterclockwise bool
	for v, p := range s.processes {
		opening, port := p.roles[0].automaton.Opening, s.net.ClockwisePort(v)
		clockwise, counterclockwise = clockwise || opening[port] > 0, counterclockwise || opening[1-port] > 0
	}
	return clockwise && counterclockwise
}

// requirePlain refuses a table under which an execution could fail, idle or go on for ever, or whose figures depend on the way.
func requirePlain(t *table.Table) {
	if t.Fails || t.Spontaneous || t.StepsVary || t.SentVaries {
		diagram.Abort(errNoProduct)
	}
}

// factor explores one direction. It shares the system's forest and tables.
func (s *system) factor(clockwise bool) (f factor) {
	half := s.sibling()
	defer func() { s.tableBytes += half.tableBytes }()
	for v, p := range s.processes {
		requirePlain(p.roles[0].automaton.Table)
		half.processes[v].addRole(p.roles[0].automaton, p.roles[0].known, false)
	}
	half.delivers = func(p *process, port int) bool {
		return port != model.NoPort && clockwise == (port != s.net.ClockwisePort(p.node))
	}
	half.reacted = func(o offer) {
		requirePlain(o.process.roles[0].automaton.Table)
		answersBackwards := func(e effect) bool { return e.level == o.process.out[o.port] }
		if moves := o.moves(); len(moves) > 1 || len(moves) == 1 && slices.ContainsFunc(moves[0].effects, answersBackwards) {
			diagram.Abort(errNoProduct)
		}
		f.offers = append(f.offers, o)
	}
	f.stateSpace = half.explore(s.forest.Singleton(half.opening()))
	return f
}

func (o offer) moves() []*move { return o.process.locals[o.value].reactions[o.port+1] }

// pairStates checks that each node reacts in every pair of local states as it does in each factor.
//
// It takes the second factor's offers in order, and compares each new state of that factor with all
// the first's offers before it goes on. What has been checked so far then shows that an execution
// reaches the pair that is asked next, so no unreachable code runs even if the check fails.
func (p *product) pairStates() {
	firstOffers := make([][]offer, len(p.system.processes))
	for _, o := range p.first.offers {
		firstOffers[o.process.node] = append(firstOffers[o.process.node], o)
	}
	for _, process := range p.first.system.processes {
		var row []int32
		for _, l := range process.locals {
			row = append(row, l.state)
		}
		p.pairs = append(p.pairs, [][]int32{row})
	}
	for _, o := range p.second.offers {
		v := o.process.node
		var row []int32
		for _, state := range p.pairs[v][o.value] {
			row = append(row, p.repeat(o, state))
		}
		if len(o.moves()) == 0 {
			continue
		}
		p.pairs[v] = append(p.pairs[v], row)
		for _, other := range firstOffers[v] {
			if next := p.repeat(other, row[other.value]); len(other.moves()) > 0 && next != row[other.value+1] {
				diagram.Abort(errNoProduct)
			}
		}
	}
}

// repeat makes a factor's offer to a paired state, which must react in the same way. It returns the state after that.
func (p *product) repeat(o offer, state int32) int32 {
	t := o.process.roles[0].automaton.Table
	original := t.Reaction(table.Trigger{State: o.process.locals[o.value].state, Port: int32(o.port)})
	reaction := p.system.learn(t, table.Trigger{State: state, Port: int32(o.port)}, 0)
	if requirePlain(t); reaction.Count != original.Count || reaction.Count > 0 && !slices.Equal(t.Sent(reaction.First), t.Sent(original.First)) {
		diagram.Abort(errNoProduct)
	}
	if reaction.Count == 0 {
		return state
	}
	return t.Moves[reaction.First].Next
}

// suspects reports whether a property could fail before the end, going by every status in the tables.
func (p *product) suspects(property model.Property) bool {
	return property.Always != nil && p.system.anyTable(func(t *table.Table) bool {
		return slices.ContainsFunc(t.Statuses, func(s model.Status) bool { return property.Suspect(s, false) || property.Suspect(s, true) })
	})
}

// prove judges the final configuration, in which every execution ends.
func (p *product) prove(set *claims.Set, o *method.Outcome) bool {
	c, depth, sent := p.configuration(p.first.final.First(), p.second.final.First())
	for i, property := range set.Properties {
		if p.suspects(property) || set.Violation(i, c, true, sent) != nil {
			return false
		}
	}
	states, transitions := p.first.count(p.first.all)
	otherStates, otherTransitions := p.second.count(p.second.all)
	transitions.Mul(transitions, otherStates).Add(transitions, otherTransitions.Mul(otherTransitions, states))
	o.Counts = results.ExactCounts{States: states.Mul(states, otherStates), Transitions: transitions, FinalStates: big.NewInt(1)}
	o.Depth, o.Pulses, o.NoCycles = depth, results.Pulses{Min: new(sent), Max: new(sent)}, true
	o.Findings = slices.Repeat([]method.Finding{{Status: method.Proved}}, len(set.Properties))
	return true
}

// configuration joins a vector of each factor, and returns the steps and the pulses that lead there.
func (p *product) configuration(first, second []int) (c *model.Configuration, steps, sent int) {
	s := p.system
	c = &model.Configuration{Network: s.net}
	for v, process := range s.processes {
		l := local{role: process.roles[0], state: p.pairs[v][second[process.level]][first[process.level]]}
		node, port := l.node(), s.net.ClockwisePort(v)
		node.Inbox[1-port], node.Inbox[port] = first[process.in[1-port]], second[process.in[port]]
		c.Nodes, steps, sent = append(c.Nodes, node), steps+int(l.facts().Steps), sent+openingSends(&l)+l.facts().Sent
	}
	return c, steps, sent
}
