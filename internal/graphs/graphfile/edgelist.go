package graphfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cocheck/cocheck/model"
)

var (
	address  = pattern(`^\d+([.:]\d+){2,}$`)
	withPort = pattern(`^(.+):(\d+)$`)
	// What spreadsheets, pandas and R write for a cell that has no value.
	missingValue = pattern(`^(NA|N/A|NaN|nan|NULL|null|<NA>|#.*)$`)
)

// parseEdgeList reads the text in two ways, as a list of numbers and as a table of
// names. It prefers the numbers where that reading succeeds.
func parseEdgeList(content string, nodes int) (source, error) {
	if isPrinted(content) {
		return parsePrinted(content)
	}
	rows, err := parseRows(content)
	if err != nil {
		return source{}, err
	}
	for _, r := range rows {
		if err := refusePortsInDict(r.attributes, r.line); err != nil {
			return source{}, err
		}
	}
	header, rows, err := findHeader(rows)
	if err != nil {
		return source{}, err
	}
	table, tableErr := parseTable(header, rows, nodes)
	if header != nil && header.ports != nil {
		return table, tableErr
	}
	numbered, err := parseNumberedList(content)
	if header != nil && tableErr == nil {
		warnings := header.overlookedPorts(table, rows)
		table.warnings = append(table.warnings, warnings...)
		numbered.warnings = append(numbered.warnings, warnings...)
	}
	onlyEdges := header == nil && !slices.ContainsFunc(rows, hasAttributes)
	switch {
	case err != nil && len(numbered.edges) > 0 && onlyEdges:
		return source{}, err
	case err != nil || len(numbered.edges) == 0:
		return table, tableErr
	case tableErr == nil && tuplesAreNodes(header, rows, table, numbered.source):
		if onlyEdges {
			const warning = "each pair in brackets is taken for a node; if it is an edge, write one a line"
			table.warnings = append(table.warnings, warning)
		}
		return table, nil
	}
	if len(numbered.edges) > 1 && numbered.bareStart {
		err = numbered.refuseCounts(nodes)
	}
	return numbered.source, err
}

func hasAttributes(r row) bool { return r.attributes != "" }

// tuplesAreNodes settles whether a line such as "(0, 0) (0, 1)" is one edge or two.
// Read as two, a connected list of such lines must repeat an edge.
func tuplesAreNodes(header *header, rows []row, table, numbered source) bool {
	if len(table.edges) == 0 || !tuple().MatchString(table.edges[0].ends[0]) {
		return false
	}
	if len(numbered.edges) != 2*len(table.edges) {
		return false
	}
	if slices.ContainsFunc(rows, hasAttributes) {
		return true
	}
	if _, err := table.network(); err != nil {
		return false
	}
	return header != nil || !numbered.isSimple()
}

// isSimple reports whether the source has no loop and repeats no edge.
func (s source) isSimple() bool {
	seen := map[[2]string]bool{}
	for _, edge := range s.edges {
		if seen[edge.ends] || edge.ends[0] == edge.ends[1] {
			return false
		}
		seen[edge.ends] = true
		seen[[2]string{edge.ends[1], edge.ends[0]}] = true
	}
	return true
}

// refuseCounts refuses a first line that could be the numbers of nodes and edges as
// well as an edge, such as "3 2" above the two edges "0 1" and "1 2".
func (s source) refuseCounts(nodes int) error {
	least, largest := model.MaxNodes, 0
	for _, edge := range s.edges[1:] {
		for _, end := range edge.ends {
			node, _ := number(end)
			least = min(least, node)
			largest = max(largest, node)
		}
	}
	first := s.edges[0]
	statedNodes, _ := number(first.ends[0])
	statedEdges, _ := number(first.ends[1])
	// If the other lines number the nodes from 0, then reading the first as an edge adds
	// a node. So it is an edge if the user expects a graph of that larger size.
	fromZero := statedNodes == largest+1 && nodes != max(statedNodes, statedEdges)+1
	fromOne := statedNodes == largest && least == 1 && statedEdges > 0
	if statedEdges == len(s.edges)-1 && (fromZero || fromOne) {
		return errorAt(first.line, "this could be an edge or the numbers of nodes and edges: "+
			"write it as %d-%d, or remove it", statedNodes, statedEdges)
	}
	return nil
}

