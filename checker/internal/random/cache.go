package random

import (
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// Work is counted in the units of [method.Effort], of which a step on tabulated moves takes about one.
const (
	workToLearn = 50
	// Starting and ending a run takes workPerRun, and workPerNode for each node.
	workPerRun  = 100
	workPerNode = 25
	// A predicate that reads the whole configuration takes so much for each node.
	workToReadNode = 8
	// So does a step on the plain model, besides running the node's code.
	workToReplayNode = 4
)

// largestCache is the most that the tables hold however much memory there is. Larger ones are slower to look up
// than their moves are to work out again.
const largestCache = 128 << 20

// A cache has the tables of all runs of one [Runner], and counts the work done.
type cache struct {
	work         int64
	bytes, limit int64

	libraries map[*model.Algorithm]*knownNodes
	// counted has the tables whose first state is included in bytes.
	counted map[*table.Table]bool
	// canIdle remembers the answers of [execution.canIdle].
	canIdle map[idleQuery]bool
	// someNodeMayIdle is false as long as no table has a move that a node could put off by idling.
	someNodeMayIdle bool
	// dropsUnreadIDs lets nodes share a table whatever their IDs, if the algorithm promises not to read them.
	dropsUnreadIDs bool
}

// knownNodes is the library of one algorithm, with its answer for the latest network.
type knownNodes struct {
	*table.Library
	lastNet   *model.Network
	lastNodes []table.Node
}

func newCache(memory int64) *cache {
	// The rest is for the garbage collector, and for the steps of a run.
	c := &cache{limit: min(memory/3, largestCache)}
	c.clear()
	return c
}

func (c *cache) isFull() bool { return c.bytes > c.limit }

func (c *cache) clear() {
	c.bytes = 0
	c.libraries = map[*model.Algorithm]*knownNodes{}
	c.counted = map[*table.Table]bool{}
	c.canIdle = map[idleQuery]bool{}
}

// tablesFor returns the table of each node of a network.
func (c *cache) tablesFor(algorithm *model.Algorithm, net *model.Network) []table.Node {
	if c.isFull() {
		c.clear()
	}
	library := c.libraries[algorithm]
	if library == nil {
		library = &knownNodes{Library: table.NewLibrary(algorithm, false)}
		c.libraries[algorithm] = library
	}
	if library.lastNet == net {
		return library.lastNodes
	}
	library.lastNet = net
	library.lastNodes = make([]table.Node, net.Size())
	var previous model.Knowledge
	for v := range library.lastNodes {
		known := net.Knowledge(v)
		if c.dropsUnreadIDs && algorithm.IgnoresIDs {
			known.ID = 1
		}
		if v > 0 && known == previous {
			library.lastNodes[v] = library.lastNodes[v-1]
			continue
		}
		previous = known
		library.lastNodes[v] = library.Node(known)
		c.count(library.lastNodes[v].Table)
	}
	// Each entry of the library refers to the network's edges.
	const bytesPerEdge = 4
	c.bytes += bytesPerEdge * int64(max(net.Size(), len(net.Instance().Graph)))
	return library.lastNodes
}

// count adds what a library keeps for a node that it has been asked for, which may be new.
func (c *cache) count(own *table.Table) {
	const bytesPerKnowledge, bytesPerTable = 250, 1000
	c.bytes += bytesPerKnowledge
	if !c.counted[own] {
		c.counted[own] = true
		c.bytes += bytesPerTable + own.Bytes
		c.work += workToLearn
	}
}

func (c *cache) learn(t *table.Table, trigger table.Trigger) table.Reaction {
	bytesBefore := t.Bytes
	statesBefore := len(t.States)
	reaction := t.Learn(trigger)
	c.bytes += t.Bytes - bytesBefore
	c.work += workToLearn / 2 * int64(1+len(t.States)-statesBefore)
	if t.Spontaneous {
		// The table runs the moves without a pulse of each new state once more, to see whether there are any.
		c.work += 3 * workToLearn * int64(len(t.States)-statesBefore)
	}
	c.someNodeMayIdle = c.someNodeMayIdle || t.Spontaneous || t.MayIdle()
	return reaction
}
