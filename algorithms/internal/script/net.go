package script

import (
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
	// configuration is nil in pulses and assume.
	configuration *model.Configuration
	nodes         []nodeValue
}

func (*netValue) String() string      { return "<net>" }
func (*netValue) Type() string        { return "net" }
func (*netValue) AttrNames() []string { return []string{"edges", "max_id", "min_id", "n", "nodes"} }

func (n *netValue) Attr(name string) (starlark.Value, error) {
	switch name {
	case "n":
		return starlark.MakeInt(n.network.Size()), nil
	case "max_id":
		return starlark.MakeInt(n.network.MaxID()), nil
	case "min_id":
		return starlark.MakeInt(slices.Min(n.network.Instance().IDs)), nil
	case "edges":
		return listOf(n.network.Edges(), func(edge *model.Edge) starlark.Value {
			return starlark.Tuple{starlark.MakeInt(edge[0]), starlark.MakeInt(edge[1])}
		}), nil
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

func listOf[T any](items []T, convert func(*T) starlark.Value) *starlark.List {
	values := make([]starlark.Value, len(items))
	for i := range items {
		values[i] = convert(&items[i])
	}
	return starlark.NewList(values)
}

// nodeValue shows its fields only through Attr, which is how ownProperties knows what a property reads.
type nodeValue struct {
	vm.Opaque
	net   *netValue
	index int
}

func (n *nodeValue) String() string { return fmt.Sprintf("<node %d>", n.index) }
func (*nodeValue) Type() string     { return "node" }

func (*nodeValue) AttrNames() []string {
	return []string{"id", "inbox", "input", "output", "received", "sent", "terminated"}
}

func (n *nodeValue) Attr(name string) (starlark.Value, error) {
	switch {
	case name == "id":
		return starlark.MakeInt(n.net.network.Knowledge(n.index).ID), nil
	case name == "input":
		return valueOf(n.net.network.Knowledge(n.index).Input)
	case !slices.Contains(n.AttrNames(), name):
		return nil, nil
	case n.net.configuration == nil:
		return nil, fmt.Errorf("a node's %s is not known before it runs; pulses and assume can read only its id and input", name)
	}
	node := &n.net.configuration.Nodes[n.index]
	counts := node.Inbox
	switch name {
	case "output":
		return valueOf(node.Output)
	case "terminated":
		return starlark.Bool(node.Terminated), nil
	case "sent":
		counts = node.Sent
	case "received":
		counts = node.Received
	}
	return listOf(counts, func(count *int) starlark.Value { return starlark.MakeInt(*count) }), nil
}
