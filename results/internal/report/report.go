// Package report holds what is said about a result as headings, paragraphs and
// tables, free of any format, and writes it as text or Markdown. Its strings are
// raw: each writer escapes them.
package report

import "slices"

// A Report is all that is said about one result.
type Report struct {
	Title string
	// Summary has the figures, Details the executions, and Advice what to do next.
	Summary, Details, Advice []Element
	Verdict                  Verdict
	// Plot is an SVG element for a page, or empty. Unlike the other strings it is not escaped.
	Plot string
}

// A Verdict is one word, such as HOLDS, and the sentence that says what it covers.
type Verdict struct {
	Tone           Tone
	Word, Sentence string
}

func (v Verdict) String() string { return v.Word + ": " + v.Sentence }

// Tone is the colour of a text. The words must say the same without it.
type Tone string

// The tones.
const (
	Plain Tone = ""
	Good  Tone = "good"
	Bad   Tone = "bad"
	Doubt Tone = "doubt"
	Faint Tone = "faint"
)

// An Element has one of its fields set.
type Element struct {
	Heading   string
	Paragraph Text
	// Command is a line for the shell.
	Command string
	Table   *Table
}

// A Text is words in one tone.
type Text struct {
	Tone  Tone
	Words string
}

// A Table has a header line if any column has a title.
type Table struct {
	Columns []Column
	Rows    []Row
}

// A Column of numbers is aligned to the right.
type Column struct {
	Title   string
	Numbers bool
}

// A Row is a cell for each column, or a note across all.
type Row struct {
	Cells []Text
	Note  Text
}

// Heading returns an element that names those after it.
func Heading(words string) Element { return Element{Heading: words} }

// Paragraph returns an element of running text.
func Paragraph(tone Tone, words string) Element { return Element{Paragraph: Text{tone, words}} }

// Add appends a row in which the first cell has the tone.
func (t *Table) Add(tone Tone, cells ...string) {
	row := Row{Cells: make([]Text, len(cells))}
	for i, cell := range cells {
		row.Cells[i].Words = cell
	}
	row.Cells[0].Tone = tone
	t.Rows = append(t.Rows, row)
}

// AddNote appends a row that spans all columns.
func (t *Table) AddNote(tone Tone, words string) {
	t.Rows = append(t.Rows, Row{Note: Text{tone, words}})
}

// HasHeader reports whether any column has a title.
func (t *Table) HasHeader() bool {
	return slices.ContainsFunc(t.Columns, func(column Column) bool { return column.Title != "" })
}

// Element returns the finished table, without the columns in which no row has anything.
func (t *Table) Element() Element {
	for i := len(t.Columns) - 1; i >= 0; i-- {
		if slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Cells != nil && row.Cells[i].Words != "" }) {
			continue
		}
		t.Columns = slices.Delete(t.Columns, i, i+1)
		for r, row := range t.Rows {
			if row.Cells != nil {
				t.Rows[r].Cells = slices.Delete(row.Cells, i, i+1)
			}
		}
	}
	return Element{Table: t}
}

// Elements returns the whole report in reading order, with the verdict after its evidence.
func (r *Report) Elements() []Element {
	verdict := Paragraph(r.Verdict.Tone, r.Verdict.String())
	return slices.Concat([]Element{Heading(r.Title)}, r.Summary, r.Details, []Element{verdict}, r.Advice)
}
