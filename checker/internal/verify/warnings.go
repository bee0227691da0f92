package verify

import (
	"github.com/cocheck/cocheck/internal/comparisonwarning"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Warnings lists the warnings about an algorithm's code and assumptions. Those
// that follow from a result's own fields are added by its Conclude method.
func Warnings(algorithm *model.Algorithm, unmet []string, compared []model.Comparison) []results.Warning {
	warnings := []results.Warning{}
	add := func(kind results.WarningKind, messages []string) {
		for _, message := range messages {
			warnings = append(warnings, results.Warning{Kind: kind, Message: message})
		}
	}
	add(results.WarningAssumption, unmet)
	add(results.WarningUnused, algorithm.Unused)
	add(results.WarningXor, algorithm.Xors)
	add(results.WarningMisleading, algorithm.Misleading)
	add(results.WarningComparison, comparisonwarning.Messages(compared))
	return warnings
}

// ComparedSoFar adds this process's comparisons to those of earlier ones.
func ComparedSoFar(algorithm *model.Algorithm, earlier []model.Comparison) []model.Comparison {
	if algorithm.Comparisons == nil {
		return earlier
	}
	return comparisonwarning.Join(earlier, algorithm.Comparisons())
}
