package graphs

// Orbits returns the sets of nodes that automorphisms of a simple graph take to each other. They are in the order
// of their least nodes, and each begins with that node.
func (g Graph) Orbits() (orbits [][]int) {
	group := automorphisms(g)
	for node, toLeast := range group.toLeast {
		if toLeast == nil {
			orbits = append(orbits, group.orbit(node))
		}
	}
	return orbits
}

// Subgroup lists a group of automorphisms of a simple graph, the identity first. It is the whole group if that has
// at most so many members, and otherwise those that fix as few of the first nodes as will do.
func (g Graph) Subgroup(most int) []Permutation {
	// Each member is the product of one from each step of the chain of stabilizers.
	var steps [][]Permutation
	group := automorphisms(g)
	for node := range g.Nodes {
		var step []Permutation
		for _, other := range group.orbit(node)[1:] {
			step = append(step, group.toLeast[other])
		}
		steps = append(steps, step)
		group = group.fixing(node)
	}
	members := []Permutation{Identity(g.Nodes)}
	for node := g.Nodes - 1; node >= 0 && len(members)*(1+len(steps[node])) <= most; node-- {
		fixers := members
		for _, toNode := range steps[node] {
			for _, fixer := range fixers {
				members = append(members, toNode.then(fixer))
			}
		}
	}
	return members
}
