package graphs

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// A shape is a kind of graph that can be asked for by name, such as the grid in grid:3x4.
type shape struct {
	name string
	// example has as many sizes as the shape takes.
	example []int
	// meaning says what the sizes are.
	meaning string
	// least is the smallest that each size may be.
	least int
	nodes func(sizes []int) int
	// joins reports whether there is an edge between two nodes, of which a is the smaller.
	joins func(sizes []int, a, b int) bool
}

var shapes = []shape{
	{
		name: "complete", example: []int{7}, meaning: "the number of nodes", least: 1, nodes: product,
		joins: func([]int, int, int) bool { return true },
	},
	{
		name: "cycle", example: []int{8}, meaning: "the number of nodes", least: 3, nodes: product,
		joins: func(sizes []int, a, b int) bool { return b-a == 1 || b-a == sizes[0]-1 },
	},
	{
		name: "path", example: []int{5}, meaning: "the number of nodes", least: 1, nodes: product,
		joins: func(_ []int, a, b int) bool { return b-a == 1 },
	},
	{
		name: "star", example: []int{6}, meaning: "the number of nodes with the centre", least: 1, nodes: product,
		joins: func(_ []int, a, _ int) bool { return a == 0 },
	},
	{
		name: "grid", example: []int{3, 4}, meaning: "the numbers of rows and columns", least: 1, nodes: product,
		joins: func(sizes []int, a, b int) bool { return b-a == sizes[1] || b-a == 1 && b%sizes[1] != 0 },
	},
	{
		name: "hypercube", example: []int{3}, meaning: "the dimension", least: 0,
		nodes: func(sizes []int) int { return 1 << min(sizes[0], bits.Len(model.MaxNodes)) },
		joins: func(_ []int, a, b int) bool { return bits.OnesCount(uint(a^b)) == 1 },
	},
	{name: "petersen", nodes: func([]int) int { return 10 }, joins: joinsInPetersen},
}

func product(sizes []int) int {
	result := 1
	for _, size := range sizes {
		result *= size
	}
	return result
}

// joinsInPetersen has the pentagon 0 to 4, the pentagram 5 to 9, and a spoke from each v to v+5.
func joinsInPetersen(_ []int, a, b int) bool {
	switch {
	case b < 5:
		return b-a == 1 || b-a == 4
	case a >= 5:
		return b-a == 2 || b-a == 3
	}
	return b-a == 5
}

// graph lists the edges in ascending order, so that each node's ports follow its neighbours' numbers.
func (s shape) graph(sizes []int) Graph {
	g := Graph{Nodes: s.nodes(sizes)}
	for a := range g.Nodes {
		for b := a + 1; b < g.Nodes; b++ {
			if s.joins(sizes, a, b) {
				g.Edges = append(g.Edges, model.Edge{a, b})
			}
		}
	}
	return g
}

func (s shape) spell(sizes []int) string {
	name := s.name
	separator := ":"
	for _, size := range sizes {
		name += separator + strconv.Itoa(size)
		separator = "x"
	}
	return name
}

// parseSizes reads what follows the colon. A size that is beyond every limit is returned as one just beyond them.
func (s shape) parseSizes(written string) (sizes []int, err error) {
	if len(s.example) == 0 && written == "" {
		return nil, nil
	}
	if len(s.example) == 0 {
		return nil, fmt.Errorf("%s has only one size: write just %[1]s", s.name)
	}
	malformed := fmt.Errorf("%s takes %s, from %d up: write it as in %s",
		s.name, s.meaning, s.least, s.spell(s.example))
	for field := range strings.SplitSeq(strings.NewReplacer("×", "x", "*", "x").Replace(written), "x") {
		digits := strings.TrimSpace(field)
		// With too many digits, Atoi returns the largest int.
		size, _ := strconv.Atoi(digits)
		if digits == "" || strings.Trim(digits, "0123456789") != "" || size < s.least {
			return nil, malformed
		}
		sizes = append(sizes, min(size, model.MaxNodes+1))
	}
	if len(sizes) != len(s.example) {
		return nil, malformed
	}
	return sizes, nil
}

// ExampleNames returns the name of one graph of each shape.
func ExampleNames() []string {
	var names []string
	for _, s := range shapes {
		names = append(names, s.spell(s.example))
	}
	return names
}

// Named returns a graph such as complete:7 or petersen. IsName is false if the value begins with no shape's name.
func Named(value string) (_ Graph, isName bool, err error) {
	name, written, _ := strings.Cut(strings.ToLower(value), ":")
	i := slices.IndexFunc(shapes, func(s shape) bool { return s.name == strings.TrimSpace(name) })
	if i < 0 {
		return Graph{}, false, nil
	}
	sizes, err := shapes[i].parseSizes(written)
	if err != nil {
		return Graph{}, true, err
	}
	if shapes[i].nodes(sizes) > model.MaxNodes {
		return Graph{}, true, fmt.Errorf("%.40s has more than the limit of %d nodes: choose a smaller one",
			value, model.MaxNodes)
	}
	g := shapes[i].graph(sizes)
	if len(g.Edges) > model.MaxEdges {
		return Graph{}, true, fmt.Errorf("%.40s has %d edges, but the limit is %d: choose a smaller one",
			value, len(g.Edges), model.MaxEdges)
	}
	return g, true, nil
}

// Name returns the name for which [Named] gives exactly these edges in this order, or "" if there is none.
func (g Graph) Name() string {
	if len(g.Edges) < 2 || g.Nodes > model.MaxNodes {
		return ""
	}
	// In a grid, the second edge of node 0 leads to the second row.
	columns := max(g.Edges[1][1], 1)
	sizesToTry := [][]int{nil, {g.Nodes}, {bits.Len(uint(g.Nodes)) - 1}, {g.Nodes / columns, columns}}
	for _, s := range shapes {
		for _, sizes := range sizesToTry {
			fits := len(sizes) == len(s.example) && s.nodes(sizes) == g.Nodes
			if fits && slices.Equal(s.graph(sizes).Edges, g.Edges) {
				return s.spell(sizes)
			}
		}
	}
	return ""
}
