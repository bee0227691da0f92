package results

import "math/bits"

// GraphSets says which graphs of a family a sweep has met. For each number of nodes,
// it has one bit for each graph, in the family's order. A count would not do: two
// shards, or two values of a constant, can meet the same graph, so counts cannot be added.
type GraphSets map[int][]byte

// Add sets the bit of one graph.
func (g *GraphSets) Add(nodes, index int) {
	set := g.grown(nodes, index/8+1)
	set[index/8] |= 1 << (index % 8)
}

// Clone returns a copy that shares nothing.
func (g *GraphSets) Clone() (clone GraphSets) {
	clone.addAll(*g)
	return clone
}

// grown returns the set of one size, with room for at least so many bytes.
func (g *GraphSets) grown(nodes, length int) []byte {
	if *g == nil {
		*g = GraphSets{}
	}
	if set := (*g)[nodes]; len(set) < length {
		(*g)[nodes] = append(set, make([]byte, length-len(set))...)
	}
	return (*g)[nodes]
}

func (g *GraphSets) addAll(others GraphSets) {
	for nodes, other := range others {
		set := g.grown(nodes, len(other))
		for i, eight := range other {
			set[i] |= eight
		}
	}
}

func (g *GraphSets) count(nodes int) (count int64) {
	for _, eight := range (*g)[nodes] {
		count += int64(bits.OnesCount8(eight))
	}
	return count
}
