package verify

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// longestInstance limits the text with which an error names an instance.
const longestInstance = 300

// NewProblem validates an instance of an algorithm. Without properties, it takes the algorithm's claims.
func NewProblem(
	algorithm *model.Algorithm, instance model.Instance, properties []model.Property,
) (method.Problem, error) {
	properties, err := claims.Choose(algorithm, properties)
	if err != nil {
		return method.Problem{}, err
	}
	net, err := model.NewNetwork(instance)
	if err != nil {
		return method.Problem{}, err
	}
	if err := validateLabels(algorithm, instance); err != nil {
		return method.Problem{}, err
	}
	net, err = algorithm.Advise(net)
	if err != nil {
		flags := words.Shorten(words.Command(words.Flags(instance)...), longestInstance)
		return method.Problem{}, fmt.Errorf("the advice cannot be computed for %s: %w", flags, err)
	}
	set, err := claims.New(properties, net)
	if err != nil {
		return method.Problem{}, err
	}
	set.Chances = algorithm.Chances
	return method.Problem{Algorithm: algorithm, Net: net, Claims: set}, nil
}

// NewProblemIfAssumed is like [NewProblem], unless the algorithm's assumption leaves the instance out.
func NewProblemIfAssumed(
	algorithm *model.Algorithm, instance model.Instance, properties []model.Property,
) (_ method.Problem, assumed bool, err error) {
	if algorithm.Assume != nil {
		net, err := model.NewNetwork(instance)
		if err != nil {
			return method.Problem{}, false, err
		}
		if assumed, err := algorithm.Assume(net); err != nil || !assumed {
			return method.Problem{}, false, err
		}
	}
	problem, err := NewProblem(algorithm, instance, properties)
	return problem, err == nil, err
}

func validateLabels(algorithm *model.Algorithm, instance model.Instance) error {
	if algorithm.NeedsInput && len(instance.Inputs) == 0 {
		return optionerr.Errorf("%s needs inputs: give one for each node with %s", algorithm.Name,
			optionerr.Field("Inputs"))
	}
	if algorithm.NeedsLeader && instance.Leader == nil {
		return optionerr.Errorf("%s needs a leader: name a node with %s", algorithm.Name, optionerr.Field("Leader"))
	}
	for _, input := range instance.Inputs {
		if len(algorithm.Inputs) > 0 && !slices.Contains(algorithm.Inputs, input) {
			return fmt.Errorf("%s is not among the inputs of %s: use %s", input, algorithm.Name, algorithm.Inputs)
		}
	}
	return nil
}
