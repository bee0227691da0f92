package scc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/internal/testlength"
)

// A matrixGraph has the edge size·from+to for each pair of vertices, of which most are to be ignored.
type matrixGraph struct {
	size             uint32
	included, isEdge []bool
}

func (g matrixGraph) Includes(vertex uint32) bool { return g.included[vertex] }

func (g matrixGraph) Edges(vertex uint32) (first, end uint64) {
	return uint64(vertex * g.size), uint64((vertex + 1) * g.size)
}

func (g matrixGraph) Target(edge uint64) (uint32, bool) { return uint32(edge) % g.size, g.isEdge[edge] }

func randomGraph(random *rand.Rand) matrixGraph {
	g := matrixGraph{size: 1 + random.Uint32N(12)}
	for range g.size {
		g.included = append(g.included, random.IntN(8) > 0)
		for range g.size {
			g.isEdge = append(g.isEdge, random.Uint32N(2*g.size) < 3)
		}
	}
	return g
}

// successors lists the edges between included vertices.
func (g matrixGraph) successors() [][]uint32 {
	lists := make([][]uint32, g.size)
	for from := range g.size {
		for to := range g.size {
			if g.isEdge[from*g.size+to] && g.included[from] && g.included[to] {
				lists[from] = append(lists[from], to)
			}
		}
	}
	return lists
}

func reaches(successors [][]uint32, from, to uint32) bool {
	reached := []uint32{from}
	for i := 0; i < len(reached); i++ {
		for _, next := range successors[reached[i]] {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return slices.Contains(reached, to)
}

func naiveLabels(successors [][]uint32) []uint32 {
	labels := make([]uint32, len(successors))
	for vertex := range uint32(len(successors)) {
		for !reaches(successors, vertex, labels[vertex]) || !reaches(successors, labels[vertex], vertex) {
			labels[vertex]++
		}
	}
	return labels
}

func naivelyHasCycle(successors [][]uint32) bool {
	for vertex, targets := range successors {
		for _, target := range targets {
			if reaches(successors, target, uint32(vertex)) {
				return true
			}
		}
	}
	return false
}

func TestComponentsAreTheVerticesThatReachEachOther(t *testing.T) {
	for seed := range uint64(testlength.Cases(500, 20_000)) {
		g := randomGraph(rand.New(rand.NewPCG(seed, 1)))
		successors := g.successors()
		want := naiveLabels(successors)
		if got := Label(successors); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got the labels %v, want %v", seed, got, want)
		}
		if HasCycle(successors) != naivelyHasCycle(successors) {
			t.Fatalf("seed %d: HasCycle is wrong on %v", seed, successors)
		}
		visited := make([]bool, g.size)
		storage := Storage{Marks: make(words, g.size), Open: make(words, g.size), Path: make(words, 2*g.size)}
		Search(g, g.size, storage, func(c *Component) {
			members := slices.Collect(c.Members())
			for vertex := range g.size {
				belongs := want[vertex] == c.ID
				if c.Has(vertex) != belongs || slices.Contains(members, vertex) != belongs {
					t.Fatalf("seed %d: component %d is %v, but the labels are %v", seed, c.ID, members, want)
				}
				if !belongs && !visited[vertex] && reaches(successors, c.ID, vertex) {
					t.Fatalf("seed %d: component %d comes before vertex %d, which it leads to", seed, c.ID, vertex)
				}
				visited[vertex] = visited[vertex] || belongs
			}
			slices.Reverse(members)
			if backward := slices.Collect(c.Backward()); !slices.Equal(backward, members) {
				t.Fatalf("seed %d: got %v backward, want %v", seed, backward, members)
			}
		})
		if !slices.Equal(visited, g.included) {
			t.Fatalf("seed %d: visited %v of %v", seed, visited, g.included)
		}
	}
}
