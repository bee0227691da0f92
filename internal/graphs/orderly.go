package graphs

import (
	"iter"
	"math/bits"

	"github.com/cocheck/cocheck/model"
)

// All graphs with the same number of edges are in memory at once. On 10 nodes they
// take up to 11 MB, and on 11 nodes 850 MB.
const maxOrderlyNodes = 10

// An edgeSet has bit i for the i-th possible edge in the order of graph6.
type edgeSet uint64

// simpleGraphsWhere yields the simple graphs that pass a test, by Read's orderly
// generation. Of all numberings of a graph, the canonical one has the first list
// of edges. It stays canonical without its last edge, so each canonical graph
// arises exactly once by appending an edge to a smaller one.
func simpleGraphsWhere(nodes int, keep func(Graph) bool) iter.Seq[Graph] {
	var possible []model.Edge
	for high := range nodes {
		for low := range high {
			possible = append(possible, model.Edge{low, high})
		}
	}
	graphOf := func(set edgeSet) Graph {
		g := Graph{Nodes: nodes}
		for rest := uint64(set); rest != 0; rest &= rest - 1 {
			g.Edges = append(g.Edges, possible[bits.TrailingZeros64(rest)])
		}
		return g
	}
	return func(yield func(Graph) bool) {
		if empty := graphOf(0); keep(empty) && !yield(empty) {
			return
		}
		for sameSize := []edgeSet{0}; len(sameSize) > 0; {
			var next []edgeSet
			for _, smaller := range sameSize {
				for edge := bits.Len64(uint64(smaller)); edge < len(possible); edge++ {
					set := smaller | 1<<edge
					g := graphOf(set)
					if !isCanonical(g) {
						continue
					}
					next = append(next, set)
					if keep(g) && !yield(g) {
						return
					}
				}
			}
			sameSize = next
		}
	}
}

func isCanonical(g Graph) bool {
	search := renumberingSearch{nodes: g.Nodes}
	for _, edge := range g.Edges {
		search.adjacent[edge[0]] |= 1 << edge[1]
		search.adjacent[edge[1]] |= 1 << edge[0]
	}
	return !search.findsEarlier(0, 1<<g.Nodes-1)
}

// A renumberingSearch looks for a numbering of the nodes with an earlier list of edges.
type renumberingSearch struct {
	nodes    int
	adjacent [maxOrderlyNodes]uint16
	// chosen has the node that gets each number.
	chosen [maxOrderlyNodes]int
}

// findsEarlier tries each free node for the next number. The lower numbers have been
// given out so that the edges among them are the same as in the graph itself.
func (s *renumberingSearch) findsEarlier(number int, free uint16) bool {
	if number == s.nodes {
		return false
	}
	// tied has the free nodes that would give this number the same edges as it has in the graph itself.
	tied := free
	for before := range number {
		joined := s.adjacent[s.chosen[before]]
		hasEdge := s.adjacent[number]>>before&1 == 1
		if hasEdge {
			tied &= joined
		} else if tied&joined != 0 {
			return true
		}
	}
	for ; tied != 0; tied &= tied - 1 {
		node := bits.TrailingZeros16(tied)
		untried := tied & (tied - 1)
		s.chosen[number] = node
		if !s.hasTwin(node, untried) && s.findsEarlier(number+1, free&^(1<<node)) {
			return true
		}
	}
	return false
}

// hasTwin reports whether one of the others has the same neighbours as the node,
// so that trying either is enough.
func (s *renumberingSearch) hasTwin(node int, others uint16) bool {
	for ; others != 0; others &= others - 1 {
		other := bits.TrailingZeros16(others)
		if (s.adjacent[node]^s.adjacent[other])&^(1<<node|1<<other) == 0 {
			return true
		}
	}
	return false
}
