package model

import (
	"fmt"
	"slices"
)

// The ports of a ring node that is not flipped. A pulse sent on PortCW travels
// clockwise and arrives on the next node's PortCCW.
const (
	PortCCW = 0
	PortCW  = 1
)

// An Endpoint is one port of one node.
type Endpoint struct{ Node, Port int }

// A Network is a validated [Instance] with its ports wired up. It is immutable.
type Network struct {
	instance Instance
	peers    [][]Endpoint
	diameter int
	maxID    int
	edges    EdgeList
	// advice is nil unless the network comes from [Algorithm.Advise].
	advice []Value
}

// NewNetwork wires up an instance, or says what is wrong with it. The caller
// must not change the instance's slices afterwards.
func NewNetwork(instance Instance) (*Network, error) {
	if err := instance.validate(); err != nil {
		return nil, err
	}
	net := &Network{instance: instance, peers: make([][]Endpoint, len(instance.IDs))}
	net.maxID = slices.Max(instance.IDs)
	net.edges = newEdgeList(net.Edges())
	if net.IsRing() {
		net.wireRing()
		net.diameter = net.Size() / 2
		return net, nil
	}
	net.wireGraph()
	if node := slices.Index(net.distancesFrom(0), -1); node >= 0 {
		return nil, fmt.Errorf("the graph is not connected: no path leads from node 0 to node %d; "+
			"add an edge, or give as many ids as the graph has nodes", node)
	}
	net.diameter = net.measureDiameter()
	return net, nil
}

func (n *Network) wireRing() {
	ports := make([]Endpoint, 2*n.Size())
	for node := range n.peers {
		n.peers[node] = ports[2*node : 2*node+2]
	}
	for node := range n.peers {
		next := (node + 1) % n.Size()
		n.connect(Endpoint{node, n.ClockwisePort(node)}, Endpoint{next, 1 - n.ClockwisePort(next)})
	}
}

func (n *Network) wireGraph() {
	ends := make([][2]Endpoint, len(n.instance.Graph))
	for i, edge := range n.instance.Graph {
		for side, node := range edge {
			ends[i][side] = Endpoint{node, len(n.peers[node])}
			if len(n.instance.Ports) > 0 {
				ends[i][side].Port = n.instance.Ports[i][side]
			}
			n.peers[node] = append(n.peers[node], Endpoint{})
		}
	}
	for _, pair := range ends {
		n.connect(pair[0], pair[1])
	}
}

func (n *Network) connect(a, b Endpoint) {
	n.peers[a.Node][a.Port] = b
	n.peers[b.Node][b.Port] = a
}

// distancesFrom returns the distance in edges from one node to every node, or -1 where no path leads.
func (n *Network) distancesFrom(node int) []int {
	distances := slices.Repeat([]int{-1}, n.Size())
	distances[node] = 0
	for queue := append(make([]int, 0, n.Size()), node); len(queue) > 0; queue = queue[1:] {
		for _, peer := range n.peers[queue[0]] {
			if distances[peer.Node] < 0 {
				distances[peer.Node] = distances[queue[0]] + 1
				queue = append(queue, peer.Node)
			}
		}
	}
	return distances
}

// measureDiameter searches from only those nodes that could be an end of a longer shortest path than any so far. A
// node at distance d from one whose farthest node is at distance e has none farther than d + e.
func (n *Network) measureDiameter() (diameter int) {
	atMost := slices.Repeat([]int{n.Size()}, n.Size())
	atLeast := make([]int, n.Size())
	for turn := 0; slices.Max(atMost) > diameter; turn++ {
		// A node on the rim raises the diameter, and one in the centre lowers the bounds of the others.
		from := slices.Index(atMost, slices.Max(atMost))
		if turn%2 == 1 {
			from = slices.Index(atLeast, slices.Min(atLeast))
		}
		distances := n.distancesFrom(from)
		farthest := slices.Max(distances)
		diameter = max(diameter, farthest)
		for node, distance := range distances {
			atMost[node] = min(atMost[node], distance+farthest)
			atLeast[node] = max(atLeast[node], distance, farthest-distance)
		}
		// There is no use in searching from it again.
		atLeast[from] = n.Size()
	}
	return diameter
}

// Diameter returns the most edges that a shortest path between two nodes has.
func (n *Network) Diameter() int { return n.diameter }

// Instance returns what the network was built from.
func (n *Network) Instance() Instance { return n.instance }

// Size returns the number of nodes.
func (n *Network) Size() int { return len(n.peers) }

// IsRing reports whether the instance was given as a ring rather than a graph.
func (n *Network) IsRing() bool { return n.instance.IsRing() }

// Degree returns the number of ports that a node has.
func (n *Network) Degree(node int) int { return len(n.peers[node]) }

// Peer returns the other end of a port's edge: where pulses sent on the port
// arrive, and where those received on it come from.
func (n *Network) Peer(node, port int) Endpoint { return n.peers[node][port] }

// ClockwisePort returns the port of a ring node that leads to the next node.
func (n *Network) ClockwisePort(node int) int {
	if n.instance.Flips != "" && n.instance.Flips[node] == '1' {
		return PortCCW
	}
	return PortCW
}

// MaxID returns the largest ID.
func (n *Network) MaxID() int { return n.maxID }

// Edges returns the edges of the graph, or those of the ring in clockwise order.
func (n *Network) Edges() []Edge {
	if !n.IsRing() {
		return slices.Clone(n.instance.Graph)
	}
	edges := make([]Edge, n.Size())
	for node := range edges {
		edges[node] = Edge{node, (node + 1) % n.Size()}
	}
	return edges
}

// Knowledge returns what a node may know when it starts.
func (n *Network) Knowledge(node int) Knowledge {
	known := Knowledge{
		ID:       n.instance.IDs[node],
		N:        n.Size(),
		Degree:   n.Degree(node),
		Diameter: n.diameter,
		Edges:    n.edges,
		Leader:   n.instance.Leader != nil && *n.instance.Leader == node,
	}
	if len(n.instance.Inputs) > 0 {
		known.Input = n.instance.Inputs[node]
	}
	if n.advice != nil {
		known.Advice = n.advice[node]
	}
	return known
}
