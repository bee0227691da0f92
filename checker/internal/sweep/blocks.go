package sweep

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A block is the instances with one number of nodes and one largest ID. Blocks follow each other in the order
// of the sweep.
type block struct {
	family         *labellings
	nodes, largest int
	// inParts says that the block is divided into parts. It depends only on the bounds, so all shards agree on it.
	inParts bool
}

// blocks returns those with some numbers of nodes, or nil if none of them would be divided into parts.
func (l *labellings) blocks(minNodes, maxNodes int, allInParts bool) []block {
	// What rules out parts here must not depend on the sizes, since [Sweep.plan] asks about each size by itself.
	if l.scope.OneByOne {
		return nil
	}
	// There is a block for each largest ID. Beyond this many, even three nodes have more instances than any method
	// could take, so the sweep is refused with a message.
	const mostIDs = 1 << 14
	hasTooManyIDs := !ignoresIDs(l.scope) && l.scope.MaxID > mostIDs
	if hasTooManyIDs || !portfolio.CanTakeSets(l.properties) {
		return nil
	}
	var blocks []block
	for n := minNodes; n <= maxNodes; n++ {
		low, high := l.rangeOfLargestID(n)
		for largest := low; largest <= high; largest++ {
			b := block{family: l, nodes: n, largest: largest}
			if b.count() == 0 {
				continue
			}
			b.inParts = allInParts || portfolio.IsWorthASet(n, b.count())
			blocks = append(blocks, b)
		}
	}
	if !slices.ContainsFunc(blocks, func(b block) bool { return b.inParts }) {
		return nil
	}
	return blocks
}

// rangeOfLargestID returns the largest IDs that the blocks with n nodes can have.
func (l *labellings) rangeOfLargestID(n int) (low, high int) {
	if !ignoresIDs(l.scope) {
		return l.scope.MinID, l.scope.MaxID
	}
	// The first assignment stands for all of them.
	largest := l.scope.MinID
	if !l.scope.Duplicates {
		largest += n - 1
	}
	return largest, min(largest, l.scope.MaxID)
}

// count returns about the number of instances.
func (b block) count() float64 {
	scope := b.family.scope
	if ignoresIDs(scope) {
		scope.FixedIDs = true
		return countLabels(scope, b.nodes)
	}
	upTo := func(largest int) float64 {
		scope.MaxID = largest
		ids := largest - scope.MinID + 1
		if ids < 1 || !scope.Duplicates && ids < b.nodes {
			return 0
		}
		return countLabels(scope, b.nodes)
	}
	return upTo(b.largest) - upTo(b.largest-1)
}

// weight estimates the work for the block as one diagram, up to a factor that depends on the algorithm. At each
// node of the network, the diagram has to tell apart the sets of IDs that the nodes before it have taken.
func (b block) weight() float64 {
	scope := b.family.scope
	smallerIDs := float64(b.largest - scope.MinID)
	allSets := 0.0
	setsAtNode := 1.0
	for before := range b.nodes {
		allSets += setsAtNode
		if !scope.Duplicates && !ignoresIDs(scope) {
			setsAtNode *= (smallerIDs - float64(before)) / float64(before+1)
		}
	}
	return allSets * float64(b.nodes) * math.Pow(float64(b.largest+1), 3)
}

// classes yields those of the block in order.
func (b block) classes(symmetry model.Symmetry) iter.Seq[Class] {
	if ignoresIDs(b.family.scope) {
		return b.family.classes(b.nodes, symmetry, 0, b.family.scope.MaxID)
	}
	return b.family.classes(b.nodes, symmetry, b.largest, b.largest)
}

// A cover says how the instances of a block's parts stand for all instances of the block.
type cover struct {
	symmetry model.Symmetry
	// views has the renumberings of that symmetry.
	views []method.View
	// onePerClass says that the parts have one member of each class, and not all of them.
	onePerClass bool
	// assignments counts the assignments of IDs that one stands for, which is all of them if nothing reads an ID.
	assignments *big.Int
	// copies counts the instances of the block that each instance of a part stands for.
	copies *big.Int
}

// cover uses symmetry only where one node stands out, as the leader or by the largest of
// distinct IDs. Exactly one member of each class then has that node first and, under
// reflections, not flipped, and every class has as many members as there are views.
func (b block) cover(ctx context.Context) cover {
	scope := b.family.scope
	c := cover{symmetry: b.family.symmetry(ctx, b.nodes), assignments: big.NewInt(1)}
	c.views = viewsOf(b.nodes, c.symmetry)
	if scope.EquivalentIDs {
		c.assignments = countIDs(scope, b.nodes)
	}
	oneNodeStandsOut := scope.Leader || !scope.Duplicates && !ignoresIDs(scope)
	c.onePerClass = oneNodeStandsOut && len(c.views) > 1
	c.copies = c.assignments
	if c.onePerClass {
		c.copies = new(big.Int).Mul(c.assignments, big.NewInt(int64(len(c.views))))
	}
	return c
}

// members returns the instances of one class.
func (c cover) members(scope results.Scope, instance model.Instance) []model.Instance {
	return orbit(scope, instance, ringRenumberings(len(instance.IDs), c.symmetry))
}

// portionIn returns how much of a class some parts stand for.
func (c cover) portionIn(scope results.Scope, parts []resume.Pending, class Class) portion {
	var members int64
	for _, member := range c.members(scope, class.Instance) {
		if slices.ContainsFunc(parts, func(p resume.Pending) bool { return p.Part.Contains(scope, member) }) {
			members++
		}
	}
	return portion{new(big.Int).Mul(c.copies, big.NewInt(members)), members}
}
