package sweep

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// rings is the family of all rings within some bounds, or of one graph with one
// port numbering, with all their labels.
type rings struct {
	scope      results.Scope
	properties []model.Property
	// agreement remembers, by size, whether the bounds allow the symmetry.
	agreement map[int]bool
}

func newRings(scope results.Scope, properties []model.Property) *rings {
	return &rings{scope, properties, map[int]bool{}}
}

func (r *rings) Scope() results.Scope { return r.scope }
func (r *rings) Count(n int) float64  { return countLabels(r.scope, n) }

func (r *rings) suitsDiagrams(n int, allInParts bool) bool { return r.blocks(n, n, allInParts) != nil }

func (r *rings) Classes(ctx context.Context, n int) iter.Seq[Class] {
	return r.classes(n, r.symmetry(ctx, n), 0, r.scope.MaxID)
}

// symmetry returns what the scope allows, unless a bound tells instances of that
// size apart. If the context ends, the answer means nothing.
func (r *rings) symmetry(ctx context.Context, n int) model.Symmetry {
	symmetry := model.Asymmetric
	if r.scope.Reflections {
		symmetry = model.Reflections
	} else if r.scope.Rotations {
		symmetry = model.Rotations
	}
	if _, known := r.agreement[n]; !known {
		if agree := r.boundsAgree(ctx, n, symmetry); ctx.Err() == nil {
			r.agreement[n] = agree
		}
	}
	if !r.agreement[n] {
		return model.Asymmetric
	}
	return symmetry
}

// boundsAgree reports whether no renumbering that a symmetry allows changes a bound.
func (r *rings) boundsAgree(ctx context.Context, n int, symmetry model.Symmetry) bool {
	bounds, group := unpromisedBounds(r.properties, symmetry), ringRenumberings(n, symmetry)
	if len(bounds) == 0 || len(group) == 1 {
		return true
	}
	// One rotation and one mirror image generate all the others.
	generators := slices.DeleteFunc(slices.Clone(group), func(g renumbering) bool { return g.from[0] != 1%n })
	if agree, decided := r.boundsAgreeOnDiagrams(ctx, n, bounds, generators); decided {
		return agree
	}
	return boundsAgree(ctx, bounds, r.classes(n, symmetry, 0, r.scope.MaxID), group)
}

// classes yields those whose largest ID lies in a range.
func (r *rings) classes(n int, symmetry model.Symmetry, leastLargest, mostLargest int) iter.Seq[Class] {
	network := Class{Instance: model.Instance{Graph: r.scope.Graph, Ports: r.scope.Ports, Names: r.scope.Names}, Size: big.NewInt(1)}
	scope := r.scope
	scope.MaxID = mostLargest
	return labelled(scope, network, n, ringRenumberings(n, symmetry), leastLargest)
}

// viewsOf returns the renumberings of a ring that a symmetry allows, the identity first.
func viewsOf(n int, symmetry model.Symmetry) []method.View {
	views := []method.View{{}}
	for start := 1; start < n && symmetry >= model.Rotations; start++ {
		views = append(views, method.View{Start: start})
	}
	for start := 0; start < n && symmetry >= model.Reflections; start++ {
		views = append(views, method.View{Start: start, Mirrored: true})
	}
	return views
}

func ringRenumberings(n int, symmetry model.Symmetry) (group []renumbering) {
	for _, view := range viewsOf(n, symmetry) {
		r := renumbering{from: make([]int, n), mirrored: view.Mirrored}
		for place := range r.from {
			r.from[place] = view.Node(place, n)
		}
		group = append(group, r)
	}
	return group
}
