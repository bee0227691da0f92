package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// An adjacency is a node with the neighbours that its line lists.
type adjacency struct {
	node       string
	neighbours []string
	line       int
	// marked says that a colon follows the node, as in "0: 1 2".
	marked bool
}

// mostNeighbours allows for lists that have each edge at both ends.
const mostNeighbours = 2 * model.MaxEdges

// dictStart matches the beginning of {0: [1, 2]}.
var dictStart = pattern(`\A\{[^:{]{1,200}:\s*[\[({]`)

// isAdjacencyList accepts only what cannot be an edge list, with or without weights or a slip.
func isAdjacencyList(content string) bool {
	if value, _ := printedValue(content); dictStart().MatchString(value) {
		return true
	}
	list, err := adjacencyLines(content)
	if err != nil || len(list) < 2 {
		return false
	}
	if !slices.ContainsFunc(list, func(a adjacency) bool { return !a.marked }) {
		return true
	}
	if _, found := nodeWithoutLine(list); found || repeatsNode(list) {
		return false
	}
	fewest, most := mostNeighbours, 0
	for _, a := range list {
		fewest = min(fewest, len(a.neighbours))
		most = max(most, len(a.neighbours))
	}
	// NetworkX lists each edge at its first node, which leaves the last node alone on its line.
	hasShape := most > 0 && (fewest == 0 || countArcs(arcsOf(list)).allMirrored())
	isFromNetworkX := strings.Contains(content, "\n# GMT ")
	couldBeEdges := most == 1 || fewest == 2 && most == 2
	return hasShape && (!couldBeEdges || isFromNetworkX || tuple().MatchString(list[0].node))
}

func repeatsNode(list []adjacency) bool {
	seen := map[string]bool{}
	for _, a := range list {
		seen[a.node] = true
	}
	return len(seen) < len(list)
}

// nodeWithoutLine finds a neighbour that begins no line.
func nodeWithoutLine(list []adjacency) (node string, found bool) {
	hasLine := map[string]bool{}
	for _, a := range list {
		hasLine[a.node] = true
	}
	for _, arc := range arcsOf(list) {
		if !hasLine[arc.ends[1]] {
			return arc.ends[1], true
		}
	}
	return "", false
}

func parseAdjacencyList(content string) (source, error) {
	if value, _ := printedValue(content); dictStart().MatchString(value) {
		return parseAdjacencyDict(value)
	}
	list, err := adjacencyLines(content)
	if err != nil {
		return source{}, err
	}
	s, err := fromAdjacencies(list)
	if err != nil {
		return s, err
	}
	// NetworkX writes a name with a space in it as it is, which makes two nodes of it.
	node, found := nodeWithoutLine(list)
	if found && !isNumber(node) {
		s.warn(fmt.Sprintf("%.40q is taken for a node, but has no line of its own: "+
			"add one, or put quotes around a name with a space in it", node))
	}
	return s, s.checkNames(!found)
}

func adjacencyLines(content string) (list []adjacency, err error) {
	neighbours := 0
	for number, line := range lines(content) {
		if len(line) > longestRow {
			return nil, tooLong(number)
		}
		var a adjacency
		if head := items(line, ":", 2); len(head) > 0 && isMarkedNode(line, head[0]) {
			a.marked = true
			_, rest, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(line), head[0]), ":")
			line = head[0] + " " + withoutListBrackets(strings.TrimSpace(rest))
		}
		cells := items(line, spaces+",;", mostNeighbours+1)
		neighbours += len(cells) - 1
		if neighbours > mostNeighbours || len(list) > model.MaxEdges {
			return nil, errTooManyEdges
		}
		for i, cell := range cells {
			if cell[0] == '{' || withPort().MatchString(cell) && !address().MatchString(cell) {
				return nil, errorAt(number, "%.40q is not a node: a line has a node and its neighbours, "+
					"without ports or attributes; for ports, %s", cell, portCure)
			}
			cells[i] = cleanCell(cell)
		}
		if len(cells) > 0 {
			a.node = cells[0]
			a.neighbours = cells[1:]
			a.line = number
			list = append(list, a)
		}
	}
	return list, nil
}

// isMarkedNode tells "0: 1" from the node with a port in "0:1".
func isMarkedNode(line, head string) bool {
	rest := strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line), head))
	isMark := rest == ":" || strings.HasPrefix(rest, ": ") || strings.HasPrefix(rest, ":\t")
	return isMark && len(items(head, spaces, 1)) == 1
}

func withoutListBrackets(text string) string {
	if contents, isEnclosed := inside(strings.TrimSuffix(text, ",")); isEnclosed && text[0] == '[' {
		return contents
	}
	return text
}

