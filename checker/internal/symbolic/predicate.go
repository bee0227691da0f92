package symbolic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// The labels of a predicate's program. A bound's are its values, and undecided.
const (
	undecided = iota - 1
	rejected
	accepted
)

// judge returns the configurations of a set that a predicate rejects, and those on which it fails.
func (s *system) judge(set *diagram.Set, predicate model.Predicate) (wrong, broken *diagram.Set) {
	wrong = s.forest.Empty()
	if predicate == nil || set.IsEmpty() {
		return wrong, wrong
	}
	if start := stepwise.Of(predicate); start != nil && set.Exceeds(s.tuning.ListAtOnce) {
		if labelled := s.label(set, start, s.patienceWith(set)); labelled != nil {
			wrong, set = labelled.where(rejected), labelled.where(undecided)
			// Most of what is undecided is a run-time error. Whoever reports one confirms it first.
			if set.Exceeds(s.tuning.ListAtMost) && s.labelOf(set.First(), predicate) == undecided {
				return wrong, set
			}
		}
	}
	if set.Exceeds(s.tuning.ListAtMost) {
		diagram.Abort(method.ErrInexpressible)
	}
	var labels []int
	for vector := range set.All() {
		labels = append(labels, s.labelOf(vector, predicate))
	}
	listed := func(wanted int) *diagram.Set {
		if !slices.Contains(labels, wanted) {
			return s.forest.Empty()
		}
		at := -1
		return set.Filter(func([]int) bool { at++; return labels[at] == wanted })
	}
	return wrong.Union(listed(rejected)), listed(undecided)
}

// workToList is that of asking the ordinary predicate, for each level of a configuration.
const workToList = 16

// patienceWith returns the work that compiling a predicate may take before listing the set is the better way.
// A predicate that remembers all it reads is resumed for every combination of values, in the set or not.
func (s *system) patienceWith(set *diagram.Set) int64 {
	const least, shareOfListing = 1 << 17, 4
	if set.Exceeds(s.tuning.ListAtMost) {
		return math.MaxInt64
	}
	return max(least, set.Count().Int64()*workToList*int64(len(s.atLevel))/shareOfListing)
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
		l := &p.locals[vector[p.level]]
		c.Nodes[v] = l.node()
		for port, level := range p.in {
			c.Nodes[v].Inbox[l.role.swap(port)] = vector[level]
		}
	}
	return c
}

// node returns a local state as predicates see it, with an empty inbox.
func (l *local) node() model.Node {
	known := l.role.known
	node := model.Node{Status: *l.status(), ID: known.ID, Input: known.Input, State: l.facts().Value, Inbox: make([]int, known.Degree)}
	node.Sent, node.Received = l.role.automaton.Totals(l.state)
	return node
}

// A labelling is a stepwise function compiled for one set.
type labelling struct {
	system  *system
	set     *diagram.Set
	program *diagram.Program
	root    diagram.Test

	tests      map[stepwise.Evaluation]diagram.Test
	partitions map[question]*diagram.Partition
	// flips divides each node's local states by whether it is flipped.
	flips []*diagram.Partition
	// patience is the work that is left for compiling, and runs counts those of a script that were paid for.
	patience int64
	runs     int
}

// A question is a read, and the level that answers it.
type question struct {
	read  stepwise.Read
	level int
}

// label compiles a function by resuming it with every value that each read can
// give. It returns nil if the function remembers too much of what it has read, or takes more work than patience.
func (s *system) label(set *diagram.Set, start stepwise.Start, patience int64) *labelling {
	l := &labelling{
		system: s, set: set, program: set.NewProgram(), patience: patience,
		tests: map[stepwise.Evaluation]diagram.Test{}, partitions: map[question]*diagram.Partition{},
	}
	for _, p := range s.processes {
		l.flips = append(l.flips, diagram.Divide(l.program, p.level, func(value int) bool { return p.locals[value].role.flipped }))
	}
	err := s.forest.Run(func() {
		first := start(s.net, s.varies)
		l.root = l.compile(first)
		if script, ok := first.(stepwise.Comparing); ok {
			script.RecordComparisons(func(search stepwise.Evaluation) *model.Configuration {
				l.patience = patience
				return l.find(search)
			})
		}
	})
	switch {
	case errors.Is(err, method.ErrInexpressible):
		return nil
	case err != nil:
		diagram.Abort(err)
	}
	l.tests = nil
	return l
}