func parseTable(header *header, rows []row, nodes int) (table source, err error) {
	for _, r := range rows[:min(len(rows), model.MaxEdges+1)] {
		var edge sourceEdge
		if header != nil {
			edge, err = header.edge(r)
		} else {
			edge, err = edgeWithoutHeader(r, rows[0])
		}
		if err != nil {
			return table, err
		}
		table.edges = append(table.edges, edge)
	}
	if len(rows) == 0 {
		return table, nil
	}
	table.splitPorts()
	if err := table.checkNames(hasAttributes(rows[0])); err != nil || header != nil {
		return table, err
	}
	if len(rows[0].cells) == 3 {
		table.warnings = append(table.warnings,
			"the third column is taken for weights, which are ignored; a header source,target,weight says so")
		return table, refuseOtherTriples(rows, table, nodes)
	}
	first := rows[0]
	if len(rows) == 1 && !hasAttributes(first) && looksLikeEdge(first.cells[0]) && looksLikeEdge(first.cells[1]) {
		return table, errorAt(first.line, "this could be one edge or two: "+
			"write one edge a line, below a header source,target")
	}
	return table, nil
}

// edgeWithoutHeader reads two nodes, and a weight after them if the first row has three cells.
func edgeWithoutHeader(r, first row) (sourceEdge, error) {
	weighted := len(first.cells) == 3
	switch {
	case !weighted && len(r.cells) == 2, weighted && len(r.cells) == 3 && isWeight(r.cells[2]):
		return sourceEdge{ends: [2]string(r.cells), line: r.line}, nil
	case len(r.cells) == 2:
		return sourceEdge{}, notTwoNodes(first.line, len(first.cells))
	default:
		return sourceEdge{}, notTwoNodes(r.line, len(r.cells))
	}
}

func looksLikeEdge(cell string) bool {
	return strings.Contains(cell, "-") || tuple().MatchString(cell) && strings.ContainsFunc(cell, unicode.IsLetter)
}

func isWeight(cell string) bool {
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil
}

// splitPorts reads ends such as a:1, if all are written so.
func (s source) splitPorts() {
	for _, edge := range s.edges {
		if edge.hasPort() || !withPort().MatchString(edge.ends[0]) || !withPort().MatchString(edge.ends[1]) {
			return
		}
	}
	for i := range s.edges {
		for side, end := range s.edges[i].ends {
			match := withPort().FindStringSubmatch(end)
			s.edges[i].ends[side] = match[1]
			s.edges[i].ports[side] = match[2]
		}
	}
}

// checkNames refuses what is more likely a slip than a node, such as the letter O
// among numbers. If a program generated the file, every name is meant.
func (s source) checkNames(generated bool) error {
	hasNumber := func(edge sourceEdge) bool { return slices.ContainsFunc(edge.ends[:], isNumber) }
	numbered := slices.IndexFunc(s.edges, hasNumber)
	for _, edge := range s.edges {
		for _, end := range edge.ends {
			hasLetter := strings.ContainsFunc(end, unicode.IsLetter)
			isName := hasLetter || tuple().MatchString(end) || address().MatchString(end)
			switch {
			case isNumber(end) || generated && end != "":
			case end == "":
				return errorAt(edge.line, "a node's cell is empty: fill it in, or remove the row")
			case !isName || missingValue().MatchString(end):
				return errorAt(edge.line, "%.40q is not a whole number or a name: give each edge as two nodes; "+
					"a comment starts with #", end)
			case numbered >= 0:
				numberLine := s.edges[numbered].line
				return errorAt(max(edge.line, numberLine), "%.40q is not a whole number, but a node on line %d is: "+
					"give every node a number, or every node a name; a comment starts with #", end, numberLine)
			case withPort().MatchString(end) && !address().MatchString(end) && !edge.hasPort():
				return errorAt(edge.line, "%.40q has a port, but other nodes have none: "+
					"give both ports of every edge, or none", end)
			}
		}
	}
	return nil
}

// refuseOtherTriples looks for signs that three columns without a header are not
// two nodes and a weight: they may be a row number and two nodes, a matrix, or
// a node and its two neighbours.
func refuseOtherTriples(rows []row, weighted source, nodes int) error {
	// indexed is the graph that results if the first column only numbers the rows.
	var indexed source
	first, numbersRows := number(rows[0].cells[0])
	for i, r := range rows {
		index, _ := number(r.cells[0])
		if first > 1 || index != first+i || !isNumber(r.cells[1]) || !isNumber(r.cells[2]) {
			numbersRows = false
		}
		indexed.edges = append(indexed.edges, sourceEdge{ends: [2]string(r.cells[1:])})
	}
	other, err := indexed.network()
	couldBeIndexed := numbersRows && err == nil && indexed.isSimple()
	if weighted.isSimple() && !couldBeIndexed {
		return nil
	}
	// The size that the user expects may fit only one of the two readings.
	ours, err := weighted.network()
	if err == nil && weighted.isSimple() && ours.Nodes == nodes && other.Nodes != nodes {
		return nil
	}
	return errorAt(rows[0].line, "an edge is two nodes, and it is not clear which of these three columns they are: "+
		"add a header, such as source,target,weight")
}
