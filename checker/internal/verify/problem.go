package verify

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
)

// NewProblem validates an instance of an algorithm. Without properties, it takes the algorithm's claims.
func NewProblem(algorithm *model.Algorithm, instance model.Instance, properties []model.Property) (problem method.Problem, err error) {
	if properties, err = claims.Choose(algorithm, properties); err != nil {
		return problem, err
	}
	if problem.Net, err = model.NewNetwork(instance); err != nil {
		return problem, err
	}
	if algorithm.NeedsInput && len(instance.Inputs) == 0 {
		return problem, optionerr.Errorf("%s needs inputs: give one for each node with %s", algorithm.Name, optionerr.Inputs)
	}
	if algorithm.NeedsLeader && instance.Leader == nil {
		return problem, optionerr.Errorf("%s needs a leader: name a node with %s", algorithm.Name, optionerr.Leader)
	}
	for _, input := range instance.Inputs {
		if len(algorithm.Inputs) > 0 && !slices.Contains(algorithm.Inputs, input) {
			return problem, fmt.Errorf("%s is not among the inputs of %s: use %s", input, algorithm.Name, algorithm.Inputs)
		}
	}
	problem.Algorithm = algorithm
	if problem.Claims, err = claims.New(properties, problem.Net); err == nil {
		problem.Claims.Chances = algorithm.Chances
	}
	return problem, err
}
