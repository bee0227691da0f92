package graphfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/cocheck/cocheck/model"
)

// A row is a line of a table, without its comment.
type row struct {
	cells []string
	line  int
	// attributes is the dict that NetworkX wrote after the edge, if any.
	attributes string
}

var (
	// A cell such as #REF! only looks like a comment.
	cellError = pattern(`^[\s"]*(#(?:N/A|[A-Z/0]+[!?]))"?\s*(?:[,;\t]\S|[,;\t ]\s*"?[\d#])`)
	// A Markdown fence, or a spreadsheet's note of its separator.
	notARow   = pattern("^\\s*(```\\w*|sep=.)\\s*$")
	edgeMark  = pattern(`\s*(?:<?--?>|--)\s*|\s+[-–]\s+`)
	tuple     = pattern(`^\(.*\)$`)
	flatTuple = pattern(`^[(\[]([^()\[\]]*)[)\]]$`)
)

// longestRow is enough for all edges of the largest graph, with their ports.
const longestRow = 256 << 10

// mostCells allows for a few dozen columns beside the largest number of edges.
const mostCells = 32 * model.MaxEdges

func tooLong(line int) error {
	return errorAt(line, "the line is longer than the limit of %d bytes: write one edge a line", longestRow)
}

// spreadsheetError returns the match of cellError, or nil.
func spreadsheetError(line string) []string {
	if !strings.Contains(line, "#") || !strings.ContainsAny(line, "!?/") {
		return nil
	}
	return cellError().FindStringSubmatch(line)
}

func parseRows(content string) (rows []row, err error) {
	var splitter splitter
	number, cells := 0, 0
	for line := range strings.SplitSeq(content, "\n") {
		number++
		if match := spreadsheetError(line); match != nil {
			return nil, errorAt(number, "%.40s is a spreadsheet's error, not a node: correct the cell", match[1])
		}
		line = withoutComment(line)
		if strings.Trim(line, spaces+",;") == "" {
			continue
		}
		if len(line) > longestRow {
			return nil, tooLong(number)
		}
		if len(rows) > model.MaxEdges+maxHeaders {
			return nil, errTooManyEdges
		}
		r := row{line: number, attributes: attributes().FindString(line)}
		r.cells = splitter.cells(strings.TrimSuffix(line, r.attributes))
		cells += len(r.cells)
		if cells > mostCells {
			return nil, errorAt(number, "the table has more than the limit of %d cells: remove the columns "+
				"that are not nodes or ports", mostCells)
		}
		if len(r.cells) > 0 && !notARow().MatchString(line) {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// separators are in order of preference. Spaces come last, so that names may have
// spaces in them where something else separates the cells.
var separators = []*regexp.Regexp{
	regexp.MustCompile(`\t`), regexp.MustCompile(`;`), regexp.MustCompile(`,`), edgeMark(),
	regexp.MustCompile(`[\s\pZ]+`),
}

// A splitter remembers the tab, semicolon or comma of the row before, since the others may then be part of a name.
type splitter struct{ preferred []*regexp.Regexp }

// cells cuts at the first kind of separator that the line has. Empty cells at the end are dropped.
func (s *splitter) cells(line string) []string {
	line = strings.TrimRightFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
	if !strings.Contains(strings.TrimSpace(line), "\t") {
		line = strings.TrimSpace(line)
	}
	if inside := flatTuple().FindStringSubmatch(line); inside != nil {
		line = inside[1]
	}
	var cells []string
	start := 0
	mask := masked(line)
	kinds := slices.Concat(s.preferred, separators)
	if i := slices.IndexFunc(kinds, func(kind *regexp.Regexp) bool { return kind.MatchString(mask) }); i >= 0 {
		if slices.Index(separators, kinds[i]) < slices.Index(separators, edgeMark()) {
			s.preferred = kinds[i : i+1]
		}
		for _, gap := range kinds[i].FindAllStringIndex(mask, -1) {
			cells = append(cells, cleanCell(line[start:gap[0]]))
			start = gap[1]
		}
	} else if strings.Count(mask, "-") == 1 {
		dash := strings.Index(mask, "-")
		cells = append(cells, cleanCell(line[:dash]))
		start = dash + 1
	}
	cells = append(cells, cleanCell(line[start:]))
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// cleanCell removes quotes, and spells all tuples alike.
func cleanCell(cell string) string {
	cell = strings.TrimSpace(cell)
	opening, size := utf8.DecodeRuneInString(cell)
	if closing := closingQuote(opening); closing != 0 && strings.HasSuffix(cell[size:], string(closing)) {
		cell = strings.ReplaceAll(strings.TrimSuffix(cell[size:], string(closing)), `""`, `"`)
	}
	return cleanTuple(visible(cell))
}

// cleanTuple gives a name such as (0,1) one space after each comma.
func cleanTuple(name string) string {
	if !strings.HasPrefix(name, "(") || !strings.HasSuffix(name, ")") {
		return name
	}
	return strings.ReplaceAll(strings.ReplaceAll(name, ", ", ","), ",", ", ")
}

// visible removes the differences between names that cannot be seen, and with them all control characters.
func visible(name string) string {
	isPlain := !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' })
	if isPlain {
		return name
	}
	name = strings.Map(func(r rune) rune {
		if !unicode.IsSpace(r) && unicode.In(r, unicode.Cf, unicode.Cc) {
			return -1
		}
		return r
	}, name)
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}
