package results

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// A Warning is a reason to think that a result says less than it seems to.
type Warning struct {
	Kind    WarningKind `json:"kind"`
	Message string      `json:"message"`
}

func (w Warning) String() string { return fmt.Sprintf("warning (%s): %s", w.Kind, w.Message) }

// WarningKind says what a warning is about.
type WarningKind string

// The kinds of warning.
const (
	// WarningVacuous: a property of final configurations passed, and there was none.
	WarningVacuous WarningKind = "vacuous"
	// WarningUnused: a function that looks like a property is never used.
	WarningUnused WarningKind = "unused"
	// WarningXor: a ^, which is exclusive or, looks like a power.
	WarningXor WarningKind = "xor"
	// WarningMisleading: a line does not do what it seems to, such as a condition that is always false.
	WarningMisleading WarningKind = "misleading"
	// WarningComparison: a line compared only values that can never be equal.
	WarningComparison WarningKind = "comparison"
	// WarningEmpty: a size within a sweep's bounds has no instance.
	WarningEmpty WarningKind = "empty"
	// WarningAssumption: an instance is outside the algorithm's assumptions.
	WarningAssumption WarningKind = "assumption"
	// WarningGraph: the graph may not have been read as it was meant.
	WarningGraph WarningKind = "graph"
	// WarningOutdated: a merged shard is from an earlier release, which could answer it wrongly.
	WarningOutdated WarningKind = "outdated"
)

// WarningsOf returns the warnings of any result.
func WarningsOf(result Result) []Warning {
	switch result := result.(type) {
	case *Check:
		return result.Warnings
	case *Sweep:
		return result.Warnings
	case *Hunt:
		return result.Warnings
	case *Suite:
		return result.Warnings
	case *Anonymous:
		return result.Warnings
	case *Solitude:
		return result.Warnings
	case *Replay:
		return result.Warnings
	}
	return nil
}

// Conclude works out the vacuous warnings and the verdict from the other fields.
// If strict is set, a pass with any warning is inconclusive. It may be called again.
func (c *Check) Conclude(strict bool) {
	c.Warnings = withDerived(c.Warnings, vacuousWarnings(c.Properties))
	c.Strict = strict
	c.Verdict = strictVerdict(c.Properties, strict, c.Warnings)
}

// Conclude is like [Check.Conclude], and also warns of empty sizes.
func (s *Sweep) Conclude(strict bool) {
	s.Warnings = withDerived(s.Warnings, append(vacuousWarnings(s.Properties), s.emptyWarnings()...))
	s.Strict = strict
	s.Verdict = strictVerdict(s.Properties, strict, s.Warnings)
}

func strictVerdict(properties []Property, strict bool, warnings []Warning) Verdict {
	verdict := VerdictOf(properties)
	if verdict == Holds && strict && len(warnings) > 0 {
		return Inconclusive
	}
	return verdict
}

// withDerived replaces the warnings that follow from a result's other fields.
// It never returns nil, so that JSON has a list.
func withDerived(old, derived []Warning) []Warning {
	warnings := append([]Warning{}, derived...)
	for _, warning := range old {
		if warning.Kind != WarningVacuous && warning.Kind != WarningEmpty {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

func vacuousProperties(properties []Property) []Property {
	isNoVacuousPass := func(p Property) bool { return !p.Vacuous || p.Status != StatusHolds }
	return slices.DeleteFunc(slices.Clone(properties), isNoVacuousPass)
}

// vacuousWarnings has one warning for all properties that are first vacuous on the same instance.
func vacuousWarnings(properties []Property) (warnings []Warning) {
	for left := vacuousProperties(properties); len(left) > 0; {
		instance := left[0].VacuousOn
		where := "there is none"
		if instance != nil {
			where = "some instances have none; the smallest is " + timeline.Instance(*instance)
		}
		var names []string
		left = slices.DeleteFunc(left, func(p Property) bool {
			same := reflect.DeepEqual(p.VacuousOn, instance)
			if same {
				names = append(names, p.Name)
			}
			return same
		})
		message := fmt.Sprintf("%s %s of final configurations, and %s. To see why no execution ends, check quiescence.",
			words.List(names), words.Agree(len(names), "speaks", "speak"), where)
		warnings = append(warnings, Warning{WarningVacuous, message})
	}
	return warnings
}

// emptyWarnings has one warning for each reason why some sizes have no instance.
func (s *Sweep) emptyWarnings() (warnings []Warning) {
	// A shard, or a sweep that a limit ended, cannot tell whether the assumption leaves a size empty.
	sawAll := s.Shard == nil && (s.Stop == "" || s.Stop == StopViolation)
	ids := s.Scope.MaxID - s.Scope.MinID + 1
	var tooLarge, noGraph, assumedAway []int
	for _, size := range s.Sizes {
		switch {
		case size.Instances > 0:
		case slices.Contains(s.Scope.NoGraphs, size.Nodes):
			noGraph = append(noGraph, size.Nodes)
		case !s.Scope.Duplicates && size.Nodes > ids:
			tooLarge = append(tooLarge, size.Nodes)
		case sawAll:
			assumedAway = append(assumedAway, size.Nodes)
		}
	}
	warn := func(sizes []int, cause string) {
		if len(sizes) > 0 {
			warnings = append(warnings, Warning{WarningEmpty, "no instance has " + nodeCounts(sizes) + ": " + cause})
		}
	}
	warn(noGraph, "there is no such graph in the family; change --nodes")
	warn(assumedAway, "the assumption leaves out every one")
	warn(tooLarge, fmt.Sprintf("there %s only %s; raise --max-id, or lower --nodes",
		words.Agree(ids, "is", "are"), words.Count(ids, "distinct ID")))
	for _, variant := range s.Variants {
		var empty []int
		for _, size := range variant.Sizes {
			isCovered := func(all Size) bool { return all.Nodes == size.Nodes && all.Instances > 0 }
			if sawAll && size.Instances == 0 && slices.ContainsFunc(s.Sizes, isCovered) {
				empty = append(empty, size.Nodes)
			}
		}
		warn(empty, "with "+s.Scope.assignments(variant.Values)+", the assumption leaves out every one")
	}
	return warnings
}

// nodeCounts spells ascending sizes, such as "1 to 3 and 5 nodes".
func nodeCounts(sizes []int) string {
	return spans(sizes) + words.Agree(sizes[len(sizes)-1], " node", " nodes")
}

// spans spells ascending numbers, joining those that follow each other.
func spans(numbers []int) string {
	var runs []string
	first := numbers[0]
	for i, n := range numbers {
		if i > 0 && numbers[i-1] != n-1 {
			first = n
		}
		if i+1 == len(numbers) || numbers[i+1] != n+1 {
			runs = append(runs, words.Span(fmt.Sprint(first), fmt.Sprint(n)))
		}
	}
	return words.List(runs)
}
