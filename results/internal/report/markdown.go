package report

import (
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
)

// longestMarkdown stays below the 1 MiB beyond which GitHub drops a step summary.
const longestMarkdown = 900_000

var symbols = map[Tone]string{Good: "✅", Bad: "❌", Doubt: "⚠️"}

// Markdown returns the report in GitHub's Markdown, with the verdict first.
func (r *Report) Markdown() string {
	var out strings.Builder
	out.WriteString("### " + symbols[r.Verdict.Tone] + " " + escapeMarkdown(r.Title) + "\n\n")
	out.WriteString("**" + r.Verdict.Word + "**: " + escapeMarkdown(r.Verdict.Sentence) + "\n\n")
	for _, element := range slices.Concat(r.Advice, r.Summary, r.Details) {
		markdown := element.markdown()
		if out.Len()+len(markdown) > longestMarkdown {
			out.WriteString("The rest is too long for a summary: see the log.\n\n")
			break
		}
		out.WriteString(markdown + "\n\n")
	}
	return out.String()
}

func (e Element) markdown() string {
	switch {
	case e.Table != nil:
		return e.Table.markdown()
	case e.Command != "":
		// The command is one line that starts with a word, so it cannot close the fence.
		return "```sh\n" + words.Visible(e.Command) + "\n```"
	case e.Heading != "":
		return "#### " + escapeMarkdown(e.Heading)
	default:
		return e.Paragraph.markdown()
	}
}

func (t Text) markdown() string {
	escaped := escapeMarkdown(strings.TrimSpace(t.Words))
	if escaped != "" && (t.Tone == Bad || t.Tone == Doubt) {
		return "<b>" + escaped + "</b>"
	}
	return escaped
}

func (t *Table) markdown() string {
	titles := make([]string, len(t.Columns))
	rules := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		titles[i] = column.Title
		rules[i] = "---"
		if column.Numbers {
			rules[i] = "--:"
		}
	}
	lines := [][]string{titles, rules}
	for _, row := range t.Rows {
		cells := make([]string, len(t.Columns))
		for i, cell := range row.Cells {
			cells[i] = cell.markdown()
		}
		if row.Cells == nil {
			cells[0] = "…"
			cells[len(cells)-1] = row.Note.markdown()
		}
		lines = append(lines, cells)
	}
	var out strings.Builder
	for _, cells := range lines {
		out.WriteString("| " + strings.Join(cells, " | ") + " |\n")
	}
	return strings.TrimSuffix(out.String(), "\n")
}

func escapeMarkdown(text string) string {
	var escaped strings.Builder
	for i, r := range words.Visible(text) {
		if strings.ContainsRune("\\`*_[]<>|&#~$!@", r) || i == 0 && strings.ContainsRune("+-=", r) {
			escaped.WriteByte('\\')
		}
		escaped.WriteRune(r)
	}
	return escaped.String()
}