// parseAdjacencyDict reads {0: [1, 2], 1: [2]}, as NetworkX and Sage print a graph.
func parseAdjacencyDict(value string) (source, error) {
	entries, isEnclosed := inside(value)
	if !isEnclosed {
		return source{}, errors.New("a brace is not closed: is the file cut off? Print the whole dict")
	}
	var list []adjacency
	room := mostNeighbours
	for _, entry := range items(entries, ",", model.MaxNodes) {
		sides := append(items(entry, ":", 2), "", "")
		contents, isList := inside(sides[1])
		neighbours := items(contents, ",", room)
		room -= len(neighbours)
		if room < 0 {
			return source{}, errTooManyEdges
		}
		if !isList || sides[2] != "" || isNoLiteral(sides[0]) || slices.ContainsFunc(neighbours, isNoNeighbour) {
			return source{}, fmt.Errorf("%.40q is not a node with a list of its neighbours: "+
				"write it as 0: [1, 2], or save the graph as JSON", entry)
		}
		for i, neighbour := range neighbours {
			neighbours[i] = printedNode(neighbour)
		}
		list = append(list, adjacency{node: printedNode(sides[0]), neighbours: neighbours})
	}
	return fromDict(list)
}

// isNoNeighbour also refuses an entry of an inner dict, such as 'b': 'x'.
func isNoNeighbour(item string) bool { return isNoLiteral(item) || strings.Contains(masked(item), ":") }

// fromDict is [fromAdjacencies] for a dict, in which a neighbour such as (1, 0) could be a node and its port.
func fromDict(list []adjacency) (source, error) {
	if node, found := nodeWithoutLine(list); found && tuple().MatchString(node) {
		return source{}, fmt.Errorf("%.40s could be a node with a port or weight: list only nodes, "+
			"each with an entry of its own; for ports, %s", node, portCure)
	}
	return fromAdjacencies(list)
}

func arcsOf(list []adjacency) (arcs []sourceEdge) {
	for _, a := range list {
		for _, neighbour := range a.neighbours {
			arcs = append(arcs, sourceEdge{ends: [2]string{a.node, neighbour}, line: a.line})
		}
	}
	return arcs
}

// fromAdjacencies takes lists that have every edge at one end, or every edge at both. In the second case
// each node has an order of its own for its neighbours, and that numbers its ports.
func fromAdjacencies(list []adjacency) (s source, err error) {
	for _, a := range list {
		s.nodes = append(s.nodes, a.node)
	}
	s.edges = arcsOf(list)
	counts := countArcs(s.edges)
	if counts.allMirrored() {
		s.edges = pairArcs(s.edges)
		s.portsFollowLists = true
		return s, nil
	}
	for _, arc := range s.edges {
		if arc.ends[0] != arc.ends[1] && counts[reversed(arc.ends)] > 0 {
			return s, errorAt(arc.line, "the edge %.40s-%.40s is listed at both ends, but others are not: "+
				"list every edge at both ends, or every edge at one", arc.ends[0], arc.ends[1])
		}
	}
	return s, nil
}

// arcCounts has how often each edge is listed in each direction.
type arcCounts map[[2]string]int

func countArcs(arcs []sourceEdge) arcCounts {
	counts := arcCounts{}
	for _, arc := range arcs {
		counts[arc.ends]++
	}
	return counts
}

func reversed(pair [2]string) [2]string { return [2]string{pair[1], pair[0]} }

func (c arcCounts) allMirrored() bool {
	for ends, count := range c {
		if c[reversed(ends)] != count {
			return false
		}
	}
	return true
}

// pairArcs joins each arc with its mirror image into one edge. The ports are the places of the two among the arcs
// of their nodes. A loop is listed once, and takes two ports.
func pairArcs(arcs []sourceEdge) (edges []sourceEdge) {
	degrees := map[string]int{}
	nextPort := func(node string) string {
		degrees[node]++
		return strconv.Itoa(degrees[node] - 1)
	}
	// unpaired has the edges that still lack their second port, by the arc that will give it.
	unpaired := map[[2]string][]int{}
	for _, arc := range arcs {
		port := nextPort(arc.ends[0])
		if waiting := unpaired[arc.ends]; len(waiting) > 0 {
			edges[waiting[0]].ports[1] = port
			unpaired[arc.ends] = waiting[1:]
			continue
		}
		arc.ports[0] = port
		if arc.ends[0] == arc.ends[1] {
			arc.ports[1] = nextPort(arc.ends[0])
		} else {
			mirror := reversed(arc.ends)
			unpaired[mirror] = append(unpaired[mirror], len(edges))
		}
		edges = append(edges, arc)
	}
	return edges
}
