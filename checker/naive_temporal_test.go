package checker

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// This file has the naive twin's answers about whole executions.

func (n *naive) rejected(predicate model.Predicate) []bool {
	marks := make([]bool, len(n.configs))
	for i, c := range n.configs {
		marks[i] = !c.Failed() && rejects(predicate, c)
	}
	return marks
}

// unmet returns the fewest steps to each configuration on a way on which Eventually is false throughout, or -1.
func (n *naive) unmet(p model.Property) []int {
	steps := slices.Repeat([]int{-1}, len(n.configs))
	rejected := n.rejected(p.Eventually)
	if !rejected[0] {
		return steps
	}
	steps[0] = 0
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, e := range n.edges[queue[0]] {
			if rejected[e.to] && steps[e.to] < 0 {
				steps[e.to] = steps[e.from] + 1
				queue = append(queue, e.to)
			}
		}
	}
	return steps
}

// waitingFor returns a property's Eventually or else its Repeatedly, with the fewest steps to each
// configuration in which an execution may end without having met it, or -1.
func (n *naive) waitingFor(p model.Property) (predicate model.Predicate, steps []int) {
	if p.Eventually != nil {
		return p.Eventually, n.unmet(p)
	}
	return p.Repeatedly, n.depth
}

// stepsToEndUnmet returns the length of a shortest execution that ends in a final configuration,
// or goes on to a fair cycle of idle steps, while an Eventually or a Repeatedly stays unmet. It may be -1.
func (n *naive) stepsToEndUnmet(p model.Property) int {
	predicate, stepsTo := n.waitingFor(p)
	if predicate == nil {
		return -1
	}
	rejected := n.rejected(predicate)
	idlesUnmet := n.onFairCycleWithin(rejected, true)
	fewest := -1
	for i, steps := range stepsTo {
		endsUnmet := steps >= 0 && (n.final(i) && rejected[i] || idlesUnmet[i])
		if endsUnmet && (fewest < 0 || steps < fewest) {
			fewest = steps
		}
	}
	return fewest
}

// beginsToIdleUnmet reports whether an Eventually or a Repeatedly is still unmet where some idle ending begins.
func (n *naive) beginsToIdleUnmet(p model.Property) bool {
	predicate, stepsTo := n.waitingFor(p)
	for i, c := range n.configs {
		if n.ends[i] && stepsTo[i] >= 0 && rejects(predicate, c) {
			return true
		}
	}
	return false
}

// loopsAgainst names the tense of a property that a fair cycle violates, if any.
func (n *naive) loopsAgainst(p model.Property) string {
	switch {
	case p.Eventually != nil:
		var region []bool
		for _, steps := range n.unmet(p) {
			region = append(region, steps >= 0)
		}
		if slices.Contains(n.onFairCycleWithin(region, false), true) {
			return "eventually"
		}
	case p.Repeatedly != nil && slices.Contains(n.onFairCycleWithin(n.rejected(p.Repeatedly), false), true):
		return "repeatedly"
	case p.Stably != nil:
		for i, onCycle := range n.onFairCycle(false) {
			if onCycle && rejects(p.Stably, n.configs[i]) {
				return "stably"
			}
		}
	}
	return ""
}

// secondOutcome returns the first ending whose outputs differ from an earlier one's, or -1.
func (n *naive) secondOutcome(idleToo bool) int {
	var first *model.Configuration
	for i, c := range n.configs {
		switch {
		case !n.final(i) && (!idleToo || !n.ends[i]):
		case first == nil:
			first = c
		case !slices.EqualFunc(first.Nodes, c.Nodes, func(a, b model.Node) bool { return a.Output == b.Output }):
			return i
		}
	}
	return -1
}
