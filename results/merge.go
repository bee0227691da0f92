package results

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/comparisonwarning"
	"github.com/cocheck/cocheck/model"
)

// A Part is the result of one shard, with a name for messages, such as its file.
type Part struct {
	Name  string
	Sweep *Sweep
}

// Merge returns the result that the sweep would have had unsplit, with the sum
// of the shards' times. It needs each shard of one sweep exactly once. The result
// is strict if any shard is. What rests on a shard that [Sweep.IsOutdated] is unknown.
func Merge(parts []Part) (*Sweep, error) { return MergeFor(parts, nil) }

// MergeFor is like [Merge], for a caller who has the properties that the shards checked.
// With them it may be able to trust more shards of an earlier release.
func MergeFor(parts []Part, properties []model.Property) (*Sweep, error) {
	shards, err := completeSet(parts)
	if err != nil {
		return nil, err
	}
	merged := &Sweep{Header: NewHeader(KindSweep), Algorithm: shards[0].Algorithm, Scope: shards[0].Scope}
	merged.GraphFile = shards[0].GraphFile
	var sum Accumulator
	for _, shard := range shards {
		sum.Add(shard)
		sum.AddCoverage(shard.Unreached, shard.Comparisons)
		merged.Seconds += shard.Seconds
		if shard.Stop != StopViolation {
			merged.Stop = cmp.Or(merged.Stop, shard.Stop)
		}
		// The shortest list is that of the claims, as others may add no-error.
		if merged.Properties == nil || len(shard.Properties) < len(merged.Properties) {
			merged.Properties = slices.Clone(shard.Properties)
		}
	}
	sum.Fill(merged)
	if merged.Stop == "" {
		merged.Warnings = comparisonWarnings(sum.Comparisons)
	}
	merged.Warnings = slices.Concat(codeWarnings(shards), unsettledWarnings(shards), merged.Warnings)
	merged.withdrawDoubtful(shards, properties)
	if merged.Instances == 0 && merged.Stop == "" && !merged.hasWithdrawnPasses() {
		return nil, errors.New("the sweep is empty: no shard has an instance that the assumption lets in")
	}
	merged.Conclude(slices.ContainsFunc(shards, func(shard *Sweep) bool { return shard.Strict }))
	return merged, nil
}

// codeWarnings returns the warnings about the algorithm's code and assumptions. They are
// the same in every shard that has any, unless an earlier release did not look for some.
func codeWarnings(shards []*Sweep) (most []Warning) {
	dependsOnInstances := func(w Warning) bool {
		return w.Kind == WarningVacuous || w.Kind == WarningEmpty || w.Kind == WarningComparison
	}
	for _, shard := range shards {
		own := slices.DeleteFunc(slices.Clone(shard.Warnings), dependsOnInstances)
		if len(own) > len(most) {
			most = own
		}
	}
	return most
}

// unsettledWarnings returns a shard's warning that it could not find out what the algorithm
// compares. Such a shard has no comparisons from which the merge could work out its own.
func unsettledWarnings(shards []*Sweep) []Warning {
	for _, shard := range shards {
		i := slices.IndexFunc(shard.Warnings, func(w Warning) bool { return w.Kind == WarningComparison })
		if i >= 0 && len(shard.Comparisons) == 0 {
			return []Warning{shard.Warnings[i]}
		}
	}
	return nil
}

func comparisonWarnings(compared []model.Comparison) (warnings []Warning) {
	for _, message := range comparisonwarning.Messages(compared) {
		warnings = append(warnings, Warning{WarningComparison, message})
	}
	return warnings
}

// completeSet returns the shards in order.
func completeSet(parts []Part) ([]*Sweep, error) {
	if len(parts) == 0 {
		return nil, errors.New("there is nothing to merge: name the result file of every shard")
	}
	byIndex := map[int]Part{}
	for _, part := range parts {
		if err := validatePart(part, parts[0]); err != nil {
			return nil, err
		}
		shard := part.Sweep.Shard
		if twin, repeated := byIndex[shard.Index]; repeated {
			return nil, fmt.Errorf("shard %d/%d is repeated, in %s and %s: give each shard once",
				shard.Index, shard.Count, twin.Name, part.Name)
		}
		byIndex[shard.Index] = part
	}
	const mostNamed = 20
	var shards []*Sweep
	var missing []string
	count := parts[0].Sweep.Shard.Count
	for index := 1; index <= count && len(missing) < mostNamed; index++ {
		if part, present := byIndex[index]; present {
			shards = append(shards, part.Sweep)
		} else {
			missing = append(missing, fmt.Sprintf("shard %d/%d", index, count))
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("%d of %d shards missing (%s): run them, and give every shard's file",
			count-len(parts), count, strings.Join(missing, ", "))
	}
	return shards, nil
}

// validatePart checks that a part is a shard of the same sweep as the first part.
func validatePart(part, first Part) error {
	shard := part.Sweep.Shard
	if shard == nil {
		return fmt.Errorf("%s is the result of a whole sweep, not of a shard: merge those of --shard I/N", part.Name)
	}
	label := fmt.Sprintf("shard %d/%d (%s)", shard.Index, shard.Count, part.Name)
	if err := part.Sweep.revision().Validate(); err != nil {
		return fmt.Errorf("%s: %w", label, err)
	}
	if shard.Index < 1 || shard.Index > shard.Count || len(part.Sweep.Sizes) == 0 {
		return fmt.Errorf("%s is damaged: run that shard again", label)
	}
	if what := difference(first.Sweep, part.Sweep); what != "" {
		return fmt.Errorf("%s is from a different sweep than %s: they differ in %s", label, first.Name, what)
	}
	return nil
}

// difference names one respect in which two shards are not of the same sweep. It returns "" if there is none.
func difference(a, b *Sweep) string {
	claimed := func(s *Sweep) (names []string) {
		for _, property := range s.Properties {
			// No-error is always checked, but not always listed.
			if property.Name != "no-error" {
				names = append(names, property.Name)
			}
		}
		return names
	}
	switch {
	case a.Shard.Count != b.Shard.Count:
		return "the number of shards"
	case a.ByParts != b.ByParts:
		return "how the instances were dealt out; " +
			"run all of them with one --method, which is bfs for those of version 1.0"
	case !a.Algorithm.SameCode(b.Algorithm):
		return "the algorithm or its parameters"
	case !reflect.DeepEqual(a.Scope, b.Scope):
		return "their bounds or options"
	case !slices.Equal(claimed(a), claimed(b)):
		return "their properties"
	case a.JoinsNumberings != b.JoinsNumberings:
		return "how the port numberings were dealt out; give --no-symmetry to all of them or to none, and " +
			"run those that version 1.1 began again, with a new store if they have one"
	}
	return ""
}