// find returns a configuration of the set that an evaluation accepts, or nil
// if there is none. It aborts if the evaluation leaves that undecided.
func (l *labelling) find(search stepwise.Evaluation) *model.Configuration {
	clear(l.tests)
	root := l.compile(search)
	if found := l.selectLabel(root, accepted); !found.IsEmpty() {
		return l.system.configuration(found.First())
	}
	if !l.selectLabel(root, undecided).IsEmpty() {
		diagram.Abort(method.ErrInexpressible)
	}
	return nil
}

// labels returns at least those that some configuration has.
func (l *labelling) labels() []int { return l.program.Labels(l.root) }

// where returns the configurations with a label.
func (l *labelling) where(label int) *diagram.Set { return l.selectLabel(l.root, label) }

func (l *labelling) selectLabel(root diagram.Test, label int) *diagram.Set {
	if !slices.Contains(l.program.Labels(root), label) {
		return l.system.forest.Empty()
	}
	return l.set.Select(l.program, root, func(given int) bool { return given == label })
}

func (l *labelling) compile(evaluation stepwise.Evaluation) diagram.Test {
	const bytesPerEvaluation = 96
	l.payFor(evaluation)
	test, known := l.tests[evaluation]
	if known {
		return test
	}
	if len(l.tests) >= l.system.tuning.Evaluations || l.patience < 0 {
		diagram.Abort(method.ErrInexpressible)
	}
	l.program.Hold(bytesPerEvaluation)
	if read, more := evaluation.Next(); more {
		// An evaluation that comes back to itself never ends.
		l.tests[evaluation] = l.program.Leaf(undecided)
		test = l.ask(evaluation, read)
	} else if result, err := evaluation.Result(); err == nil {
		test = l.program.Leaf(result)
	} else {
		test = l.program.Leaf(undecided)
	}
	l.tests[evaluation] = test
	return test
}

// payFor counts the work of the step that has led to an evaluation.
func (l *labelling) payFor(evaluation stepwise.Evaluation) {
	const workPerResume, workPerRun = 8, 96
	work := workPerResume
	if script, ok := evaluation.(stepwise.Interpreted); ok && script.Runs() > l.runs {
		work, l.runs = work+workPerRun*(script.Runs()-l.runs), script.Runs()
	}
	l.patience -= int64(work)
	l.system.forest.Spend(work)
}

func (l *labelling) ask(evaluation stepwise.Evaluation, read stepwise.Read) diagram.Test {
	if read.Node < 0 || read.Node >= len(l.system.processes) || read.Port >= l.system.net.Degree(read.Node) {
		diagram.Abort(fmt.Errorf("a stepwise function reads %+v, which does not exist: this is a bug in cocheck", read))
	}
	p, answer := l.system.processes[read.Node], &stepwise.Node{}
	resume := func(level int, fill func(value int)) diagram.Test {
		partition := l.partitions[question{read, level}]
		if partition == nil {
			partition = diagram.Divide(l.program, level, func(value int) string { fill(value); return evaluation.Observe(answer) })
			l.partitions[question{read, level}] = partition
		}
		return branch(l.program, partition, func(value int) diagram.Test { fill(value); return l.compile(evaluation.Resume(answer)) })
	}
	if read.Port == model.NoPort {
		// A single instance has its flips in its network, and a family in its roles.
		wiredFlipped := l.system.net.ClockwisePort(read.Node) != model.PortCW
		return resume(p.level, func(value int) {
			answer.Node, answer.Flipped = p.locals[value].node(), wiredFlipped || p.locals[value].role.flipped
		})
	}
	answer.Inbox = make([]int, len(p.in))
	return branch(l.program, l.flips[read.Node], func(example int) diagram.Test {
		return resume(p.in[p.locals[example].role.swap(read.Port)], func(count int) { answer.Inbox[read.Port] = count })
	})
}
