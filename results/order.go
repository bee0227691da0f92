package results

import (
	"cmp"
	"slices"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
)

// Compare orders the instances of a sweep: by size, number of edges, graph, port
// numbering, largest ID, IDs, flips, inputs and leader.
func (s Scope) Compare(a, b model.Instance) int {
	graph := graphs.Graph{Nodes: len(a.IDs), Edges: a.Graph}
	if order := graphs.Compare(graph, graphs.Graph{Nodes: len(b.IDs), Edges: b.Graph}); order != 0 {
		return order
	}
	if s.AllPorts && len(a.Graph) > 0 && !slices.Equal(a.Ports, b.Ports) {
		if order := graph.ComparePorts(portsOf(a), portsOf(b)); order != 0 {
			return order
		}
	}
	largest := func(ids []int) int { return slices.Max(append([]int{0}, ids...)) }
	return cmp.Or(
		cmp.Compare(largest(a.IDs), largest(b.IDs)),
		slices.Compare(a.IDs, b.IDs),
		cmp.Compare(a.Flips, b.Flips),
		slices.CompareFunc(a.Inputs, b.Inputs, func(x, y model.Value) int {
			return cmp.Compare(slices.Index(s.Inputs, x), slices.Index(s.Inputs, y))
		}),
		cmp.Compare(leaderOf(a), leaderOf(b)),
	)
}

// leaderOf returns the node that is told that it leads, or 0 if none is.
func leaderOf(instance model.Instance) int {
	if instance.Leader == nil {
		return 0
	}
	return *instance.Leader
}

func portsOf(instance model.Instance) graphs.Ports {
	if len(instance.Ports) > 0 {
		return instance.Ports
	}
	return graphs.FromEdges(instance.Graph).PortsInEdgeOrder()
}

// precedes reports whether a is the smaller case of a sweep. Nil comes last.
func (s Scope) precedes(a, b *Check) bool {
	if a == nil || b == nil {
		return a != nil
	}
	order := cmp.Or(s.Compare(a.Instance, b.Instance), s.compareParams(a.Algorithm, b.Algorithm))
	return order < 0
}

// compareParams breaks a tie between two variants on the same instance.
func (s Scope) compareParams(a, b model.Source) int {
	return s.compareValues(s.valuesOf(a), s.valuesOf(b))
}

func (s Scope) valuesOf(source model.Source) (values []string) {
	for _, constant := range s.Vary {
		values = append(values, source.Params[constant.Name])
	}
	return values
}

// compareValues follows the order in which the values of each constant were given.
func (s Scope) compareValues(a, b []string) int {
	for i, constant := range s.Vary {
		if order := cmp.Compare(slices.Index(constant.Values, a[i]), slices.Index(constant.Values, b[i])); order != 0 {
			return order
		}
	}
	return 0
}
