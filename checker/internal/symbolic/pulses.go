package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
)

func pulsesSent(m *move) int  { return m.sends }
func pulsesSaved(m *move) int { return -m.sends }
func sendsAny(m *move) bool   { return m.sends > 0 }

func sentVaries(t *table.Table) bool    { return t.SentVaries }
func isSpontaneous(t *table.Table) bool { return t.Spontaneous }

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
	// saved measures the other instances, and is nil if there are none. A metric keeps the least weight, so a
	// move weighs minus the pulses that it sends: -7 means that at most 7 are sent, besides the openings.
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
	totals.saved = bounded.measure(pulsesSaved, nil)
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
	case finder.walksInto(space.running.First(), sendsAny), finder.exists(space.running, sendsAny):
		return space.running
	}
	return space.system.forest.Empty()
}

// shortestExcess returns the fewest moves that send more than some pulses. There must be such moves.
//
// Each layer has the configurations after one more step, with the most pulses that so many steps send.
func (x *stateSpace) shortestExcess(pulses int) []*move {
	s := x.system
	relation := s.relation(s.moves(succeeds), forward, pulsesSaved)
	for layers := []*diagram.Set{x.initial}; ; {
		last := layers[len(layers)-1]
		if last.IsEmpty() {
			diagram.Abort(errNoWayBack)
		}
		if vector, saved := last.Lightest(nil); -saved > pulses {
			return s.backThrough(layers, vector, pulsesSaved)
		}
		layers = append(layers, last.Image(relation, nil))
	}
}

// excessOnShortestWays returns the configurations to which a shortest way sends more
// than a bound, if every step consumes a pulse: each one sent is consumed or in flight.
func (x *stateSpace) excessOnShortestWays(steps *metric, bound int) *diagram.Set {
	costs := make(diagram.Costs, len(x.system.atLevel))
	copy(costs, steps.costs)
	for level, counts := range steps.measured.Values() {
		for count := 0; x.system.atLevel[level] == nil && count <= slices.Max(counts); count++ {
			costs[level] = append(costs[level], count)
		}
	}
	return x.running.Intersect(steps.measured.Above(costs, bound))
}
