// Package draw picks random instances within the bounds of a sweep, and lists smaller ones near a given instance.
//
// The bounds may be far too wide for a uniform draw to be of use: nearly every ring with IDs up to 10^12 has IDs that
// are huge, far apart and in no order. So a draw first picks a scale and a pattern, and favours those at which
// algorithms tend to fail: the least and the greatest sizes, IDs that are close or sorted, equal inputs, and graphs
// that are very sparse or very dense. Every instance within the bounds can still come up.
package draw

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Space is a set of instances to draw from.
type Space struct {
	Scope results.Scope
	// Sizes are the numbers of nodes that some instance has, in ascending order.
	Sizes []int

	// only is set if there is just one instance.
	only *model.Instance
	// listed has the graphs of each size, if the scope has a list of them.
	listed map[int][]graphs.Graph
}

// Within returns the instances of a scope. Listed has its graphs if they are [results.ListedGraphs].
func Within(scope results.Scope, listed []graphs.Graph) Space {
	s := Space{Scope: scope, listed: map[int][]graphs.Graph{}}
	for _, g := range listed {
		s.listed[g.Nodes] = append(s.listed[g.Nodes], g)
	}
	for n := scope.MinNodes; n <= scope.MaxNodes; n++ {
		hasEnoughIDs := scope.Duplicates || n <= scope.MaxID-scope.MinID+1
		if hasEnoughIDs && !slices.Contains(scope.NoGraphs, n) {
			s.Sizes = append(s.Sizes, n)
		}
	}
	return s
}

// Only returns the space of one instance.
func Only(instance model.Instance) Space {
	n := len(instance.IDs)
	return Space{Scope: results.Scope{MinNodes: n, MaxNodes: n}, Sizes: []int{n}, only: &instance}
}

// IsOneInstance reports whether the space comes from [Only].
func (s Space) IsOneInstance() bool { return s.only != nil }

// Instance draws one. The first draws are small, so that a bug which a few nodes show is found on a few nodes:
// earlier counts the draws before this one.
func (s Space) Instance(random *rand.Rand, earlier int64) model.Instance {
	// One run on a large network can take as long as all earlier ones together, so the sizes grow only with the
	// square of the draws. The largest of 1,024 sizes is in reach after 182 of them.
	const slowness = 32
	draws := int(min(earlier, model.MaxNodes))
	sizes := s.Sizes[:min(1+draws*draws/slowness, len(s.Sizes))]
	switch random.IntN(8) {
	case 0:
		return s.OfSize(random, sizes[len(sizes)-1])
	case 1:
		return s.OfSize(random, sizes[random.IntN(len(sizes))])
	}
	return s.OfSize(random, sizes[LogUniform(random, 0, len(sizes)-1)])
}

// OfSize draws an instance with one of the Sizes.
func (s Space) OfSize(random *rand.Rand, n int) model.Instance {
	if s.only != nil {
		return *s.only
	}
	instance := s.network(random, n)
	instance.IDs = s.ids(random, n)
	if s.Scope.Flips {
		flips := make([]byte, n)
		for v, flip := range vector(random, n, 2) {
			flips[v] = '0' + byte(flip)
		}
		instance.Flips = string(flips)
	}
	if len(s.Scope.Inputs) > 0 {
		for _, input := range vector(random, n, len(s.Scope.Inputs)) {
			instance.Inputs = append(instance.Inputs, s.Scope.Inputs[input])
		}
	}
	if s.Scope.Leader {
		instance.Leader = new(random.IntN(n))
	}
	return instance
}

// LogUniform draws a number from least to most, such that each doubling of its distance from least is about
// equally likely.
func LogUniform(random *rand.Rand, least, most int) int {
	count := most - least + 1
	doubling := random.IntN(bits.Len(uint(count)))
	low := 1 << doubling
	high := min(2*low-1, count)
	return least - 1 + low + random.IntN(high-low+1)
}
