package graph

import (
	"iter"

	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/internal/scc"
)

// A component is a strongly connected component of a graph. Its members can be listed only during its
// visit. A copy of it can tell which states it has until the marks of its search are cleared.
type component struct {
	graph *Graph
	// id is its lowest state.
	id    uint32
	found scc.Component
}

func (c *component) has(state uint32) bool { return c.found.Has(state) }

func (c *component) members() iter.Seq[uint32] { return c.found.Members() }

// components visits the strongly connected components of the states that are not excluded, each after
// all that it leads to. It leaves out the edges in g.cut. Marks is where it notes each state's component.
func (g *Graph) components(marks *paged.Array, excluded func(uint32) bool, visit func(*component)) {
	marks.Clear()
	open := g.work.Pager.NewArray()
	defer open.Clear()
	path := g.work.Pager.NewArray()
	defer path.Clear()
	storage := scc.Storage{Marks: marks, Open: open, Path: path}
	current := &component{graph: g}
	scc.Search(&subgraph{graph: g, excluded: excluded}, g.space.size, storage, func(found *scc.Component) {
		current.id = found.ID
		current.found = *found
		visit(current)
	})
}

// A subgraph is a graph without its cut edges and some of its states, as an [scc.Graph].
type subgraph struct {
	graph    *Graph
	excluded func(uint32) bool
}

func (s *subgraph) Includes(state uint32) bool { return !s.excluded(state) }

func (s *subgraph) Edges(state uint32) (first, end uint64) {
	s.graph.work.tick()
	return s.graph.span(state)
}

func (s *subgraph) Target(edge uint64) (state uint32, ok bool) {
	if cut := s.graph.cut; cut != nil && cut.has(edge) {
		return 0, false
	}
	state, _ = unpair(s.graph.edges.Get(edge))
	return state, true
}
