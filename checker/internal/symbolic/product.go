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

// Some ring algorithms run one process clockwise and another counterclockwise, and neither affects the other.
// Their space is the product of two small ones, while its diagram is about as large as the product of their diagrams.
//
// So each direction is first explored by itself, with the other's pulses left on their links. That is a factor.
// Nodes must be deterministic, so a node's value in a factor is the number of pulses that it has consumed
// there, and each factor has one final configuration. The tables then show whether every node is the product
// of its two factors: after i pulses from one side and j from the other, in any order, it must be in one state,
// and react to the next pulse from either side as it does after i, or j, pulses in that factor alone.
//
// The configurations are then exactly the pairs of one from each factor. No two pairs are the same
// configuration, because they differ in the steps that are left in some direction.
//
// This shortcut can only prove. Whatever it cannot show is left to the whole diagram.

var errNoProduct = errors.New("the directions are not independent")

// A factor is what can happen if only the pulses of one direction are delivered.
type factor struct {
	*stateSpace
	// offers has every local state that can be offered a pulse. Each comes after all that an execution needs before it.
	offers []offer
}

// An offer is a pulse that waits on a port for a node in some local state.
type offer struct {
	process     *process
	value, port int
}

func (o offer) moves() []*move { return o.process.locals[o.value].movesOn(o.port) }

// A product is two factors, with the local states that theirs combine to.
type product struct {
	system                      *system
	clockwise, counterclockwise factor
	// pairs has states of the tables. It is indexed by node, then by the node's value
	// in the counterclockwise factor, and then by that in the clockwise one.
	pairs [][][]int32
}

// proveAsProduct fills in the outcome if the directions are independent and every property holds.
func (solver *instanceSolver) proveAsProduct() (proved bool) {
	system := solver.system
	set := solver.problem.Claims
	if !system.net.IsRing() || !system.opensBothWays() || slices.ContainsFunc(set.Properties, needsWholeSpace) {
		return false
	}
	err := system.forest.Run(func() {
		both := &product{system: system, clockwise: system.factor(true), counterclockwise: system.factor(false)}
		both.pairStates()
		proved = both.prove(set, &solver.outcome)
	})
	if err != nil && !errors.Is(err, errNoProduct) {
		diagram.Abort(err)
	}
	return proved
}

// needsWholeSpace reports whether judging a property takes more than the final configuration and the tables.
func needsWholeSpace(p model.Property) bool {
	return p.Always != nil && p.Suspect == nil || p.Sometimes != nil || p.UniqueOutcome || claims.IsTemporal(p)
}

// opensBothWays reports whether there is anything to separate.
func (s *system) opensBothWays() bool {
	var clockwise, counterclockwise bool
	for v, p := range s.processes {
		opening := p.roles[0].automaton.Opening
		clockwisePort := s.net.ClockwisePort(v)
		clockwise = clockwise || opening[clockwisePort] > 0
		counterclockwise = counterclockwise || opening[1-clockwisePort] > 0
	}
	return clockwise && counterclockwise
}

// requireSimple refuses a table under which an execution could fail, idle or go on
// for ever, or in which the steps or pulses depend on the way to a local state.
func requireSimple(t *table.Table) {
	if t.Fails || t.Spontaneous || t.StepsVary || t.SentVaries {
		diagram.Abort(errNoProduct)
	}
}

// factor explores one direction. It shares the system's forest and tables.
func (s *system) factor(clockwise bool) (found factor) {
	half := s.sibling()
	defer func() { s.tableBytes += half.tableBytes }()
	for v, p := range s.processes {
		requireSimple(p.roles[0].automaton.Table)
		half.processes[v].addRole(p.roles[0].automaton, p.roles[0].known, false)
	}
	half.delivers = func(p *process, port int) bool {
		travelsClockwise := port != s.net.ClockwisePort(p.node)
		return port != model.NoPort && travelsClockwise == clockwise
	}
	half.reacted = func(o offer) {
		requireSimple(o.process.roles[0].automaton.Table)
		moves := o.moves()
		goesBack := func(e effect) bool { return e.link == o.process.out[o.port] }
		if len(moves) > 1 || len(moves) == 1 && slices.ContainsFunc(moves[0].effects, goesBack) {
			diagram.Abort(errNoProduct)
		}
		found.offers = append(found.offers, o)
	}
	found.stateSpace = half.explore(s.forest.Singleton(half.opening()))
	return found
}

