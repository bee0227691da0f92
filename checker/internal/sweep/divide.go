package sweep

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// parts divides the block, which has the given index in the sweep, and returns the parts of one shard.
// With finely, even a small block is divided so that every shard gets some of it.
func (b block) parts(c cover, shard *results.Shard, index int, finely bool) []resume.Pending {
	var all []resume.Pending
	whole := b.wholeParts(c)
	for _, p := range whole {
		all = append(all, resume.Pending{Part: p, Fraction: 1 / float64(len(whole))})
	}
	if shard == nil {
		return all
	}
	// Two halves take longer than the whole, so a small block goes to a few shards only. Shards that are to be
	// merged must agree on these numbers, which are therefore part of the format of their results.
	const fewestClasses, mostParts = 1 << 10, 1 << 12
	for len(all) > 0 && len(all) < min(shard.Count, mostParts) {
		classesInEach := b.count() / float64(len(c.views)*len(all))
		if !finely && classesInEach <= fewestClasses {
			break
		}
		before := len(all)
		all = halveEach(b.family.scope, all)
		if len(all) <= before {
			break
		}
	}
	var own []resume.Pending
	for i, p := range all {
		if (i+index)%shard.Count == shard.Index-1 {
			own = append(own, p)
		}
	}
	return own
}

// wholeParts divides the block by the leader and by the first node with the largest ID.
func (b block) wholeParts(c cover) []part.Part {
	scope := b.family.scope
	leaders := b.leaders()
	if c.onePerClass {
		leaders = leaders[:1]
	}
	placesOfLargest := b.nodes
	if ignoresIDs(scope) || c.onePerClass && !scope.Leader {
		placesOfLargest = 1
	}
	var parts []part.Part
	for _, leader := range leaders {
		for place := range placesOfLargest {
			p := b.everything(leader)
			if !ignoresIDs(scope) {
				b.placeLargestID(&p, place)
			}
			if c.onePerClass && c.symmetry >= model.Reflections {
				p.Nodes[0].Flips = part.Only(0)
			}
			if !p.IsVoid() {
				parts = append(parts, p)
			}
		}
	}
	return parts
}

// placeLargestID keeps the instances in which a node is the first to have the largest ID.
func (b block) placeLargestID(p *part.Part, first int) {
	largest := part.Only(b.largest)
	for v := range p.Nodes {
		if v < first || !b.family.scope.Duplicates {
			p.Nodes[v].IDs = p.Nodes[v].IDs.Without(largest)
		}
	}
	p.Nodes[first].IDs = largest
	p.Top = first
	p.Required = part.Choices{}
}

// everything returns the part that has all instances with one leader, which may be nil.
func (b block) everything(leader *int) part.Part {
	scope := b.family.scope
	domain := part.Domain{
		IDs:    part.Range(scope.MinID, b.largest),
		Flips:  part.Range(0, flipValues(scope)-1),
		Inputs: part.Range(0, inputValues(scope)-1),
	}
	p := part.Part{Nodes: slices.Repeat([]part.Domain{domain}, b.nodes), Leader: leader}
	if !ignoresIDs(scope) {
		p.Required = part.Only(b.largest)
		return p
	}
	for v, id := range firstIDs(scope, b.nodes) {
		p.Nodes[v].IDs = part.Only(id)
	}
	if leader != nil {
		p.Top = *leader
	}
	return p
}

// leaders lists the places that a leader can have, or nil alone if there is none.
func (b block) leaders() []*int {
	if !b.family.scope.Leader {
		return []*int{nil}
	}
	leaders := make([]*int, b.nodes)
	for v := range leaders {
		leaders[v] = new(v)
	}
	return leaders
}

// halve returns the halves of a part that may have an instance, or else the part itself.
func halve(scope results.Scope, p resume.Pending) []resume.Pending {
	a, b, divisible := p.Part.Halves(scope)
	if !divisible {
		return []resume.Pending{p}
	}
	var halves []resume.Pending
	for _, half := range []part.Part{a, b} {
		if !half.IsVoid() {
			halves = append(halves, resume.Pending{Part: half, Fraction: p.Fraction / 2})
		}
	}
	return halves
}

func halveEach(scope results.Scope, parts []resume.Pending) []resume.Pending {
	var halves []resume.Pending
	for _, p := range parts {
		halves = append(halves, halve(scope, p)...)
	}
	return halves
}
