// Package graphs generates the networks that a sweep covers: families of graphs,
// one for each isomorphism class, and port numberings, one for each class that
// the automorphisms of a graph make equal. It also reads and writes graph6.
package graphs

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Graph has the nodes 0 to Nodes-1. It may have loops and parallel edges.
type Graph struct {
	Nodes int
	Edges []model.Edge
}

// FromEdges returns the graph with as many nodes as the edges imply, and at least one.
func FromEdges(edges []model.Edge) Graph {
	g := Graph{Nodes: 1, Edges: edges}
	for _, edge := range edges {
		g.Nodes = max(g.Nodes, edge[0]+1, edge[1]+1)
	}
	return g
}

// Compare orders graphs by their nodes, then by their number of edges, then edge
// by edge. Every family yields its graphs in this order.
func Compare(a, b Graph) int {
	return cmp.Or(cmp.Compare(a.Nodes, b.Nodes), cmp.Compare(len(a.Edges), len(b.Edges)),
		slices.CompareFunc(a.Edges, b.Edges, compareEdges))
}

// compareEdges is the order of graph6: 0-1, 0-2, 1-2, 0-3 and so on.
func compareEdges(a, b model.Edge) int {
	return cmp.Or(cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0]))
}

// neighbours lists each node's neighbours in ascending order, once for each edge.
func (g Graph) neighbours() [][]int {
	lists := make([][]int, g.Nodes)
	for _, edge := range g.Edges {
		lists[edge[0]] = append(lists[edge[0]], edge[1])
		lists[edge[1]] = append(lists[edge[1]], edge[0])
	}
	for _, list := range lists {
		slices.Sort(list)
	}
	return lists
}

// breadthFirst lists the nodes that node 0 reaches, each after one of its neighbours.
func (g Graph) breadthFirst() []int {
	neighbours := g.neighbours()
	order := []int{0}
	reached := make([]bool, g.Nodes)
	reached[0] = true
	for i := 0; i < len(order); i++ {
		for _, next := range neighbours[order[i]] {
			if !reached[next] {
				reached[next] = true
				order = append(order, next)
			}
		}
	}
	return order
}

// Unreachable returns a node that no path joins to node 0, if there is one.
func (g Graph) Unreachable() (node int, found bool) {
	reached := g.breadthFirst()
	slices.Sort(reached)
	for node < len(reached) && reached[node] == node {
		node++
	}
	return node, node < g.Nodes
}

// IsConnected reports whether a path joins every two nodes.
func (g Graph) IsConnected() bool { return len(g.breadthFirst()) == g.Nodes }

// RepeatedEdge returns an edge that joins the same nodes as an earlier one.
func (g Graph) RepeatedEdge() (model.Edge, bool) {
	seen := map[model.Edge]bool{}
	for _, edge := range g.Edges {
		if seen[edge] {
			return edge, true
		}
		seen[edge] = true
		seen[model.Edge{edge[1], edge[0]}] = true
	}
	return model.Edge{}, false
}

// IsSimple reports whether the graph has neither a loop nor parallel edges.
func (g Graph) IsSimple() bool {
	_, repeated := g.RepeatedEdge()
	return !repeated && !slices.ContainsFunc(g.Edges, func(edge model.Edge) bool { return edge[0] == edge[1] })
}

// hasBridge reports whether a simple connected graph has an edge that is on no cycle.
func (g Graph) hasBridge() bool {
	neighbours := g.neighbours()
	depths := make([]int, g.Nodes) // in the depth-first search; 0 for a node that it has not visited
	found := false
	// visit returns the least depth that an edge from the node's subtree leads back to.
	var visit func(node, depth int) int
	visit = func(node, depth int) int {
		depths[node] = depth
		least := depth
		for _, next := range neighbours[node] {
			if depths[next] == 0 {
				below := visit(next, depth+1)
				if below > depth {
					found = true
				}
				least = min(least, below)
			} else if depths[next] != depth-1 {
				least = min(least, depths[next])
			}
		}
		return least
	}
	visit(0, 1)
	return found
}
