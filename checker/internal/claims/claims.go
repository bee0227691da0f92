// Package claims says what violates a property. The methods and the replay all
// ask here, so that they cannot disagree on what a violation is.
//
// [Set.Judge] knows what one configuration shows (judge.go), and [Set.KindsOf]
// lists what has to be looked for in whole executions (kinds.go).
package claims

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// A Set is the properties to be checked on one network. They are referred to by index.
type Set struct {
	Properties []model.Property
	// Listed counts the properties that were asked for. No-error follows them if it is not among them.
	Listed int
	// NoError is the index of no-error.
	NoError int
	// Bounds has the number of pulses for each property with a Bound.
	Bounds []int
	// Chances are not claims, but an error in one violates no-error.
	Chances []model.Chance
}

// Choose returns the properties to check: those given, or else the algorithm's claims.
func Choose(algorithm *model.Algorithm, given []model.Property) ([]model.Property, error) {
	if algorithm == nil || algorithm.Start == nil {
		return nil, errors.New("the algorithm has no Start function")
	}
	if len(given) == 0 {
		given = algorithm.Claims
	}
	if len(given) == 0 {
		return nil, fmt.Errorf("%s claims nothing: name a property to check", algorithm.Name)
	}
	for i, p := range given {
		if len(Predicates(p)) == 0 && p.Bound == nil && !p.Ends && !p.UniqueOutcome {
			return nil, fmt.Errorf(
				"the property %q says nothing: set a predicate such as Always, or Ends, UniqueOutcome or Bound", p.Name)
		}
		if slices.ContainsFunc(given[:i], func(earlier model.Property) bool { return earlier.Name == p.Name }) {
			return nil, fmt.Errorf("two properties are named %q: rename one", p.Name)
		}
	}
	return given, nil
}

// WithoutBounds prepares properties from [Choose] for no network in particular, and so leaves Bounds nil.
func WithoutBounds(list []model.Property) *Set {
	set := &Set{Properties: slices.Clone(list), Listed: len(list)}
	set.NoError = slices.IndexFunc(list, func(p model.Property) bool { return p.Name == properties.NoErrorName })
	if set.NoError < 0 {
		set.NoError = len(list)
		set.Properties = append(set.Properties, model.Property{})
	}
	set.Properties[set.NoError] = properties.NoError()
	return set
}

// New prepares properties from [Choose] for one network.
func New(list []model.Property, net *model.Network) (*Set, error) {
	set := WithoutBounds(list)
	set.Bounds = make([]int, len(set.Properties))
	for i, p := range list {
		if p.Bound == nil {
			continue
		}
		bound, err := p.Bound(net)
		if err != nil {
			return nil, fmt.Errorf("the bound of %s cannot be computed: %w", p.Name, err)
		}
		set.Bounds[i] = bound
	}
	return set, nil
}

// Predicates lists all that a property has.
func Predicates(p model.Property) []model.Predicate {
	all := []model.Predicate{p.Always, p.Finally, p.Sometimes, p.Eventually, p.Repeatedly, p.Stably}
	return slices.DeleteFunc(all, func(predicate model.Predicate) bool { return predicate == nil })
}

// ReadsTotals reports whether sent and received totals must be part of local states.
func (s *Set) ReadsTotals() bool {
	return slices.ContainsFunc(s.Properties, func(p model.Property) bool { return p.ReadsTotals })
}

// IgnoreIDs reports whether neither an algorithm nor any of the properties reads an ID.
// An empty list stands for the algorithm's claims.
func IgnoreIDs(algorithm *model.Algorithm, list []model.Property) bool {
	if len(list) == 0 {
		list = algorithm.Claims
	}
	return algorithm.IgnoresIDs && !slices.ContainsFunc(list, func(p model.Property) bool { return !p.IgnoresIDs })
}
