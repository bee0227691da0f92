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

	libraries map[*model.Algorithm]*table.Library
	// counted has the tables whose first state is included in bytes.
	counted map[*table.Table]bool
	// canIdle remembers the answers of [execution.canIdle].
	canIdle map[idleQuery]bool
	// lastNet is the network of the latest run. The libraries already know its nodes.
	lastNet *model.Network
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
	c.libraries = map[*model.Algorithm]*table.Library{}
	c.counted = map[*table.Table]bool{}
	c.canIdle = map[idleQuery]bool{}
	c.lastNet = nil
}

// tablesFor returns the table of each node of a network.
func (c *cache) tablesFor(algorithm *model.Algorithm, net *model.Network) []table.Node {
	const bytesPerKnowledge, bytesPerPort, bytesPerTable = 250, 10, 1000
	if c.isFull() {
		c.clear()
	}
	if c.libraries[algorithm] == nil {
		c.libraries[algorithm] = table.NewLibrary(algorithm, false)
	}
	nodes := c.libraries[algorithm].Nodes(net)
	for _, node := range nodes {
		if net != c.lastNet {
			c.bytes += int64(bytesPerKnowledge + bytesPerPort*node.Degree)
		}
		if !c.counted[node.Table] {
			c.counted[node.Table] = true
			c.bytes += bytesPerTable + node.Bytes
			c.work += workToLearn
		}
	}
	c.lastNet = net
	return nodes
}

func (c *cache) learn(t *table.Table, trigger table.Trigger) table.Reaction {
	before := t.Bytes
	reaction := t.Learn(trigger)
	c.bytes += t.Bytes - before
	c.work += workToLearn
	return reaction
}
