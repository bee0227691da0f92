package diagram

import (
	"iter"
	"slices"
)

// nodes lists the set's nodes on each level, the terminal one included.
func (s *Set) nodes() [][]uint32 {
	if s.listing != nil {
		return s.listing
	}
	f := s.forest
	listing := make([][]uint32, len(f.levels))
	if !s.IsEmpty() {
		listing[0] = []uint32{s.root.node}
	}
	for depth := range f.depth() {
		seen := make([]bool, f.numbers(depth+1))
		for _, node := range listing[depth] {
			edges := f.levels[depth].nodes.edges(node)
			f.Spend(len(edges)/4 + 1)
			for _, e := range edges {
				if !seen[e.child()] {
					seen[e.child()], listing[depth+1] = true, append(listing[depth+1], e.child())
				}
			}
		}
	}
	s.listing = listing
	return listing
}

// numbers returns one more than the largest number that a node of a level can have now.
func (f *Forest) numbers(depth int) int { return max(len(f.levels[depth].nodes.spans), 2) }

// Values returns, for each level, the values that occur there, in order.
func (s *Set) Values() [][]int {
	f := s.forest
	values := make([][]int, f.depth())
	for depth := range values {
		l := &f.levels[depth]
		occurs := make([]bool, len(l.draft.slots))
		for _, node := range s.nodes()[depth] {
			for _, e := range l.nodes.edges(node) {
				occurs[e.value()] = true
			}
		}
		for value, found := range occurs {
			if found {
				values[depth] = append(values[depth], value)
			}
		}
	}
	return values
}

// Weight returns the weight of a vector, and whether it is in the set.
func (s *Set) Weight(vector []int) (weight int, found bool) {
	at := s.root
	for depth, value := range vector {
		if weight += int(at.weight); at.node == 0 || value < 0 || value > MaxValue {
			return 0, false
		}
		at = childAt(s.forest.levels[depth].nodes.edges(at.node), uint32(value))
	}
	return weight + int(at.weight), at.node != 0
}

// Contains reports whether a vector is in the set.
func (s *Set) Contains(vector []int) bool {
	_, found := s.Weight(vector)
	return found
}

// All yields the vectors in order, in one reused slice.
func (s *Set) All() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		vector := make([]int, s.forest.depth())
		var visit func(depth int, node uint32) bool
		visit = func(depth int, node uint32) bool {
			if depth == len(vector) {
				return yield(vector)
			}
			for _, e := range s.forest.levels[depth].nodes.edges(node) {
				if vector[depth] = int(e.value()); !visit(depth+1, e.child()) {
					return false
				}
			}
			return true
		}
		if !s.IsEmpty() {
			visit(0, s.root.node)
		}
	}
}

// First returns the first vector of a set that is not empty.
func (s *Set) First() []int {
	for vector := range s.All() {
		return slices.Clone(vector)
	}
	return nil
}

// Filter returns the vectors that keep accepts, which it sees one by one.
func (s *Set) Filter(keep func(vector []int) bool) *Set {
	f := s.forest
	f.begin()
	vector := make([]int, f.depth())
	var visit func(depth int, node uint32) ref
	visit = func(depth int, node uint32) ref {
		if node == 0 || depth == len(vector) && !keep(vector) {
			return ref{}
		} else if depth == len(vector) {
			return ref{node: node}
		}
		l := &f.levels[depth]
		for _, e := range l.nodes.edges(node) {
			vector[depth] = int(e.value())
			if kept := visit(depth+1, e.child()); kept.node != 0 {
				f.add(depth, e.value(), kept)
			}
		}
		return f.complete(depth)
	}
	return f.finish(visit(0, s.root.node))
}

// Exceeds reports whether the set has more than so many vectors. Beyond 2^24 it rounds.
func (s *Set) Exceeds(count int64) bool {
	return !s.IsEmpty() && s.forest.levels[0].paths[s.root.node] > float32(count)
}
