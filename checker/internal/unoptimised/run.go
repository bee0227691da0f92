// Package unoptimised runs single executions on the unoptimised model, independently
// of the search, and records them as traces.
package unoptimised

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Run is an execution in progress.
type Run struct {
	Now   *model.Configuration
	Trace *results.Trace
	// Sent counts the pulses sent so far.
	Sent int

	initial *model.Configuration
}

// Start begins an execution at the initial configuration.
func Start(algorithm *model.Algorithm, net *model.Network) *Run {
	run := &Run{Now: model.Initial(algorithm, net)}
	run.Trace = &results.Trace{
		Header:    results.NewHeader(results.KindTrace),
		Algorithm: algorithm.Source,
		Instance:  net.Instance(),
		Steps:     []results.Step{},
	}
	run.initial = run.Now.Clone()
	for v, node := range run.Now.Clone().Nodes {
		run.Trace.Opening = append(run.Trace.Opening, run.record(model.Step{Node: v, Port: model.NoPort}, node.Sent))
	}
	return run
}

// Take takes a step, or says why it is not possible.
func (r *Run) Take(step model.Step) error {
	move, err := r.Now.Apply(step)
	if err == nil {
		r.Trace.Steps = append(r.Trace.Steps, r.record(step, move.Sent))
	}
	return err
}

// record counts the pulses of a step that has just been taken, and returns its entry for the trace.
func (r *Run) record(step model.Step, sent []int) results.Step {
	for _, count := range sent {
		r.Sent += count
	}
	node := r.Now.Nodes[step.Node]
	recorded := results.Step{
		Node: step.Node, Port: results.Port(step.Port), Choice: step.Choice, Sent: sent,
		Output: node.Output, Terminated: node.Terminated, Failure: node.Failure,
		Variables: model.VariablesOf(node.State),
	}
	if node.Oriented {
		recorded.Clockwise = new(node.Clockwise)
	}
	if locator, ok := node.State.(model.Locator); ok && locator.Position().Line > 0 {
		recorded.Position = new(locator.Position())
	}
	return recorded
}

// Violates reports whether the current configuration violates one of the
// watched properties, and if so makes the trace a counterexample to the first.
// Only if mayEnd is set does it pay to find out whether the execution can end here.
func (r *Run) Violates(set *claims.Set, watched []int, mayEnd bool) bool {
	isFinal := mayEnd && r.Now.Final()
	r.Trace.Final = isFinal
	byItself := func(index int) *model.Violation {
		violation := set.Violation(index, r.Now, isFinal, r.Sent)
		if violation == nil && isFinal {
			return r.unmetAtFinal(set.Properties[index])
		}
		return violation
	}
	if r.blame(set, watched, byItself) {
		r.Trace.Final = r.Now.Final()
		return true
	}
	asIdleEnding := func(index int) *model.Violation {
		violation := set.IdleViolation(index, r.Now)
		if violation == nil {
			violation = r.unmetAtIdleEnding(set.Properties[index])
		}
		if violation == nil {
			return nil
		}
		return claims.Prefixed("from here on the nodes may take only idle steps, which ends the execution: ", violation)
	}
	return mayEnd && !isFinal && endsIdly(r.Now) && r.blame(set, watched, asIdleEnding)
}

// blame records in the trace the first of the watched properties that has a violation, and reports whether one has.
func (r *Run) blame(set *claims.Set, watched []int, violationOf func(index int) *model.Violation) bool {
	for _, index := range watched {
		if violation := violationOf(index); violation != nil {
			r.Trace.Property = set.Properties[index].Name
			r.Trace.Violation = violation
			return true
		}
	}
	return false
}

// Everything lists the index of each property in a set.
func Everything(set *claims.Set) []int {
	indexes := make([]int, len(set.Properties))
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}
