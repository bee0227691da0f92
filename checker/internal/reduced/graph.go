package reduced

import (
	"bytes"
	"hash/maphash"
	"math"
	"slices"
)

// A vertex is a stored configuration. They are numbered as they are found, and the initial one is 0.
type vertex int32

const noVertex vertex = -1

// A graph has the configurations at which chains end, and an edge for each chain.
type graph struct {
	vertices []vertexData
	edges    []edge
	// pages hold the records. Only the last one still grows.
	pages       [][]byte
	recordBytes int64
	// slots is a hash table. An entry has the hash in its upper half, and the vertex plus 1 in the lower.
	slots []uint64
	seed  maphash.Seed

	hasBranched bool
	// isUneven says that two paths to some vertex differ in their steps or their pulses. Until then there is no
	// cycle, and the first path to each vertex stands for all.
	isUneven bool
}

type vertexData struct {
	// arrival is the last edge of the first path that was found, and steps and sent are that path's.
	arrival
	steps, sent          int64
	page, offset, length int32
	firstEdge, edges     int32
	// lastChannel lets the chooser go on as if the first chain into the vertex had not been cut.
	lastChannel channel
	// lastLimit is the chooser's when the vertex is expanded.
	lastLimit int32
	// branches says that no single step leads here.
	branches bool
	isFinal  bool
}

// An arrival is an edge, given by its origin and its number among the edges of that.
type arrival struct {
	from   vertex
	number int32
}

type edge struct {
	to          vertex
	steps, sent uint32
}

const (
	pageBytes = 1 << 20
	// These allow for the spare capacity of slices, and for the analysis of paths.
	bytesPerVertex = 128
	bytesPerEdge   = 24
	// mostEntries keeps the numbers of vertices and edges in range.
	mostEntries = math.MaxInt32 / 2
)

// reset empties the graph. It keeps the memory of a small one.
func (g *graph) reset() {
	const firstSlots = 16
	if len(g.pages) != 1 || len(g.edges) > pageBytes/bytesPerEdge {
		*g = graph{pages: [][]byte{nil}, seed: maphash.MakeSeed()}
	}
	*g = graph{
		vertices: g.vertices[:0], edges: g.edges[:0], pages: append(g.pages[:0], g.pages[0][:0]),
		slots: zeroed(g.slots, firstSlots), seed: g.seed,
	}
}

func (g *graph) bytes() int64 {
	return g.recordBytes + bytesPerVertex*int64(len(g.vertices)) + bytesPerEdge*int64(len(g.edges))
}

func (g *graph) record(v vertex) []byte {
	data := &g.vertices[v]
	return g.pages[data.page][data.offset:][:data.length]
}

func (g *graph) edgesOf(v vertex) []edge {
	return g.edges[g.vertices[v].firstEdge:][:g.vertices[v].edges]
}

func (g *graph) hash(record []byte) uint32 { return uint32(maphash.Bytes(g.seed, record)) }

// find returns the vertex with a record, or noVertex.
func (g *graph) find(record []byte, hash uint32) vertex {
	for i := hash; ; i++ {
		slot := g.slots[i&uint32(len(g.slots)-1)]
		if slot == 0 {
			return noVertex
		}
		if v := vertex(uint32(slot) - 1); uint32(slot>>32) == hash && bytes.Equal(g.record(v), record) {
			return v
		}
	}
}

// add stores a record that is not yet in the graph.
func (g *graph) add(record []byte, hash uint32, data vertexData) vertex {
	if len(g.pages[len(g.pages)-1])+len(record) > pageBytes {
		g.pages = append(g.pages, make([]byte, 0, pageBytes))
	}
	page := &g.pages[len(g.pages)-1]
	data.page = int32(len(g.pages) - 1)
	data.offset = int32(len(*page))
	data.length = int32(len(record))
	*page = append(*page, record...)
	g.recordBytes += int64(len(record))
	g.vertices = append(g.vertices, data)
	g.place(uint64(hash)<<32 | uint64(len(g.vertices)))
	if 2*len(g.vertices) > len(g.slots) {
		old := g.slots
		g.slots = make([]uint64, 2*len(old))
		for _, slot := range old {
			if slot != 0 {
				g.place(slot)
			}
		}
	}
	return vertex(len(g.vertices) - 1)
}

func (g *graph) place(slot uint64) {
	mask := uint32(len(g.slots) - 1)
	i := uint32(slot >> 32)
	for g.slots[i&mask] != 0 {
		i++
	}
	g.slots[i&mask] = slot
}

// addEdge adds the next chain of a vertex, and returns its end if that is new.
func (g *graph) addEdge(from vertex, path chain) (added vertex) {
	origin := &g.vertices[from]
	if origin.edges == 0 {
		origin.firstEdge = int32(len(g.edges))
	}
	reached := vertexData{
		arrival: arrival{from, origin.edges},
		steps:   origin.steps + path.steps, sent: origin.sent + path.sent,
		lastChannel: path.lastChannel, branches: path.endsInBranch,
	}
	origin.edges++
	g.hasBranched = g.hasBranched || origin.edges > 1
	added = noVertex
	if path.end == noVertex {
		path.end = g.find(path.record, path.hash)
	}
	if path.end == noVertex {
		added = g.add(path.record, path.hash, reached)
		path.end = added
	}
	g.edges = append(g.edges, edge{to: path.end, steps: uint32(path.steps), sent: uint32(path.sent)})
	end := &g.vertices[path.end]
	g.isUneven = g.isUneven || end.steps != reached.steps || end.sent != reached.sent
	return added
}

// paths has the range of pulses over all paths to each vertex, and the last edge of one that sends the most.
type paths struct {
	least, most []int64
	arrivals    []arrival
}

// analyse goes through the vertices in an order in which all edges lead forward. There is none if the graph has a
// cycle, or if it is halted.
func (g *graph) analyse(isHalted func() bool) (found paths, isAcyclic bool) {
	waitsFor := make([]int32, len(g.vertices))
	for _, e := range g.edges {
		waitsFor[e.to]++
	}
	if waitsFor[0] > 0 {
		return paths{}, false
	}
	found = paths{
		least:    slices.Repeat([]int64{math.MaxInt64}, len(g.vertices)),
		most:     slices.Repeat([]int64{-1}, len(g.vertices)),
		arrivals: make([]arrival, len(g.vertices)),
	}
	found.least[0] = g.vertices[0].sent
	found.most[0] = g.vertices[0].sent
	done := 0
	for ready := []vertex{0}; len(ready) > 0 && !isHalted(); done++ {
		from := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		for number, e := range g.edgesOf(from) {
			found.least[e.to] = min(found.least[e.to], found.least[from]+int64(e.sent))
			if most := found.most[from] + int64(e.sent); most > found.most[e.to] {
				found.most[e.to] = most
				found.arrivals[e.to] = arrival{from, int32(number)}
			}
			waitsFor[e.to]--
			if waitsFor[e.to] == 0 {
				ready = append(ready, e.to)
			}
		}
	}
	return found, done == len(g.vertices)
}

// pathTo returns the edges that lead to a vertex, given the arrival at each.
func pathTo(end vertex, arrivalAt func(vertex) arrival) (path []arrival) {
	for v := end; v != 0; v = arrivalAt(v).from {
		path = append(path, arrivalAt(v))
	}
	slices.Reverse(path)
	return path
}

func (g *graph) firstPathTo(end vertex) []arrival {
	return pathTo(end, func(v vertex) arrival { return g.vertices[v].arrival })
}
