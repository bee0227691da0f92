package checker

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
)

// A question is an algorithm on one network, with the properties to check.
type question struct {
	algorithm *model.Algorithm
	net       *model.Network
	claims    *claims.Set
}

func newQuestion(algorithm *model.Algorithm, instance model.Instance, properties []model.Property) (question, error) {
	properties, err := claims.Choose(algorithm, properties)
	if err != nil {
		return question{}, err
	}
	net, err := model.NewNetwork(instance)
	if err != nil {
		return question{}, err
	}
	if err := validateInputs(algorithm, instance); err != nil {
		return question{}, err
	}
	set, err := claims.New(properties, net)
	return question{algorithm, net, set}, err
}

func validateInputs(algorithm *model.Algorithm, instance model.Instance) error {
	if algorithm.NeedsInput && len(instance.Inputs) == 0 {
		return fmt.Errorf("%s needs inputs: give one for each node with --inputs", algorithm.Name)
	}
	for _, input := range instance.Inputs {
		if len(algorithm.Inputs) > 0 && !slices.Contains(algorithm.Inputs, input) {
			return fmt.Errorf("%s is not among the inputs of %s: use %s", input, algorithm.Name, algorithm.Inputs)
		}
	}
	return nil
}
