package diagram

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// An edge is one word, so that edges sort by value and compare at once:
//
//	63       40 39    24 23       0
//	[  value  ] [weight] [ child  ]
type edge uint64

const (
	nodeBits = 24
	maxNode  = 1<<nodeBits - 1
	// MaxValue is the largest entry of a vector.
	MaxValue = 1<<22 - 1
	// MaxWeight is the largest weight of an edge or a branch.
	MaxWeight = 1<<16 - 1
)

func (e edge) value() uint32 { return uint32(e >> 40) }
func (e edge) child() uint32 { return uint32(e) & maxNode }
func (e edge) ref() ref      { return ref{e.child(), int32(uint16(e >> nodeBits))} }

// A nodeStore has the nodes of one layer. A node keeps its number for life, and
// its edges never change in place, so a slice of them stays valid.
type nodeStore struct {
	// spans says where the edges of each node lie. That of a free number is zero.
	spans  []span
	chunks [][]edge
	free   []uint32
	// index finds a node by its edges. It is an open-addressing table whose entries have a node's
	// number in the low bits, and in the rest a tag from the hash, which spares most comparisons.
	index []uint32
	count int
	bytes int64
}

// A span has a chunk's number in its top 24 bits, then 16 of offset and 24 of length.
type span uint64

// largestChunk is 64 KiB of edges. Chunks begin small and double up to that, since most layers have few nodes.
const largestChunk = 1 << 13

func (s *nodeStore) edges(node uint32) []edge {
	at := s.spans[node]
	return s.chunks[at>>40][uint16(at>>24):][:at&maxNode]
}

// intern returns the number of the node whose edges are the arcs less a common weight.
func (s *nodeStore) intern(arcs []arc, lightest int32) uint32 {
	edges, at := s.reserve(len(arcs))
	for i, a := range arcs {
		if a.weight-lightest > MaxWeight {
			Abort(ErrTooLarge)
		}
		edges[i] = edge(a.value)<<40 | edge(a.weight-lightest)<<nodeBits | edge(a.node)
	}
	// Linear probing slows down in a table that is more than two thirds full.
	if 3*s.count >= 2*len(s.index) {
		s.reindex()
	}
	slot, tag := s.find(edges)
	if *slot == 0 {
		s.keep(edges)
		*slot = tag | s.number(at)
	}
	return *slot & maxNode
}

// reserve returns room for edges at the end of the last chunk, without yet taking it.
func (s *nodeStore) reserve(count int) ([]edge, span) {
	last := len(s.chunks) - 1
	if last < 0 || len(s.chunks[last])+count > cap(s.chunks[last]) || len(s.chunks[last]) >= largestChunk {
		size := max(min(32<<min(len(s.chunks), 16), largestChunk), count)
		s.chunks = append(s.chunks, make([]edge, 0, size))
		last++
		const bytesPerEdge, bytesPerSlice = 8, 24
		s.bytes += int64(bytesPerEdge*size + bytesPerSlice)
	}
	chunk := s.chunks[last]
	return chunk[len(chunk) : len(chunk)+count], span(last)<<40 | span(len(chunk))<<24 | span(count)
}

// keep takes the room that reserve returned.
func (s *nodeStore) keep(edges []edge) {
	last := &s.chunks[len(s.chunks)-1]
	*last = (*last)[:len(*last)+len(edges)]
}

// find returns the slot of the node with these edges, or the empty one where it belongs.
func (s *nodeStore) find(edges []edge) (slot *uint32, tag uint32) {
	var hash uint64
	for _, e := range edges {
		hash = mix(hash ^ uint64(e))
	}
	tag = uint32(hash>>32) &^ maxNode
	mask := uint64(len(s.index) - 1)
	for at := hash; ; at++ {
		slot = &s.index[at&mask]
		if *slot == 0 || *slot&^maxNode == tag && slices.Equal(s.edges(*slot&maxNode), edges) {
			return slot, tag
		}
	}
}

// mix scrambles a word. Its constants are the first bits of the fractions of π and the golden ratio.
func mix(word uint64) uint64 {
	high, low := bits.Mul64(word^0x243f6a8885a308d3, 0x9e3779b97f4a7c15)
	return high ^ low
}

// number gives a new node a free number, or else the next one.
func (s *nodeStore) number(at span) (node uint32) {
	s.count++
	if last := len(s.free) - 1; last >= 0 {
		node = s.free[last]
		s.free = s.free[:last]
		s.spans[node] = at
		return node
	}
	if len(s.spans) > maxNode {
		Abort(budget.ErrExhausted)
	}
	s.bytes -= int64(8 * cap(s.spans))
	if s.spans == nil {
		s.spans = make([]span, 1, 4) // Number 0 is the empty set.
	}
	s.spans = append(s.spans, at)
	s.bytes += int64(8 * cap(s.spans))
	return uint32(len(s.spans) - 1)
}

func (s *nodeStore) reindex() {
	s.bytes -= int64(4 * len(s.index))
	s.index = make([]uint32, 1<<bits.Len(uint(2*s.count+4)))
	s.bytes += int64(4 * len(s.index))
	for node, at := range s.spans {
		if at != 0 {
			slot, tag := s.find(s.edges(uint32(node)))
			*slot = tag | uint32(node)
		}
	}
}

// retain frees the nodes that are not live, and copies the others into new chunks.
func (s *nodeStore) retain(live []bool) {
	kept := nodeStore{spans: s.spans, bytes: int64(8 * cap(s.spans))}
	for node := len(s.spans) - 1; node > 0; node-- {
		if !live[node] {
			kept.spans[node] = 0
			kept.free = append(kept.free, uint32(node))
			continue
		}
		old := s.edges(uint32(node))
		edges, at := kept.reserve(len(old))
		copy(edges, old)
		kept.keep(edges)
		kept.spans[node] = at
		kept.count++
	}
	kept.bytes += int64(4 * cap(kept.free))
	kept.reindex()
	*s = kept
}

// childAt returns where the edge with a value leads.
func childAt(edges []edge, value uint32) ref {
	if at, _ := slices.BinarySearch(edges, edge(value)<<40); at < len(edges) && edges[at].value() == value {
		return edges[at].ref()
	}
	return ref{}
}
