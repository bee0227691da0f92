package sweep

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/numberings"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
)

// This file makes classes that have all port numberings of a graph, for the algorithm of package numberings.
// Which graphs get such classes depends only on the bounds and the algorithm, so that shards and stores agree.

// A joinedGraph is a graph whose numberings are taken at once, with the first one standing for all.
type joinedGraph struct {
	family *graphFamily
	graph  graphs.Graph
	// first has all labels on the first numbering, and the size of the whole graph.
	first Class
	// isAlike says that every numbering is known to have the first one's results, also where a property fails.
	// Otherwise only a pass of the joint algorithm speaks for them.
	isAlike bool
	// inSets says that its labels are offered as sets, which use no automorphism.
	inSets bool
}

// joinNumberings lets the family take all numberings at once, if that cannot change the result.
func (s *Sweep) joinNumberings() {
	family, isGraphs := s.family.(*graphFamily)
	if !isGraphs || !s.scope.AllPorts || s.options.Chances || !numberings.CanJoin(s.algorithm, s.options.Properties) {
		return
	}
	const memoryDivisor = 8
	limits := numberings.DefaultLimits(s.options.Memory / memoryDivisor)
	family.joint = numberings.Join(s.algorithm, limits, s.options.Doubts.RaiseOnLines)
}

// joint returns nil unless the sweep can take all numberings at once.
func (s *Sweep) joint() *numberings.Joint {
	if family, isGraphs := s.family.(*graphFamily); isGraphs {
		return family.joint
	}
	return nil
}

// plansToJoin reports whether a new sweep would take all numberings at once.
func (s *Sweep) plansToJoin() bool { return s.joint() != nil && !s.keepsNumberingsApart }

// joinedClasses yields the classes of a graph. If they are not known to be alike under all numberings, or if sets
// pay, it yields the whole graph in their place.
func (s *Sweep) joinedClasses(ctx context.Context, g graphs.Graph, index int, inSets bool) iter.Seq[Class] {
	f := s.family.(*graphFamily)
	first := f.firstNetwork(g, index)
	likeness := f.likeness(g, first)
	// A whole graph goes to one shard. If it is the only one and the attempt fails, the others would stand idle.
	isOnlyGraphOfShards := s.shard != nil && s.scope.Graphs == ""
	if likeness == numberings.Unlike || likeness == numberings.PartlyAlike && isOnlyGraphOfShards {
		return f.classesOn(ctx, g, index, inSets)
	}
	joined := &joinedGraph{family: f, graph: g, first: first, isAlike: likeness == numberings.Alike}
	joined.inSets = inSets && (s.record.AllInParts || !joined.gainsMoreFromSymmetry())
	if joined.isAlike && !joined.inSets {
		return joined.labelClasses(ctx, first.network.numberings, joined)
	}
	first.joined = joined
	return slices.Values([]Class{first})
}

// A group of automorphisms has to be listed, so of a larger one only a part is used.
const largestGroup = 5040

// gainsMoreFromSymmetry reports whether the automorphisms leave so few of the labellings that a set of them all is
// unlikely to be quicker. These numbers decide how shards are dealt, and so are part of their format.
func (j *joinedGraph) gainsMoreFromSymmetry() bool {
	const smallestGroup, mostClasses = 4, 1 << 15
	scope := j.family.scope
	if !scope.Automorphisms || !j.graph.IsSimple() {
		return false
	}
	if scope.EquivalentIDs {
		scope.FixedIDs = true
	}
	group := float64(len(j.graph.Subgroup(largestGroup)))
	return group >= smallestGroup && countLabels(scope, j.graph.Nodes) <= group*mostClasses
}

// firstNetwork returns all labels on the first numbering of a graph, as if that stood for all numberings.
func (f *graphFamily) firstNetwork(g graphs.Graph, index int) (first Class) {
	for numbering := range g.Numberings(false) {
		numbering.Size = g.CountNumberings()
		return f.networkOf(g, index, numbering)
	}
	return first
}

// likeness is the least that any node of any instance on a graph has.
func (f *graphFamily) likeness(g graphs.Graph, first Class) numberings.Likeness {
	// A step along a loop can leave the configuration as it was, which makes it final. Whether it does depends on
	// the local states themselves, and not just on how they behave.
	hasLoop := slices.ContainsFunc(g.Edges, func(edge model.Edge) bool { return edge[0] == edge[1] })
	if hasLoop || first.network.numberings.Cmp(big.NewInt(1)) == 0 {
		return numberings.Unlike
	}
	all, isFew := f.knowledgeOn(first)
	if !isFew {
		return numberings.PartlyAlike
	}
	least := numberings.Alike
	for known := range all {
		least = min(least, f.joint.Likeness(known))
		if least == numberings.Unlike {
			break
		}
	}
	return least
}

