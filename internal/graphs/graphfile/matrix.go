package graphfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// A matrix is a square table of numbers.
type matrix struct {
	rows []row
	// names has a name for each row, or is nil.
	names []string
}

// mostMatrixRows allows for titles and a header.
const mostMatrixRows = model.MaxNodes + maxHeaders

// isMatrix accepts a small table only if it could be nothing else, since two or three columns
// are normally edges. The table "0 1", "1 0" remains two edges.
func isMatrix(content string) bool {
	rows, err := matrixRows(content)
	if err != nil {
		return false
	}
	if header, _, _ := findHeader(rows); header != nil {
		return false
	}
	m, err := matrixOf(rows)
	if err != nil || m.checkEntries() != nil {
		return false
	}
	size := len(m.rows)
	if size > 3 {
		return true
	}
	for i := range size {
		if m.entry(i, i) != 0 {
			return false
		}
	}
	_, _, isLopsided := m.asymmetry()
	hasThreeColumns := size > 1 && len(rows[len(rows)-1].cells) >= 3
	return hasThreeColumns && !isLopsided && (size == 3 || len(rows) > size)
}

// matrixRows cuts the text into cells. A row is a line, or an inner list of a text such as [[0, 1], [1, 0]].
func matrixRows(content string) (rows []row, err error) {
	value, _ := printedValue(content)
	if contents, isEnclosed := inside(value); isEnclosed {
		for _, inner := range items(contents, spaces+",", mostMatrixRows) {
			if len(inner) > longestRow {
				return nil, errTooManyNodes
			}
			rows = append(rows, row{cells: matrixCells(inner, spaces+",")})
		}
		return rows, checkRowLengths(rows)
	}
	var texts []string
	for number, line := range lines(content) {
		if len(rows) > mostMatrixRows || len(line) > longestRow {
			return nil, errTooManyNodes
		}
		if strings.Trim(line, spaces+`,;"`) != "" && !strings.HasPrefix(line, "sep=") {
			rows = append(rows, row{line: number})
			texts = append(texts, line)
		}
	}
	if len(rows) == 0 {
		return nil, nil
	}
	separators := separatorsOf(texts[len(texts)-1])
	for i := range rows {
		rows[i].cells = matrixCells(texts[i], separators)
	}
	return rows, checkRowLengths(rows)
}

func checkRowLengths(rows []row) error {
	isTooLong := func(r row) bool { return len(r.cells) > model.MaxNodes+1 }
	if len(rows) > mostMatrixRows || slices.ContainsFunc(rows, isTooLong) {
		return errTooManyNodes
	}
	if i := slices.IndexFunc(rows, func(r row) bool { return len(r.cells) == 0 }); i >= 0 {
		return errorAt(rows[i].line, "a row is empty: give it an entry for each node")
	}
	return nil
}

// separatorsOf returns what separates the cells of a line, which is "" in a line such as 0110.
func separatorsOf(line string) string {
	line = withoutListBrackets(strings.TrimSpace(line))
	for _, separator := range []string{"\t", ";", ",", "|"} {
		if strings.Contains(masked(line), separator) {
			return separator
		}
	}
	if strings.Trim(line, "01") == "" {
		return ""
	}
	return spaces
}

// matrixCells keeps an empty cell between separators other than spaces, unless only empty ones follow it.
func matrixCells(line, separators string) (cells []string) {
	const mostCells = model.MaxNodes + 2
	if contents, isEnclosed := inside(strings.TrimRight(strings.TrimSpace(line), ",")); isEnclosed {
		line = contents
	}
	if separators == "" {
		return strings.SplitN(strings.TrimSpace(line), "", mostCells)
	}
	keepsEmpty := !strings.Contains(separators, " ")
	for cell := range pieces(strings.TrimRight(line, separators+spaces), separators) {
		if len(cell) > 1 {
			cell = cleanCell(cell)
		}
		if cell != "" || keepsEmpty {
			cells = append(cells, cell)
		}
		if len(cells) == mostCells {
			break
		}
	}
	return cells
}

