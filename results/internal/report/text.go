package report

import (
	"strings"

	"github.com/cocheck/cocheck/internal/words"
)

const (
	indent = "  "
	// widestColumn is where padding stops, so that one long cell does not stretch every row.
	widestColumn = 48
	bold         = Tone("bold")
)

var colourCodes = map[Tone]string{Good: "32", Bad: "1;31", Doubt: "33", Faint: "2", bold: "1"}

// Text returns the report for a terminal or a log.
func (r *Report) Text(colour bool) string {
	w := textWriter{colour: colour}
	for i, element := range r.Elements() {
		if i > 0 {
			w.out.WriteByte('\n')
		}
		switch {
		case element.Table != nil:
			w.table(element.Table)
		case element.Command != "":
			w.line(indent, Text{Plain, element.Command})
		case element.Heading != "":
			w.line("", Text{bold, element.Heading})
		default:
			w.line("", element.Paragraph)
		}
	}
	return words.ForLog(w.out.String())
}

type textWriter struct {
	out    strings.Builder
	colour bool
}

func (w *textWriter) painted(text Text) string {
	visible := words.Visible(text.Words)
	if !w.colour || text.Tone == Plain || visible == "" {
		return visible
	}
	return "\x1b[" + colourCodes[text.Tone] + "m" + visible + "\x1b[0m"
}

func (w *textWriter) line(prefix string, text Text) {
	w.out.WriteString(prefix + w.painted(text) + "\n")
}

func (w *textWriter) table(table *Table) {
	rows := table.Rows
	if table.HasHeader() {
		var header Row
		for _, column := range table.Columns {
			header.Cells = append(header.Cells, Text{Faint, column.Title})
		}
		rows = append([]Row{header}, rows...)
	}
	widths := make([]int, len(table.Columns))
	for _, row := range rows {
		for i, cell := range row.Cells {
			widths[i] = max(widths[i], min(widestColumn, widthOf(cell)))
		}
	}
	for _, row := range rows {
		if row.Cells == nil {
			w.line(indent, Text{row.Note.Tone, "── " + row.Note.Words + " ──"})
			continue
		}
		line := ""
		for i, cell := range row.Cells {
			padding := strings.Repeat(" ", max(0, widths[i]-widthOf(cell)))
			if table.Columns[i].Numbers {
				line += indent + padding + w.painted(cell)
			} else {
				line += indent + w.painted(cell) + padding
			}
		}
		w.out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

func widthOf(cell Text) int { return words.Width(words.Visible(cell.Words)) }
