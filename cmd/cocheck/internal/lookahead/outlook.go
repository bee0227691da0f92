package lookahead

import (
	"context"

	"github.com/cocheck/cocheck/results"
)

// An Answer says whether a violation is reachable. The zero value says that it is not known.
type Answer int

// The answers. Safe is given only after a complete search.
const (
	Unknown Answer = iota
	Reachable
	Safe
)

// An Outlook is what a search found ahead of a position.
type Outlook struct {
	Answer Answer
	// Way is a shortest way to a violation of Property, or a lasso. It has no
	// steps if the position itself is the violation.
	Way      results.Schedule
	Property string
	// OtherWay is set if the violation is that two executions, Way and this one, end with different outputs.
	OtherWay *results.Schedule
	// Reason says why the answer is unknown.
	Reason string
}

// Outlook searches for a violation from a position on. It does not judge the
// configurations that came before.
func (p *Problem) Outlook(ctx context.Context, at Position) Outlook {
	result, err := p.checkFrom(ctx, at, p.Properties)
	if err != nil {
		return Outlook{Reason: err.Error()}
	}
	if nearest := nearestViolation(result); nearest != nil {
		found := Outlook{Answer: Reachable, Way: nearest.Schedule(), Property: nearest.Property}
		if other := nearest.OtherTrace(); other != nil {
			found.OtherWay = new(other.Schedule())
		}
		return found
	}
	if result.Verdict != results.Holds {
		return Outlook{Reason: WhyUndecided(result)}
	}
	for _, property := range p.Properties {
		if !canContinue(property) {
			return Outlook{Reason: property.Name + " cannot be judged from the middle of an execution"}
		}
	}
	return Outlook{Answer: Safe}
}

// nearestViolation returns the shortest of a result's counterexamples, or nil.
func nearestViolation(result *results.Check) (nearest *results.Trace) {
	for _, property := range result.Properties {
		if trace := property.Trace; trace != nil && (nearest == nil || len(trace.Steps) < len(nearest.Steps)) {
			nearest = trace
		}
	}
	return nearest
}

// WhyUndecided says what kept a search from deciding every property.
func WhyUndecided(result *results.Check) string {
	switch {
	case result.Infinite:
		return "there are infinitely many states"
	case result.Stop == results.StopMemory:
		return "the search used up its share of --memory"
	case result.Stop == results.StopMaxStates:
		return "the search reached --max-states"
	case result.Stop == results.StopTimeout:
		return "the search ran out of time: raise --timeout"
	}
	for _, property := range result.Properties {
		if property.Reason != "" {
			return property.Reason
		}
	}
	return "the search was not complete"
}
