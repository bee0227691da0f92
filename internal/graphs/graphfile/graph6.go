package graphfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/internal/graphs"
)

// MaxFamilyBytes is the size of the largest file with a family of graphs.
const MaxFamilyBytes = 16 << 20

// graph6Line returns a line without its comment. The summaries that nauty's programs
// print, which start with >A or >Z as no graph does, count as comments.
func graph6Line(line string) string {
	if strings.HasPrefix(line, ">A") || strings.HasPrefix(line, ">Z") {
		return ""
	}
	line, _, _ = strings.Cut(line, "#")
	return strings.TrimSpace(line)
}

// isGraph6 looks at the first few graphs. A title may happen to be one, but then the next line is not.
func isGraph6(content string) bool {
	_, _, err := graph6Lines(content, maxHeaders)
	return err == nil
}

// graph6Lines returns up to so many graphs, with the number of each one's line.
func graph6Lines(content string, most int) (list []graphs.Graph, lines []int, err error) {
	number := 0
	for line := range strings.Lines(content) {
		if len(list) == most {
			break
		}
		number++
		line = graph6Line(line)
		if line == "" {
			continue
		}
		g, err := graphs.ParseGraph6(line)
		if err != nil {
			return nil, nil, errorAt(number, "%w", err)
		}
		list = append(list, g)
		lines = append(lines, number)
	}
	if len(list) == 0 {
		return nil, nil, errors.New("there is no graph: write one a line in graph6, such as Bw for the triangle")
	}
	return list, lines, nil
}

func parseGraph6(content string) (s source, err error) {
	list, _, err := graph6Lines(content, 2)
	if err != nil {
		return s, err
	}
	if len(list) > 1 {
		return s, errors.New("the file has several graphs: keep one, or cover them all with sweep --graphs")
	}
	for node := range list[0].Nodes {
		s.nodes = append(s.nodes, strconv.Itoa(node))
	}
	for _, edge := range list[0].Edges {
		s.edges = append(s.edges, sourceEdge{ends: [2]string{s.nodes[edge[0]], s.nodes[edge[1]]}})
	}
	return s, nil
}

// ReadFamily reads one graph a line, and returns the connected ones in graph6, with a warning if there were others.
func ReadFamily(name, content string) (family, warnings []string, err error) {
	list, lines, err := graph6Lines(content, math.MaxInt)
	if err != nil {
		if _, failure := Read(name, content, 0); failure == nil {
			err = errors.New("this is one graph, and not a list in graph6: give it with --graph")
		}
		return nil, nil, inFile(name, err)
	}
	for i, g := range list {
		if !g.IsSimple() {
			err := errorAt(lines[i], "this graph has a loop or parallel edges: give it alone, with --graph")
			return nil, nil, inFile(name, err)
		}
		if g.IsConnected() {
			family = append(family, g.Graph6())
		}
	}
	if len(family) == 0 {
		return nil, nil, inFile(name, errors.New("no graph is connected: add -c to geng"))
	}
	if left := len(list) - len(family); left > 0 {
		warning := fmt.Sprintf("%s: left out %d of %d graphs for not being connected", name, left, len(list))
		warnings = append(warnings, warning)
	}
	return family, warnings, nil
}
