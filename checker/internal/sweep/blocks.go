package sweep

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A block is the instances with one number of nodes and one largest ID. Blocks
// follow each other in the order of the sweep. One that is large enough is divided
// into parts, each of which a diagram checks at once or gives back to be checked one by one.
type block struct {
	family         *rings
	nodes, largest int
	// inParts depends on nothing but the bounds, so all shards agree on it.
	inParts bool
}

// blocks returns those with some numbers of nodes, or nil if no diagram would take any of them.
func (r *rings) blocks(minNodes, maxNodes int, allInParts bool) (blocks []block) {
	// What rules diagrams out here must not depend on the sizes, since [Sweep.plan] asks about each by itself.
	scope := r.scope
	if !ignoresIDs(r.scope) && scope.MaxID > part.MaxChoice || len(scope.Inputs) > part.MaxChoice || !(symbolic.Method{}).TakesSets(r.properties) {
		return nil
	}
	// Diagrams gain from long chains of nodes, and need enough instances to pay for their start.
	const fewestNodes, fewestInstances = 3, 256
	for n := minNodes; n <= maxNodes; n++ {
		low, high := scope.MinID, scope.MaxID
		if ignoresIDs(r.scope) {
			// The first assignment stands for all of them.
			if !scope.Duplicates {
				low += n - 1
			}
			high = min(high, low)
		}
		for largest := low; largest <= high; largest++ {
			if b := (block{family: r, nodes: n, largest: largest}); b.count() > 0 {
				b.inParts = n <= part.MaxChoice && (allInParts || n >= fewestNodes && b.count() >= fewestInstances)
				blocks = append(blocks, b)
			}
		}
	}
	if !slices.ContainsFunc(blocks, func(b block) bool { return b.inParts }) {
		return nil
	}
	return blocks
}

// plan says how a new sweep divides its work. Shards divide it alike under auto and symbolic.
func (s *Sweep) plan() (inBlocks, allInParts bool) {
	allInParts = s.options.Method == results.MethodSymbolic && s.shard == nil || s.options.Diagrams != nil
	for n := s.scope.MinNodes; n <= s.scope.MaxNodes && s.options.Method != results.MethodBFS; n++ {
		inBlocks = inBlocks || s.family.suitsDiagrams(n, allInParts)
	}
	return inBlocks, inBlocks && allInParts
}

// count returns about the number of instances.
func (b block) count() float64 {
	if scope := b.family.scope; ignoresIDs(b.family.scope) {
		scope.FixedIDs = true
		return countLabels(scope, b.nodes)
	}
	upTo := func(largest int) float64 {
		scope := b.family.scope
		if scope.MaxID = largest; largest < scope.MinID || !scope.Duplicates && largest-scope.MinID+1 < b.nodes {
			return 0
		}
		return countLabels(scope, b.nodes)
	}
	return upTo(b.largest) - upTo(b.largest-1)
}

// weight estimates the work for a block, up to a factor that depends on the algorithm.
// A diagram has a share for each set of IDs that can lie above a level.
func (b block) weight() float64 {
	shares, sets, others := 0.0, 1.0, float64(b.largest-b.family.scope.MinID)
	for above := range b.nodes {
		if shares += sets; !b.family.scope.Duplicates && !ignoresIDs(b.family.scope) {
			sets *= (others - float64(above)) / float64(above+1)
		}
	}
	return shares * float64(b.nodes) * math.Pow(float64(b.largest+1), 3)
}

// classes yields those of the block in order.
func (b block) classes(symmetry model.Symmetry) iter.Seq[Class] {
	if ignoresIDs(b.family.scope) {
		return b.family.classes(b.nodes, symmetry, 0, b.family.scope.MaxID)
	}
	return b.family.classes(b.nodes, symmetry, b.largest, b.largest)
}

// A cover says how the instances of a block's parts stand for all of the block's.
type cover struct {
	symmetry model.Symmetry
	// views has the renumberings of that symmetry.
	views []method.View
	// reduced says that the parts have one member of each class, and not all of them.
	reduced bool
	// assignments counts the assignments of IDs that each one stands for, and copies all that an instance of a part does.
	assignments, copies *big.Int
}

// coverOf uses symmetry only where one node stands out, as the leader or by the largest of
// distinct IDs. Exactly one member of each class then has that node first and, under
// reflections, not flipped, and every class has as many members as there are views.
func (b block) coverOf(ctx context.Context) cover {
	scope := b.family.scope
	c := cover{symmetry: b.family.symmetry(ctx, b.nodes), assignments: big.NewInt(1)}
	if scope.EquivalentIDs {
		c.assignments = countIDs(scope, b.nodes)
	}
	c.views, c.copies = viewsOf(b.nodes, c.symmetry), c.assignments
	if c.reduced = len(c.views) > 1 && (scope.Leader || !scope.Duplicates && !ignoresIDs(b.family.scope)); c.reduced {
		c.copies = new(big.Int).Mul(c.assignments, big.NewInt(int64(len(c.views))))
	}
	return c
}

