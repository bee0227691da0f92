package symbolic

import (
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

type space = stateSpace

// A stateSpace is the configurations that a system can reach.
type stateSpace struct {
	system *system
	// instances has a vector for each instance, and initial the first configuration of each.
	instances, initial *diagram.Set
	// running has the configurations without a run-time error, failed the others, and all both.
	running, failed, all *diagram.Set
	// final has those that no step can change, and idle the others in which an execution can end.
	final, idle *diagram.Set
}

// explore builds the space. It does not return if that is infinite, unless the forest aborts.
func (s *system) explore(initial *diagram.Set) *stateSpace {
	sound := s.whereEveryNode(initial, true, func(_ *process, l *local, _ []int) bool { return l.status().Failure == "" })
	x := &stateSpace{system: s, initial: initial, running: sound.Saturate(s.exploration(), nil), failed: initial.Subtract(sound)}
	x.instances = initial
	if s.varies {
		x.instances = x.instancesOf(initial)
	}
	if failing := s.moves(fails); len(failing) > 0 {
		x.failed = x.failed.Union(x.running.Image(s.relation(failing, forward, nil), nil))
	}
	if x.all = x.running; !x.failed.IsEmpty() {
		x.all = x.running.Union(x.failed)
	}
	x.final, x.idle = s.whereEveryNode(x.running, true, isStuck), s.forest.Empty()
	if s.anyTable((*table.Table).MayIdle) {
		x.idle = s.whereEveryNode(x.running, true, canIdle).Subtract(x.final)
	}
	return x
}

// endings returns the configurations in which an execution can end.
func (space *stateSpace) endings() *diagram.Set { return space.final.Union(space.idle) }

// hasNoMove is the condition that a node cannot move at all.
func hasNoMove(_ *process, l *local, inbox []int) bool {
	return !hasMove(l, inbox, func(*move) bool { return true })
}

// isStuck reports whether no move of a node can change the configuration.
func isStuck(_ *process, l *local, inbox []int) bool { return !hasMove(l, inbox, (*move).changes) }

// hasMove reports whether a move of some kind is possible with an inbox.
func hasMove(l *local, inbox []int, kind func(*move) bool) bool {
	for i, reaction := range l.reactions {
		if (i == 0 || inbox[i-1] > 0) && slices.ContainsFunc(reaction, kind) {
			return true
		}
	}
	return false
}

// A condition is about one node, and whether a pulse is on its way to each of
// its ports. More pulses must never make it true.
type condition func(p *process, l *local, inbox []int) bool

// whereEveryNode returns the configurations in which "every node meets the condition" has the wanted truth.
func (s *system) whereEveryNode(set *diagram.Set, wanted bool, meets condition) *diagram.Set {
	if set.IsEmpty() {
		return set
	}
	program := set.NewProgram()
	rest, unmet := program.Leaf(1), program.Leaf(0)
	for _, p := range slices.Backward(s.atLevel) {
		if p == nil {
			continue
		}
		tree := inboxTree{program: program, met: rest, unmet: unmet, inbox: make([]int, len(p.in))}
		for _, level := range p.in {
			tree.pending = append(tree.pending, diagram.Divide(program, level, func(count int) bool { return count > 0 }))
		}
		testOf := func(value int) diagram.Test {
			return tree.build(0, func(inbox []int) bool { return meets(p, &p.locals[value], inbox) })
		}
		rest = branch(program, diagram.Divide(program, p.level, testOf), testOf)
	}
	return set.Select(program, rest, func(label int) bool { return label == 1 == wanted })
}

func branch(program *diagram.Program, partition *diagram.Partition, child func(example int) diagram.Test) diagram.Test {
	children := make([]diagram.Test, len(partition.Examples))
	for i, example := range partition.Examples {
		children[i] = child(example)
	}
	return program.Branch(partition, children)
}

// An inboxTree tests the ports of one node in turn, as far as a condition depends on them.
type inboxTree struct {
	program    *diagram.Program
	pending    []*diagram.Partition
	met, unmet diagram.Test
	// inbox has the ports decided so far, and zero for the rest.
	inbox []int
}

func (t *inboxTree) build(port int, meets func(inbox []int) bool) diagram.Test {
	if !meets(t.inbox) {
		return t.unmet
	}
	for later := port; later < len(t.inbox); later++ {
		t.inbox[later] = 1
	}
	always := meets(t.inbox)
	if clear(t.inbox[port:]); always {
		return t.met
	}
	return branch(t.program, t.pending[port], func(count int) diagram.Test {
		t.inbox[port] = min(count, 1)
		defer func() { t.inbox[port] = 0 }()
		return t.build(port+1, meets)
	})
}

// count returns the number of configurations in a part of the space, and of the steps possible in them.
func (x *stateSpace) count(set *diagram.Set) (states, transitions *big.Int) {
	var terms []diagram.Term
	running, failed := set.Subtract(x.failed), set.Intersect(x.failed)
	if x.failed.IsEmpty() {
		running = set // It may have listed its nodes already.
	}
	counts := running.Values()
	for _, p := range x.system.processes {
		for port := model.NoPort; port < len(p.in) && !running.IsEmpty(); port++ {
			alternatives := make([]int, len(p.locals))
			for value, l := range p.locals {
				alternatives[value] = len(l.reactions[port+1])
			}
			if slices.Max(alternatives) == 0 {
				continue
			}
			term := diagram.Term{{Variable: p.level, Of: alternatives}}
			if port != model.NoPort {
				link := p.in[port]
				pending := slices.Repeat([]int{1}, slices.Max(counts[link])+1)
				if pending[0], term = 0, append(term, diagram.Factor{Variable: link, Of: pending}); link < p.level {
					slices.Reverse(term)
				}
			}
			terms = append(terms, term)
		}
	}
	states, transitions = running.Sum(terms)
	return states.Add(states, failed.Count()), transitions
}
