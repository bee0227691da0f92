package sweep

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// withSweptChances returns the algorithm with only those chances that the sweep works out. The family may use only
// the symmetry that they allow.
func withSweptChances(algorithm *model.Algorithm, areAsked bool) (*model.Algorithm, error) {
	if areAsked && len(algorithm.Chances) == 0 {
		return nil, optionerr.Errorf(
			"%s has no event to give the probability of: define chance_X(net), or leave out %s",
			algorithm.Name, optionerr.Field("Chances"))
	}
	swept := *algorithm
	if !areAsked {
		swept.Chances = nil
	}
	return &swept, nil
}

// withoutEvents leaves out the chances that can fail. A sweep that was not asked for probabilities
// works them out only on the instances that it checks alone, which must not change a verdict.
func withoutEvents(algorithm *model.Algorithm) *model.Algorithm {
	safe := *algorithm
	safe.Chances = slices.DeleteFunc(slices.Clone(safe.Chances), func(chance model.Chance) bool {
		return chance.Event != nil
	})
	return &safe
}

// detail is how much the sweep needs to know of an instance that violates nothing.
func (s *Sweep) detail() method.Detail {
	if s.scope.Chances || s.asksCost() {
		return method.AllFigures
	}
	return method.Statuses
}

// lacksFigures reports whether more memory or time might add probabilities or pulses that the sweep needs to a check.
func (s *Sweep) lacksFigures(check *results.Check) bool {
	lacksChances := s.scope.Chances && check.ChancesUnknown != "" && check.Stop == "" && !meetsError(check)
	return lacksChances || s.lacksPulses(check)
}

// withChances gives the sweep of a class the probabilities of its smallest instance.
func withChances(result *results.Sweep, check *results.Check) *results.Sweep {
	result.ChancesUnknown = check.ChancesUnknown
	for _, chance := range check.Chances {
		result.Chances = append(result.Chances, results.SweptChance{
			Chance: chance,
			Nodes:  len(check.Instance.IDs),
			MinOn:  check.Instance,
			MaxOn:  check.Instance,
		})
	}
	return result
}
