package table

import (
	"slices"

	"github.com/cocheck/cocheck/internal/scc"
	"github.com/cocheck/cocheck/model"
)

// An Arc is a move of a table, as some node of a network makes it.
type Arc struct {
	Table *Table
	Move  int32
	// From and To number the node's local states. Where the node has several tables, their numbers must differ.
	From, To int32
	// Flipped says that the table numbers the node's two ports the other way round than the network does.
	Flipped bool
}

// A linkedArc is an [Arc] with the links that it uses.
type linkedArc struct {
	Arc
	// takes is the link that the move consumes from, or -1, and feeds has those that it sends on.
	takes int
	feeds []int
}

// withLinks numbers the links of a network, and returns the arcs of each node with those that they use.
func withLinks(net *model.Network, nodes [][]Arc) (linked [][]linkedArc, links int) {
	// The link into port p of node v has the number firstLink[v]+p.
	firstLink := make([]int, len(nodes))
	for v := range nodes {
		firstLink[v] = links
		links += net.Degree(v)
	}
	linked = make([][]linkedArc, len(nodes))
	for v, arcs := range nodes {
		for _, arc := range arcs {
			next := linkedArc{Arc: arc, takes: -1}
			if port := int(arc.Table.Moves[arc.Move].Port); port != model.NoPort {
				next.takes = firstLink[v] + arc.inNetwork(port)
			}
			for port, count := range arc.Table.Sent(arc.Move) {
				if count > 0 {
					peer := net.Peer(v, arc.inNetwork(port))
					next.feeds = append(next.feeds, firstLink[peer.Node]+peer.Port)
				}
			}
			linked[v] = append(linked[v], next)
		}
	}
	return linked, links
}

// inNetwork returns the network's number for a port of the table.
func (a Arc) inNetwork(port int) int {
	if a.Flipped {
		return 1 - port
	}
	return port
}

// Recurrent marks, for each node, the arcs that can lie on a cycle of configurations.
//
// On such a cycle every node returns to its state and every link to its count. So
// an arc must lie on a cycle of its node's arcs, some arc must feed the link that it
// takes from, and some arc must take from each link that it feeds. Dropping the
// arcs that fail this, until none does, often leaves nothing.
func Recurrent(net *model.Network, arcsOfNodes [][]Arc) [][]bool {
	nodes, links := withLinks(net, arcsOfNodes)
	recurrent := make([][]bool, len(nodes))
	for v, arcs := range nodes {
		recurrent[v] = slices.Repeat([]bool{true}, len(arcs))
		dropAcyclic(arcs, recurrent[v])
	}
	for dropped := true; dropped; {
		dropped = false
		used := usedLinks(nodes, recurrent, links)
		for v, arcs := range nodes {
			if used.dropUnbalanced(arcs, recurrent[v]) {
				dropAcyclic(arcs, recurrent[v])
				dropped = true
			}
		}
	}
	return recurrent
}

// A linkUse says for each link whether some arc takes from it, and whether some arc feeds it.
type linkUse struct{ taken, fed []bool }

func usedLinks(nodes [][]linkedArc, kept [][]bool, links int) linkUse {
	used := linkUse{taken: make([]bool, links), fed: make([]bool, links)}
	for v, arcs := range nodes {
		for i, arc := range arcs {
			if !kept[v][i] {
				continue
			}
			if arc.takes >= 0 {
				used.taken[arc.takes] = true
			}
			for _, link := range arc.feeds {
				used.fed[link] = true
			}
		}
	}
	return used
}

// dropUnbalanced drops the arcs that take from a link that nothing feeds, or feed one that nothing takes from.
func (u linkUse) dropUnbalanced(arcs []linkedArc, kept []bool) (dropped bool) {
	for i, arc := range arcs {
		drains := arc.takes >= 0 && !u.fed[arc.takes]
		fills := slices.ContainsFunc(arc.feeds, func(link int) bool { return !u.taken[link] })
		if kept[i] && (drains || fills) {
			kept[i] = false
			dropped = true
		}
	}
	return dropped
}

// dropAcyclic drops the arcs that lie on no cycle of the arcs that are kept.
func dropAcyclic(arcs []linkedArc, kept []bool) {
	states := int32(0)
	for _, arc := range arcs {
		states = max(states, arc.From+1, arc.To+1)
	}
	successors := make([][]uint32, states)
	for i, arc := range arcs {
		if kept[i] {
			successors[arc.From] = append(successors[arc.From], uint32(arc.To))
		}
	}
	component := scc.Label(successors)
	for i, arc := range arcs {
		if component[arc.From] != component[arc.To] {
			kept[i] = false
		}
	}
}

// MayRecur reports whether the moves tabulated so far leave room for a cycle of configurations: see [Recurrent].
func MayRecur(net *model.Network, nodes []Node) bool {
	arcs := make([][]Arc, len(nodes))
	for v, node := range nodes {
		// On a cycle, a state is reached in different numbers of steps.
		if !node.StepsVary {
			continue
		}
		for i, move := range node.Moves {
			arcs[v] = append(arcs[v], Arc{Table: node.Table, Move: int32(i), From: move.State, To: move.Next})
		}
	}
	hasRecurrentArc := func(recurrent []bool) bool { return slices.Contains(recurrent, true) }
	return slices.ContainsFunc(Recurrent(net, arcs), hasRecurrentArc)
}
