package sweep

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/numberings"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// graphFamily is the family of some graphs, with one or all of their port numberings and all their labels.
type graphFamily struct {
	scope      results.Scope
	properties []model.Property
	ofSize     func(nodes int) iter.Seq[graphs.Graph]
	// joint is set if all numberings of a graph may be taken at once.
	joint *numberings.Joint

	mutex sync.Mutex
	// numberings has, by size, the result of countNumberings.
	numberings map[int]float64
}

func (f *graphFamily) Scope() results.Scope { return f.scope }

// Count is only for reports of progress. It looks at no more graphs than take a moment. Where all numberings are
// taken at once they count as one.
func (f *graphFamily) Count(n int) float64 {
	const mostCounted, largest = 12_000, 1e300
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if _, known := f.numberings[n]; !known {
		f.numberings[n] = f.countNumberings(n, mostCounted)
	}
	if labels := countLabels(f.scope, n); labels > 0 && f.numberings[n] > 0 {
		return min(f.numberings[n]*labels, largest)
	}
	return 0
}

// countNumberings takes the first graphs of a large generated family to stand for the rest.
func (f *graphFamily) countNumberings(n, mostGraphs int) (sum float64) {
	family, generated := graphs.FamilyNamed(f.scope.Graphs)
	seen := 0
	for g := range f.ofSize(n) {
		count := 1.0
		if f.scope.AllPorts && f.joint == nil {
			count, _ = g.CountNumberings().Float64()
		}
		sum += count
		seen++
		if generated && seen == mostGraphs {
			return sum / float64(seen) * float64(family.Counts[n-1])
		}
	}
	return sum
}

func (f *graphFamily) suitsSets(n int, allInParts bool) bool {
	// A scope cannot describe the graph without an edge.
	return n > 1 && newLabellings(labelScope(f.scope, n), f.properties).suitsSets(n, allInParts)
}

func (f *graphFamily) Classes(ctx context.Context, n int) iter.Seq[Class] {
	return f.overGraphs(n, func(g graphs.Graph, index int) iter.Seq[Class] { return f.classesOn(ctx, g, index, false) })
}

// overGraphs yields the classes of each graph with n nodes, given with its place among them.
func (f *graphFamily) overGraphs(n int, classesOf func(g graphs.Graph, index int) iter.Seq[Class]) iter.Seq[Class] {
	return func(yield func(Class) bool) {
		if countLabels(f.scope, n) == 0 {
			return
		}
		index := 0
		for g := range f.ofSize(n) {
			for class := range classesOf(g, index) {
				if !yield(class) {
					return
				}
			}
			index++
		}
	}
}

// classesOn yields the classes of one graph, or whole networks in their place.
func (f *graphFamily) classesOn(ctx context.Context, g graphs.Graph, index int, asNetworks bool) iter.Seq[Class] {
	if asNetworks {
		return f.networksOn(ctx, g, index)
	}
	return func(yield func(Class) bool) {
		for whole := range f.networksOn(ctx, g, index) {
			whole.Size = whole.network.numberings
			for class := range labelled(f.scope, whole, g.Nodes, whole.network.symmetries, 0) {
				if !yield(class) {
					return
				}
			}
		}
	}
}

// networksOn yields one port numbering of each class on a graph, in order, with all its labels.
func (f *graphFamily) networksOn(ctx context.Context, g graphs.Graph, index int) iter.Seq[Class] {
	return func(yield func(Class) bool) {
		for numbering := range f.numberingsOf(g, f.usesAutomorphisms(ctx, g)) {
			if !yield(f.networkOf(g, index, numbering)) {
				return
			}
		}
	}
}

func (f *graphFamily) networkOf(g graphs.Graph, index int, numbering graphs.Numbering) Class {
	labels, _ := big.NewFloat(min(countLabels(f.scope, g.Nodes), math.MaxFloat64)).Int(nil)
	whole := Class{
		Instance: f.instanceOn(g), Size: labels.Mul(labels, numbering.Size), Graph: index,
		network: &network{numbering.Size, renumberingsOf(numbering.Symmetries)},
	}
	whole.Instance.IDs = firstIDs(f.scope, g.Nodes)
	if !slices.Equal(numbering.Ports, g.PortsInEdgeOrder()) {
		whole.Instance.Ports = numbering.Ports
	}
	return whole
}

func (f *graphFamily) usesAutomorphisms(ctx context.Context, g graphs.Graph) bool {
	return f.scope.Automorphisms && f.boundsAgree(ctx, g)
}

func (f *graphFamily) instanceOn(g graphs.Graph) model.Instance {
	return model.Instance{Graph: g.Edges, Isolated: len(g.Edges) == 0, Names: f.scope.Names}
}

func (f *graphFamily) numberingsOf(g graphs.Graph, symmetry bool) iter.Seq[graphs.Numbering] {
	if f.scope.AllPorts {
		return g.Numberings(symmetry)
	}
	only := graphs.Numbering{Ports: g.PortsInEdgeOrder(), Size: big.NewInt(1), Symmetries: identityGroup(g.Nodes)}
	if symmetry {
		only.Symmetries = g.Symmetries(only.Ports)
	}
	return slices.Values([]graphs.Numbering{only})
}

// boundsAgree reports whether no automorphism changes a bound. It is enough that
// no generator does on any labels, as these bounds cannot see ports.
func (f *graphFamily) boundsAgree(ctx context.Context, g graphs.Graph) bool {
	bounds := unpromisedBounds(f.properties, model.Automorphisms)
	if len(bounds) == 0 || !g.IsSimple() {
		return true
	}
	_, generators := g.Automorphisms()
	if len(generators) == 0 {
		return true
	}
	scope := labelScope(f.scope, g.Nodes)
	scope.Graph = g.Edges
	group := renumberingsOf(generators)
	if agree, decided := newLabellings(scope, f.properties).boundsAgreeOnSets(ctx, g.Nodes, bounds, group); decided {
		return agree
	}
	network := Class{Instance: f.instanceOn(g), Size: big.NewInt(1)}
	all := labelled(f.scope, network, g.Nodes, renumberingsOf(identityGroup(g.Nodes)), 0)
	return boundsAgree(ctx, bounds, all, group)
}

func identityGroup(nodes int) []graphs.Permutation {
	return []graphs.Permutation{graphs.Identity(nodes)}
}

func renumberingsOf(permutations []graphs.Permutation) []renumbering {
	group := make([]renumbering, len(permutations))
	for i, p := range permutations {
		group[i].from = p
	}
	return group
}
