package sweep

import (
	"context"
	"iter"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// sharedSymmetry is the most that the assumption, the chances and all predicates allow.
// Bounds need no promise, because they can be compared: see boundsAgree.
func sharedSymmetry(algorithm *model.Algorithm, properties []model.Property) model.Symmetry {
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

// allowsAutomorphisms also looks at the bounds. Comparing them on every port
// numbering would undo the saving, so one without a promise must be a script's,
// which has a stepwise form and cannot see ports.
func allowsAutomorphisms(algorithm *model.Algorithm, properties []model.Property) bool {
	return sharedSymmetry(algorithm, properties) >= model.Automorphisms &&
		!slices.ContainsFunc(unpromisedBounds(properties, model.Automorphisms), func(p model.Property) bool { return stepwise.Of(p.Bound) == nil })
}

func unpromisedBounds(properties []model.Property, symmetry model.Symmetry) []model.Property {
	return slices.DeleteFunc(slices.Clone(properties), func(p model.Property) bool { return p.Bound == nil || p.Symmetry >= symmetry })
}

// boundsAgree reports whether no renumbering changes a bound on the first instance of any class.
func boundsAgree(ctx context.Context, properties []model.Property, classes iter.Seq[Class], renumberings []renumbering) bool {
	for _, property := range properties {
		for class := range classes {
			want, wantErr := boundOn(property, class.Instance)
			for image := range images(class.Instance, renumberings) {
				if got, err := boundOn(property, image); got != want || (err == nil) != (wantErr == nil) || ctx.Err() != nil {
					return false
				}
			}
		}
	}
	return true
}

// boundsAgreeOnDiagrams is boundsAgree for all labels on n nodes. It decides
// only where they are too many to list, and diagrams can hold them.
func (r *rings) boundsAgreeOnDiagrams(ctx context.Context, n int, bounds []model.Property, renumberings []renumbering) (agree, decided bool) {
	const fewInstances, memory = 1 << 12, 64 << 20
	blocks := r.blocks(n, n, true)
	if blocks == nil || r.Count(n) <= fewInstances {
		return false, false
	}
	var permutations [][]int
	for _, renumbering := range renumberings {
		permutations = append(permutations, renumbering.from)
	}
	for _, b := range blocks {
		family := method.SetProblem{Properties: bounds, Scope: r.scope, Part: b.everything(b.leaders()[0])}
		resources := method.Resources{Memory: &budget.Budget{Limit: memory}, Meter: &progress.Meter{}}
		if agree, err := (symbolic.Method{}).BoundsAgree(ctx, family, permutations, resources); !agree {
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
