package draw

import (
	"iter"
	"maps"
	"slices"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
)

// fewerNodes removes stretches of nodes. On a ring their neighbours close the gap. In a family of graphs a single
// node may also be merged into a neighbour, which keeps the paths through it.
func (s Space) fewerNodes(from model.Instance) iter.Seq[Change] {
	n := len(from.IDs)
	_, isFamily := graphs.FamilyNamed(s.Scope.Graphs)
	return func(yield func(Change) bool) {
		if !isFamily && !from.IsRing() {
			return
		}
		for start, end := range stretches(n) {
			kept := slices.Concat(consecutive(0, start), consecutive(end, n-end))
			if len(kept) >= s.Sizes[0] && !yield(s.withNodes(from, kept)) {
				return
			}
		}
		if n == s.Sizes[0] {
			return
		}
		for _, edge := range from.Graph {
			if !yield(s.merge(from, edge[0], edge[1])) || !yield(s.merge(from, edge[1], edge[0])) {
				return
			}
		}
	}
}

// fewerEdges removes stretches of edges from a graph of a family.
func (s Space) fewerEdges(from model.Instance) iter.Seq[Change] {
	_, isFamily := graphs.FamilyNamed(s.Scope.Graphs)
	return func(yield func(Change) bool) {
		if !isFamily {
			return
		}
		ports := portsOf(from)
		for start, end := range stretches(len(from.Graph)) {
			changed := from
			changed.Graph = slices.Concat(from.Graph[:start], from.Graph[end:])
			changed.Ports = slices.Concat(ports[:start], ports[end:])
			hasEnoughEdges := len(changed.Graph) >= len(from.IDs)-1
			if hasEnoughEdges && !yield(s.withNodes(changed, consecutive(0, len(from.IDs)))) {
				return
			}
		}
	}
}

func portsOf(instance model.Instance) [][2]int {
	if len(instance.Ports) > 0 {
		return instance.Ports
	}
	return graphs.Graph{Nodes: len(instance.IDs), Edges: instance.Graph}.PortsInEdgeOrder()
}

// merge removes a node and hands its edges to a neighbour.
func (s Space) merge(from model.Instance, removed, heir int) Change {
	from.Ports = slices.Clone(portsOf(from))
	from.Graph = slices.Clone(from.Graph)
	for i, edge := range from.Graph {
		if side := slices.Index(edge[:], removed); side >= 0 {
			from.Graph[i][side] = heir
		}
	}
	if from.Leader != nil && *from.Leader == removed {
		from.Leader = &heir
	}
	return s.withNodes(from, slices.Delete(consecutive(0, len(from.IDs)), removed, removed+1))
}

// withNodes returns the instance that has only some of the nodes, in the order given. If the leader is not among
// them, the first one leads.
func (s Space) withNodes(from model.Instance, kept []int) Change {
	var to model.Instance
	places := slices.Repeat([]int{Removed}, len(from.IDs))
	var flips []byte
	for place, v := range kept {
		places[v] = place
		to.IDs = append(to.IDs, from.IDs[v])
		if from.Flips != "" {
			flips = append(flips, from.Flips[v])
		}
		if from.Inputs != nil {
			to.Inputs = append(to.Inputs, from.Inputs[v])
		}
	}
	to.Flips = string(flips)
	if s.Scope.FixedIDs {
		to.IDs = consecutive(1, len(kept))
	}
	if from.Leader != nil {
		to.Leader = new(max(places[*from.Leader], 0))
	}
	if !from.IsRing() {
		to.Isolated = len(kept) == 1
		to.Graph, to.Ports = remainingEdges(from, places)
	}
	if !s.Scope.AllPorts {
		to.Ports = nil
	}
	return Change{Instance: to, Places: places}
}

// remainingEdges returns the edges between the nodes that have a place, without loops and repeats. The ports of each
// node keep their order, and are numbered again without gaps.
func remainingEdges(from model.Instance, places []int) (edges []model.Edge, ports [][2]int) {
	oldPorts := map[model.Edge][2]int{}
	for i, ends := range portsOf(from) {
		u := places[from.Graph[i][0]]
		v := places[from.Graph[i][1]]
		switch {
		case u == Removed || v == Removed:
		case u < v:
			oldPorts[model.Edge{u, v}] = ends
		case v < u:
			oldPorts[model.Edge{v, u}] = [2]int{ends[1], ends[0]}
		}
	}
	edges = slices.SortedFunc(maps.Keys(oldPorts), compareEdges)
	type end struct{ edge, side, oldPort int }
	var ends []end
	for i, edge := range edges {
		ends = append(ends, end{i, 0, oldPorts[edge][0]}, end{i, 1, oldPorts[edge][1]})
		ports = append(ports, [2]int{})
	}
	slices.SortStableFunc(ends, func(a, b end) int { return a.oldPort - b.oldPort })
	degrees := make([]int, len(places))
	for _, at := range ends {
		v := edges[at.edge][at.side]
		ports[at.edge][at.side] = degrees[v]
		degrees[v]++
	}
	return edges, ports
}
