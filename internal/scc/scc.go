// Package scc finds the strongly connected components of a directed graph: the largest sets of vertices
// in which each can reach every other.
//
// It uses Tarjan's algorithm without recursion, and keeps all that it needs in arrays that the caller
// supplies, so that it also serves for graphs that lie on disk. For a graph in memory, use [Label].
package scc

import (
	"iter"
	"math"
)

// A Graph has vertices and edges that are numbered from 0. The edges that leave a vertex have consecutive numbers.
type Graph interface {
	// Includes reports whether a vertex is to be searched. The search asks only about those that it has not reached.
	Includes(vertex uint32) bool
	// Edges returns the range of the edges that leave a vertex. The search asks once, when it reaches the vertex.
	Edges(vertex uint32) (first, end uint64)
	// Target returns the vertex that an edge leads to, or false if the edge is to be ignored.
	Target(edge uint64) (vertex uint32, ok bool)
}

// An Array has a word at every index, which is zero until it is set.
type Array interface {
	Get(index uint64) uint64
	Set(index, word uint64)
}

// Storage is the three arrays that a search works in. Marks must be all zero at the start.
type Storage struct {
	// Marks has a mark for each vertex.
	Marks Array
	// Open lists, in the order in which they were reached, the vertices whose component is not yet complete.
	Open Array
	// Path has a frame of two words for each vertex on the way from the root to the current one.
	Path Array
}

// A mark is zero for a vertex that has not been reached. For an open vertex, order counts from 1 in the
// order of reaching, and low is the least order of an open vertex that it is known to lead to. Once its
// component is complete, order is assigned and low is the component's ID.
type mark struct{ order, low uint32 }

const assigned = math.MaxUint32

func (m mark) word() uint64 { return uint64(m.order)<<32 | uint64(m.low) }

func markFrom(word uint64) mark { return mark{order: uint32(word >> 32), low: uint32(word)} }

// A Component is one strongly connected component. Its members can be listed only during its visit.
// ID and Has stay valid until the marks are changed.
type Component struct {
	// ID is the lowest vertex of the component.
	ID uint32

	marks, open Array
	// first and end are the range of its members in open.
	first, end uint64
}

// Has reports whether a vertex is in the component.
func (c *Component) Has(vertex uint32) bool {
	return c.marks.Get(uint64(vertex)) == mark{order: assigned, low: c.ID}.word()
}

// Members yields the vertices of the component, in the order in which the search reached them.
func (c *Component) Members() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for at := c.first; at < c.end; at++ {
			if !yield(uint32(c.open.Get(at))) {
				return
			}
		}
	}
}

// Backward yields the vertices in the opposite order to [Component.Members].
func (c *Component) Backward() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for at := c.end; at > c.first; at-- {
			if !yield(uint32(c.open.Get(at - 1))) {
				return
			}
		}
	}
}

// Search visits each component of a graph with so many vertices, after all the components that it leads to.
func Search(graph Graph, vertices uint32, storage Storage, visit func(*Component)) {
	s := &search{Storage: storage, graph: graph, visit: visit}
	for root := range vertices {
		if s.Marks.Get(uint64(root)) == 0 && graph.Includes(root) {
			s.searchFrom(root)
		}
	}
}

type search struct {
	Storage
	graph Graph
	visit func(*Component)
	// reached counts the vertices that have been reached, open those in Open, and depth the frames in Path.
	reached     uint32
	open, depth uint64
	// visited is the component that visit is given. There is only one, so that a search allocates nothing for each.
	visited Component
}

// A frame is a vertex with the range of the edges that it has not yet followed.
type frame struct {
	vertex    uint32
	edge, end uint64
}

func (s *search) searchFrom(root uint32) {
	current := s.enter(root)
	for {
		if target, found := s.followEdges(&current); found {
			s.pushFrame(current)
			current = s.enter(target)
			continue
		}
		if own := markFrom(s.Marks.Get(uint64(current.vertex))); own.low == own.order {
			s.completeComponent(current.vertex)
		}
		if s.depth == 0 {
			return
		}
		current = s.popFrame()
	}
}

func (s *search) enter(vertex uint32) frame {
	s.reached++
	s.Marks.Set(uint64(vertex), mark{order: s.reached, low: s.reached}.word())
	s.Open.Set(s.open, uint64(vertex))
	s.open++
	first, end := s.graph.Edges(vertex)
	return frame{vertex: vertex, edge: first, end: end}
}

// followEdges lowers a vertex's mark along its edges, until one leads to a vertex that has not been reached.
// The frame stays at that edge, so that on return the vertex takes over what its target has found.
func (s *search) followEdges(f *frame) (unreached uint32, found bool) {
	own := markFrom(s.Marks.Get(uint64(f.vertex)))
	for ; f.edge < f.end; f.edge++ {
		target, ok := s.graph.Target(f.edge)
		if !ok {
			continue
		}
		other := markFrom(s.Marks.Get(uint64(target)))
		if other.order == 0 && s.graph.Includes(target) {
			unreached, found = target, true
			break
		}
		if other.order != 0 && other.order != assigned {
			own.low = min(own.low, other.low)
		}
	}
	s.Marks.Set(uint64(f.vertex), own.word())
	return unreached, found
}

// completeComponent makes a component of a vertex and of all open vertices that were reached after it.
func (s *search) completeComponent(root uint32) {
	s.visited = Component{ID: root, marks: s.Marks, open: s.Open, first: s.open, end: s.open}
	c := &s.visited
	for {
		c.first--
		member := uint32(s.Open.Get(c.first))
		c.ID = min(c.ID, member)
		if member == root {
			break
		}
	}
	for member := range c.Members() {
		s.Marks.Set(uint64(member), mark{order: assigned, low: c.ID}.word())
	}
	s.open = c.first
	s.visit(c)
}

func (s *search) pushFrame(f frame) {
	edgesLeft := f.end - f.edge
	s.Path.Set(2*s.depth, edgesLeft<<32|uint64(f.vertex))
	s.Path.Set(2*s.depth+1, f.edge)
	s.depth++
}

func (s *search) popFrame() frame {
	s.depth--
	word := s.Path.Get(2 * s.depth)
	edge := s.Path.Get(2*s.depth + 1)
	return frame{vertex: uint32(word), edge: edge, end: edge + word>>32}
}
