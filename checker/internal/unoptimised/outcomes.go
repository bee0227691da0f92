package unoptimised

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// compareWith replays a second execution, and makes the replay a counterexample
// to a watched UniqueOutcome if both have ended with different outputs.
func (r *Run) compareWith(second *Run, steps []model.Step, set *claims.Set, watched []int, replay *results.Replay) {
	at := slices.IndexFunc(watched, func(index int) bool { return set.Properties[index].UniqueOutcome })
	if at < 0 {
		return
	}
	for _, step := range steps {
		if err := second.Take(step); err != nil {
			replay.Outcome = results.OutcomeBlocked
			replay.Reason = "in the second execution, " + err.Error()
			replay.Trace = second.Trace
			return
		}
	}
	var differing []int
	for v, node := range r.Now.Nodes {
		if claims.Canonical(node.Output) != claims.Canonical(second.Now.Nodes[v].Output) {
			differing = append(differing, v)
		}
	}
	switch {
	case !hasEnded(r.Now) || !hasEnded(second.Now):
		replay.Reason = "one of the two executions has not ended"
	case differing == nil:
		replay.Reason = "both executions end with the same outputs"
	default:
		v := differing[0]
		replay.Outcome = results.OutcomeViolated
		r.Trace.Property = set.Properties[watched[at]].Name
		r.Trace.Other = &results.OtherExecution{Steps: second.Trace.Steps, Final: second.Now.Final()}
		r.Trace.Violation = &model.Violation{Nodes: differing, Message: fmt.Sprintf(
			"node %d ends with %s in the first execution, and with %s in the second; they part at step %d",
			v, outputOf(r.Now.Nodes[v]), outputOf(second.Now.Nodes[v]), r.Trace.SharedSteps()+1)}
	}
}

func hasEnded(c *model.Configuration) bool { return c.Final() || endsIdly(c) }

func outputOf(node model.Node) string {
	if node.Output == model.Undecided {
		return "no output"
	}
	return "the output " + string(node.Output)
}

// Align reorders a schedule and its second execution so that they part as late as they can. A node's
// next step may be brought forward whenever it is possible, since no other node can take its pulse.
// Each node keeps the order of its own steps, so both executions end as they did.
func Align(algorithm *model.Algorithm, net *model.Network, schedule results.Schedule) results.Schedule {
	if schedule.Other == nil {
		return schedule
	}
	now := model.Initial(automatonFor(schedule, algorithm), net)
	first := slices.Clone(schedule.Steps)
	second := slices.Clone(schedule.Other.Steps)
	var common []model.Step
	for {
		i, j, found := takeCommonStep(now, first, second)
		if !found {
			break
		}
		common = append(common, first[i])
		first = without(first, i)
		second = without(second, j)
	}
	schedule.Steps = slices.Concat(common, first)
	schedule.Other = &results.Schedule{Steps: slices.Concat(common, second)}
	return schedule
}

// takeCommonStep looks for a node whose next step is the same in two executions and is
// possible now. It takes that step, and returns its index in each.
func takeCommonStep(now *model.Configuration, first, second []model.Step) (i, j int, found bool) {
	tried := map[int]bool{}
	for i, step := range first {
		if tried[step.Node] {
			continue
		}
		tried[step.Node] = true
		j := slices.IndexFunc(second, func(other model.Step) bool { return other.Node == step.Node })
		if j < 0 || second[j] != step {
			continue
		}
		if _, err := now.Apply(step); err == nil {
			return i, j, true
		}
	}
	return 0, 0, false
}

// without removes a step in place, in time that grows only with its index.
func without(steps []model.Step, index int) []model.Step {
	copy(steps[1:], steps[:index])
	return steps[1:]
}
