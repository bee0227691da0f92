package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
)

var (
	// A notebook writes the two kinds of edge as characters for private use, or as their long names.
	mathematicaSigns = strings.NewReplacer(
		`\[UndirectedEdge]`, "<->", `\[TwoWayRule]`, "<->", "\uf3d4", "<->", "\uf120", "<->", "↔", "<->",
		`\[DirectedEdge]`, "->", `\[Rule]`, "->", "\uf3d5", "->", "\uf522", "->", "→", "->", "\\\n", "",
	)
	mathematicaNode = pattern(`^(-?\d+|"[^"]+"|\pL[\pL\d]*(\[[\w, ]*\])?|\{[^<>]*\})$`)
)

func mathematicaValue(content string) string {
	value := strings.TrimSpace(content)
	for strings.HasPrefix(value, "(*") {
		_, rest, _ := strings.Cut(value, "*)")
		value = strings.TrimSpace(rest)
	}
	value, _ = printedValue(value)
	return value
}

func isMathematica(content string) bool {
	value := mathematicaValue(content)
	if !strings.HasPrefix(value, "{") {
		return strings.HasPrefix(value, "Graph[")
	}
	return strings.Contains(mathematicaSigns.Replace(value), "->") || strings.Contains(value, "irectedEdge[")
}

// parseMathematica reads {1 <-> 2, 2 <-> 3}, or Graph[…] with such a list, and perhaps one of nodes before it.
func parseMathematica(content string) (s source, err error) {
	const mostArguments = 100
	value := mathematicaSigns.Replace(mathematicaValue(content))
	arguments := []string{value}
	if contents, isCall := inside(strings.TrimPrefix(value, "Graph")); isCall && value[0] == 'G' {
		arguments = items(contents, ",", mostArguments)
	}
	if len(arguments) == 0 || len(arguments) > mostArguments {
		return s, errNoMathematicaList
	}
	if len(arguments) > 1 && arguments[1][0] == '{' && !isMathematicaOption(arguments[1]) {
		if err := s.addMathematicaNodes(arguments[0]); err != nil {
			return s, err
		}
		arguments = arguments[1:]
	}
	if i := slices.IndexFunc(arguments[1:], isPortName); i >= 0 {
		return s, unclearPort(0, arguments[1+i])
	}
	list, isList := inside(arguments[0])
	if !isList {
		return s, errNoMathematicaList
	}
	for _, item := range items(list, ",", model.MaxEdges) {
		if err := s.addMathematicaEdge(item); err != nil {
			return s, err
		}
	}
	return s, nil
}

var errNoMathematicaList = errors.New("this is not one whole list of edges: " +
	"save what EdgeList[g] gives, such as {1 <-> 2, 2 <-> 3}")

var mathematicaOption = pattern(`\A\{\s*(Vertex|Edge|Graph|Plot|Image|Annotation)\w+\s*->`)

func isMathematicaOption(argument string) bool { return mathematicaOption().MatchString(argument) }

func (s *source) addMathematicaNodes(list string) error {
	s.declared = true
	contents, _ := inside(list)
	for _, node := range items(contents, ",", model.MaxNodes) {
		if err := s.addNode(mathematicaName(node)); err != nil {
			return err
		}
	}
	return nil
}

func mathematicaName(node string) string {
	if node[0] == '"' {
		return cleanCell(node)
	}
	return strings.ReplaceAll(strings.Join(strings.Fields(visible(node)), ""), ",", ", ")
}

func (s *source) addMathematicaEdge(item string) error {
	var ends []string
	mask := masked(item)
	head, _, _ := strings.Cut(item, "[")
	switch {
	case head == "UndirectedEdge" || head == "DirectedEdge":
		contents, _ := inside(item[len(head):])
		ends = items(contents, ",", 2)
		s.directed = s.directed || head == "DirectedEdge"
	case strings.Contains(mask, "->"):
		sign := strings.Index(mask, "->")
		from, isUndirected := strings.CutSuffix(item[:sign], "<")
		ends = []string{strings.TrimSpace(from), strings.TrimSpace(item[sign+len("->"):])}
		s.directed = s.directed || !isUndirected
	}
	if len(ends) != 2 || !mathematicaNode().MatchString(ends[0]) || !mathematicaNode().MatchString(ends[1]) {
		return fmt.Errorf("%.40q is not an edge: save what EdgeList[g] gives, such as {1 <-> 2, 2 <-> 3}", item)
	}
	return s.addEdge(sourceEdge{ends: [2]string{mathematicaName(ends[0]), mathematicaName(ends[1])}})
}
