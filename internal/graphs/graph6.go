package graphs

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// In nauty's formats a character holds six bits, added to '?'. A size above 62 is '~' and three more.
const (
	sixBitBase = '?'
	longSize   = '~'
)

// Graph6 writes a simple graph in nauty's graph6 format.
func (g Graph) Graph6() string {
	size := []byte{byte(g.Nodes)}
	if g.Nodes >= longSize-sixBitBase {
		size = []byte{longSize - sixBitBase, byte(g.Nodes >> 12), byte(g.Nodes >> 6 & 63), byte(g.Nodes & 63)}
	}
	matrix := make([]byte, graph6Length(g.Nodes))
	for _, edge := range g.Edges {
		low, high := min(edge[0], edge[1]), max(edge[0], edge[1])
		bit := high*(high-1)/2 + low
		matrix[bit/6] |= 32 >> (bit % 6)
	}
	line := slices.Concat(size, matrix)
	for i := range line {
		line[i] += sixBitBase
	}
	return string(line)
}

func graph6Length(nodes int) int { return (nodes*(nodes-1)/2 + 5) / 6 }

// ParseGraph6 reads one line of graph6, or of sparse6, which nauty writes for
// trees. The edges are sorted, so each node's ports follow its neighbours' numbers.
func ParseGraph6(line string) (Graph, error) {
	line = strings.TrimPrefix(strings.TrimPrefix(line, ">>graph6<<"), ">>sparse6<<")
	if strings.HasPrefix(line, "&") || strings.HasPrefix(line, ">>digraph6<<") {
		return Graph{}, errors.New("this is digraph6, but every edge carries pulses both ways: " +
			"write the underlying graph as graph6")
	}
	line, sparse := strings.CutPrefix(line, ":")
	for _, r := range line {
		if r < sixBitBase || r > longSize {
			return Graph{}, fmt.Errorf("graph6 has no character %q: "+
				"write one graph a line, as nauty's geng does, such as Bw", r)
		}
	}
	nodes, body, err := cutSize(line)
	if err != nil {
		return Graph{}, err
	}
	g := Graph{Nodes: nodes}
	if sparse {
		g.Edges = sparseEdges(nodes, body)
	} else {
		g.Edges, err = matrixEdges(nodes, body)
	}
	if err != nil {
		return Graph{}, err
	}
	if len(g.Edges) > model.MaxEdges {
		return Graph{}, fmt.Errorf("the graph has too many edges: the limit is %d", model.MaxEdges)
	}
	return g, nil
}

// A bitReader reads the six bits of each character, the highest first.
type bitReader struct {
	text string
	next int
}

func (r *bitReader) left() int { return 6*len(r.text) - r.next }

func (r *bitReader) read(count int) (value int) {
	for range count {
		sixBits := int(r.text[r.next/6] - sixBitBase)
		bit := sixBits >> (5 - r.next%6) & 1
		value = value<<1 | bit
		r.next++
	}
	return value
}

func cutSize(line string) (nodes int, body *bitReader, err error) {
	body = &bitReader{text: line}
	if line == "" || line[0] == longSize && len(line) < 4 {
		return 0, nil, errors.New("the graph is cut short: copy its whole line")
	}
	nodes = body.read(6)
	if line[0] == longSize {
		nodes = body.read(18)
	}
	if nodes < 1 || nodes > model.MaxNodes {
		return 0, nil, fmt.Errorf("a graph must have from 1 to %d nodes", model.MaxNodes)
	}
	return nodes, body, nil
}

func matrixEdges(nodes int, body *bitReader) (edges []model.Edge, err error) {
	if want := graph6Length(nodes); body.left() != 6*want {
		return nil, fmt.Errorf("in graph6, a graph of %d nodes has %d characters after its size, but this has %d: "+
			"write one whole graph a line", nodes, want, body.left()/6)
	}
	for high := range nodes {
		for low := range high {
			if body.read(1) == 1 {
				edges = append(edges, model.Edge{low, high})
			}
		}
	}
	if body.read(body.left()) != 0 {
		return nil, errors.New("this is not graph6, since its last character has bits to spare that are not 0: " +
			"copy the line again")
	}
	return edges, nil
}

func sparseEdges(nodes int, body *bitReader) (edges []model.Edge) {
	width := bits.Len(uint(nodes - 1))
	for high := 0; body.left() > width && len(edges) <= model.MaxEdges; {
		high += body.read(1)
		if other := body.read(width); other > high {
			high = other
		} else if high < nodes {
			edges = append(edges, model.Edge{other, high})
		}
	}
	slices.SortFunc(edges, compareEdges)
	return edges
}
