// Package stepwise describes a function of a configuration as a series of
// reads, so that it can be evaluated on a whole set of configurations at once.
//
// An ordinary predicate sees one configuration at a time. Its stepwise form
// instead asks for one part of the configuration, and is resumed once for each
// value that the part can have. Evaluations that have become equal are merged,
// so a fold over the nodes takes few of them however many configurations there are.
package stepwise

import "github.com/cocheck/cocheck/model"

// A Read names the part of a configuration that an evaluation needs next.
type Read struct {
	Node int
	// Port asks for the count in the node's inbox at that port. [model.NoPort]
	// asks for everything else about the node.
	Port int
	// Field tells apart the ways in which [Evaluation.Observe] looks at a node.
	// Two evaluations of one function with equal Reads must observe alike.
	Field string
}

// A Node is the answer to a [Read]. Only the part that was asked for is set.
type Node struct {
	model.Node
	// Flipped says that the two ports of this ring node are swapped.
	Flipped bool
}

// An Evaluation is a function that has read some of a configuration. It is an
// immutable, comparable value, and two that are == have the same future.
type Evaluation interface {
	// Next returns what is needed next, or false if there is a result.
	Next() (Read, bool)
	// Observe returns all that the next read takes from a node. Resume is called
	// for only one of the nodes that are observed alike.
	Observe(*Node) string
	// Resume goes on to the next read. It must not keep the node.
	Resume(*Node) Evaluation
	// Result returns 1 for true and 0 for false, or the number that a bound
	// comes to. Any error makes the checker ask the ordinary function.
	Result() (int, error)
}

// An Interpreted evaluation has to run a script for some of its steps, which
// takes far longer than one that it has taken before.
type Interpreted interface {
	// Runs counts those of all evaluations that come from the same [Start] call.
	Runs() int
}

// A Comparing evaluation is the first one of a script's function, whose equality tests can give a
// warning. Evaluations are resumed with values that may never occur together, so unlike the ordinary
// function they record no comparison. Whoever evaluates the function on a set must see to that.
type Comparing interface {
	// RecordComparisons has the effect of calling the ordinary function on each configuration
	// of the set that gave a result. It needs only a few, which it asks for: find returns one
	// of the set on which an evaluation gives 1, or nil if it gives 0 on all.
	RecordComparisons(find func(Evaluation) *model.Configuration)
}

// A Start begins an evaluation. If varies is set, the network stands for many
// that differ in their IDs, flips and inputs, which must then be read from the
// nodes. They all have its size, edges, leader and largest ID.
//
// The evaluations that come from one call are used by one goroutine.
type Start func(net *model.Network, varies bool) Evaluation

// NodeOf returns the answer to a read from one configuration.
func NodeOf(c *model.Configuration, read Read) *Node {
	flipped := c.Network.IsRing() && c.Network.ClockwisePort(read.Node) != model.PortCW
	return &Node{Node: c.Nodes[read.Node], Flipped: flipped}
}

// Evaluate runs a stepwise form on one configuration, so that tests can hold it
// against the ordinary function.
func Evaluate(start Start, c *model.Configuration, varies bool) (int, error) {
	evaluation := start(c.Network, varies)
	for read, more := evaluation.Next(); more; read, more = evaluation.Next() {
		evaluation = evaluation.Resume(NodeOf(c, read))
	}
	return evaluation.Result()
}
