package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/model"
)

// This file selects configurations by what is true of their nodes, each taken by itself.

// A condition is about one node. The inbox has 1 for each port to which some pulse is on its way, and 0
// for the others. More pulses must never turn a condition from false to true.
type condition func(p *process, l *local, inbox []int) bool

func hasNotFailed(_ *process, l *local, _ []int) bool { return !l.hasFailed() }

// hasNoMove is the condition that a node cannot move at all.
func hasNoMove(_ *process, l *local, inbox []int) bool {
	return !l.hasMove(inbox, func(*move) bool { return true })
}

// isStuck is the condition that no move of a node can change the configuration.
func isStuck(_ *process, l *local, inbox []int) bool { return !l.hasMove(inbox, (*move).changes) }

// hasMove reports whether a move of some kind is possible with an inbox.
func (l *local) hasMove(inbox []int, kind func(*move) bool) bool {
	for port := model.NoPort; port < len(inbox); port++ {
		isOffered := port == model.NoPort || inbox[port] > 0
		if isOffered && slices.ContainsFunc(l.movesOn(port), kind) {
			return true
		}
	}
	return false
}

// The labels that a program for a condition gives.
const (
	someNodeMisses = iota
	everyNodeMeets
)

// whereEveryNode returns the configurations of a set in which every node meets a condition.
func (s *system) whereEveryNode(set *diagram.Set, meets condition) *diagram.Set {
	return s.selectByNodes(set, meets, everyNodeMeets)
}

// whereNotEveryNode returns the other configurations of the set.
func (s *system) whereNotEveryNode(set *diagram.Set, meets condition) *diagram.Set {
	return s.selectByNodes(set, meets, someNodeMisses)
}

// selectByNodes builds a program that tests one node after another, from the last to the first
// because a test has to be made after those that follow it.
func (s *system) selectByNodes(set *diagram.Set, meets condition, wantedLabel int) *diagram.Set {
	if set.IsEmpty() {
		return set
	}
	program := set.NewProgram()
	laterNodes := program.Leaf(everyNodeMeets)
	missed := program.Leaf(someNodeMisses)
	for _, p := range slices.Backward(s.processAt) {
		if p == nil {
			continue
		}
		tree := inboxTree{program: program, ifMet: laterNodes, ifMissed: missed, inbox: make([]int, len(p.in))}
		for _, link := range p.in {
			tree.pending = append(tree.pending, diagram.Divide(program, link, isPositive))
		}
		testOf := func(value int) diagram.Test {
			return tree.build(0, func(inbox []int) bool { return meets(p, &p.locals[value], inbox) })
		}
		laterNodes = branch(program, diagram.Divide(program, p.variable, testOf), testOf)
	}
	return set.Select(program, laterNodes, func(label int) bool { return label == wantedLabel })
}

func isPositive(count int) bool { return count > 0 }

// branch returns the test that goes on with a child for each class of a partition, which is made from an example.
func branch(program *diagram.Program, partition *diagram.Partition, child func(example int) diagram.Test) diagram.Test {
	children := make([]diagram.Test, len(partition.Examples))
	for i, example := range partition.Examples {
		children[i] = child(example)
	}
	return program.Branch(partition, children)
}

// An inboxTree tests the ports of one node in turn, as far as a condition depends on them.
type inboxTree struct {
	program *diagram.Program
	// pending divides the counts of each port's link into zero and the others.
	pending         []*diagram.Partition
	ifMet, ifMissed diagram.Test
	// inbox has the ports decided so far, and zero for the rest.
	inbox []int
}

// build returns the test of the ports from some port on. Since pulses can only spoil a condition, those need
// no test if it is missed even when they are all empty, or met even when they all have a pulse.
func (tree *inboxTree) build(port int, meets func(inbox []int) bool) diagram.Test {
	if !meets(tree.inbox) {
		return tree.ifMissed
	}
	for later := port; later < len(tree.inbox); later++ {
		tree.inbox[later] = 1
	}
	isAlwaysMet := meets(tree.inbox)
	clear(tree.inbox[port:])
	if isAlwaysMet {
		return tree.ifMet
	}
	return branch(tree.program, tree.pending[port], func(count int) diagram.Test {
		tree.inbox[port] = min(count, 1)
		test := tree.build(port+1, meets)
		tree.inbox[port] = 0
		return test
	})
}
