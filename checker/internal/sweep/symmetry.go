package sweep

import (
	"context"
	"iter"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// sharedSymmetry is the most that the assumption, the chances and all predicates allow.
// Bounds need no promise, because they can be compared: see boundsAgree.
func sharedSymmetry(algorithm *model.Algorithm, properties []model.Property) model.Symmetry {
	if algorithm.Advice != nil || algorithm.ReadsNeighbours {
		return model.Asymmetric
	}
	symmetry := model.Automorphisms
	if algorithm.Assume != nil {
		symmetry = algorithm.AssumeSymmetry
	}
	for _, p := range properties {
		if len(claims.Predicates(p)) > 0 {
			symmetry = min(symmetry, p.Symmetry)
		}
	}
	for _, chance := range algorithm.Chances {
		symmetry = min(symmetry, chance.Symmetry)
	}
	return symmetry
}

// allowsAutomorphisms also looks at the bounds on pulses. Comparing one on every port numbering would undo the
// saving. So a bound that promises no symmetry must be a script's, which sees no ports unless it
// reads v.neighbours.
func allowsAutomorphisms(algorithm *model.Algorithm, properties []model.Property) bool {
	isWrittenInGo := func(p model.Property) bool { return stepwise.Of(p.Bound) == nil }
	return sharedSymmetry(algorithm, properties) >= model.Automorphisms &&
		!slices.ContainsFunc(unpromisedBounds(properties, model.Automorphisms), isWrittenInGo)
}

// unpromisedBounds returns the properties that have a bound on pulses, and do not promise that it has a symmetry.
func unpromisedBounds(properties []model.Property, symmetry model.Symmetry) []model.Property {
	return slices.DeleteFunc(slices.Clone(properties), func(p model.Property) bool {
		return p.Bound == nil || p.Symmetry >= symmetry || stepwise.IgnoresPlaces(p.Bound)
	})
}

// boundsAgree reports whether no renumbering changes a bound on the first instance of any class.
func boundsAgree(ctx context.Context, bounds []model.Property, classes iter.Seq[Class], group []renumbering) bool {
	for _, property := range bounds {
		for class := range classes {
			want, wantErr := boundOn(property, class.Instance)
			for image := range images(class.Instance, group) {
				got, err := boundOn(property, image)
				if got != want || (err == nil) != (wantErr == nil) || ctx.Err() != nil {
					return false
				}
			}
		}
	}
	return true
}

// boundsAgreeOnSets is boundsAgree for all labellings of n nodes. It decides
// only where they are too many to list, and parts can hold them.
func (l *labellings) boundsAgreeOnSets(
	ctx context.Context, n int, bounds []model.Property, group []renumbering,
) (agree, decided bool) {
	const fewInstances = 1 << 12
	blocks := l.blocks(n, n, true)
	if blocks == nil || l.Count(n) <= fewInstances {
		return false, false
	}
	var permutations [][]int
	for _, renumbering := range group {
		permutations = append(permutations, renumbering.from)
	}
	for _, b := range blocks {
		problem := method.SetProblem{Properties: bounds, Scope: l.scope, Part: b.everything(b.leaders()[0])}
		if agree, err := portfolio.BoundsAgree(ctx, problem, permutations); !agree {
			return false, err == nil
		}
	}
	return true, true
}

func boundOn(property model.Property, instance model.Instance) (int, error) {
	net, err := model.NewNetwork(instance)
	if err != nil {
		return 0, err
	}
	return property.Bound(net)
}
