package diagram

// A Set is an immutable set of vectors, each with a weight.
type Set struct {
	forest *Forest
	root   ref
	// listing is the result of [Set.nodes], once that has been needed.
	listing [][]uint32
}

// Empty returns the set without vectors.
func (f *Forest) Empty() *Set { return &Set{forest: f} }

// Singleton returns the set of one vector, with weight zero.
func (f *Forest) Singleton(vector []int) *Set {
	return Build(f, true, func(variable int, _ bool, choose func(int, bool)) { choose(vector[variable], true) })
}

// Build returns the vectors that an automaton spells. For a variable and a state,
// choices names each value that can come next, with the state that it leads to.
func Build[State comparable](
	f *Forest, start State, choices func(variable int, state State, choose func(value int, next State)),
) *Set {
	f.begin()
	built := make([]map[State]ref, f.variables())
	var build func(variable int, state State) ref
	build = func(variable int, state State) ref {
		if variable == f.variables() {
			return ref{node: terminal}
		}
		result, known := built[variable][state]
		if known {
			return result
		}
		choices(variable, state, func(value int, next State) {
			if value > MaxValue {
				Abort(ErrTooLarge)
			}
			if child := build(variable+1, next); child.node != 0 {
				f.add(variable, uint32(value), child)
			}
		})
		result = f.complete(variable)
		if built[variable] == nil {
			built[variable] = map[State]ref{}
		}
		built[variable][state] = result
		return result
	}
	return f.finish(build(0, start))
}

// IsEmpty reports whether the set has no vector.
func (s *Set) IsEmpty() bool { return s.root.node == 0 }

// Equal reports whether two sets have the same vectors with the same weights.
func (s *Set) Equal(other *Set) bool { return s.root == other.root }

// Union returns the vectors of either set, each with its lesser weight.
func (s *Set) Union(other *Set) *Set {
	f := s.forest
	f.begin()
	return f.finish(f.union(0, s.root, other.root))
}

func (f *Forest) union(variable int, lighter, heavier ref) ref {
	switch {
	case lighter.node == 0:
		return heavier
	case heavier.node == 0:
		return lighter
	case heavier.weight < lighter.weight || heavier.weight == lighter.weight && heavier.node < lighter.node:
		// With the operands in one order, one entry of the cache serves both.
		lighter, heavier = heavier, lighter
	}
	if lighter.node == heavier.node {
		return lighter
	}
	offset := heavier.weight - lighter.weight
	if offset > MaxWeight {
		Abort(ErrTooLarge)
	}
	unions := &f.layers[variable].unions
	k := keyOf(uint16(offset), heavier.node, lighter.node)
	result, known := unions.get(k)
	if !known {
		result = f.remember(unions, k, f.merge(variable, lighter.node, heavier.node, offset))
	}
	return ref{result.node, lighter.weight}
}

// merge unites two nodes, of which the right one is heavier by an offset.
func (f *Forest) merge(variable int, leftNode, rightNode uint32, offset int32) ref {
	l := &f.layers[variable]
	left := l.nodes.edges(leftNode)
	right := l.nodes.edges(rightNode)
	arcs := l.merged[:0]
	// Most unions add nothing to one of the two, which then need not be looked up.
	equalsLeft := true
	equalsRight := offset == 0
	for len(left) > 0 || len(right) > 0 {
		var leftChild, rightChild ref
		var value uint32
		takeLeft := len(right) == 0 || len(left) > 0 && left[0].value() <= right[0].value()
		if takeLeft {
			value = left[0].value()
			leftChild = left[0].ref()
			left = left[1:]
		}
		if len(right) > 0 && (!takeLeft || right[0].value() == value) {
			value = right[0].value()
			rightChild = right[0].ref()
			rightChild.weight += offset
			right = right[1:]
		}
		both := leftChild
		if leftChild != rightChild {
			both = f.union(variable+1, leftChild, rightChild)
		}
		equalsLeft = equalsLeft && both == leftChild
		equalsRight = equalsRight && both == rightChild
		arcs = append(arcs, arc{value, both})
	}
	l.merged = arcs
	switch {
	case equalsLeft:
		f.Spend(len(arcs))
		return ref{node: leftNode}
	case equalsRight:
		f.Spend(len(arcs))
		return ref{node: rightNode}
	}
	return f.make(variable, arcs)
}

// Intersect returns the vectors that the other set has too, with their weights in this one.
func (s *Set) Intersect(other *Set) *Set { return s.filter(other, true) }

// Subtract returns the vectors that the other set lacks.
func (s *Set) Subtract(other *Set) *Set { return s.filter(other, false) }

// filter keeps the vectors that the other set has too if keepCommon is set, and otherwise those that it lacks.
func (s *Set) filter(other *Set, keepCommon bool) *Set {
	f := s.forest
	f.begin()
	return f.finish(f.filter(0, s.root.node, other.root.node, keepCommon).plus(s.root.weight))
}

func (f *Forest) filter(variable int, node, other uint32, keepCommon bool) ref {
	if node == 0 || other == 0 || node == other {
		// The two have all of the node's paths in common, or none.
		allCommon := node == other
		if allCommon == keepCommon {
			return ref{node: node}
		}
		return ref{}
	}
	l := &f.layers[variable]
	k := keyOf(0, other, node)
	if result, known := l.memo.get(k); known {
		return result
	}
	otherEdges := l.nodes.edges(other)
	arcs := l.merged[:0]
	for _, e := range l.nodes.edges(node) {
		for len(otherEdges) > 0 && otherEdges[0].value() < e.value() {
			otherEdges = otherEdges[1:]
		}
		var otherChild uint32
		if len(otherEdges) > 0 && otherEdges[0].value() == e.value() {
			otherChild = otherEdges[0].child()
		}
		if kept := f.filter(variable+1, e.child(), otherChild, keepCommon); kept.node != 0 {
			arcs = append(arcs, arc{e.value(), kept.plus(e.ref().weight)})
		}
	}
	l.merged = arcs
	return f.remember(&l.memo, k, f.make(variable, arcs))
}

// Map replaces each entry of each vector, and drops the weights.
func (s *Set) Map(replace func(variable, value int) int) *Set {
	f := s.forest
	f.begin()
	var visit func(variable int, node uint32) ref
	visit = func(variable int, node uint32) ref {
		if node == 0 || variable == f.variables() {
			return ref{node: node}
		}
		l := &f.layers[variable]
		k := keyOf(0, 0, node)
		if result, known := l.memo.get(k); known {
			return result
		}
		for _, e := range l.nodes.edges(node) {
			f.add(variable, uint32(replace(variable, int(e.value()))), visit(variable+1, e.child()))
		}
		return f.remember(&l.memo, k, f.complete(variable))
	}
	return f.finish(visit(0, s.root.node))
}
