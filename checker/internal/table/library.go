package table

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Library hands out tables. Nodes with the same opening action and first state share one, within an
// instance and from one instance to the next. It is not safe for concurrent use.
type Library struct {
	algorithm   *model.Algorithm
	keepTotals  bool
	byKnowledge map[model.Knowledge]Node
	// byFirstState has, for each first state, a node for each way of sending on the way to it.
	byFirstState map[model.State][]Node
}

const longestKeptAdvice = 100

// A Node is a table with the pulses that the node's opening action sends.
type Node struct {
	*Table
	Opening []int
}

// NewLibrary returns an empty library. See [New] for keepTotals.
func NewLibrary(algorithm *model.Algorithm, keepTotals bool) *Library {
	return &Library{
		algorithm: algorithm, keepTotals: keepTotals,
		byKnowledge: map[model.Knowledge]Node{}, byFirstState: map[model.State][]Node{},
	}
}

// Nodes returns the table of each node of a network.
func (l *Library) Nodes(net *model.Network) []Node {
	nodes := make([]Node, net.Size())
	for v := range nodes {
		nodes[v] = l.Node(net.Knowledge(v))
	}
	return nodes
}

// Node returns the table of a node that starts with some knowledge.
func (l *Library) Node(known model.Knowledge) Node {
	// Advice can be long and differ in every instance, and those who count a library's memory do not count its keys.
	if len(known.Advice) > longestKeptAdvice {
		return l.open(known)
	}
	if _, met := l.byKnowledge[known]; !met {
		l.byKnowledge[known] = l.open(known)
	}
	return l.byKnowledge[known]
}

func (l *Library) open(known model.Knowledge) Node {
	opening := l.algorithm.Opening(known)
	for _, node := range l.byFirstState[opening.Next] {
		if slices.Equal(node.Opening, opening.Sent) {
			return node
		}
	}
	node := Node{New(opening, l.keepTotals), opening.Sent}
	l.byFirstState[opening.Next] = append(l.byFirstState[opening.Next], node)
	return node
}

// Distinct returns each table of the nodes once, in order of first use.
func Distinct(nodes []Node) []*Table {
	var tables []*Table
	for _, node := range nodes {
		if !slices.Contains(tables, node.Table) {
			tables = append(tables, node.Table)
		}
	}
	return tables
}
