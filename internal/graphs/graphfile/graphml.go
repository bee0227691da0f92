package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

var xmlStart = pattern(`(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|gxl|graph)[\s>])`)

// A graphMLReader follows the elements of a GraphML file one by one.
type graphMLReader struct {
	source
	decoder *xml.Decoder
	// open has the names of the elements around the present one, the outermost first.
	open   []string
	graphs int
	// keyNames has the names of the declared attributes that speak of ports, and lastKey the latest name of all.
	keyNames map[string]string
	lastKey  string
	// arrowsByDefault and isArrow say whether the graph's edges, and the present edge, are directed.
	arrowsByDefault, isArrow bool
}

func parseGraphML(content string) (source, error) {
	r := &graphMLReader{
		source:   source{declared: true, exactNames: true},
		decoder:  xml.NewDecoder(strings.NewReader(content)),
		keyNames: map[string]string{},
	}
	// The text is UTF-8 by now, whatever encoding its first line names.
	r.decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := r.decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return source{}, r.invalid(err)
		}
		switch element := token.(type) {
		case xml.StartElement:
			err = r.start(element)
		case xml.EndElement:
			r.open = r.open[:len(r.open)-1]
		}
		if err != nil {
			return source{}, err
		}
	}
	if r.graphs == 0 {
		return source{}, errors.New("there is no <graph> inside <graphml>: export the graph again")
	}
	return r.source, nil
}

func (r *graphMLReader) line() int {
	line, _ := r.decoder.InputPos()
	return line
}

func (r *graphMLReader) invalid(err error) error {
	cause := err.Error()
	if syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); isSyntax {
		cause = syntax.Msg
	}
	return errorAt(r.line(), "this is not valid XML (%.80s): correct it, or export the graph again", cause)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return visible(a.Value)
		}
	}
	return ""
}

func (r *graphMLReader) start(element xml.StartElement) error {
	if len(r.open) == maxDepth {
		return tooDeep(r.line())
	}
	name := element.Name.Local
	r.open = append(r.open, name)
	// What lies within an attribute's value, such as a drawing, is in some other language.
	isInValue := false
	for _, outer := range r.open[:len(r.open)-1] {
		isInValue = isInValue || outer == "data" || outer == "default"
	}
	if isInValue {
		return nil
	}
	switch path := strings.Join(r.open, "/"); {
	case r.open[0] != "graphml":
		return errorAt(r.line(), "this XML begins with <%.40s> and not <graphml>: export the graph as GraphML", name)
	case path == "graphml/key":
		r.key(element)
	case path == "graphml/key/default" && isPortName(r.lastKey):
		return errorAt(r.line(), "a default gives %.40q to all: give each edge its own sourceport and targetport",
			r.lastKey)
	case path == "graphml/graph" && r.graphs == 0:
		r.graphs++
		r.arrowsByDefault = attribute(element, "edgedefault") == "directed"
	case path == "graphml/graph/node":
		return r.node(element)
	case path == "graphml/graph/edge":
		return r.edge(element)
	case name == "data":
		return r.data(element, path == "graphml/graph/edge/data")
	case name == "graph":
		return errorAt(r.line(), "this begins a second graph, or one inside a node: keep one, and ungroup its nodes")
	case name != "graphml" && name != "desc" && name != "default" && name != "port":
		return errorAt(r.line(), "<%.40s> cannot be read here: keep to one <graph> of <node> and <edge> elements", name)
	}
	return nil
}

func (r *graphMLReader) key(element xml.StartElement) {
	id := attribute(element, "id")
	r.lastKey = cmp.Or(attribute(element, "attr.name"), id)
	if isPortName(r.lastKey) {
		r.keyNames[id] = r.lastKey
	}
}

func (r *graphMLReader) node(element xml.StartElement) error {
	for _, a := range element.Attr {
		if isPortName(a.Name.Local) {
			return unclearPort(r.line(), a.Name.Local)
		}
	}
	id := attribute(element, "id")
	if id == "" {
		return errorAt(r.line(), `this node has no id: write <node id="a"/>`)
	}
	return r.addNode(id)
}

func (r *graphMLReader) edge(element xml.StartElement) error {
	edge := sourceEdge{ends: [2]string{attribute(element, "source"), attribute(element, "target")}, line: r.line()}
	if edge.ends[0] == "" || edge.ends[1] == "" {
		return errorAt(edge.line, `this edge lacks an end: write <edge source="a" target="b"/>`)
	}
	for _, a := range element.Attr {
		if !isPortName(a.Name.Local) {
			continue
		}
		if err := edge.setPort(a.Name.Local, a.Value); err != nil {
			return err
		}
	}
	directed := attribute(element, "directed")
	r.isArrow = directed == "true" || directed == "1" || directed == "" && r.arrowsByDefault
	r.directed = r.directed || r.isArrow
	return r.addEdge(edge)
}

// data reads the value of an attribute if that is a port.
func (r *graphMLReader) data(element xml.StartElement, isOfEdge bool) error {
	key := attribute(element, "key")
	name := cmp.Or(r.keyNames[key], key)
	switch {
	case !isPortName(name):
		return nil
	case !isOfEdge:
		return unclearPort(r.line(), name)
	case !r.isArrow:
		return swappedPort(r.line(), name)
	}
	token, err := r.decoder.Token()
	if err != nil {
		return r.invalid(err)
	}
	// Any other token leaves the value empty, which is an error.
	value, _ := token.(xml.CharData)
	return r.edges[len(r.edges)-1].setPort(name, string(value))
}
