package numberings

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// CanJoin reports whether nothing but the nodes' own code can tell the port numberings of a graph apart.
func CanJoin(algorithm *model.Algorithm, list []model.Property) bool {
	if algorithm.Advice != nil || algorithm.Assume != nil && !stepwise.IgnoresPorts(algorithm.Assume) {
		return false
	}
	return !slices.ContainsFunc(list, mayReadPorts)
}

func mayReadPorts(property model.Property) bool {
	// The checker puts its own in the place of any property with this name.
	if property.Name == properties.NoErrorName {
		return false
	}
	for _, predicate := range claims.Predicates(property) {
		if !stepwise.IgnoresPorts(predicate) {
			return true
		}
	}
	return property.Bound != nil && !stepwise.IgnoresPorts(property.Bound)
}

// ForSets returns what has to pass on an algorithm that uses sets, for some properties to pass under each numbering
// without a warning. It reports false if nothing would show that.
//
// That algorithm has the executions of all numberings together. So it cannot show that each numbering has a witness
// for a Sometimes. Nor does one execution that ends show that no pass is vacuous, but it is enough that all do.
func ForSets(list []model.Property) ([]model.Property, bool) {
	needsWitness := func(property model.Property) bool { return property.Sometimes != nil }
	if slices.ContainsFunc(list, needsWitness) {
		return nil, false
	}
	if !AsksMore(list) {
		return list, true
	}
	strengthened := slices.Clone(list)
	strengthened[slices.IndexFunc(list, claims.IsVacuousWithoutEndings)].Ends = true
	return strengthened, true
}

// AsksMore reports whether [ForSets] adds the claim that all executions end.
func AsksMore(list []model.Property) bool {
	claimsEnd := func(property model.Property) bool { return property.Ends }
	return slices.ContainsFunc(list, claims.IsVacuousWithoutEndings) && !slices.ContainsFunc(list, claimsEnd)
}
