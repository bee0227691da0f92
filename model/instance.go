package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Limits on an instance. Anything larger is refused, never truncated.
const (
	MaxNodes = 1024
	MaxEdges = 8192
	MaxID    = 1_000_000_000_000
)

// An Edge joins two nodes by one link in each direction.
type Edge [2]int

// An EdgeList holds edges in a form that == can compare. Its zero value has none.
type EdgeList struct{ packed string }

func newEdgeList(edges []Edge) EdgeList {
	packed := make([]byte, 0, 4*len(edges))
	for _, edge := range edges {
		packed = append(packed, byte(edge[0]>>8), byte(edge[0]), byte(edge[1]>>8), byte(edge[1]))
	}
	return EdgeList{string(packed)}
}

// List returns the edges.
func (l EdgeList) List() []Edge {
	var edges []Edge
	for p := l.packed; p != ""; p = p[4:] {
		edges = append(edges, Edge{int(p[0])<<8 | int(p[1]), int(p[2])<<8 | int(p[3])})
	}
	return edges
}

// An Instance is a network with an ID, and perhaps an input, at each node.
type Instance struct {
	// IDs has one entry for each node. On a ring, node i+1 is clockwise of node i.
	IDs []int `json:"ids"`
	// Flips has a '1' for each ring node whose two ports are swapped and a '0'
	// for each other. Empty means that none is.
	Flips string `json:"flips,omitempty"`
	// Inputs has one entry for each node, or is empty.
	Inputs []Value `json:"inputs,omitempty"`
	// Graph replaces the ring. A node's ports follow the order of its edges.
	Graph []Edge `json:"graph,omitempty"`
	// Ports, if set, numbers the ports in another way: Ports[i] has the port at
	// each of the two ends of the edge Graph[i].
	Ports [][2]int `json:"ports,omitempty"`
	// Isolated replaces the ring by the graph of one node, which has no edge to list.
	Isolated bool `json:"isolated,omitempty"`
	// Leader is the node that is told that it leads, if any is.
	Leader *int `json:"leader,omitempty"`
	// Names are what the user's file calls the nodes. Only reports use them.
	Names []string `json:"names,omitempty"`
}

// IsRing reports whether the instance is given as a ring rather than a graph.
func (in Instance) IsRing() bool { return len(in.Graph) == 0 && !in.Isolated }

func (in Instance) validate() error {
	n := len(in.IDs)
	switch {
	case n == 0:
		return errors.New("there are no ids: give one for each node, such as 3,1,2")
	case n > MaxNodes:
		return fmt.Errorf("%d ids are too many: the limit is %d nodes", n, MaxNodes)
	case slices.Min(in.IDs) < 0:
		return fmt.Errorf("the ID %d is negative: use whole numbers from 1", slices.Min(in.IDs))
	case slices.Max(in.IDs) > MaxID:
		return fmt.Errorf("the ID %d is too large: the limit is %d", slices.Max(in.IDs), MaxID)
	case strings.Trim(in.Flips, "01") != "":
		return fmt.Errorf("the flips %q are not all 0 or 1: give one digit for each node", in.Flips)
	case in.Flips != "" && !in.IsRing():
		return errors.New("flips apply to rings only: " +
			"on a graph, the order of the edges numbers the ports, unless they are given as in 0:1-1:0")
	case in.Flips != "" && len(in.Flips) != n:
		return fmt.Errorf("there are %d flips for %d ids: give one digit for each node", len(in.Flips), n)
	case len(in.Inputs) != 0 && len(in.Inputs) != n:
		return fmt.Errorf("there are %d inputs for %d ids: give one for each node", len(in.Inputs), n)
	case in.Leader != nil && (*in.Leader < 0 || *in.Leader >= n):
		return fmt.Errorf("the leader %d is not a node: give a number from 0 to %d", *in.Leader, n-1)
	}
	if err := in.validateGraph(); err != nil {
		return err
	}
	return in.validatePorts()
}

func (in Instance) validateGraph() error {
	n := len(in.IDs)
	switch {
	case len(in.Graph) > MaxEdges:
		return fmt.Errorf("the graph has %d edges: the limit is %d", len(in.Graph), MaxEdges)
	case in.Isolated && (n > 1 || len(in.Graph) > 0):
		return fmt.Errorf("the graph of one node has one ID and no edge, but there are %d ids and %d edges",
			n, len(in.Graph))
	case len(in.Names) != 0 && len(in.Names) != n:
		return fmt.Errorf("there are %d ids for %d named nodes: give one for each node", n, len(in.Names))
	}
	for _, edge := range in.Graph {
		for _, node := range edge {
			if node < 0 || node >= n {
				return fmt.Errorf("the graph's edge %d-%d names node %d, but the %d ids are for nodes 0 to %d: "+
					"number the nodes from 0 and give an ID for each", edge[0], edge[1], node, n, n-1)
			}
		}
	}
	return nil
}

func (in Instance) validatePorts() error {
	if len(in.Ports) == 0 {
		return nil
	}
	if len(in.Ports) != len(in.Graph) {
		return fmt.Errorf("there are ports for %d of %d edges: give those of every edge, or none",
			len(in.Ports), len(in.Graph))
	}
	degrees := map[int]int{}
	for _, edge := range in.Graph {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	taken := map[Endpoint]bool{}
	for i, edge := range in.Graph {
		for side, node := range edge {
			end := Endpoint{node, in.Ports[i][side]}
			if end.Port < 0 || end.Port >= degrees[node] || taken[end] {
				return fmt.Errorf("node %d cannot have port %d on the edge %d-%d: use each of its ports 0 to %d once",
					node, end.Port, edge[0], edge[1], degrees[node]-1)
			}
			taken[end] = true
		}
	}
	return nil
}
