package results

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	lists "github.com/cocheck/cocheck/model/text"
)

// ReadSchedule reads a schedule written by hand. Each line is "node port" or
// "node port choice", with "-" as the port of a step that consumes nothing.
// A line "loop" stands before the steps that repeat, and "#" starts a comment.
// A header line may name the columns, in any order, and columns of remarks among them.
func ReadSchedule(text string) (Schedule, error) {
	reader := scheduleReader{columns: scheduleColumns}
	for line, row := range scheduleRows(text) {
		reader.line = line
		if err := reader.readRow(row); err != nil {
			return Schedule{}, fmt.Errorf("line %d: %w", reader.line, err)
		}
	}
	switch {
	case len(reader.schedule.Steps) == 0:
		return Schedule{}, errors.New(`the schedule has no steps: write one "node port" a line, such as "1 0"`)
	case reader.schedule.Loop != nil && *reader.schedule.Loop == len(reader.schedule.Steps):
		return Schedule{}, fmt.Errorf(`line %d: no step follows "loop": put it before the steps that repeat`,
			reader.loopLine)
	}
	return reader.schedule, nil
}

var (
	scheduleColumns = []string{"node", "port", "choice"}
	// A spreadsheet's error would otherwise pass for a comment.
	spreadsheetError = regexp.MustCompile(`(?i)#(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)`)
	decoration       = strings.NewReplacer(`"`, "", "'", "", "|", " ")
	// These lines hold no data: Excel's sep=, a Markdown fence, and the rule below a table's header.
	framing   = regexp.MustCompile("^\\s*(\"?sep=.\"?|```\\w*|[|: ]*---[-|: ]*)\\s*$")
	cellsOnly = strings.NewReplacer(";", ",", " ", "", `"`, "")
)

type scheduleReader struct {
	schedule Schedule
	columns  []string
	// remarks says that free text may follow the columns.
	remarks bool
	// layout is set if the cells of remarks have to be taken out of each row first.
	layout         *remarkLayout
	line, loopLine int
}

func (r *scheduleReader) readRow(whole string) (err error) {
	if framing.MatchString(whole) {
		return nil
	}
	if r.layout != nil {
		whole, err = r.layout.withoutRemarks(whole)
		if err != nil {
			return err
		}
	}
	line, _, _ := strings.Cut(whole, "#")
	if at := spreadsheetError.FindStringIndex(whole); at != nil && at[0] == len(line) {
		return fmt.Errorf("%s is a spreadsheet's error, not a number", whole[at[0]:at[1]])
	}
	fields := lists.Fields(decoration.Replace(strings.ToLower(line)))
	switch {
	case len(fields) == 0:
		return nil
	case strings.TrimSuffix(fields[0], ":") == "loop" && (len(fields) == 1 || r.remarks):
		if r.schedule.Loop != nil {
			return errors.New(`"loop" comes a second time: a schedule has at most one`)
		}
		r.schedule.Loop = new(len(r.schedule.Steps))
		r.loopLine = r.line
		return nil
	case len(r.schedule.Steps) == 0 && !strings.ContainsAny(line, "0123456789"):
		layout, columns := layoutOf(line)
		if layout == nil {
			return r.readHeader(fields)
		}
		r.layout = layout
		if layout.remarksComeLast() {
			columns = append(columns, "remark")
		}
		return r.readHeader(columns)
	case len(fields) < 2 || len(fields) > len(r.columns) && !r.remarks || hasGap(line):
		form := strings.Replace(strings.Join(r.columns, " "), "choice", "[choice]", 1)
		return fmt.Errorf("%q is not a step: write %q, with - as the port of a step that consumes nothing, "+
			"or start a comment with #", words.Shorten(strings.TrimSpace(line), 40), form)
	}
	return r.readStep(fields)
}

// hasGap finds an empty cell, after which numbers would be read in the wrong columns.
func hasGap(line string) bool {
	cells := strings.TrimRight(cellsOnly.Replace(line), ",\r\n")
	return strings.HasPrefix(cells, ",") || strings.Contains(cells, ",,")
}

// isOwnColumn reports whether a column is one of a schedule's own, and not one of remarks.
// The column "step" only numbers the rows.
func isOwnColumn(name string) bool { return name == "step" || slices.Contains(scheduleColumns, name) }

// resemblesChoice recognises "choice" and its misspellings. To take such a column for
// remarks would silently change the schedule.
func resemblesChoice(name string) bool { return lists.Suggest(name, []string{"choice"}) != "" }

// readHeader accepts a schedule's own columns in any order, followed by any columns of remarks.
func (r *scheduleReader) readHeader(names []string) error {
	own := 0
	for own < len(names) && isOwnColumn(names[own]) {
		own++
	}
	r.columns = slices.Clone(names[:own])
	r.remarks = own < len(names)
	distinct := slices.Compact(slices.Sorted(slices.Values(r.columns)))
	repeats := len(distinct) < own
	misplaced := slices.ContainsFunc(names[own:], resemblesChoice)
	if repeats || misplaced || !slices.Contains(r.columns, "node") || !slices.Contains(r.columns, "port") {
		return fmt.Errorf(`%q is neither a step nor a header: name the columns "node port" or "node port choice", `+
			"or start a comment with #", words.Shorten(strings.Join(names, " "), 40))
	}
	if !r.remarks && !slices.Contains(r.columns, "choice") {
		r.columns = append(r.columns, "choice")
	}
	return nil
}

func (r *scheduleReader) readStep(fields []string) error {
	values := map[string]int{}
	for i, column := range r.columns {
		if i >= len(fields) {
			if column == "choice" {
				continue
			}
			return fmt.Errorf("the %s is missing", column)
		}
		value, err := strconv.Atoi(strings.TrimSuffix(fields[i], ".0")) // Spreadsheets write 3 as 3.0.
		switch {
		case column == "port" && slices.Contains([]string{"-", "–", "—", "−"}, fields[i]):
			value = model.NoPort
		case err != nil || value < 0:
			return fmt.Errorf("the %s %q is not a whole number from 0", column, words.Shorten(fields[i], 40))
		}
		values[column] = value
	}
	step := model.Step{Node: values["node"], Port: values["port"], Choice: values["choice"]}
	r.schedule.Steps = append(r.schedule.Steps, step)
	return nil
}
