package graphfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

var (
	// 0-1, 0 - 1 or 0 -- 1, but not 0 -1, which could be a negative number. Each end may have a port, as in 0:1.
	dashedEdge  = pattern(`(\d+)(?::(\d+))?(?:(?:--?|–)|\s+(?:--?|–)\s+)(\d+)(?::(\d+))?`)
	bracketEdge = pattern(`[(\[]\s*(\d+)()\s*[, ]\s*(\d+)()\s*[)\]]`)
	lineComment = pattern(`(#|%|//).*`)
	// NetworkX writes each edge's attributes after it.
	attributes = pattern(`\{(['"].*)?\}\s*$`)
	// Some shells pass quotes on, and word processors curl them.
	withoutQuotes = strings.NewReplacer(`"`, " ", "'", " ", "“", " ", "”", " ", "‘", " ", "’", " ")
)

// maxHeaders is how many lines may stand above the first edge: a spreadsheet's sep=
// line, a title, and the names of the columns.
const maxHeaders = 3

func fields(list string) []string { return text.Fields(withoutQuotes.Replace(list)) }

// markedEdges reads any number of edges that a dash or brackets mark as such.
func markedEdges(list string, line int) ([]sourceEdge, error) {
	form := dashedEdge
	if !form().MatchString(list) {
		form = bracketEdge
	}
	if rest := fields(form().ReplaceAllString(list, " ")); len(rest) > 0 {
		return nil, errorAt(line, "%.40q is not an edge: write edges as 0-1,1-2,2-0, or with ports as 0:1-1:0", rest[0])
	}
	var edges []sourceEdge
	for _, match := range form().FindAllStringSubmatch(list, -1) {
		edges = append(edges, sourceEdge{[2]string{match[1], match[3]}, [2]string{match[2], match[4]}, line})
	}
	return edges, nil
}

// A numberedList is an edge list whose nodes are all numbers. Since words cannot
// be nodes here, it can be lenient about titles, separators and brackets.
type numberedList struct {
	source
	headers []string
	// bareStart says that the first edge is just two numbers, with no dash, brackets
	// or header to mark it as an edge.
	bareStart bool
}

func parseNumberedList(content string) (list numberedList, err error) {
	number := 0
	for line := range strings.SplitSeq(content, "\n") {
		number++
		if strings.Trim(withoutComment(line), spaces+",;") == "" {
			continue
		}
		err = list.add(line, number)
		if err != nil || len(list.edges) > model.MaxEdges {
			break
		}
	}
	return list, err
}

func (l *numberedList) add(line string, at int) error {
	line = attributes().ReplaceAllString(lineComment().ReplaceAllString(line, ""), "")
	words := fields(line)
	if len(words) == 0 {
		return nil
	}
	if len(l.edges) == 0 && len(l.headers) < maxHeaders && isTitle(words) {
		l.headers = append(l.headers, line)
		return nil
	}
	if edges, err := markedEdges(line, at); err == nil {
		l.edges = append(l.edges, edges...)
		return nil
	}
	if len(l.headers) > 0 {
		if ends := namedEnds(l.headers[len(l.headers)-1], line); ends != nil {
			words = ends
		}
	} else if len(l.edges) == 0 {
		l.bareStart = true
	}
	if len(words) != 2 {
		return notTwoNodes(at, len(words))
	}
	for _, word := range words {
		if !isNumber(word) {
			return errorAt(at, "%.40q is not a whole number, as the other nodes are: correct it; "+
				"a comment starts with #", word)
		}
	}
	l.edges = append(l.edges, sourceEdge{ends: [2]string(words), line: at})
	return nil
}

func notTwoNodes(line, cells int) error {
	return errorAt(line, "an edge is two nodes, but this has %d: write one edge a line, "+
		"such as \"0 1\", or name two of the columns source and target in a header; a comment starts with #", cells)
}

// isTitle accepts names such as "source,target" and "node 1,node 2", and no
// line that could be a mistyped edge.
func isTitle(words []string) bool {
	numbers := 0
	for _, word := range words {
		if !strings.ContainsFunc(word, unicode.IsLetter) && strings.ContainsFunc(word, unicode.IsDigit) {
			numbers++
		}
	}
	columns := len(words) == 4 && strings.EqualFold(words[0], words[2]) && numbers == 2
	return !unicode.IsDigit([]rune(words[0])[0]) && (numbers == 0 || columns)
}

// namedEnds picks the cells of a row that its header names as the ends of an edge.
func namedEnds(header, row string) []string {
	names, values := plainCells(strings.ToLower(header)), plainCells(row)
	for _, pair := range endNames[:2] {
		from, to := slices.Index(names, pair[0]), slices.Index(names, pair[1])
		if from >= 0 && to >= 0 && len(names) == len(values) {
			return []string{values[from], values[to]}
		}
	}
	return nil
}

// plainCells splits a row into cells. It keeps the empty ones, so that columns stay in place.
func plainCells(row string) []string {
	i := strings.IndexAny(row, ",;\t")
	if i < 0 {
		return fields(row)
	}
	cells := strings.Split(row, row[i:i+1])
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(withoutQuotes.Replace(cell))
	}
	return cells
}
