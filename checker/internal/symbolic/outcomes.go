package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/model"
)

// outcome is the output as a UniqueOutcome compares it.
func (l *local) outcome() model.Value { return claims.Canonical(l.status().Output) }

// withSeveralOutcomes returns the instances on which some node has different outputs in two of some endings.
func (space *stateSpace) withSeveralOutcomes(endings *diagram.Set) *diagram.Set {
	system := space.system
	values := endings.Values()
	several := system.forest.Empty()
	for _, p := range system.processes {
		outputs := p.outcomesOf(values[p.variable])
		if len(outputs) < 2 {
			continue
		}
		withEarlierOutput := system.forest.Empty()
		for _, output := range outputs {
			hasOutput := func(other *process, l *local, _ []int) bool { return other != p || l.outcome() == output }
			withOutput := space.instancesOf(system.whereEveryNode(endings, hasOutput))
			several = several.Union(withEarlierOutput.Intersect(withOutput))
			if several.Equal(space.instances) {
				return several
			}
			withEarlierOutput = withEarlierOutput.Union(withOutput)
		}
	}
	return several
}

// outcomesOf returns the distinct outputs of some local states.
func (p *process) outcomesOf(values []int) (outputs []model.Value) {
	for _, value := range values {
		outputs = append(outputs, p.locals[value].outcome())
	}
	slices.Sort(outputs)
	return slices.Compact(outputs)
}

// withOtherOutputs returns the configurations of a set whose outputs differ from a vector's.
func (s *system) withOtherOutputs(set *diagram.Set, vector []int) *diagram.Set {
	return s.whereNotEveryNode(set, func(p *process, l *local, _ []int) bool {
		return l.outcome() == p.localIn(vector).outcome()
	})
}

// lastBranch returns a way to one of some goals that follows another way for as long as it can.
func (space *stateSpace) lastBranch(way []*move, goals *diagram.Set) []*move {
	system := space.system
	leadsToGoal := goals.Saturate(system.steps(backward, nil), space.running)
	fork := system.opening()
	common := 0
	for common < len(way) && leadsToGoal.Contains(way[common].after(fork)) {
		fork = way[common].after(fork)
		common++
	}
	fromFork := &metric{system: system, start: fork, isWeighted: true, weigh: oneStep}
	fromFork.measured = system.forest.Singleton(fork).Saturate(system.steps(forward, oneStep), leadsToGoal)
	end, _ := fromFork.nearest(goals)
	return slices.Concat(way[:common], fromFork.pathTo(end))
}