// pairStates checks that each node reacts in every pair of local states as it does in each factor.
//
// A node's first row of pairs is the clockwise factor itself. Each counterclockwise offer, in order, makes the
// next row from the last, and all clockwise offers are then tried in that row. So what has been checked so
// far shows that an execution reaches the pair that is asked next, and no unreachable code runs.
func (both *product) pairStates() {
	clockwiseOffers := make([][]offer, len(both.system.processes))
	for _, o := range both.clockwise.offers {
		clockwiseOffers[o.process.node] = append(clockwiseOffers[o.process.node], o)
	}
	for _, p := range both.clockwise.system.processes {
		var row []int32
		for _, l := range p.locals {
			row = append(row, l.state)
		}
		both.pairs = append(both.pairs, [][]int32{row})
	}
	for _, o := range both.counterclockwise.offers {
		v := o.process.node
		var row []int32
		for _, state := range both.pairs[v][o.value] {
			row = append(row, both.repeat(o, state))
		}
		if len(o.moves()) == 0 {
			continue
		}
		both.pairs[v] = append(both.pairs[v], row)
		for _, other := range clockwiseOffers[v] {
			next := both.repeat(other, row[other.value])
			if len(other.moves()) > 0 && next != row[other.value+1] {
				diagram.Abort(errNoProduct)
			}
		}
	}
}

// repeat makes a factor's offer to a paired state, which must react in the same way. It returns the state after that.
func (both *product) repeat(o offer, state int32) int32 {
	t := o.process.roles[0].automaton.Table
	original := t.Reaction(table.Trigger{State: o.process.locals[o.value].state, Port: int32(o.port)})
	reaction := both.system.learn(t, table.Trigger{State: state, Port: int32(o.port)}, 0)
	requireSimple(t)
	if reaction.Count != original.Count {
		diagram.Abort(errNoProduct)
	}
	if reaction.Count == 0 {
		return state
	}
	if !slices.Equal(t.Sent(reaction.First), t.Sent(original.First)) {
		diagram.Abort(errNoProduct)
	}
	return t.Moves[reaction.First].Next
}

// mayFailEarly reports whether a property could fail before the end, going by every status in the tables.
func (both *product) mayFailEarly(property model.Property) bool {
	isSuspect := func(status model.Status) bool {
		return property.Suspect(status, false) || property.Suspect(status, true)
	}
	hasSuspect := func(t *table.Table) bool { return slices.ContainsFunc(t.Statuses, isSuspect) }
	return property.Always != nil && both.system.anyTable(hasSuspect)
}

// prove judges the final configuration, in which every execution ends, and fills in the outcome if all is well.
func (both *product) prove(set *claims.Set, outcome *method.Outcome) bool {
	final, depth, sent := both.finalConfiguration()
	for i, property := range set.Properties {
		if both.mayFailEarly(property) || set.Violation(i, final, true, sent) != nil {
			return false
		}
	}
	outcome.Findings = slices.Repeat([]method.Finding{{Status: method.Proved}}, len(set.Properties))
	outcome.NoCycles = true
	outcome.Counts = both.counts()
	outcome.Depth = depth
	outcome.Pulses = results.Pulses{Min: new(sent), Max: new(sent)}
	return true
}

// counts multiplies the states. A step of one factor is possible with each configuration of the other.
func (both *product) counts() results.ExactCounts {
	states, transitions := both.clockwise.count(both.clockwise.all)
	otherStates, otherTransitions := both.counterclockwise.count(both.counterclockwise.all)
	transitions.Mul(transitions, otherStates)
	otherTransitions.Mul(otherTransitions, states)
	return results.ExactCounts{
		States:      new(big.Int).Mul(states, otherStates),
		Transitions: new(big.Int).Add(transitions, otherTransitions),
		FinalStates: big.NewInt(1),
	}
}

// finalConfiguration joins those of the factors, and returns the steps and the pulses that lead there.
func (both *product) finalConfiguration() (final *model.Configuration, steps, sent int) {
	clockwise := both.clockwise.final.First()
	counterclockwise := both.counterclockwise.final.First()
	final = &model.Configuration{Network: both.system.net}
	for v, p := range both.system.processes {
		joined := &local{role: p.roles[0], state: both.pairs[v][counterclockwise[p.variable]][clockwise[p.variable]]}
		node := joined.node()
		// A clockwise pulse arrives on the port that does not send clockwise.
		clockwisePort := both.system.net.ClockwisePort(v)
		node.Inbox[1-clockwisePort] = clockwise[p.in[1-clockwisePort]]
		node.Inbox[clockwisePort] = counterclockwise[p.in[clockwisePort]]
		final.Nodes = append(final.Nodes, node)
		steps += int(joined.facts().Steps)
		sent += openingSends(joined) + joined.facts().Sent
	}
	return final, steps, sent
}
