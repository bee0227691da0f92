package checker

import (
	"context"
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/sampling"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Sampling says how the nodes of an anonymous ring draw their IDs, by the
// paper's Algorithm 4, and which draws [Anonymous] checks exhaustively.
type Sampling struct {
	Nodes int
	// C is the exponent in the failure probability O(n^-C).
	C float64
	// MaxID bounds the ID vectors that are checked.
	MaxID int
	// Printed keeps the IDs as drawn, which may be 0. Otherwise 1 is added to each.
	Printed bool
}

// Anonymous checks an election on every sampled ID vector with a unique largest
// ID, and computes how likely such a vector is.
func Anonymous(
	ctx context.Context, algorithm *model.Algorithm, draw Sampling, options Options,
) (*results.Anonymous, error) {
	if !(draw.C > 0) || math.IsInf(draw.C, 1) {
		return nil, optionerr.Errorf("%s is %v: give a positive number, such as 1", optionerr.Field("C"), draw.C)
	}
	if draw.Nodes < 1 {
		return nil, optionerr.Errorf("%s is %d: give a positive number", optionerr.Nodes, draw.Nodes)
	}
	result := &results.Anonymous{
		Header: results.NewHeader(results.KindAnonymous), Algorithm: algorithm.Source,
		Nodes: draw.Nodes, C: draw.C, MaxID: draw.MaxID, Sampling: "printed",
	}
	if len(algorithm.Files) > 0 {
		result.Note = "These probabilities belong to the paper's sampling of IDs, and are the same for every script. " +
			"For the probability of what the script's own choose draws, define chance_X(net) and run cocheck check."
	}
	largestDraw := draw.MaxID
	if !draw.Printed {
		result.Sampling = "shifted"
		largestDraw = draw.MaxID - 1
	}
	if largestDraw == 0 && draw.Nodes > 1 {
		return nil, optionerr.Errorf("with %s %d all IDs are equal, so none is the unique largest: raise %[1]s",
			optionerr.MaxID, draw.MaxID)
	}
	bounds := Bounds{
		MinNodes: draw.Nodes, MaxNodes: draw.Nodes, MaxID: draw.MaxID, ZeroID: draw.Printed, Duplicates: true,
	}
	sweep, err := Sweep(ctx, assumingUniqueLargestID(algorithm), bounds, options)
	if err != nil {
		return nil, err
	}
	result.Sweep = sweep
	result.Verdict = sweep.Verdict
	result.Warnings = sweep.Warnings
	distribution := sampling.New(draw.C)
	result.CoveredProbability = math.Pow(distribution.AtMost(largestDraw), float64(draw.Nodes))
	result.SuccessProbability, result.ProbabilityError = distribution.UniqueLargest(draw.Nodes, draw.Printed)
	return result, nil
}

// assumingUniqueLargestID returns the algorithm with that assumption in place of its own.
func assumingUniqueLargestID(algorithm *model.Algorithm) *model.Algorithm {
	restricted := *algorithm
	restricted.Assume = hasUniqueLargestID
	restricted.AssumeSymmetry = model.Reflections
	restricted.NeedsDistinctIDs = false // Repeated IDs are the point here, so they earn no warning.
	restricted.IgnoresIDs = false       // The assumption reads them.
	return &restricted
}

func hasUniqueLargestID(net *model.Network) (bool, error) {
	ids := net.Instance().IDs
	firstLargest := slices.Index(ids, net.MaxID())
	return !slices.Contains(ids[firstLargest+1:], net.MaxID()), nil
}
