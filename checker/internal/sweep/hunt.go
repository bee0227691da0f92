package sweep

import (
	"slices"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/draw"
	"github.com/cocheck/cocheck/checker/internal/hunt"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// HuntTarget returns the instances of a sweep for a hunt to draw from. There may be any number of them.
func HuntTarget(algorithm *model.Algorithm, given config.Bounds, properties []model.Property) (hunt.Target, error) {
	target := hunt.Target{Algorithm: algorithm}
	given.Shard = nil
	given.NoSymmetry = true
	if len(given.Vary) == 0 {
		only, err := huntVariant(algorithm, bounds(given), properties)
		target.Variants = []hunt.Variant{only}
		target.Scope = &only.Space.Scope
		return target, err
	}
	combinations, err := combine(algorithm, given)
	if err != nil {
		return target, err
	}
	for _, values := range combinations {
		loaded, own, err := loadVariant(algorithm, given, properties, values)
		if err != nil {
			return target, err
		}
		variant, err := huntVariant(loaded, bounds(given), own)
		if err != nil {
			return target, err
		}
		target.Variants = append(target.Variants, variant)
	}
	whole := target.Variants[0].Space.Scope
	whole.Vary = given.Vary
	whole.Inputs = nil
	for _, variant := range target.Variants {
		if err := widenScope(&whole, variant.Space.Scope); err != nil {
			return target, err
		}
	}
	target.Scope = &whole
	return target, nil
}

func huntVariant(algorithm *model.Algorithm, b bounds, properties []model.Property) (hunt.Variant, error) {
	swept, err := withSweptChances(algorithm, false)
	if err != nil {
		return hunt.Variant{}, err
	}
	scope, ofSize, err := b.scope(swept, properties)
	if err == nil && ofSize != nil {
		err = findEmptySizes(&scope, ofSize)
	}
	if err != nil {
		return hunt.Variant{}, err
	}
	var listed []graphs.Graph
	for n := scope.MinNodes; n <= scope.MaxNodes && scope.Graphs == results.ListedGraphs; n++ {
		listed = slices.AppendSeq(listed, ofSize(n))
	}
	return hunt.Variant{
		Algorithm:  withoutEvents(algorithm),
		Properties: properties,
		Space:      draw.Within(scope, listed),
		Unmet:      unmetInScope(algorithm, scope),
	}, nil
}
