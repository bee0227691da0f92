package results

import (
	"errors"
	"iter"
	"regexp"
	"slices"
	"strings"

	lists "github.com/cocheck/cocheck/model/text"
)

// cellSeparators are those of spreadsheet exports and Markdown tables.
const cellSeparators = ",;\t|"

// quotedCell matches a cell in CSV's quotes, which may hold separators and line ends.
var quotedCell = regexp.MustCompile(`^ *"(?:[^"]|"")*"`)

// scheduleRows yields each row with the number of its first line. A row is a
// line, unless a quoted cell in it runs over several.
func scheduleRows(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for line := 1; text != ""; {
			row := text[:endOfRow(text)]
			if !yield(line, row) {
				return
			}
			line += strings.Count(row, "\n")
			text = text[len(row):]
		}
	}
}

// endOfRow returns the length of the first row, with its line end. It goes from cell to cell.
func endOfRow(text string) int {
	for at := 0; ; at++ {
		// Quotes enclose a cell only if a separator follows the second. Any other quote,
		// such as an inch mark, is text, and must not swallow the steps below it.
		end := at + len(quotedCell.FindString(text[at:]))
		if end == len(text) || strings.ContainsRune(cellSeparators+" \r\n", rune(text[end])) {
			at = end
		}
		next := strings.IndexAny(text[at:], cellSeparators+"#\n")
		if next < 0 {
			return len(text)
		}
		at += next
		if text[at] == '#' || text[at] == '\n' {
			rest, _, _ := strings.Cut(text[at:], "\n")
			return min(at+len(rest)+1, len(text))
		}
	}
}

// splitCells keeps empty cells, so that columns stay in place.
func splitCells(row, separator string) (cells []string) {
	for more := true; more; {
		quoted := quotedCell.FindString(row)
		var rest string
		rest, row, more = strings.Cut(row[len(quoted):], separator)
		cells = append(cells, strings.ToLower(strings.Trim(quoted+rest, "\"' \t\r\n")))
	}
	return cells
}

// A remarkLayout locates a schedule's own columns in a table that also has remarks.
type remarkLayout struct {
	// separator is empty if spaces separate the cells.
	separator string
	// places has the index of each of the own columns, and width counts all columns.
	places []int
	width  int
}

// layoutOf returns a header's layout and own columns, or nil if its rows can be
// read word by word: there is no remark, or spaces separate and the remarks come last.
func layoutOf(header string) (layout *remarkLayout, columns []string) {
	layout = &remarkLayout{}
	names := lists.Fields(decoration.Replace(strings.ToLower(header)))
	for _, separator := range cellSeparators {
		cells := splitCells(header, string(separator))
		if slices.Contains(cells, "node") && slices.Contains(cells, "port") {
			layout.separator = string(separator)
			names = cells
		}
	}
	for i, name := range names {
		// A misspelled "choice" is kept among the columns, so that it is refused and not ignored.
		if isOwnColumn(name) || resemblesChoice(name) {
			layout.places = append(layout.places, i)
			columns = append(columns, name)
		}
	}
	layout.width = len(names)
	if len(columns) == 0 || len(columns) == len(names) || layout.separator == "" && layout.remarksComeLast() {
		return nil, nil
	}
	return layout, columns
}

func (l *remarkLayout) remarksComeLast() bool { return l.places[len(l.places)-1] == len(l.places)-1 }

// withoutRemarks returns a row's own cells, separated by commas.
func (l *remarkLayout) withoutRemarks(row string) (string, error) {
	if strings.HasPrefix(strings.TrimSpace(row), "#") || l.remarksComeLast() && !strings.Contains(row, l.separator) {
		return row, nil
	}
	var cells []string
	if l.separator != "" {
		cells = splitCells(row, l.separator)
	} else {
		row, _, _ = strings.Cut(row, "#")
		cells = l.alignWords(lists.Fields(decoration.Replace(strings.ToLower(row))))
	}
	var own []string
	for _, place := range l.places {
		if place < len(cells) {
			own = append(own, cells[place])
		}
	}
	isLoop := func(cell string) bool { return strings.TrimSuffix(cell, ":") == "loop" }
	empty := strings.Join(own, "") == ""
	if slices.ContainsFunc(own, isLoop) || empty && slices.ContainsFunc(cells, isLoop) {
		return "loop", nil
	}
	tooFew := empty && len(cells) < l.width && strings.Join(cells, "") != ""
	tooMany := !l.remarksComeLast() && len(cells) > l.width && strings.Join(cells[l.width:], "") != ""
	if tooFew || tooMany {
		return "", errors.New("the cells do not line up with the header: " +
			"give each column one, and put a remark in quotes if it has a separator")
	}
	return strings.Join(own, ","), nil
}

// alignWords lines up a row that spaces separate with a header whose remarks come first.
// A remark may have any number of words, so the own cells are counted from the end: below
// "note node port", the row "the first one 1 0" becomes "", "1", "0". If the remark would
// then end in a number, which could be a node, the words are left as they are.
func (l *remarkLayout) alignWords(words []string) []string {
	remark := len(words) - len(l.places)
	remarksComeFirst := l.places[0] == l.width-len(l.places)
	if remark < 0 || !remarksComeFirst {
		return words
	}
	if remark > 0 && strings.Trim(words[remark-1], "0123456789") == "" {
		return words
	}
	return append(make([]string, l.places[0]), words[remark:]...)
}
