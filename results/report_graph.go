package results

import (
	"fmt"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// drawGraph shows where each port of a small graph leads. A ring needs no drawing.
func (r *reporter) drawGraph(instance model.Instance) {
	const mostEdges = 40
	net, err := model.NewNetwork(instance)
	if err != nil || len(instance.Graph) == 0 || len(instance.Graph) > mostEdges {
		return
	}
	table := report.Table{Columns: make([]report.Column, 2)}
	for node := range net.Size() {
		name := "node " + timeline.Label(instance, node)
		last := net.Degree(node) - 1
		for port := range net.Degree(node) {
			branch := "├─"
			switch {
			case last == 0:
				branch = "──"
			case port == 0:
				branch = "┬─"
			case port == last:
				branch = "└─"
			}
			peer := net.Peer(node, port)
			neighbour := timeline.Label(instance, peer.Node)
			edge := fmt.Sprintf("%s port %d ──── port %d of node %s", branch, port, peer.Port, neighbour)
			table.Add(report.Plain, name, edge)
			name = ""
		}
	}
	r.out.Details = append(r.out.Details, report.Heading("The graph and its ports"), table.Element())
}
