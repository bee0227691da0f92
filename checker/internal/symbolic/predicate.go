package symbolic

import (
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// The labels that a predicate gives to configurations. A bound gives its value instead, or undecided.
const (
	undecided = iota - 1
	rejected
	accepted
)

// judge returns the configurations of a set that a predicate rejects, and those on which it fails.
// It uses the predicate's stepwise form if it can, and lists what that leaves undecided.
func (s *system) judge(set *diagram.Set, predicate model.Predicate) (wrong, broken *diagram.Set) {
	none := s.forest.Empty()
	if predicate == nil || set.IsEmpty() {
		return none, none
	}
	start := stepwise.Of(predicate)
	if start == nil || !set.Exceeds(s.tuning.ListAtOnce) {
		return s.judgeOneByOne(set, predicate)
	}
	labelled := s.label(set, start, s.allowanceFor(set))
	if labelled == nil {
		return s.judgeOneByOne(set, predicate)
	}
	wrong = labelled.where(rejected)
	rest := labelled.where(undecided)
	// What is undecided is nearly always a run-time error. If there are too many to list and the first
	// is one, all are taken for errors. Whoever reports one of them confirms it first.
	if rest.Exceeds(s.tuning.ListAtMost) && s.labelOf(rest.First(), predicate) == undecided {
		return wrong, rest
	}
	alsoWrong, broken := s.judgeOneByOne(rest, predicate)
	return wrong.Union(alsoWrong), broken
}

// judgeOneByOne is judge by means of the ordinary predicate. It aborts if the set is too large for that.
func (s *system) judgeOneByOne(set *diagram.Set, predicate model.Predicate) (wrong, broken *diagram.Set) {
	if set.Exceeds(s.tuning.ListAtMost) {
		diagram.Abort(method.ErrInexpressible)
	}
	var labels []int
	for vector := range set.All() {
		labels = append(labels, s.labelOf(vector, predicate))
	}
	withLabel := func(wanted int) *diagram.Set {
		if !slices.Contains(labels, wanted) {
			return s.forest.Empty()
		}
		// Filter goes through the vectors in the same order as All.
		remaining := labels
		return set.Filter(func([]int) bool {
			label := remaining[0]
			remaining = remaining[1:]
			return label == wanted
		})
	}
	return withLabel(rejected), withLabel(undecided)
}

// workToList is the work of asking the ordinary predicate, for each variable of a configuration.
const workToList = 16

// allowanceFor returns the work that compiling a predicate may take before listing the set is the better way.
// Compiling can take longer, since it tries every combination of values, whether it is in the set or not.
func (s *system) allowanceFor(set *diagram.Set) int64 {
	const least = 1 << 17
	if set.Exceeds(s.tuning.ListAtMost) {
		return math.MaxInt64
	}
	listing := set.Count().Int64() * workToList * int64(len(s.processAt))
	return max(least, listing/4)
}

// labelOf asks the ordinary predicate about one configuration.
func (s *system) labelOf(vector []int, predicate model.Predicate) (label int) {
	s.forest.Spend(workToList * len(vector))
	// A panic is a run-time error, which the replay of the trace puts into words.
	defer func() {
		if recover() != nil {
			label = undecided
		}
	}()
	switch violation, err := predicate(s.configuration(vector)); {
	case err != nil:
		return undecided
	case violation != nil:
		return rejected
	}
	return accepted
}

// configuration spells a vector out for a predicate.
func (s *system) configuration(vector []int) *model.Configuration {
	c := &model.Configuration{Network: s.net, Nodes: make([]model.Node, len(s.processes))}
	if s.varies {
		c.Network = s.networkOf(vector)
	}
	for v, p := range s.processes {
		l := &p.locals[vector[p.variable]]
		c.Nodes[v] = l.node()
		for port, link := range p.in {
			c.Nodes[v].Inbox[l.role.swap(port)] = vector[link]
		}
	}
	return c
}

// node returns a local state as predicates see it, with an empty inbox.
func (l *local) node() model.Node {
	known := l.role.known
	node := model.Node{
		Status: *l.status(), ID: known.ID, Input: known.Input, State: l.facts().Value, Inbox: make([]int, known.Degree),
	}
	node.Sent, node.Received = l.role.automaton.Totals(l.state)
	return node
}
