package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// dotEdges collects the edges of a DOT file.
type dotEdges struct {
	source
	strict bool
	// labelled says that an end of an edge has a number for a label.
	labelled bool
	ordered  []orderedEdge
	// places finds in ordered each edge that a later statement can name again.
	places map[edgeIdentity]int
}

// An orderedEdge knows where the file has it. The edges of a statement are made only at its end,
// and so after those of any subgraph within it, but ports follow the order in which edges are written.
type orderedEdge struct {
	sourceEdge
	order int
}

// An edgeIdentity tells edges apart: by their ends in a strict graph, and otherwise by their ends and key.
type edgeIdentity struct {
	ends [2]string
	key  string
}

// dotAttributes are those of an edge statement that matter.
type dotAttributes struct {
	ports [2]string
	key   string
}

var (
	// dotPorts are the attributes that give the ports of an edge's two ends.
	dotPorts      = map[string]int{"tailport": 0, "headport": 1, "port_source": 0, "port_target": 1}
	compassPoints = []string{"", "n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_"}
)

// portNumber returns the number in a port such as 1 or 1:n, or "" if it has none.
// A compass point, such as n for north, only says where a drawing attaches the line.
func (d *dotEdges) portNumber(port string) string {
	name, _, _ := strings.Cut(visible(port), ":")
	if isNumber(name) {
		return name
	}
	if !slices.Contains(compassPoints, name) {
		d.warn("ports that are not plain numbers are ignored: write them as a:0 -- b:1")
	}
	return ""
}

func (d *dotEdges) readAttribute(found *dotAttributes, key, value string) error {
	side, isPort := dotPorts[key]
	switch {
	case isPort:
		found.ports[side] = cmp.Or(d.portNumber(value), found.ports[side])
	case key == "key":
		found.key = value
	case key == "taillabel" || key == "headlabel":
		d.labelled = d.labelled || isNumber(value)
	case isPortName(key) && strings.ContainsAny(value, "0123456789"):
		return fmt.Errorf("it is not clear whose port the attribute %.40q is: write ports as a:0 -- b:1", key)
	default:
		d.ignoreAttribute(key)
	}
	return nil
}

func (d *dotEdges) ignoreAttribute(key string) {
	if isPortName(key) {
		d.warn("an attribute that speaks of ports is ignored: write ports as a:0 -- b:1")
	}
}

// add makes a new edge, or gives its ports to the edge that it repeats.
func (d *dotEdges) add(edge sourceEdge, attributes dotAttributes, order int) error {
	for side, port := range attributes.ports {
		edge.ports[side] = cmp.Or(port, edge.ports[side])
	}
	identity := edgeIdentity{ends: edge.ends}
	if !d.directed && edge.ends[0] > edge.ends[1] {
		identity.ends = reversed(edge.ends)
	}
	if !d.strict {
		identity.key = attributes.key
	}
	if place, isRepeated := d.places[identity]; isRepeated {
		return d.ordered[place].repeat(edge, attributes, order)
	}
	if len(d.ordered) == model.MaxEdges {
		return errTooManyEdges
	}
	if d.places == nil {
		d.places = map[edgeIdentity]int{}
	}
	if d.strict || identity.key != "" {
		d.places[identity] = len(d.ordered)
	}
	d.ordered = append(d.ordered, orderedEdge{edge, order})
	return nil
}

func (e *orderedEdge) repeat(again sourceEdge, attributes dotAttributes, order int) error {
	e.order = min(e.order, order)
	if again.ends != e.ends {
		// Graphviz would give tailport to the tail of the first statement, and not of this one.
		if attributes.ports != [2]string{} {
			return errorAt(again.line, "this repeats an edge from its other end, so it is not clear "+
				"whose ports the attributes are: write them as a:0 -- b:1")
		}
		again.ports = reversed(again.ports)
	}
	for side, port := range again.ports {
		if port != "" && e.ports[side] != "" && port != e.ports[side] {
			return errorAt(again.line, "this repeats an edge with another port of node %.40s: "+
				"remove one, or leave out strict and key for two edges", e.ends[side])
		}
		e.ports[side] = cmp.Or(e.ports[side], port)
	}
	return nil
}

func (d *dotEdges) finish() source {
	slices.SortStableFunc(d.ordered, func(a, b orderedEdge) int { return cmp.Compare(a.order, b.order) })
	for _, edge := range d.ordered {
		d.edges = append(d.edges, edge.sourceEdge)
	}
	if d.labelled && !slices.ContainsFunc(d.edges, sourceEdge.hasPort) {
		d.warn("taillabel and headlabel are not read as ports: write those as a:0 -- b:1")
	}
	return d.source
}
