package script

import (
	"cmp"
	"errors"
	"slices"
	"sync/atomic"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

// An automaton is what all nodes of one degree share. There is one for each degree, apart from the
// copies in trial.go, so that states can be compared by its address.
type automaton struct {
	script *script
	degree int
	// counters are the totals that the node's code reads, and that are therefore part of its state.
	counters []primitive
	// recent is the cache of [groupOf].
	recent [recentGroups]atomic.Pointer[recentGroup]
	trying
}

// A point is a node at one wait, poll or choice, or at its end. Several points
// may make up one local state: see polling.go.
type point struct {
	automaton *automaton
	at        action
	status    model.Status
	position  model.Position
	// totals has the packed value of each of the automaton's counters.
	totals string
	// locals has the packed value of each watched variable.
	locals string
	// snapshot is the paused machine. It is empty at the end.
	snapshot string
}

// A transition is a run from one point to the next, with the pulses that it sends
// on each port and the operations that it takes.
type transition struct {
	to   point
	sent []int
	work int
}

// start runs a node from the beginning of its function to its first point.
func (a *automaton) start(node *vm.Function, known model.Knowledge) transition {
	reaction := &reaction{automaton: a, totals: make([]int, len(a.counters)), sent: make([]int, a.degree)}
	machine := a.script.program.NewMachine(reaction)
	machine.Record = true
	if watched := a.script.watched; len(watched) > 0 {
		machine.SetWatched(make([]string, len(watched)))
	}
	var kwargs []starlark.Tuple
	for _, param := range node.Parameters() {
		value, err := knowledge(param, known)
		if err != nil {
			return reaction.finish(machine, nil, vm.Errorf(param.Pos, "%v", err))
		}
		if value != nil {
			kwargs = append(kwargs, starlark.Tuple{starlark.String(param.Name), value})
		}
	}
	result, err := machine.Call(node, nil, kwargs)
	return reaction.finish(machine, result, err)
}

var knowledgeNames = []string{"id", "input", "n", "degree", "leader", "diameter", "edges", adviceName}

// knowledge returns the argument for a parameter of node, or nil for its default.
func knowledge(param vm.Parameter, known model.Knowledge) (starlark.Value, error) {
	switch {
	case param.Name == "id":
		return starlark.MakeInt(known.ID), nil
	case param.Name == "n":
		return starlark.MakeInt(known.N), nil
	case param.Name == "degree":
		return starlark.MakeInt(known.Degree), nil
	case param.Name == "input" && (known.Input != "" || !param.Optional):
		return valueOf(known.Input)
	case param.Name == "leader" && (known.Leader || !param.Optional):
		return starlark.Bool(known.Leader), nil
	case param.Optional:
		// With a default, diameter, edges and advice are a script's own parameters.
	case param.Name == "diameter":
		return starlark.MakeInt(known.Diameter), nil
	case param.Name == "edges":
		return edgesValue(known.Edges.List()), nil
	case param.Name == adviceName:
		return adviceValue(known.Advice)
	}
	return nil, nil
}

// finish returns the transition of a run that has just paused, returned a result or failed.
func (r *reaction) finish(machine *vm.Machine, result starlark.Value, err error) transition {
	next := point{automaton: r.automaton, totals: packTotals(r.totals)}
	switch {
	case err != nil:
	case machine.Paused():
		next.at = r.at
		next.position = r.automaton.script.lineOf(machine.Position())
		next.snapshot, err = machine.Snapshot()
	case result != starlark.None:
		if outputErr := r.output(result); outputErr != nil {
			err = vm.Errorf(machine.Position(), "%v", outputErr)
		}
	}
	locals, watchErr := machine.Watched()
	err = cmp.Or(err, watchErr)
	next.locals = packStrings(locals)
	next.status = r.status
	next.status.Terminated = err == nil && next.at == stopped
	if err != nil {
		next = next.failed(err)
	}
	return transition{to: next, sent: r.sent, work: machine.Work() + len(next.snapshot) + len(next.locals)}
}

// failed returns the point at which a node stands after a run-time error at p.
func (p point) failed(err error) point {
	p.at = stopped
	p.snapshot = ""
	p.status.Failure = p.automaton.script.explain(err).Error()
	if mistake, ok := errors.AsType[*vm.Error](err); ok {
		p.position = p.automaton.script.lineOf(mistake.Pos)
	}
	return p
}

// restore returns a machine that is paused at the point, and the reaction that collects the effects of its next run.
func (p point) restore() (*vm.Machine, *reaction) {
	reaction := &reaction{
		automaton: p.automaton, status: p.status, totals: unpackTotals(p.totals), sent: make([]int, p.automaton.degree),
	}
	machine := p.automaton.script.program.Restore(p.snapshot, reaction)
	machine.SetWatched(unpackStrings(p.locals))
	p.automaton.observe(machine, true)
	return machine, reaction
}

// consume returns the run that follows a pulse on the port, if the point listens there.
// Record says whether the lines that it runs count as reached.
func (p point) consume(port int, record bool) (run transition, listens bool) {
	if p.at != waits && p.at != polls || port < 0 || port >= p.automaton.degree {
		return transition{}, false
	}
	machine, reaction := p.restore()
	if !listensOn(machine, port) {
		return transition{}, false
	}
	var answer starlark.Value = starlark.MakeInt(port)
	if p.at == polls {
		answer = starlark.True
	}
	p.automaton.observe(machine, record)
	reaction.count(countsReceived, port, 1)
	result, err := machine.Resume(answer)
	return reaction.finish(machine, result, err), true
}

// listensOn reports whether the wait or poll at which a machine has paused names a port, or names none and so all.
func listensOn(machine *vm.Machine, port int) bool {
	named := machine.Operand().(starlark.Tuple)
	return len(named) == 0 || slices.ContainsFunc(named, func(value starlark.Value) bool {
		number, _ := starlark.AsInt32(value)
		return number == port
	})
}

// withoutPulse returns the runs that consume nothing: that of a failed poll, or one for each value of a choice.
func (p point) withoutPulse() []transition {
	switch p.at {
	case polls:
		machine, reaction := p.restore()
		result, err := machine.Resume(starlark.False)
		return []transition{reaction.finish(machine, result, err)}
	case chooses:
		return p.choices()
	default:
		return nil
	}
}

// choices returns a run for each value of the choice at p.
func (p point) choices() []transition {
	var runs []transition
	work := 0
	for {
		machine, reaction := p.restore()
		values := machine.Operand().(starlark.Indexable)
		count := values.Len()
		result, err := machine.Resume(values.Index(len(runs)))
		run := reaction.finish(machine, result, err)
		runs = append(runs, run)
		if len(runs) == count {
			return runs
		}
		work += run.work
		if work > maxClosureWork {
			tooLong := p.errorf("choose: trying the values takes more than the limit of %d operations; "+
				"choose among fewer", maxClosureWork)
			return append(runs, transition{to: p.failed(tooLong)})
		}
	}
}
