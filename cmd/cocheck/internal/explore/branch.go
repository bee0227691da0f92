package explore

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A branch is one execution as the user played it. An edit of the script may make
// some of its steps impossible. They are kept, so that undoing the edit brings them back.
type branch struct {
	results.Schedule
	// property is the one that it was loaded as a counterexample to, if any.
	property string
}

// branches are all that the user has played, and the place in them.
type branches struct {
	all     []branch
	current int
	// time counts the steps taken in the current branch. Those after it can be redone.
	time int
}

const mostBranches = 24

func newBranches() branches { return branches{all: []branch{{}}} }

func sharedSteps(a, b results.Schedule) (count int) {
	for a.Unmerged == b.Unmerged && count < min(len(a.Steps), len(b.Steps)) && a.Steps[count] == b.Steps[count] {
		count++
	}
	return count
}

// visit goes to the end of an execution. It uses a branch that already begins with those
// steps, or else extends one that leads up to them, or else adds a new branch.
func (b *branches) visit(wanted branch) {
	b.time = len(wanted.Steps)
	// A loop or a property would be lost on a branch that only has the same steps.
	onlySteps := wanted.Loop == nil && wanted.property == ""
	has := func(known branch) bool {
		return onlySteps && sharedSteps(known.Schedule, wanted.Schedule) == len(wanted.Steps)
	}
	leadsTo := func(known branch) bool { return sharedSteps(known.Schedule, wanted.Schedule) == len(known.Steps) }
	if has(b.all[b.current]) {
		return
	}
	if i := slices.IndexFunc(b.all, has); i >= 0 {
		b.current = i
		return
	}
	if i := slices.IndexFunc(b.all, leadsTo); i >= 0 {
		b.all[i] = wanted
		b.current = i
		return
	}
	if len(b.all) == mostBranches {
		b.all = slices.Delete(b.all, 0, 1)
	}
	b.current = len(b.all)
	b.all = append(b.all, wanted)
}

// cut shortens the current branch to some steps, and drops it if another has them all.
func (b *branches) cut(path results.Schedule) {
	b.all = slices.Delete(b.all, b.current, b.current+1)
	b.current = 0
	if len(b.all) == 0 {
		*b = newBranches()
	}
	b.visit(branch{Schedule: path})
}

// An execution is as much of a branch as the present subject allows.
type execution struct {
	trace    *results.Trace
	schedule results.Schedule
	// blocked says why the rest of the branch is not possible.
	blocked string
	// violation is the execution up to its first violation, or nil.
	violation *results.Trace
	// irrevocable says that the violation stays one however the execution goes on.
	irrevocable bool
	// turn is nil until the search for it has ended.
	turn *lookahead.Turn
}

// anything is a property that always holds. A replay that watches only this goes on past a violation.
var anything = model.Property{
	Name:   "anything",
	Always: func(*model.Configuration) (*model.Violation, error) { return nil, nil },
}

// follow replays a branch.
func (s *subject) follow(b branch) (*execution, error) {
	whole, err := s.replay(b.Schedule, []model.Property{anything})
	if err != nil {
		return nil, err
	}
	e := &execution{trace: whole.Trace, schedule: whole.Trace.Schedule()}
	if whole.Outcome == results.OutcomeBlocked {
		e.blocked = fmt.Sprintf("Step %d is no longer possible, so the execution ends before it: %s.",
			len(e.trace.Steps)+1, whole.Reason)
	}
	first, err := s.replay(e.schedule, s.Properties)
	if err != nil || first.Outcome != results.OutcomeViolated {
		return e, err
	}
	e.violation = first.Trace
	e.irrevocable = s.Irrevocable(first.Trace)
	// The trace that is shown names a violation only if that comes at its very end. If the
	// branch was loaded as a counterexample to some property, that property is preferred.
	last := first
	isAsked := func(property model.Property) bool { return property.Name == b.property }
	if i := slices.IndexFunc(s.Properties, isAsked); i >= 0 {
		asked, err := s.replay(e.schedule, s.Properties[i:i+1])
		if err == nil && asked.Outcome == results.OutcomeViolated {
			last = asked
		}
	}
	if len(last.Trace.Steps) == len(e.trace.Steps) {
		e.trace = last.Trace
	}
	return e, nil
}

// violatedBy reports whether so many steps already make a counterexample, whatever follows.
func (e *execution) violatedBy(time int) bool {
	return e.irrevocable && len(e.violation.Steps) <= time
}
