// Package comparisonwarning gives the warnings of the kind "comparison", for a line such as
// v.output == "LEADER" that only ever compares values that cannot be equal.
//
// Each resume and each shard sees only some of what a script compares. Their lists
// are joined first, so that the warnings do not depend on how the work was split.
package comparisonwarning

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// Join returns each comparison once, in order. It keeps a mismatch
// only if it has one in every list that mentions it.
func Join(a, b []model.Comparison) []model.Comparison {
	all := slices.Concat(a, b)
	slices.SortFunc(all, comparePlaces)
	var joined []model.Comparison
	for _, next := range all {
		if len(joined) == 0 || comparePlaces(joined[len(joined)-1], next) != 0 {
			joined = append(joined, next)
			continue
		}
		last := &joined[len(joined)-1]
		if last.Mismatch == "" || next.Mismatch == "" {
			last.Mismatch = ""
		} else {
			// A single run that meets both mismatches also describes the last in the alphabet.
			last.Mismatch = max(last.Mismatch, next.Mismatch)
		}
	}
	return joined
}

func comparePlaces(a, b model.Comparison) int {
	return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Subject-b.Subject)
}

// Messages has one sentence for each line with a comparison that met only values that can never be equal.
func Messages(compared []model.Comparison) (messages []string) {
	var previous model.Position
	for _, comparison := range compared {
		if comparison.Mismatch != "" && comparison.Position != previous {
			messages = append(messages, comparison.String()+": "+comparison.Mismatch)
			previous = comparison.Position
		}
	}
	return messages
}
