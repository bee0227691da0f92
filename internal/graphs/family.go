package graphs

import (
	"iter"
	"slices"
)

// A Family is a kind of simple connected graph.
type Family struct {
	Name string
	// Counts has the number of graphs with 1, 2, … nodes, as far as they are generated in reasonable time and memory.
	Counts []int
	// OfSize yields one graph of each isomorphism class, in the order of [Compare].
	OfSize func(nodes int) iter.Seq[Graph]
}

// Families returns the families that can be generated.
func Families() []Family {
	return []Family{
		{"trees", []int{ // OEIS A000055
			1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551, 1301, 3159, 7741, 19320,
			48629, 123867, 317955, 823065, 2144505, 5623756, 14828074, 39299897,
		}, trees},
		{"bridgeless", []int{1, 0, 1, 3, 11, 60, 502, 7403, 197442, 9804368}, bridgeless},  // OEIS A007146
		{"connected", []int{1, 1, 2, 6, 21, 112, 853, 11117, 261080, 11716571}, connected}, // OEIS A001349
	}
}

// MaxNodes returns the largest size that is generated.
func (f Family) MaxNodes() int { return len(f.Counts) }

// FamilyNamed looks a family up.
func FamilyNamed(name string) (Family, bool) {
	for _, family := range Families() {
		if family.Name == name {
			return family, true
		}
	}
	return Family{}, false
}

func connected(nodes int) iter.Seq[Graph] { return simpleGraphsWhere(nodes, Graph.IsConnected) }

// bridgeless includes the graph of one node, which has no edge that could be a bridge.
func bridgeless(nodes int) iter.Seq[Graph] {
	return simpleGraphsWhere(nodes, func(g Graph) bool { return g.IsConnected() && !g.hasBridge() })
}

// Distinct returns the first graph of each isomorphism class in a list of
// simple graphs, in the order of [Compare].
func Distinct(list []Graph) []Graph {
	var distinct []Graph
	alike := map[uint64][]Graph{}
	for _, g := range list {
		key := invariant(g)
		if !slices.ContainsFunc(alike[key], func(h Graph) bool { return isomorphic(g, h) }) {
			alike[key] = append(alike[key], g)
			distinct = append(distinct, g)
		}
	}
	slices.SortFunc(distinct, Compare)
	return distinct
}
