package draw

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// network draws an instance of n nodes that has no labels yet.
func (s Space) network(random *rand.Rand, n int) model.Instance {
	var instance model.Instance
	switch s.Scope.Graphs {
	case "":
		instance = model.Instance{Graph: s.Scope.Graph, Ports: s.Scope.Ports, Names: s.Scope.Names}
	case results.ListedGraphs:
		instance.Graph = s.listed[n][random.IntN(len(s.listed[n]))].Edges
	default:
		instance.Graph = graphOf(random, s.Scope.Graphs, n)
	}
	instance.Isolated = s.Scope.Graphs != "" && n == 1
	if s.Scope.AllPorts && len(instance.Graph) > 0 && random.IntN(8) > 0 {
		instance.Ports = shuffledPorts(random, graphs.Graph{Nodes: n, Edges: instance.Graph})
	}
	return instance
}

func shuffledPorts(random *rand.Rand, g graphs.Graph) [][2]int {
	degrees := make([]int, g.Nodes)
	for _, edge := range g.Edges {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	orders := make([][]int, g.Nodes)
	for v, degree := range degrees {
		orders[v] = random.Perm(degree)
	}
	ports := make([][2]int, len(g.Edges))
	for i, edge := range g.Edges {
		for side, v := range edge {
			ports[i][side] = orders[v][0]
			orders[v] = orders[v][1:]
		}
	}
	return ports
}

// A builder collects the edges of a simple graph.
type builder struct {
	random *rand.Rand
	edges  []model.Edge
	has    map[model.Edge]bool
}

func (b *builder) join(u, v int) {
	edge := model.Edge{min(u, v), max(u, v)}
	if u != v && !b.has[edge] {
		b.has[edge] = true
		b.edges = append(b.edges, edge)
	}
}

// graphOf draws a graph of a family that has one of n nodes.
func graphOf(random *rand.Rand, family string, n int) []model.Edge {
	b := &builder{random: random, has: map[model.Edge]bool{}}
	if family == "bridgeless" || family == "connected" && n > 2 && random.IntN(4) == 0 {
		b.addEars(n)
	} else {
		b.addTree(n)
	}
	if family != "trees" {
		b.addChords(n)
	}
	// The numbers follow the order of building half of the time, so that sorted IDs lie along the graph.
	if random.IntN(2) == 0 {
		numbers := random.Perm(n)
		for i, edge := range b.edges {
			b.edges[i] = model.Edge{min(numbers[edge[0]], numbers[edge[1]]), max(numbers[edge[0]], numbers[edge[1]])}
		}
	}
	slices.SortFunc(b.edges, compareEdges)
	return b.edges
}

// compareEdges is the order in which a family lists the edges of a graph.
func compareEdges(a, b model.Edge) int {
	return cmp.Or(cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0]))
}

// addTree joins each node to an earlier one. A reach of 1 gives a path if that counts back from the node, a star
// if it counts from node 0, and with the other rule a binary tree.
func (b *builder) addTree(n int) {
	reach := LogUniform(b.random, 1, n)
	shape := b.random.IntN(6)
	for v := 1; v < n; v++ {
		offset := b.random.IntN(min(reach, v))
		switch shape {
		case 0:
			b.join(v, offset)
		case 1:
			b.join(v, (v-1)/(reach+1))
		case 2:
			b.join(v, b.random.IntN(v))
		default:
			b.join(v, v-1-offset)
		}
	}
}

// addEars begins with a cycle, and adds paths that begin and end on what is there. Those give exactly the graphs
// without a bridge.
func (b *builder) addEars(n int) {
	const shortestCycle = 3
	if n < shortestCycle {
		return
	}
	longest := n + 1 - LogUniform(b.random, 1, n)
	if b.random.IntN(2) == 0 {
		longest = LogUniform(b.random, 1, n)
	}
	for built := 1; built < n; {
		inner := min(longest-b.random.IntN(longest)*b.random.IntN(2), n-built)
		if built == 1 {
			inner = max(inner, shortestCycle-1)
		}
		from := b.random.IntN(built)
		to := b.random.IntN(built)
		if inner == 1 && from == to {
			to = (to + 1) % built
		}
		for range inner {
			b.join(from, built)
			from = built
			built++
		}
		b.join(from, to)
	}
}

// addChords adds further edges: often none, and now and then all that there is room for.
func (b *builder) addChords(n int) {
	most := min(n*(n-1)/2, model.MaxEdges)
	wanted := len(b.edges)
	switch kind := b.random.IntN(16); {
	case kind == 0:
		wanted = most
	case kind > 4:
		wanted = LogUniform(b.random, wanted, most)
	}
	for len(b.edges) < wanted {
		b.join(b.random.IntN(n), b.random.IntN(n))
	}
}
