package scc

// Label returns, for each vertex of a graph in memory, the lowest vertex of its strongly connected
// component. Successors has, for each vertex, the vertices that its edges lead to.
func Label(successors [][]uint32) []uint32 {
	count := len(successors)
	graph := &listedGraph{starts: make([]uint64, 1, count+1)}
	for _, targets := range successors {
		graph.targets = append(graph.targets, targets...)
		graph.starts = append(graph.starts, uint64(len(graph.targets)))
	}
	storage := Storage{Marks: make(words, count), Open: make(words, count), Path: make(words, 2*count)}
	labels := make([]uint32, count)
	Search(graph, uint32(count), storage, func(c *Component) {
		for member := range c.Members() {
			labels[member] = c.ID
		}
	})
	return labels
}

// HasCycle reports whether some vertex of a graph in memory can be reached from itself.
func HasCycle(successors [][]uint32) bool {
	labels := Label(successors)
	for vertex, targets := range successors {
		for _, target := range targets {
			if labels[target] == labels[vertex] {
				return true
			}
		}
	}
	return false
}

// A listedGraph has the target of each edge, and the first edge of each vertex.
type listedGraph struct {
	targets []uint32
	starts  []uint64
}

func (g *listedGraph) Includes(uint32) bool { return true }

func (g *listedGraph) Edges(vertex uint32) (first, end uint64) {
	return g.starts[vertex], g.starts[vertex+1]
}

func (g *listedGraph) Target(edge uint64) (vertex uint32, ok bool) { return g.targets[edge], true }

// words is an [Array] of a fixed length.
type words []uint64

func (w words) Get(index uint64) uint64 { return w[index] }

func (w words) Set(index, word uint64) { w[index] = word }
