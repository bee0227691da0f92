package graphs

import "slices"

// A Permutation has the image of each node.
type Permutation []int

// Identity returns the permutation that moves none of so many nodes.
func Identity(nodes int) Permutation {
	p := make(Permutation, nodes)
	for node := range p {
		p[node] = node
	}
	return p
}

// then returns the permutation that applies p first and q second.
func (p Permutation) then(q Permutation) Permutation {
	both := make(Permutation, len(p))
	for node, image := range p {
		both[node] = q[image]
	}
	return both
}

// A colouring gives each node of a graph a hash of its surroundings, which every
// isomorphism keeps. A collision only costs time, as each result is verified.
type colouring struct {
	neighbours [][]int
	colours    []uint64
}

func colouringOf(g Graph) colouring {
	return colouring{g.neighbours(), make([]uint64, g.Nodes)}.refined()
}

// mix is the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// refined mixes the neighbours' colours into each node's until that tells no more nodes apart.
func (c colouring) refined() colouring {
	for distinct := 0; ; {
		next := make([]uint64, len(c.colours))
		for node, neighbours := range c.neighbours {
			next[node] = mix(^c.colours[node])
			for _, neighbour := range neighbours {
				next[node] += mix(c.colours[neighbour])
			}
		}
		c.colours = next
		before := distinct
		distinct = len(slices.Compact(c.sorted()))
		if distinct <= before {
			return c
		}
	}
}

func (c colouring) sorted() []uint64 {
	sorted := slices.Clone(c.colours)
	slices.Sort(sorted)
	return sorted
}

// singling gives a node a colour of its own.
func (c colouring) singling(node int) colouring {
	c.colours = slices.Clone(c.colours)
	c.colours[node] = mix(c.colours[node] + 1)
	return c.refined()
}

// nodeWithRepeatedColour returns a node that has the same colour as another, or -1.
func (c colouring) nodeWithRepeatedColour() int {
	sorted := c.sorted()
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return slices.Index(c.colours, sorted[i])
		}
	}
	return -1
}

// isomorphism returns an isomorphism between two graphs that keeps the colours, or nil if there is none.
func isomorphism(from, to colouring) Permutation {
	if !slices.Equal(from.sorted(), to.sorted()) {
		return nil
	}
	if node := from.nodeWithRepeatedColour(); node >= 0 {
		singled := from.singling(node)
		for image, colour := range to.colours {
			if colour == from.colours[node] {
				if found := isomorphism(singled, to.singling(image)); found != nil {
					return found
				}
			}
		}
		return nil
	}
	p := make(Permutation, len(from.colours))
	for node, colour := range from.colours {
		p[node] = slices.Index(to.colours, colour)
	}
	for node, neighbours := range from.neighbours {
		images := Permutation(neighbours).then(p)
		slices.Sort(images)
		if !slices.Equal(images, to.neighbours[p[node]]) {
			return nil
		}
	}
	return p
}

func isomorphic(g, h Graph) bool { return isomorphism(colouringOf(g), colouringOf(h)) != nil }

// invariant is equal on isomorphic graphs. Singling out each node in turn also tells most regular graphs apart.
func invariant(g Graph) (sum uint64) {
	c := colouringOf(g)
	for node := range g.Nodes {
		sum += mix(c.singling(node).colours[node])
	}
	return sum
}