func entryOf(cell string) (_ float64, isEntry bool) {
	switch strings.ToLower(cell) {
	case "0", "false":
		return 0, true
	case "1", "true":
		return 1, true
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

func isNoEntry(cell string) bool {
	_, isEntry := entryOf(cell)
	return !isEntry
}

// matrixOf takes off the titles, and the names above and beside the entries.
func matrixOf(rows []row) (m matrix, err error) {
	if len(rows) == 0 {
		return m, errors.New("there are no rows: give one of 0s and 1s for each node")
	}
	width := len(rows[len(rows)-1].cells)
	for width > 1 && len(rows) > 1 && isTitleOfMatrix(rows[0], len(rows)-1) {
		rows = rows[1:]
	}
	var above []string
	first := rows[0].cells
	hasCorner := len(rows) == width && (len(first) == width-1 || isNoEntry(first[0]))
	// Without different names after it, a first cell that is no number is just a bad entry.
	if hasCorner && areDistinct(first[1:]) || len(rows) == width+1 {
		rows = rows[1:]
		above = first[max(len(first)-len(rows), 0):]
	}
	for _, r := range rows {
		if len(r.cells) != width || width != len(rows) && width != len(rows)+1 {
			return m, errorAt(r.line, "there are %d rows, but one has %d cells: "+
				"give each node a row, with an entry for each node", len(rows), len(r.cells))
		}
		if width > len(rows) {
			m.names = append(m.names, r.cells[0])
			r.cells = r.cells[1:]
		}
		m.rows = append(m.rows, r)
	}
	if m.names == nil {
		m.names = above
	}
	return m, m.checkNames(above)
}

// isTitleOfMatrix accepts a row of one cell that has words, or the number of rows below it.
func isTitleOfMatrix(r row, rowsBelow int) bool {
	return len(r.cells) == 1 && (isNoEntry(r.cells[0]) || r.cells[0] == strconv.Itoa(rowsBelow))
}

func (m matrix) checkNames(above []string) error {
	if m.names == nil && above == nil {
		return nil
	}
	if len(m.names) != len(m.rows) || len(m.names) == 0 || !areDistinct(m.names) {
		return errors.New("the table is not square, or its names are not all different: " +
			"give each node a row, with an entry for each node")
	}
	if above != nil && len(above) != len(m.names) {
		return errors.New("the first row has too few cells: give each column a name, or none")
	}
	for i, name := range above {
		// R puts a letter before the name of a column that is a number.
		if name != m.names[i] && name != "V"+m.names[i] && name != "X"+m.names[i] {
			return fmt.Errorf("a column is called %.40q, but its row %.40q: "+
				"list the same nodes in the same order above and beside the entries", name, m.names[i])
		}
	}
	return nil
}

func (m matrix) checkEntries() error {
	for _, r := range m.rows {
		if i := slices.IndexFunc(r.cells, isNoEntry); i >= 0 {
			return errorAt(r.line, "the entry %.40q is not a number: write 1 for an edge, and 0 for none", r.cells[i])
		}
	}
	return nil
}

func (m matrix) entry(i, j int) float64 {
	value, _ := entryOf(m.rows[i].cells[j])
	return value
}

// asymmetry finds an entry that differs from its mirror image.
func (m matrix) asymmetry() (i, j int, found bool) {
	for i := range m.rows {
		for j := range i {
			if m.entry(i, j) != m.entry(j, i) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// isTriangular reports whether all entries on one side of the diagonal are 0.
func (m matrix) isTriangular() bool {
	var hasBelow, hasAbove bool
	for i := range m.rows {
		for j := range i {
			hasBelow = hasBelow || m.entry(i, j) != 0
			hasAbove = hasAbove || m.entry(j, i) != 0
		}
	}
	return !hasBelow || !hasAbove
}

func (m matrix) name(i int) string {
	if m.names == nil {
		return strconv.Itoa(i)
	}
	return m.names[i]
}

func parseMatrix(content string) (s source, err error) {
	rows, err := matrixRows(content)
	if err != nil {
		return s, err
	}
	m, err := matrixOf(rows)
	if err != nil {
		return s, err
	}
	if err := m.checkEntries(); err != nil {
		return s, err
	}
	i, j, isLopsided := m.asymmetry()
	if isLopsided && !m.isTriangular() {
		return s, errorAt(m.rows[i].line, "the entry from node %.40s to node %.40s differs from the one back: "+
			"an edge carries pulses both ways, so make the matrix symmetric; for ports, %s",
			m.name(i), m.name(j), portCure)
	}
	if isLopsided {
		s.warn("only one half of the matrix is filled in, but each edge carries pulses both ways: make it symmetric")
	}
	err = s.addMatrix(m)
	return s, err
}

// addMatrix lists the edges row by row, so that each node's ports follow the order of the columns.
func (s *source) addMatrix(m matrix) error {
	s.declared = true
	for i := range m.rows {
		s.nodes = append(s.nodes, m.name(i))
		for j := i; j < len(m.rows); j++ {
			entry := max(m.entry(i, j), m.entry(j, i))
			if min(m.entry(i, j), m.entry(j, i)) < 0 {
				return errorAt(m.rows[i].line, "an entry is negative: write 1 for an edge, and 0 for none")
			}
			if entry == 0 {
				continue
			}
			if entry != 1 {
				s.warn("an entry other than 0 and 1 is taken for the weight of one edge, which is ignored: write 1")
			}
			if i == j {
				s.warn("an entry on the diagonal is taken for a loop: write 0 there, or use an edge list")
			}
			if err := s.addEdge(sourceEdge{ends: [2]string{m.name(i), m.name(j)}, line: m.rows[i].line}); err != nil {
				return err
			}
		}
	}
	return nil
}
