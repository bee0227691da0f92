package graphs

import (
	"cmp"
	"iter"
	"math/big"
	"slices"
)

// Ports has, for each edge of a graph, the port at each of its two ends.
type Ports = [][2]int

// A Numbering is a port numbering that stands for a class of them.
type Numbering struct {
	Ports Ports
	// Size is the number of numberings in the class. It must not be changed.
	Size *big.Int
	// Symmetries are the automorphisms that keep every port number, the identity first.
	Symmetries []Permutation
}

// An end is where an edge meets a node.
type end struct{ edge, side, neighbour int }

// ends lists the ends at each node, ordered by the neighbour that they lead to.
func (g Graph) ends() [][]end {
	ends := make([][]end, g.Nodes)
	for i, edge := range g.Edges {
		for side, node := range edge {
			ends[node] = append(ends[node], end{i, side, edge[1-side]})
		}
	}
	for _, list := range ends {
		slices.SortStableFunc(list, func(a, b end) int { return cmp.Compare(a.neighbour, b.neighbour) })
	}
	return ends
}

// CountNumberings returns the number of port numberings: the product of the factorials of the degrees.
func (g Graph) CountNumberings() *big.Int {
	count := big.NewInt(1)
	for _, neighbours := range g.neighbours() {
		count.Mul(count, new(big.Int).MulRange(1, int64(len(neighbours))))
	}
	return count
}

// PortsInEdgeOrder numbers each node's ports in the order of its edges.
func (g Graph) PortsInEdgeOrder() Ports {
	ports := make(Ports, len(g.Edges))
	degrees := make([]int, g.Nodes)
	for i, edge := range g.Edges {
		for side, node := range edge {
			ports[i][side] = degrees[node]
			degrees[node]++
		}
	}
	return ports
}

// byPort lists the ends of each node in the order of their ports.
func (g Graph) byPort(ports Ports) [][]end {
	ends := g.ends()
	for _, list := range ends {
		slices.SortFunc(list, func(a, b end) int { return cmp.Compare(ports[a.edge][a.side], ports[b.edge][b.side]) })
	}
	return ends
}

func compareEnds(x, y end) int {
	return cmp.Or(cmp.Compare(x.neighbour, y.neighbour), cmp.Compare(x.edge, y.edge), cmp.Compare(x.side, y.side))
}

// ComparePorts orders two numberings of a connected graph as [Graph.Numberings] does.
func (g Graph) ComparePorts(a, b Ports) int {
	first, second := g.byPort(a), g.byPort(b)
	for _, node := range g.breadthFirst() {
		order := slices.CompareFunc(first[node], second[node], compareEnds)
		if order != 0 {
			return order
		}
	}
	return 0
}

// Symmetries returns the automorphisms of a connected graph that keep every port
// number, the identity first. The image of node 0 determines each of them.
func (g Graph) Symmetries(ports Ports) []Permutation {
	ends := g.byPort(ports)
	order := g.breadthFirst()
	farPort := func(e end) int { return ports[e.edge][1-e.side] }
	// follow completes p, which has an image for node 0 alone, by leaving each node and
	// its image through equal ports. It reports whether that leads to no contradiction.
	follow := func(p Permutation) bool {
		for _, node := range order {
			if len(ends[node]) != len(ends[p[node]]) {
				return false
			}
			for port, from := range ends[node] {
				to := ends[p[node]][port]
				mappedElsewhere := p[from.neighbour] >= 0 && p[from.neighbour] != to.neighbour
				if mappedElsewhere || farPort(from) != farPort(to) {
					return false
				}
				p[from.neighbour] = to.neighbour
			}
		}
		return true
	}
	var symmetries []Permutation
	for image := range g.Nodes {
		p := slices.Repeat(Permutation{-1}, g.Nodes)
		p[0] = image
		if follow(p) {
			symmetries = append(symmetries, p)
		}
	}
	return symmetries
}

