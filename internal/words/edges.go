package words

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// Edges spells a graph as the command line does: 0-1,1-2, or 0:1-1:0 with ports. For a ring it returns "".
func Edges(instance model.Instance) string {
	if instance.Isolated {
		return "0"
	}
	return NamedEdges(instance, strconv.Itoa, "-", ",")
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