// everything returns the part that has all instances with one leader, which may be nil.
func (b block) everything(leader *int) part.Part {
	scope := b.family.scope
	domain := part.Domain{
		IDs: part.Range(scope.MinID, b.largest), Flips: part.Range(0, flipValues(scope)-1), Inputs: part.Range(0, max(len(scope.Inputs), 1)-1),
	}
	p := part.Part{Nodes: slices.Repeat([]part.Domain{domain}, b.nodes), Required: 1 << b.largest, Leader: leader}
	if ignoresIDs(b.family.scope) {
		for v, id := range firstIDs(scope, b.nodes) {
			p.Nodes[v].IDs = 1 << id
		}
		p.Top, p.Required = *cmp.Or(leader, new(0)), 0
	}
	return p
}

// leaders lists the places that a leader can have, or nil alone if there is none.
func (b block) leaders() []*int {
	leaders := make([]*int, leaderPositions(b.family.scope, b.nodes))
	for v := 0; v < b.nodes && b.family.scope.Leader; v++ {
		leaders[v] = new(v)
	}
	return leaders
}

// wholeParts divides the block by the leader and by the first node with the largest ID.
func (b block) wholeParts(c cover) (parts []part.Part) {
	leaders, tops := b.leaders(), b.nodes
	if c.reduced {
		leaders = leaders[:1]
	}
	if ignoresIDs(b.family.scope) || c.reduced && !b.family.scope.Leader {
		tops = 1
	}
	for _, leader := range leaders {
		for top := range tops {
			p := b.everything(leader)
			if largest := p.Required; largest != 0 {
				for v := range p.Nodes {
					if v < top || !b.family.scope.Duplicates {
						p.Nodes[v].IDs &^= largest
					}
				}
				p.Top, p.Nodes[top].IDs, p.Required = top, largest, 0
			}
			if c.reduced && c.symmetry >= model.Reflections {
				p.Nodes[0].Flips = 1
			}
			if !p.IsVoid() {
				parts = append(parts, p)
			}
		}
	}
	return parts
}

// parts returns a shard's share of the block, which has the given index in the sweep.
func (b block) parts(c cover, shard *results.Shard, index int, finely bool) []resume.Pending {
	var all []resume.Pending
	whole := b.wholeParts(c)
	for _, p := range whole {
		all = append(all, resume.Pending{Part: p, Share: 1 / float64(len(whole))})
	}
	if shard == nil {
		return all
	}
	// Each halving costs some of the sharing, so a small block goes to a few shards only.
	const fewestInstances, mostParts = 1 << 10, 1 << 12
	for before := 0; before < len(all) && len(all) < min(shard.Count, mostParts) && (finely || b.count()/float64(len(c.views)*len(all)) > fewestInstances); {
		var halved []resume.Pending
		for _, p := range all {
			halved = append(halved, halve(b.family.scope, p)...)
		}
		before, all = len(all), halved
	}
	var own []resume.Pending
	for i, p := range all {
		if (i+index)%shard.Count == shard.Index-1 {
			own = append(own, p)
		}
	}
	return own
}

// halve returns the halves of a part that may have an instance, or else the part itself.
func halve(scope results.Scope, p resume.Pending) (halves []resume.Pending) {
	a, b, ok := p.Part.Halves(scope)
	if !ok {
		return []resume.Pending{p}
	}
	for _, half := range []part.Part{a, b} {
		if !half.IsVoid() {
			halves = append(halves, resume.Pending{Part: half, Share: p.Share / 2, Budget: p.Budget / 2, Sampled: p.Sampled})
		}
	}
	return halves
}

// members returns the instances of one class.
func (c cover) members(scope results.Scope, instance model.Instance) []model.Instance {
	return orbit(scope, instance, ringRenumberings(len(instance.IDs), c.symmetry))
}

// shareIn returns how much of a class some parts stand for.
func (c cover) shareIn(scope results.Scope, parts []resume.Pending, class Class) share {
	var members int64
	for _, member := range c.members(scope, class.Instance) {
		if slices.ContainsFunc(parts, func(p resume.Pending) bool { return p.Part.Contains(scope, member) }) {
			members++
		}
	}
	return share{new(big.Int).Mul(c.copies, big.NewInt(members)), members}
}
