package graphs

import (
	"math/big"
	"slices"
)

// A stabilizer is the group of the automorphisms of a simple graph that fix some
// nodes. Groups are never listed: a star of 14 nodes has 13! automorphisms.
type stabilizer struct {
	colouring colouring
	// fixed has a 1 for each node that was fixed on purpose, and a 0 for each other.
	fixed []byte
	// toLeast has, for each node, a member that takes it to the least node of its
	// orbit, or nil if it is that node.
	toLeast []Permutation
	trivial bool
	// known caches the stabilizers of the same graph, keyed by their field fixed.
	known map[string]*stabilizer
}

func automorphisms(g Graph) *stabilizer {
	return newStabilizer(colouringOf(g), make([]byte, g.Nodes), map[string]*stabilizer{})
}

func trivialGroup(nodes int) *stabilizer {
	return &stabilizer{toLeast: make([]Permutation, nodes), trivial: true}
}

func newStabilizer(c colouring, fixed []byte, known map[string]*stabilizer) *stabilizer {
	s := &stabilizer{colouring: c, fixed: fixed, toLeast: make([]Permutation, len(fixed)), trivial: true, known: known}
	for node := range fixed {
		for least := 0; least < node && s.toLeast[node] == nil; least++ {
			if s.toLeast[least] != nil || c.colours[least] != c.colours[node] {
				continue
			}
			p := isomorphism(c.singling(node), c.singling(least))
			if p != nil && p[node] == least && s.keepsFixed(p) {
				s.toLeast[node] = p
				s.trivial = false
			}
		}
	}
	return s
}

func (s *stabilizer) keepsFixed(p Permutation) bool {
	for node, fixed := range s.fixed {
		if fixed == 1 && p[node] != node {
			return false
		}
	}
	return true
}

// orbit is given the least node of an orbit, and lists the whole orbit with that node first.
func (s *stabilizer) orbit(least int) []int {
	orbit := []int{least}
	for node, p := range s.toLeast {
		if p != nil && p[node] == least {
			orbit = append(orbit, node)
		}
	}
	return orbit
}

// fixing returns the subgroup that also fixes the least node of an orbit.
func (s *stabilizer) fixing(node int) *stabilizer {
	const mostKnown = 1 << 14
	if s.trivial || len(s.orbit(node)) == 1 {
		return s
	}
	fixed := slices.Clone(s.fixed)
	fixed[node] = 1
	if s.known[string(fixed)] == nil {
		if len(s.known) == mostKnown {
			clear(s.known)
		}
		s.known[string(fixed)] = newStabilizer(s.colouring.singling(node), fixed, s.known)
	}
	return s.known[string(fixed)]
}

// Automorphisms returns the number of automorphisms of a simple graph, and some that generate them all.
func (g Graph) Automorphisms() (order *big.Int, generators []Permutation) {
	return automorphisms(g).orderAndGenerators()
}

func (s *stabilizer) orderAndGenerators() (order *big.Int, generators []Permutation) {
	order = big.NewInt(1)
	for node := range s.toLeast {
		orbit := s.orbit(node)
		for _, other := range orbit[1:] {
			generators = append(generators, s.toLeast[other])
		}
		order.Mul(order, big.NewInt(int64(len(orbit))))
		s = s.fixing(node)
	}
	return order, generators
}
