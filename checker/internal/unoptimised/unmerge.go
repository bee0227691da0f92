package unoptimised

import (
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// maxUnrolledRounds is how often a loop is repeated to see whether the unmerged states repeat too.
// They mostly do after one round or two, and giving up only leaves a schedule as it was written.
const maxUnrolledRounds = 16

// unmerge spells a lasso out for the unmerged algorithm, with as few failed polls
// as each step needs. The loop is unrolled until the unmerged states repeat too.
func unmerge(algorithm *model.Algorithm, net *model.Network, lasso results.Schedule) (_ results.Schedule, ok bool) {
	merged := model.Initial(algorithm, net)
	unmerged := Start(algorithm.Unmerged(), net)
	imitateAll := func(steps []model.Step) bool {
		for _, step := range steps {
			if !unmerged.imitate(merged, step) {
				return false
			}
		}
		return true
	}
	if lasso.Loop == nil || !imitateAll(lasso.Steps[:*lasso.Loop]) {
		return lasso, false
	}
	// For each round so far, these have the configuration at its start and the steps before that.
	var starts []*model.Configuration
	var stemLengths []int
	for range maxUnrolledRounds {
		starts = append(starts, unmerged.Now.Clone())
		stemLengths = append(stemLengths, len(unmerged.Trace.Steps))
		if !imitateAll(lasso.Steps[*lasso.Loop:]) {
			break
		}
		repeated := slices.IndexFunc(starts, unmerged.Now.Covers)
		if repeated >= 0 && stemLengths[repeated] < len(unmerged.Trace.Steps) {
			steps := unmerged.Trace.Schedule().Steps
			return results.Schedule{Steps: steps, Loop: &stemLengths[repeated], Unmerged: true}, true
		}
	}
	return lasso, false
}

// imitate takes a step in a merged configuration, and in this unmerged run the steps that it stands for:
// idle ones, and then one with the same effect. It reports whether that was possible.
func (r *Run) imitate(merged *model.Configuration, step model.Step) bool {
	before := merged.Clone()
	wanted, err := merged.Apply(step)
	if err != nil {
		return false
	}
	degree := len(wanted.Sent)
	target := wanted.Next
	if state, ok := target.(model.Merged); ok {
		target = state.Unmerged()
	}
	isTarget := func(state model.State) bool { return state == target }
	if isIdle(before.Nodes[step.Node].State, step.Port, wanted) {
		return r.idleUntil(step.Node, isTarget)
	}
	hasWantedEffect := func(move model.Move) bool {
		_, leadsToTarget := idlePath(move.Next, degree, anyState, isTarget)
		return leadsToTarget && slices.Equal(move.Sent, wanted.Sent)
	}
	choiceIn := func(state model.State) int {
		return slices.IndexFunc(model.MovesOf(state, degree, step.Port), hasWantedEffect)
	}
	if !r.idleUntil(step.Node, func(state model.State) bool { return choiceIn(state) >= 0 }) {
		return false
	}
	step.Choice = choiceIn(r.Now.Nodes[step.Node].State)
	return r.Take(step) == nil
}

func anyState(model.State) bool { return true }

// idleUntil takes the fewest idle steps that bring a node to some goal, and reports whether there are such steps.
func (r *Run) idleUntil(v int, goal func(model.State) bool) bool {
	node := r.Now.Nodes[v]
	choices, found := idlePath(node.State, len(node.Inbox), anyState, goal)
	for _, choice := range choices {
		if r.Take(model.Step{Node: v, Port: model.NoPort, Choice: choice}) != nil {
			return false
		}
	}
	return found
}