// knowledgeOn yields all that a node of some instance on a network can know, unless that is too much to look at.
func (f *graphFamily) knowledgeOn(network Class) (all iter.Seq[model.Knowledge], isFew bool) {
	const mostLabelsOfNode, mostLabellings = 1 << 8, 1 << 12
	if f.scope.Assumes {
		return f.assumedKnowledge(network), countLabels(f.scope, len(network.Instance.IDs)) <= mostLabellings
	}
	net, err := model.NewNetwork(network.Instance)
	ids := f.scope.MaxID - f.scope.MinID + 1
	if ignoresIDs(f.scope) || f.joint.Alike.IgnoresIDs {
		ids = 1
	}
	if err != nil || ids*inputValues(f.scope) > mostLabelsOfNode {
		return nil, false
	}
	return func(yield func(model.Knowledge) bool) {
		var degrees []int
		for node := range net.Size() {
			if slices.Contains(degrees, net.Degree(node)) {
				continue
			}
			degrees = append(degrees, net.Degree(node))
			for _, known := range f.withEachLabel(net.Knowledge(node), ids) {
				if !yield(known) {
					return
				}
			}
		}
	}, true
}

// withEachLabel gives a node each of the first so many IDs and each input, as the leader and as another node.
func (f *graphFamily) withEachLabel(known model.Knowledge, ids int) (all []model.Knowledge) {
	for id := range ids {
		known.ID = f.scope.MinID + id
		for input := range inputValues(f.scope) {
			if len(f.scope.Inputs) > 0 {
				known.Input = f.scope.Inputs[input]
			}
			known.Leader = false
			all = append(all, known)
			if f.scope.Leader {
				known.Leader = true
				all = append(all, known)
			}
		}
	}
	return all
}

// assumedKnowledge goes through the instances, since a node that the assumption rules out must not even open.
// An error is dropped, as it comes up again when the instance is checked.
func (f *graphFamily) assumedKnowledge(network Class) iter.Seq[model.Knowledge] {
	return func(yield func(model.Knowledge) bool) {
		n := len(network.Instance.IDs)
		for class := range labelled(f.scope, network, n, renumberingsOf(identityGroup(n)), 0) {
			net, err := model.NewNetwork(class.Instance)
			if err != nil {
				continue
			}
			assumed, _ := f.joint.Alike.Assume(net)
			for node := 0; assumed && node < n; node++ {
				if !yield(net.Knowledge(node)) {
					return
				}
			}
		}
	}
}

// labelClasses yields the labellings that the graph's automorphisms do not make equal, so many times each. Unlike on
// one numbering, every automorphism counts, since it takes all numberings to all numberings.
func (j *joinedGraph) labelClasses(ctx context.Context, copies *big.Int, mark *joinedGraph) iter.Seq[Class] {
	scope := j.family.scope
	n := j.graph.Nodes
	group := identityGroup(n)
	// weights has, for each place of the leader, how many places it stands for.
	var weights []int64
	switch {
	case countLabels(scope, n) == 1 || !j.graph.IsSimple() || !j.family.usesAutomorphisms(ctx, j.graph):
	case !ignoresIDs(scope) || inputValues(scope) > 1:
		group = j.graph.Subgroup(largestGroup)
	case scope.Leader:
		weights = make([]int64, n)
		for _, orbit := range j.graph.Orbits() {
			weights[orbit[0]] = int64(len(orbit))
		}
	}
	network := Class{Instance: j.first.Instance, Size: copies, Graph: j.first.Graph}
	return func(yield func(Class) bool) {
		for class := range labelled(scope, network, n, renumberingsOf(group), 0) {
			class.joined = mark
			if weights != nil {
				class.Size.Mul(class.Size, big.NewInt(weights[*class.Instance.Leader]))
			}
			if class.Size.Sign() > 0 && !yield(class) {
				return
			}
		}
	}
}

// firstApart returns the first numbering as it is when numberings are checked one by one. A sweep that stops at a
// violation counts the instance's class, and that must not depend on whether they were.
func (j *joinedGraph) firstApart() *network {
	for class := range j.family.networksOn(context.Background(), j.graph, j.first.Graph) {
		return class.network
	}
	return nil
}

// sizeAtStop returns the instances that are counted if the sweep stops at a class.
func (s *Sweep) sizeAtStop(class Class) *big.Int {
	if class.joined == nil {
		return class.Size
	}
	size := class.joined.firstApart().sizeOfClass(s.scope, class.Instance)
	if s.scope.EquivalentIDs {
		size.Mul(size, countIDs(s.scope, len(class.Instance.IDs)))
	}
	return size
}
