package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// These are weights of a move. A metric keeps the least weight of a way, so the second finds the most pulses.

func pulsesSent(m *move) int  { return m.sends }
func pulsesSaved(m *move) int { return -m.sends }

// These measures leave out the pulses of the opening actions.
var (
	fewestPulses = measure{pulsesSent, func(l *local) int { return l.facts().Sent }}
	mostPulses   = measure{pulsesSaved, func(l *local) int { return -l.facts().Sent }}
)

// openingSends returns the pulses that the opening action of a local state's role sends.
func openingSends(l *local) (sum int) {
	for _, count := range l.role.automaton.Opening {
		sum += count
	}
	return sum
}

// sentByStates returns the pulses sent on the way to each local state, or nil if they depend on the way.
func (s *system) sentByStates() diagram.Costs {
	if s.anyTable(sentVaries) {
		return nil
	}
	return s.costs(func(l *local) int { return openingSends(l) + l.facts().Sent })
}

// sendingMore returns the configurations of a set in which more pulses than a bound have been sent, given sentByStates.
func sendingMore(set *diagram.Set, sent diagram.Costs, bound int) *diagram.Set {
	// Usually not even the greatest senders of all nodes together exceed the bound, which spares a pass.
	most := 0
	for _, costs := range sent {
		if costs != nil {
			most += slices.Max(costs)
		}
	}
	if most <= bound {
		return set.Subtract(set)
	}
	return set.Above(sent, bound)
}

// pulseTotals says how many pulses executions can send, where that depends on the way to a configuration.
type pulseTotals struct {
	// unbounded has configurations of exactly those instances on which a cycle sends pulses.
	unbounded *diagram.Set
	// saved measures the other instances, and is nil if there are none. Its moves weigh [pulsesSaved],
	// so -7 means that at most 7 pulses are sent on the way, besides those of the opening actions.
	saved *metric
}

// pulseTotals takes a nil finder for a space without cycles.
func (space *stateSpace) pulseTotals(finder *cycleFinder) pulseTotals {
	system := space.system
	totals := pulseTotals{unbounded: space.sendingForEver(finder)}
	bounded := *space
	if !totals.unbounded.IsEmpty() {
		bounded.instances = space.instances.Subtract(space.instancesOf(totals.unbounded))
		if bounded.instances.IsEmpty() {
			return totals
		}
		bounded.initial = system.initialOf(bounded.instances)
	}
	totals.saved = bounded.measure(mostPulses, nil)
	totals.saved.guide = system.estimatedSteps(nil).costs
	return totals
}

// sendingForEver works out [pulseTotals.unbounded].
func (space *stateSpace) sendingForEver(finder *cycleFinder) *diagram.Set {
	switch {
	case finder == nil || space.running.IsEmpty():
	case space.system.varies:
		return finder.cyclic(space.running, sendsAny)
	// For one instance it is enough to know of any such cycle. A walk costs next to
	// nothing beside a pass over the diagram, and on a ring of tokens it finds one.
	case finder.walksInto(space.running.First(), sendsAny), finder.exists(sendsAny):
		return space.running
	}
	return space.system.forest.Empty()
}

// shortestExcess returns the fewest moves that send more than some pulses. There must be such moves.
//
// The set after k steps has what exactly so many lead to, each weighed with the most pulses that they can send.
func (space *stateSpace) shortestExcess(pulses int) []*move {
	steps := space.system.steps(forward, pulsesSaved)
	var frontiers []*diagram.Set
	for frontier := space.initial; !frontier.IsEmpty(); frontier = frontier.Image(steps, nil) {
		frontiers = append(frontiers, frontier)
		if vector, saved := frontier.Lightest(nil); -saved > pulses {
			return space.system.backThrough(frontiers, vector, pulsesSaved)
		}
	}
	diagram.Abort(errNoWayBack)
	return nil
}

// excessOnShortestWays returns the configurations to which a shortest way sends more than a bound, if every
// step consumes a pulse. The pulses sent are then the steps taken, plus the count of each link.
func (space *stateSpace) excessOnShortestWays(steps *metric, bound int) *diagram.Set {
	costs := make(diagram.Costs, len(space.system.processAt))
	copy(costs, steps.costs)
	for variable, values := range steps.measured.Values() {
		if space.system.processAt[variable] != nil {
			continue
		}
		for count := range slices.Max(values) + 1 {
			costs[variable] = append(costs[variable], count)
		}
	}
	return space.running.Intersect(steps.measured.Above(costs, bound))
}
