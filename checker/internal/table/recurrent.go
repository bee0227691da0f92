package table

import (
	"slices"

	"github.com/cocheck/cocheck/internal/scc"
	"github.com/cocheck/cocheck/model"
)

// An Arc is a node's move, reduced to what [Recurrent] needs. The caller numbers the links.
type Arc struct {
	// From and To are local states.
	From, To int32
	// Takes is the link that the move consumes from, or -1, and Feeds has those that it sends on.
	Takes int
	Feeds []int
}

// Recurrent marks, for each node, the arcs that can lie on a cycle of configurations.
//
// On such a cycle every node returns to its state and every link to its count. So
// an arc must lie on a cycle of its node's arcs, some arc must feed the link that it
// takes from, and some arc must take from each link that it feeds. Dropping the
// arcs that fail this, until none does, often leaves nothing.
func Recurrent(nodes [][]Arc, links int) [][]bool {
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

func usedLinks(nodes [][]Arc, kept [][]bool, links int) linkUse {
	used := linkUse{taken: make([]bool, links), fed: make([]bool, links)}
	for v, arcs := range nodes {
		for i, arc := range arcs {
			if !kept[v][i] {
				continue
			}
			if arc.Takes >= 0 {
				used.taken[arc.Takes] = true
			}
			for _, link := range arc.Feeds {
				used.fed[link] = true
			}
		}
	}
	return used
}

// dropUnbalanced drops the arcs that take from a link that nothing feeds, or feed one that nothing takes from.
func (u linkUse) dropUnbalanced(arcs []Arc, kept []bool) (dropped bool) {
	for i, arc := range arcs {
		drains := arc.Takes >= 0 && !u.fed[arc.Takes]
		fills := slices.ContainsFunc(arc.Feeds, func(link int) bool { return !u.taken[link] })
		if kept[i] && (drains || fills) {
			kept[i] = false
			dropped = true
		}
	}
	return dropped
}

// dropAcyclic drops the arcs that lie on no cycle of the arcs that are kept.
func dropAcyclic(arcs []Arc, kept []bool) {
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
	// The link into port p of node v has the number firstLink[v]+p.
	firstLink := make([]int, len(nodes)+1)
	for v, node := range nodes {
		firstLink[v+1] = firstLink[v] + node.Degree
	}
	arcs := make([][]Arc, len(nodes))
	for v, node := range nodes {
		// On a cycle, a state is reached in different numbers of steps.
		if !node.StepsVary {
			continue
		}
		for i, move := range node.Moves {
			arc := Arc{From: move.State, To: move.Next, Takes: -1}
			if move.Port != model.NoPort {
				arc.Takes = firstLink[v] + int(move.Port)
			}
			for port, count := range node.Sent(int32(i)) {
				if count > 0 {
					peer := net.Peer(v, port)
					arc.Feeds = append(arc.Feeds, firstLink[peer.Node]+peer.Port)
				}
			}
			arcs[v] = append(arcs[v], arc)
		}
	}
	hasRecurrentArc := func(recurrent []bool) bool { return slices.Contains(recurrent, true) }
	return slices.ContainsFunc(Recurrent(arcs, firstLink[len(nodes)]), hasRecurrentArc)
}