// Numberings yields the port numberings of a connected graph in order. With
// symmetry, and if the graph is simple, it yields only the first of each class
// that automorphisms make equal.
func (g Graph) Numberings(symmetry bool) iter.Seq[Numbering] {
	return func(yield func(Numbering) bool) {
		s := numberingSearch{edges: len(g.Edges), ends: g.ends(), whole: trivialGroup(g.Nodes), yield: yield}
		if symmetry && g.IsSimple() {
			s.whole = automorphisms(g)
		}
		s.order, _ = s.whole.orderAndGenerators()
		s.roots = s.whole.orbit(0)
		s.identity = Identity(g.Nodes)
		for _, node := range g.breadthFirst() {
			for port := range s.ends[node] {
				s.slots = append(s.slots, slot{node: node, port: port})
			}
		}
		s.fill(0, s.whole.fixing(0))
	}
}

// A numberingSearch chooses where each port leads, node by node. The
// automorphisms that fix node 0 and every choice so far also fix the node whose
// turn it is, so only the least neighbour in each of their orbits needs a try.
// That leaves the automorphisms that move node 0, which finish looks at.
type numberingSearch struct {
	edges int
	// ends has the ends at each node. Those that have been given a port come first, in the
	// order of their ports. The rest follow in ascending order of their neighbours.
	ends  [][]end
	slots []slot
	// whole is the group of all automorphisms, and order is how many there are.
	whole *stabilizer
	order *big.Int
	// roots are the nodes that an automorphism can take to node 0, which comes first.
	roots    []int
	identity Permutation
	yield    func(Numbering) bool
}

// A slot is one port, and the group that fixes all choices before it.
type slot struct {
	node, port int
	group      *stabilizer
}

// fill tries each choice for slot i and the slots after it. It returns false once yield does.
func (s *numberingSearch) fill(i int, group *stabilizer) bool {
	if i == len(s.slots) {
		return s.finish()
	}
	s.slots[i].group = group
	free := s.ends[s.slots[i].node][s.slots[i].port:]
	for j := range free {
		// Each swap brings the next candidate to the front and leaves the others ascending.
		free[0], free[j] = free[j], free[0]
		neighbour := free[0].neighbour
		leastInOrbit := group.toLeast[neighbour] == nil
		if leastInOrbit && !s.fill(i+1, group.fixing(neighbour)) {
			return false
		}
	}
	// The swaps have rotated the ends by one place. This rotates them back.
	last := free[0]
	copy(free, free[1:])
	free[len(free)-1] = last
	return true
}

// finish yields the numbering unless an automorphism makes an earlier one of it.
func (s *numberingSearch) finish() bool {
	numbering := Numbering{Size: s.order, Symmetries: []Permutation{s.identity}}
	for _, root := range s.roots[1:] {
		p, order := s.leastImage(root)
		if order < 0 {
			return true
		}
		if order == 0 {
			numbering.Symmetries = append(numbering.Symmetries, p)
		}
	}
	if fixing := int64(len(numbering.Symmetries)); fixing > 1 {
		numbering.Size = new(big.Int).Quo(s.order, big.NewInt(fixing))
	}
	numbering.Ports = make(Ports, s.edges)
	for _, ends := range s.ends {
		for port, end := range ends {
			numbering.Ports[end.edge][end.side] = port
		}
	}
	return s.yield(numbering)
}

// leastImage looks at the automorphisms that take root to node 0, and finds the one
// that turns the present numbering into the earliest. Order is negative if that image
// comes before the numbering itself. If the two are equal, p is the automorphism.
func (s *numberingSearch) leastImage(root int) (p Permutation, order int) {
	p = s.whole.toLeast[root]
	for _, slot := range s.slots {
		neighbour := s.ends[slices.Index(p, slot.node)][slot.port].neighbour
		if lower := slot.group.toLeast[p[neighbour]]; lower != nil {
			p = p.then(lower)
		}
		order = cmp.Compare(p[neighbour], s.ends[slot.node][slot.port].neighbour)
		if order != 0 {
			return nil, order
		}
	}
	return p, 0
}
