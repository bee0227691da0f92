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

// labellings is the family of all ways to label the ring of each size, or one graph with one port numbering.
type labellings struct {
	scope      results.Scope
	properties []model.Property
	// agreement remembers, by size, whether the bounds allow the symmetry.
	agreement map[int]bool
}

func newLabellings(scope results.Scope, properties []model.Property) *labellings {
	return &labellings{scope, properties, map[int]bool{}}
}

func (l *labellings) Scope() results.Scope { return l.scope }
func (l *labellings) Count(n int) float64  { return countLabels(l.scope, n) }

func (l *labellings) suitsSets(n int, allInParts bool) bool {
	return l.blocks(n, n, allInParts) != nil
}

func (l *labellings) Classes(ctx context.Context, n int) iter.Seq[Class] {
	return l.classes(n, l.symmetry(ctx, n), 0, l.scope.MaxID)
}

// symmetry returns what the scope allows, unless a bound tells instances of that
// size apart. If the context ends, the answer means nothing.
func (l *labellings) symmetry(ctx context.Context, n int) model.Symmetry {
	symmetry := model.Asymmetric
	if l.scope.Reflections {
		symmetry = model.Reflections
	} else if l.scope.Rotations {
		symmetry = model.Rotations
	}
	if _, known := l.agreement[n]; !known {
		agree := l.boundsAgree(ctx, n, symmetry)
		if ctx.Err() == nil {
			l.agreement[n] = agree
		}
	}
	if !l.agreement[n] {
		return model.Asymmetric
	}
	return symmetry
}

// boundsAgree reports whether no renumbering that a symmetry allows changes a bound.
func (l *labellings) boundsAgree(ctx context.Context, n int, symmetry model.Symmetry) bool {
	bounds := unpromisedBounds(l.properties, symmetry)
	group := ringRenumberings(n, symmetry)
	if len(bounds) == 0 || len(group) == 1 {
		return true
	}
	// One rotation and one mirror image generate all the others.
	generators := slices.DeleteFunc(slices.Clone(group), func(g renumbering) bool { return g.from[0] != 1%n })
	if agree, decided := l.boundsAgreeOnSets(ctx, n, bounds, generators); decided {
		return agree
	}
	return boundsAgree(ctx, bounds, l.classes(n, symmetry, 0, l.scope.MaxID), group)
}

// classes yields those whose largest ID lies in a range.
func (l *labellings) classes(n int, symmetry model.Symmetry, leastLargest, mostLargest int) iter.Seq[Class] {
	unlabelled := model.Instance{Graph: l.scope.Graph, Ports: l.scope.Ports, Names: l.scope.Names}
	network := Class{Instance: unlabelled, Size: big.NewInt(1)}
	scope := l.scope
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
