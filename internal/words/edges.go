package words

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
)

// Edges spells a graph as the command line does: 0-1,1-2, or 0:1-1:0 with ports. For a ring it returns "".
func Edges(instance model.Instance) string {
	if instance.Isolated {
		return "0"
	}
	return NamedEdges(instance, strconv.Itoa, "-", ",")
}

// Graph is like [Edges], but gives the graph's name, such as grid:3x4, if it has one and too many edges to read.
func Graph(instance model.Instance) string {
	const fewEdges = 8
	if len(instance.Graph) <= fewEdges || len(instance.Ports) > 0 {
		return Edges(instance)
	}
	if name := graphs.FromEdges(instance.Graph).Name(); name != "" {
		return name
	}
	return Edges(instance)
}

// NamedEdges spells a graph's edges with other names for the nodes, and other signs between them.
func NamedEdges(instance model.Instance, name func(node int) string, dash, separator string) string {
	edges := make([]string, len(instance.Graph))
	for i, edge := range instance.Graph {
		from, to := name(edge[0]), name(edge[1])
		if i < len(instance.Ports) {
			from = fmt.Sprint(from, ":", instance.Ports[i][0])
			to = fmt.Sprint(to, ":", instance.Ports[i][1])
		}
		edges[i] = from + dash + to
	}
	return strings.Join(edges, separator)
}

// Flags returns the words that give an instance on the command line.
func Flags(instance model.Instance) []string {
	flags := []string{"--ids", Join(instance.IDs, ",")}
	if strings.Contains(instance.Flips, "1") {
		flags = append(flags, "--flips", instance.Flips)
	}
	if len(instance.Inputs) > 0 {
		flags = append(flags, "--inputs", Join(instance.Inputs, ","))
	}
	if !instance.IsRing() {
		flags = append(flags, "--graph", Graph(instance))
	}
	if instance.Leader != nil {
		flags = append(flags, "--leader", strconv.Itoa(*instance.Leader))
	}
	return flags
}
