package diagram

import (
	"iter"
	"slices"
)

// nodes lists the set's nodes in each layer, the terminal's included.
func (s *Set) nodes() [][]uint32 {
	if s.listing != nil {
		return s.listing
	}
	f := s.forest
	listing := make([][]uint32, len(f.layers))
	if !s.IsEmpty() {
		listing[0] = []uint32{s.root.node}
	}
	for variable := range f.variables() {
		seen := make([]bool, f.numbers(variable+1))
		for _, node := range listing[variable] {
			edges := f.layers[variable].nodes.edges(node)
			f.spendOnReading(edges)
			for _, e := range edges {
				if !seen[e.child()] {
					seen[e.child()] = true
					listing[variable+1] = append(listing[variable+1], e.child())
				}
			}
		}
	}
	s.listing = listing
	return listing
}

// spendOnReading counts the work of a pass that makes no node, which takes about a quarter of the time.
func (f *Forest) spendOnReading(edges []edge) { f.Spend(len(edges)/4 + 1) }

// numbers returns one more than the largest number that a node of a layer can have now.
func (f *Forest) numbers(variable int) int {
	return max(len(f.layers[variable].nodes.spans), terminal+1)
}

// Values returns, for each variable, the values that occur there, in order.
func (s *Set) Values() [][]int {
	f := s.forest
	values := make([][]int, f.variables())
	for variable := range values {
		l := &f.layers[variable]
		occurs := make([]bool, len(l.draft.slots))
		for _, node := range s.nodes()[variable] {
			for _, e := range l.nodes.edges(node) {
				occurs[e.value()] = true
			}
		}
		for value, found := range occurs {
			if found {
				values[variable] = append(values[variable], value)
			}
		}
	}
	return values
}

// Weight returns the weight of a vector, and whether it is in the set.
func (s *Set) Weight(vector []int) (weight int, found bool) {
	at := s.root
	for variable, value := range vector {
		weight += int(at.weight)
		if at.node == 0 || value < 0 || value > MaxValue {
			return 0, false
		}
		at = childAt(s.forest.layers[variable].nodes.edges(at.node), uint32(value))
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
		vector := make([]int, s.forest.variables())
		var visit func(variable int, node uint32) bool
		visit = func(variable int, node uint32) bool {
			if variable == len(vector) {
				return yield(vector)
			}
			for _, e := range s.forest.layers[variable].nodes.edges(node) {
				vector[variable] = int(e.value())
				if !visit(variable+1, e.child()) {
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

// Filter returns the vectors that keep accepts, which it sees one by one in the order of [Set.All].
func (s *Set) Filter(keep func(vector []int) bool) *Set {
	f := s.forest
	f.begin()
	vector := make([]int, f.variables())
	var visit func(variable int, node uint32) ref
	visit = func(variable int, node uint32) ref {
		if node == 0 || variable == len(vector) && !keep(vector) {
			return ref{}
		}
		if variable == len(vector) {
			return ref{node: node}
		}
		l := &f.layers[variable]
		for _, e := range l.nodes.edges(node) {
			vector[variable] = int(e.value())
			if kept := visit(variable+1, e.child()); kept.node != 0 {
				f.add(variable, e.value(), kept)
			}
		}
		return f.complete(variable)
	}
	return f.finish(visit(0, s.root.node))
}

// Exceeds reports whether the set has more than so many vectors. Beyond 2^24 it rounds.
func (s *Set) Exceeds(count int64) bool {
	return !s.IsEmpty() && s.forest.layers[0].paths[s.root.node] > float32(count)
}
