package results

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/comparisonwarning"
)

// A Part is the result of one shard, with a name for messages, such as its file.
type Part struct {
	Name  string
	Sweep *Sweep
}

// Merge returns the result that the sweep would have had unsplit, with the sum
// of the shards' times. It needs each shard of one sweep exactly once. The result
// is strict if any shard is.
func Merge(parts []Part) (*Sweep, error) {
	shards, err := completeSet(parts)
	if err != nil {
		return nil, err
	}
	merged := &Sweep{Header: NewHeader(KindSweep), Algorithm: shards[0].Algorithm, Scope: shards[0].Scope}
	var sum Accumulator
	for _, shard := range shards {
		sum.Add(shard)
		sum.AddCoverage(shard.Unreached, shard.Comparisons)
		if merged.Seconds += shard.Seconds; shard.Stop != StopViolation {
			merged.Stop = cmp.Or(merged.Stop, shard.Stop)
		}
		// The shortest list is that of the claims, as others may add no-error.
		if merged.Properties == nil || len(shard.Properties) < len(merged.Properties) {
			merged.Properties = slices.Clone(shard.Properties)
		}
		// These warnings are the same in every shard that has any.
		if len(merged.Warnings) == 0 {
			merged.Warnings = slices.DeleteFunc(slices.Clone(shard.Warnings), func(w Warning) bool {
				return w.Kind != WarningAssumption && w.Kind != WarningUnused && w.Kind != WarningXor
			})
		}
	}
	if sum.Fill(merged); merged.Instances == 0 && merged.Stop == "" {
		return nil, errors.New("the sweep is empty: no shard has an instance that the assumption lets in")
	}
	if merged.Stop == "" {
		for _, message := range comparisonwarning.Messages(sum.Comparisons) {
			merged.Warnings = append(merged.Warnings, Warning{WarningComparison, message})
		}
	}
	merged.Warnings = append(merged.Warnings, outdatedWarnings(parts)...)
	merged.Conclude(slices.ContainsFunc(shards, func(shard *Sweep) bool { return shard.Strict }))
	return merged, nil
}

// completeSet returns the shards in order.
func completeSet(parts []Part) ([]*Sweep, error) {
	if len(parts) == 0 {
		return nil, errors.New("there is nothing to merge: name the result file of every shard")
	}
	byIndex := map[int]Part{}
	for _, part := range parts {
		shard := part.Sweep.Shard
		if shard == nil {
			return nil, fmt.Errorf("%s is the result of a whole sweep, not of a shard: merge those of --shard I/N", part.Name)
		}
		label := fmt.Sprintf("shard %d/%d", shard.Index, shard.Count)
		if shard.Index < 1 || shard.Index > shard.Count || len(part.Sweep.Sizes) == 0 {
			return nil, fmt.Errorf("%s (%s) is damaged: run that shard again", label, part.Name)
		}
		if what := difference(parts[0].Sweep, part.Sweep); what != "" {
			return nil, fmt.Errorf("%s (%s) is from a different sweep than %s: they differ in %s", label, part.Name, parts[0].Name, what)
		}
		if twin, repeated := byIndex[shard.Index]; repeated {
			return nil, fmt.Errorf("%s is repeated, in %s and %s: give each shard once", label, twin.Name, part.Name)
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
		return "how the instances were dealt out; run all of them with one --method, which is bfs for those of version 1.0"
	case !a.Algorithm.SameCode(b.Algorithm):
		return "the algorithm or its parameters"
	case !reflect.DeepEqual(a.Scope, b.Scope):
		return "their bounds or options"
	case !slices.Equal(claimed(a), claimed(b)):
		return "their properties"
	}
	return ""
}
