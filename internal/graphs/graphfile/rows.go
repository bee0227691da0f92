package graphfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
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
	cellError = regexp.MustCompile(`^[\s"]*(#(?:N/A|[A-Z/0]+[!?]))"?\s*(?:[,;\t]\S|[,;\t ]\s*"?[\d#])`)
	// A Markdown fence, or a spreadsheet's note of its separator.
	notARow    = regexp.MustCompile("^\\s*(```\\w*|sep=.)\\s*$")
	rowComment = regexp.MustCompile(`(^|[\s,;])(#|%|//)`)
	edgeMark   = regexp.MustCompile(`\s*(?:<?--?>|--)\s*|\s+[-–]\s+`)
	tuple      = regexp.MustCompile(`^\(.*\)$`)
	flatTuple  = regexp.MustCompile(`^[(\[]([^()\[\]]*)[)\]]$`)
	quotes     = map[rune]rune{'"': '"', '\'': '\'', '“': '”', '‘': '’'}
)

func parseRows(content string) (rows []row, err error) {
	var splitter splitter
	for i, line := range strings.Split(content, "\n") {
		if match := cellError.FindStringSubmatch(line); match != nil {
			return nil, errorAt(i+1, "%.40s is a spreadsheet's error, not a node: correct the cell", match[1])
		}
		if comment := rowComment.FindStringIndex(masked(line)); comment != nil {
			line = line[:comment[0]]
		}
		r := row{line: i + 1, attributes: attributes.FindString(line)}
		r.cells = splitter.cells(strings.TrimSuffix(line, r.attributes))
		if len(r.cells) > 0 && !notARow.MatchString(line) {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// masked replaces each byte inside quotes or brackets by an underscore, and the opening
// sign too: `a,"b,c"` becomes `a,____"`. A separator in the mask is thus a real one, at
// the same offset as in the line.
func masked(line string) string {
	mask := []byte(line)
	depth := 0         // how many brackets are open
	closing := rune(0) // the sign that ends the open quote, if there is one
	previous := ' '
	for i, r := range line {
		switch {
		case r == closing:
			closing = 0
		case closing != 0:
		case quotes[r] != 0 && !unicode.IsLetter(previous) && !unicode.IsDigit(previous):
			closing = quotes[r]
		case r == '(' || r == '[' || r == '{':
			depth++
		case (r == ')' || r == ']' || r == '}') && depth > 0:
			depth--
		}
		previous = r
		if closing != 0 || depth > 0 {
			for j := i; j < min(i+len(string(r)), len(mask)); j++ {
				mask[j] = '_'
			}
		}
	}
	return string(mask)
}

// separators are in order of preference. Spaces come last, so that names may have
// spaces in them where something else separates the cells.
var separators = []*regexp.Regexp{
	regexp.MustCompile(`\t`), regexp.MustCompile(`;`), regexp.MustCompile(`,`), edgeMark,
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
	if inside := flatTuple.FindStringSubmatch(line); inside != nil {
		line = inside[1]
	}
	var cells []string
	start := 0
	mask := masked(line)
	kinds := slices.Concat(s.preferred, separators)
	if i := slices.IndexFunc(kinds, func(kind *regexp.Regexp) bool { return kind.MatchString(mask) }); i >= 0 {
		if slices.Index(separators, kinds[i]) < slices.Index(separators, edgeMark) {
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
	if runes := []rune(cell); len(runes) >= 2 && quotes[runes[0]] == runes[len(runes)-1] {
		cell = strings.ReplaceAll(string(runes[1:len(runes)-1]), `""`, `"`)
	}
	cell = visible(cell)
	if tuple.MatchString(cell) {
		cell = strings.ReplaceAll(strings.ReplaceAll(cell, ", ", ","), ",", ", ")
	}
	return cell
}

// visible removes the differences between names that cannot be seen, and with them all control characters.
func visible(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsSpace(r) && unicode.In(r, unicode.Cf, unicode.Cc) {
			return -1
		}
		return r
	}, name)
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}
