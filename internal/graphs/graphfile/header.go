package graphfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// endNames are what headers call the two ends of an edge, the commonest first.
var endNames = [][2]string{
	{"source", "target"}, {"from", "to"}, {"source", "destination"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"},
	{"origin", "destination"}, {"node1", "node2"}, {"nodea", "nodeb"}, {"vertex1", "vertex2"}, {"fromnode", "tonode"},
	{"fromnodeid", "tonodeid"}, {"sourcenode", "targetnode"}, {"sourceid", "targetid"},
	{"tail", "head"}, {"start", "end"}, {"u", "v"},
}

// portNames are what headers call the ports at the two ends, once the word "port" is taken out.
var portNames = slices.Concat(endNames, [][2]string{{"1", "2"}, {"a", "b"}, {"s", "d"}})

var (
	weightNames = []string{"weight", "w", "cost", "length", "distance", "capacity", "delay", "value"}
	// portWord matches names such as "port", "src_port" and "fromPort", but not "transport" or "importance".
	portWord = pattern(`(?i:(?:^|[^a-z])` +
		`(?:source|target|from|to|src|dst|dest|tail|head|in|out|local|remote|[sduv])?` +
		`ports?(?:source|target|from|to|src|dst|dest|[abuv])?(?:[^a-z]|$))` +
		`|[a-z]Port|(?:^|[^a-zA-Z])[pP]ort[A-Z]`)
)

// A header says which columns of a table matter.
type header struct {
	row
	ends [2]int
	// ports is nil if the table has none.
	ports *[2]int
}

func foldName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// findPair returns the columns that have one of the pairs of names, and which pair that is.
func findPair(names []string, pairs [][2]string) (columns [2]int, pair int) {
	for i, pair := range pairs {
		columns = [2]int{slices.Index(names, pair[0]), slices.Index(names, pair[1])}
		if columns[0] >= 0 && columns[1] >= 0 {
			return columns, i
		}
	}
	return columns, -1
}

// findHeader returns the header, or nil, and the rows below it. Titles may stand above it.
func findHeader(rows []row) (*header, []row, error) {
	for i, r := range rows[:min(len(rows), maxHeaders)] {
		if r.attributes != "" || isNumber(r.cells[0]) {
			break
		}
		names := make([]string, len(r.cells))
		portColumns := make([]string, len(r.cells))
		for j, cell := range r.cells {
			names[j] = foldName(cell)
			if portWord().MatchString(cell) {
				portColumns[j] = strings.Replace(names[j], "port", "", 1)
			}
		}
		ends, pair := findPair(names, endNames)
		if pair < 0 && len(names) == 3 && slices.Contains(weightNames, names[2]) {
			ends = [2]int{0, 1}
		} else if pair < 0 {
			continue
		}
		// Nodes too may be called u and v, or start and end, though hardly by the first two pairs of names.
		couldBeEdge := len(r.cells) == 2 && pair > 1 && (len(rows) == 1 || isMentionedElsewhere(r, rows))
		if couldBeEdge || slices.ContainsFunc(r.cells, isNumber) {
			continue
		}
		h := &header{row: r, ends: ends}
		return h, rows[i+1:], h.findPorts(portColumns)
	}
	return nil, rows, nil
}

// isMentionedElsewhere reports whether another row has one of the cells of a row.
func isMentionedElsewhere(r row, rows []row) bool {
	isCell := func(cell string) bool { return slices.Contains(r.cells, cell) }
	return slices.ContainsFunc(rows, func(other row) bool {
		return other.line != r.line && slices.ContainsFunc(other.cells, isCell)
	})
}

// findPorts finds the two columns of ports. It refuses a column of ports that it cannot
// assign to an end of the edge, since ignoring that would give another network.
func (h *header) findPorts(portColumns []string) error {
	columns, pair := findPair(portColumns, portNames)
	if pair >= 0 {
		// Names such as port1 and port2 go with the ends in the order of the columns.
		if pair >= len(endNames) && (h.ends[0] > h.ends[1] || columns[0] > columns[1]) {
			pair = -1
		}
		h.ports = &columns
	}
	for i, cell := range h.cells {
		if portWord().MatchString(cell) && (pair < 0 || !slices.Contains(columns[:], i)) {
			return errorAt(h.line, "it is not clear whose port the column %.40q is: "+
				"name the two columns of ports port_source and port_target, or remove it", cell)
		}
	}
	return nil
}

// overlookedPorts warns of two ignored columns that may be meant as ports: their numbers
// are a valid port numbering, and it differs from the one that the order of the edges gives.
func (h *header) overlookedPorts(table source, rows []row) []string {
	const mostColumns = 12
	plain, err := table.network()
	if err != nil || plain.Ports != nil {
		return nil
	}
	var ignored []int
	for column := range min(len(h.cells), mostColumns) {
		isLacking := func(r row) bool { return column >= len(r.cells) || !isNumber(r.cells[column]) }
		if !slices.Contains(h.ends[:], column) && !slices.ContainsFunc(rows, isLacking) {
			ignored = append(ignored, column)
		}
	}
	table.edges = slices.Clone(table.edges)
	for _, first := range ignored {
		for _, second := range ignored {
			for i := range table.edges {
				table.edges[i].ports = [2]string{rows[i].cells[first], rows[i].cells[second]}
			}
			other, err := table.network()
			if err == nil && first != second && !slices.Equal(other.Ports, plain.PortsInEdgeOrder()) {
				return []string{fmt.Sprintf("the columns %.40q and %.40q are ignored, but look like ports: "+
					"if they are, name them port_source and port_target", h.cells[first], h.cells[second])}
			}
		}
	}
	return nil
}

// edge reads a row below the header.
func (h *header) edge(r row) (sourceEdge, error) {
	edge := sourceEdge{line: r.line}
	if len(r.cells) > len(h.cells) || len(r.cells) <= max(h.ends[0], h.ends[1]) {
		return edge, errorAt(r.line, "an edge is two nodes in the header's %d columns, but this row has %d: "+
			"fill each column, and put quotes around a name with a separator in it", len(h.cells), len(r.cells))
	}
	for side, column := range h.ends {
		edge.ends[side] = r.cells[column]
		if foldName(r.cells[column]) == foldName(h.cells[column]) {
			return edge, errorAt(r.line, "%.40q is the name of a column, and cannot be a node too: "+
				"keep one header, or rename the node", r.cells[column])
		}
		if h.ports != nil && h.ports[side] < len(r.cells) {
			edge.ports[side] = r.cells[h.ports[side]]
		}
	}
	if h.ports != nil && !edge.hasPort() {
		return edge, errorAt(r.line, "the columns of ports are empty here: "+
			"give both ports of every edge, or remove the columns")
	}
	return edge, nil
}
