package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/cocheck/cocheck/model"
)

var (
	// dotStart matches comments and then the opening of a graph, such as `strict graph "G" {`.
	dotStart = regexp.MustCompile(`(?is)\A(?:\s|//[^\n]*\n|#[^\n]*\n|/\*.*?\*/)*` +
		`(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|[^\s{]*)\s*\{`)
	dotPosition  = regexp.MustCompile(`(?s)^(\d+):\d+: error: (?:.*; got: )?(.*)`)
	errDOTSyntax = errors.New("this is not valid DOT")
	// dotPorts are the attributes that give the ports of an edge's two ends.
	dotPorts = map[string]int{"tailport": 0, "headport": 1, "port_source": 0, "port_target": 1}
)

// maxDOTDepth limits how deeply subgraphs nest, since they are read by recursion.
const maxDOTDepth = 100

func parseDOT(content string) (source, error) {
	file, err := dot.ParseString(content + "\n")
	if err != nil {
		line := 0
		found := err.Error()
		if match := dotPosition.FindStringSubmatch(found); match != nil {
			line, _ = strconv.Atoi(match[1])
			found = match[2]
		}
		return source{}, errorAt(line, "%w (%.80s): write edges as a -- b, "+
			"and put straight quotes around names with other characters than letters and digits", errDOTSyntax, found)
	}
	if len(file.Graphs) != 1 {
		return source{}, fmt.Errorf("the file has %d graphs: keep one", len(file.Graphs))
	}
	graph := file.Graphs[0]
	r := dotReader{
		strict:    graph.Strict,
		directed:  graph.Directed,
		listed:    map[[2]string]bool{},
		subgraphs: map[string][]string{},
	}
	r.exactNames = true
	r.nodes, err = r.statements(graph.Stmts, 0)
	if err != nil {
		return source{}, err
	}
	if graph.Directed {
		r.warnings = append(r.warnings, "the arrows are ignored, since every edge carries pulses both ways")
	}
	if r.labelled && !slices.ContainsFunc(r.edges, sourceEdge.hasPort) {
		r.warnings = append(r.warnings, "taillabel and headlabel are not read as ports: write those as a:0 -- b:1")
	}
	return r.source, nil
}

type dotReader struct {
	source
	strict, directed bool
	// labelled says that an end of an edge has a number for a label.
	labelled bool
	listed   map[[2]string]bool
	// subgraphs has the nodes of each named subgraph, since the file may mention it again.
	subgraphs map[string][]string
}

// statements adds the edges of a graph or subgraph, and returns its nodes in order.
func (r *dotReader) statements(statements []ast.Stmt, depth int) (nodes []string, err error) {
	if depth > maxDOTDepth {
		return nil, fmt.Errorf("subgraphs are nested too deeply: the limit is %d", maxDOTDepth)
	}
	for _, statement := range statements {
		var more []string
		switch s := statement.(type) {
		case *ast.NodeStmt:
			more, _, err = r.vertex(s.Node, depth)
		case *ast.Subgraph:
			more, _, err = r.vertex(s, depth)
		case *ast.EdgeStmt:
			more, err = r.chain(s, depth)
		case *ast.AttrStmt:
			err = r.refuseDefaultPorts(s)
		}
		if err != nil {
			return nil, err
		}
		nodes = union(nodes, more)
		if len(nodes) > model.MaxNodes {
			return nil, fmt.Errorf("there are too many nodes: the limit is %d", model.MaxNodes)
		}
	}
	return nodes, nil
}

// refuseDefaultPorts refuses a statement such as "edge [tailport=0]", which would give all edges the same port.
func (r *dotReader) refuseDefaultPorts(s *ast.AttrStmt) error {
	ports, err := r.portsIn(s.Attrs)
	if s.Kind == ast.EdgeKind && (err != nil || ports != [2]string{}) {
		return errors.New("a default for all edges names a port: give each edge its own, as in a:0 -- b:1")
	}
	return nil
}

func union(nodes, more []string) []string {
	for _, node := range more {
		if len(nodes) <= model.MaxNodes && !slices.Contains(nodes, node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// vertex returns a node and its port, or the nodes of a subgraph. A port that is not a
// number, such as n for north, only says where a drawing attaches the line, and is ignored.
func (r *dotReader) vertex(vertex ast.Vertex, depth int) (nodes []string, port string, err error) {
	switch v := vertex.(type) {
	case *ast.Node:
		if v.Port != nil && isNumber(dotName(v.Port.ID)) {
			port = dotName(v.Port.ID)
		} else if v.Port != nil && strings.ContainsAny(v.Port.ID, "0123456789") {
			const warning = "ports that are not plain numbers are ignored: write them as a:0 -- b:1"
			r.warnings = union(r.warnings, []string{warning})
		}
		// Some versions of Pydot write a node with this name at the end of every file.
		if name := dotName(v.ID); name != `\n` {
			nodes = []string{name}
		}
	case *ast.Subgraph:
		nodes, err = r.statements(v.Stmts, depth+1)
		if v.ID != "" {
			nodes = union(slices.Clone(r.subgraphs[dotName(v.ID)]), nodes)
			r.subgraphs[dotName(v.ID)] = nodes
		}
	}
	return nodes, port, err
}

// chain adds the edges of a statement such as a -- b -- {c d}.
func (r *dotReader) chain(s *ast.EdgeStmt, depth int) ([]string, error) {
	ports, err := r.portsIn(s.Attrs)
	if err != nil {
		return nil, err
	}
	tails, tailPort, err := r.vertex(s.From, depth)
	nodes := slices.Clone(tails)
	for link := s.To; link != nil && err == nil; link = link.To {
		var heads []string
		var headPort string
		heads, headPort, err = r.vertex(link.Vertex, depth)
		linkPorts := [2]string{cmp.Or(ports[0], tailPort), cmp.Or(ports[1], headPort)}
		for _, tail := range tails {
			for _, head := range heads {
				r.add(sourceEdge{ends: [2]string{tail, head}, ports: linkPorts})
			}
		}
		nodes = union(nodes, heads)
		tails, tailPort = heads, headPort
	}
	return nodes, err
}

func (r *dotReader) add(edge sourceEdge) {
	if len(r.edges) > model.MaxEdges || r.strict && r.listed[edge.ends] {
		return
	}
	r.edges = append(r.edges, edge)
	r.listed[edge.ends] = true
	if !r.directed {
		r.listed[[2]string{edge.ends[1], edge.ends[0]}] = true
	}
}

func (r *dotReader) portsIn(attributes []*ast.Attr) (ports [2]string, err error) {
	for _, attribute := range attributes {
		key, value := dotName(attribute.Key), dotName(attribute.Val)
		side, known := dotPorts[key]
		switch {
		case !isNumber(value):
		case known:
			ports[side] = value
		case portWord.MatchString(key):
			return ports, fmt.Errorf("it is not clear whose port the attribute %.40q is: write ports as a:0 -- b:1",
				key)
		case key == "taillabel" || key == "headlabel":
			r.labelled = true
		}
	}
	return ports, nil
}

// dotName removes the quotes that an identifier may have.
func dotName(id string) string {
	if len(id) >= 2 && (id[0] == '"' || id[0] == '<') {
		id = strings.NewReplacer(`\"`, `"`, "\\\n", "").Replace(id[1 : len(id)-1])
	}
	return visible(id)
}
