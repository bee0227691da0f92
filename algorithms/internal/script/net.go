package script

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

// netValue is the argument of a property. Its parts are built when they are read.
type netValue struct {
	vm.Opaque
	network *model.Network
	// running is false in advice, pulses and assume, which come before any execution.
	running bool
	// configuration is nil in a stepwise evaluation, where a field that can change gives a [request] for its value.
	configuration *model.Configuration
	// varies says that the network stands for many instances, so that IDs and inputs give requests too.
	varies bool
	// readable has the fields that the function was found to read.
	readable fieldSet
	// watched has the names that v.local offers.
	watched []string
	// image, if set, lists the nodes in another order. A [nodeValue] at place i then shows node image[i].
	image []int
	nodes []nodeValue
}

var netFields = []string{"diameter", "edges", "max_id", "min_id", "n", "nodes"}

func (*netValue) String() string { return "<net>" }
func (*netValue) Type() string   { return "net" }
func (*netValue) External()      {}

func (*netValue) AttrNames() []string { return netFields }

func (n *netValue) Attr(name string) (starlark.Value, error) {
	if !slices.Contains(netFields, name) {
		return nil, nil
	}
	if err := n.readable.check(name); err != nil {
		return nil, err
	}
	switch name {
	case "n":
		return starlark.MakeInt(n.network.Size()), nil
	case "diameter":
		return starlark.MakeInt(n.network.Diameter()), nil
	case "max_id":
		return starlark.MakeInt(n.network.MaxID()), nil
	case "min_id":
		if n.varies {
			return request{field: name, port: model.NoPort}, nil
		}
		return starlark.MakeInt(slices.Min(n.network.Instance().IDs)), nil
	case "edges":
		return edgesValue(n.network.Edges()), nil
	case "nodes":
		if n.nodes == nil {
			n.nodes = make([]nodeValue, n.network.Size())
			for v := range n.nodes {
				n.nodes[v] = nodeValue{net: n, index: v}
			}
		}
		return listOf(n.nodes, func(node *nodeValue) starlark.Value { return node }), nil
	}
	return nil, nil
}

func edgesValue(edges []model.Edge) starlark.Value {
	return listOf(edges, func(edge *model.Edge) starlark.Value {
		return starlark.Tuple{starlark.MakeInt(edge[0]), starlark.MakeInt(edge[1])}
	})
}

func countsValue(counts []int) starlark.Value {
	return listOf(counts, func(count *int) starlark.Value { return starlark.MakeInt(*count) })
}

func listOf[T any](items []T, convert func(*T) starlark.Value) *starlark.List {
	values := make([]starlark.Value, len(items))
	for i := range items {
		values[i] = convert(&items[i])
	}
	return starlark.NewList(values)
}

// nodeValue is an item of net.nodes. A script can get at its fields only by name, after
// a dot or with getattr. That is what lets needs.go tell from the text what a function reads.
type nodeValue struct {
	vm.Opaque
	net   *netValue
	index int
}

// node returns the number of the node whose fields this one shows.
func (n *nodeValue) node() int {
	if n.net.image == nil {
		return n.index
	}
	return n.net.image[n.index]
}

var nodeFields = []string{
	"degree", "id", "inbox", "input", "leader", "local", "neighbours", "output", "received", "sent", "terminated",
}

func (n *nodeValue) String() string    { return fmt.Sprintf("<node %d>", n.index) }
func (*nodeValue) Type() string        { return "node" }
func (*nodeValue) External()           {}
func (*nodeValue) AttrNames() []string { return nodeFields }

var errNoLeader = errors.New(
	"this network has no given leader: write v.leader without getattr, or v.output == LEADER for an elected one")

func (n *nodeValue) Attr(name string) (starlark.Value, error) {
	if !slices.Contains(nodeFields, name) {
		return nil, nil
	}
	if err := n.net.readable.check(name); err != nil {
		return nil, err
	}
	network := n.net.network
	switch name {
	case "degree":
		return starlark.MakeInt(network.Degree(n.node())), nil
	case "neighbours":
		return n.neighbours()
	case "leader":
		// Only getattr can hide this read from the loader, which otherwise has a leader placed.
		if network.Instance().Leader == nil {
			return nil, errNoLeader
		}
		return starlark.Bool(network.Knowledge(n.node()).Leader), nil
	case "id", "input":
		if n.net.varies {
			return n.changingField(name)
		}
		known := network.Knowledge(n.node())
		return fieldOf(&model.Node{ID: known.ID, Input: known.Input}, name)
	}
	if !n.net.running {
		return nil, fmt.Errorf("a node's %s is not known before it runs; "+
			"advice, pulses and assume can read only its id, input, leader, degree and neighbours", name)
	}
	if name == "local" {
		return localsValue{node: n}, nil
	}
	return n.changingField(name)
}

var errHiddenNeighbours = errors.New("write v.neighbours without getattr, so that a sweep knows that ports matter")

// neighbours returns the number of the node at the other end of each port. A sweep uses no symmetry
// if a function reads them, so the nodes are never those of an image.
func (n *nodeValue) neighbours() (starlark.Value, error) {
	if !n.net.readable.neighbours {
		return nil, errHiddenNeighbours
	}
	network := n.net.network
	neighbours := make([]int, network.Degree(n.index))
	for port := range neighbours {
		neighbours[port] = network.Peer(n.index, port).Node
	}
	return countsValue(neighbours), nil
}

// changingField returns the value of a field in the configuration, or in a stepwise evaluation a request for it.
func (n *nodeValue) changingField(name string) (starlark.Value, error) {
	if c := n.net.configuration; c != nil {
		return fieldOf(&c.Nodes[n.node()], name)
	}
	if name == "inbox" {
		return inboxRequest{node: n.node(), degree: n.net.network.Degree(n.node())}, nil
	}
	return request{node: n.node(), field: name, port: model.NoPort}, nil
}

// fieldOf returns a new value for a field that can differ between configurations or instances.
func fieldOf(node *model.Node, field string) (starlark.Value, error) {
	switch field {
	case "id":
		return starlark.MakeInt(node.ID), nil
	case "input":
		return valueOf(node.Input)
	case "output":
		return valueOf(node.Output)
	case "terminated":
		return starlark.Bool(node.Terminated), nil
	case "sent":
		return countsValue(node.Sent), nil
	case "received":
		return countsValue(node.Received), nil
	case "inbox":
		return countsValue(node.Inbox), nil
	}
	value, program := localOf(node, field)
	return program.Decode(value), nil
}
