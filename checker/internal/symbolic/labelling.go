package symbolic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// A labelling is a stepwise function compiled for one set. It is a
// decision tree whose equal branches are merged, and whose leaves are labels.
type labelling struct {
	system  *system
	set     *diagram.Set
	program *diagram.Program
	root    diagram.Test

	// tests has the evaluations that have been compiled.
	tests map[stepwise.Evaluation]diagram.Test
	// partitions divides the values of a variable into those that a read observes alike.
	partitions map[question]*diagram.Partition
	// flips divides each node's local states by whether it is flipped.
	flips []*diagram.Partition
	// allowance is the work that is left for compiling.
	allowance int64
	// paidRuns counts the runs of a script that have been charged to it.
	paidRuns int
}

// A question is a read, and the variable of the diagram that answers it.
type question struct {
	read     stepwise.Read
	variable int
}

// label compiles a function by resuming it with every value that each read can give. It returns nil
// if the function remembers too much of what it has read, or takes more work than the allowance.
func (s *system) label(set *diagram.Set, start stepwise.Start, allowance int64) *labelling {
	l := &labelling{
		system: s, set: set, program: set.NewProgram(), allowance: allowance,
		tests: map[stepwise.Evaluation]diagram.Test{}, partitions: map[question]*diagram.Partition{},
	}
	for _, p := range s.processes {
		isFlipped := func(value int) bool { return p.locals[value].role.flipped }
		l.flips = append(l.flips, diagram.Divide(l.program, p.variable, isFlipped))
	}
	err := s.forest.Run(func() {
		first := start(s.net, s.varies)
		l.root = l.compile(first)
		if script, ok := first.(stepwise.Comparing); ok {
			script.RecordComparisons(func(search stepwise.Evaluation) *model.Configuration {
				l.allowance = allowance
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

// labels returns every label that some configuration has, and perhaps more.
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
	if len(l.tests) >= l.system.tuning.Evaluations || l.allowance < 0 {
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
	if script, ok := evaluation.(stepwise.Interpreted); ok {
		work += workPerRun * (script.Runs() - l.paidRuns)
		l.paidRuns = script.Runs()
	}
	l.allowance -= int64(work)
	l.system.forest.Spend(work)
}

// ask compiles an evaluation that needs a read.
func (l *labelling) ask(evaluation stepwise.Evaluation, read stepwise.Read) diagram.Test {
	s := l.system
	if read.Node < 0 || read.Node >= len(s.processes) || read.Port >= s.net.Degree(read.Node) {
		diagram.Abort(fmt.Errorf("a stepwise function reads %+v, which does not exist: this is a bug in cocheck", read))
	}
	p := s.processes[read.Node]
	answer := &stepwise.Node{}
	if read.Port == model.NoPort {
		// A single instance has its flips in its network, and a set of instances in its roles.
		flippedInNetwork := s.net.ClockwisePort(read.Node) != model.PortCW
		return l.branchOn(evaluation, question{read, p.variable}, func(value int) *stepwise.Node {
			answer.Node = p.locals[value].node()
			answer.Flipped = flippedInNetwork || p.locals[value].role.flipped
			return answer
		})
	}
	answer.Inbox = make([]int, len(p.in))
	// Which link arrives at the port depends on whether the node is flipped, so that is tested first.
	return branch(l.program, l.flips[read.Node], func(example int) diagram.Test {
		link := p.in[p.locals[example].role.swap(read.Port)]
		return l.branchOn(evaluation, question{read, link}, func(count int) *stepwise.Node {
			answer.Inbox[read.Port] = count
			return answer
		})
	})
}

// branchOn resumes an evaluation once for each class of a variable's values that it can tell apart.
func (l *labelling) branchOn(
	evaluation stepwise.Evaluation, q question, answerFor func(value int) *stepwise.Node,
) diagram.Test {
	if l.partitions[q] == nil {
		observe := func(value int) string { return evaluation.Observe(answerFor(value)) }
		l.partitions[q] = diagram.Divide(l.program, q.variable, observe)
	}
	return branch(l.program, l.partitions[q], func(value int) diagram.Test {
		return l.compile(evaluation.Resume(answerFor(value)))
	})
}
