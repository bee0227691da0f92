package results

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
	lists "github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results/internal/words"
)

// ReadSchedule reads a schedule written by hand. Each line is "node port" or
// "node port choice", with "-" as the port of a step that consumes nothing.
// A line "loop" stands before the steps that repeat, and "#" starts a comment.
// A header line may name the columns, in any order.
func ReadSchedule(text string) (Schedule, error) {
	reader := scheduleReader{columns: scheduleColumns}
	for line := range strings.Lines(text) {
		reader.line++
		if err := reader.readLine(line); err != nil {
			return Schedule{}, fmt.Errorf("line %d: %w", reader.line, err)
		}
	}
	switch {
	case len(reader.Steps) == 0:
		return Schedule{}, errors.New(`the schedule has no steps: write one "node port" a line, such as "1 0"`)
	case reader.Loop != nil && *reader.Loop == len(reader.Steps):
		return Schedule{}, fmt.Errorf(`line %d: no step follows "loop": put it before the steps that repeat`, reader.loopLine)
	}
	return reader.Schedule, nil
}

var scheduleColumns = []string{"node", "port", "choice"}

type scheduleReader struct {
	Schedule
	columns        []string
	line, loopLine int
}

func (r *scheduleReader) readLine(line string) error {
	line, _, _ = strings.Cut(line, "#")
	fields := lists.Fields(strings.NewReplacer(`"`, "", "'", "", "|", " ").Replace(strings.ToLower(line)))
	switch {
	case len(fields) == 0:
		return nil
	case len(fields) == 1 && strings.TrimSuffix(fields[0], ":") == "loop":
		if r.Loop != nil {
			return errors.New(`"loop" comes a second time: a schedule has at most one`)
		}
		r.Loop, r.loopLine = new(len(r.Steps)), r.line
		return nil
	case len(r.Steps) == 0 && !strings.ContainsAny(line, "0123456789"):
		return r.readHeader(fields)
	case len(fields) < 2 || len(fields) > len(r.columns) || hasGap(line):
		return fmt.Errorf(`%q is not a step: write "%s", with - as the port of a step that consumes nothing, or start a comment with #`,
			words.Shorten(strings.TrimSpace(line), 40), strings.Replace(strings.Join(r.columns, " "), "choice", "[choice]", 1))
	}
	return r.readStep(fields)
}

// hasGap finds an empty cell, after which numbers would be read in the wrong columns.
func hasGap(line string) bool {
	cells := strings.TrimRight(strings.NewReplacer(";", ",", " ", "", `"`, "").Replace(line), ",\r\n")
	return strings.HasPrefix(cells, ",") || strings.Contains(cells, ",,")
}

func (r *scheduleReader) readHeader(fields []string) error {
	named := slices.Sorted(slices.Values(fields))
	columns := slices.Clone(fields)
	if slices.Equal(named, []string{"node", "port"}) {
		columns = append(columns, "choice")
	} else if !slices.Equal(named, []string{"choice", "node", "port"}) {
		return fmt.Errorf(`%q is neither a step nor a header: name the columns "node port" or "node port choice", or start a comment with #`,
			words.Shorten(strings.Join(fields, " "), 40))
	}
	r.columns = columns
	return nil
}

func (r *scheduleReader) readStep(fields []string) error {
	values := map[string]int{}
	for i, field := range fields {
		column := r.columns[i]
		value, err := strconv.Atoi(field)
		switch {
		case column == "port" && slices.Contains([]string{"-", "–", "—", "−"}, field):
			value = model.NoPort
		case err != nil || value < 0:
			return fmt.Errorf("the %s %q is not a whole number from 0", column, words.Shorten(field, 40))
		}
		values[column] = value
	}
	if missing := r.columns[len(fields):]; len(missing) > 0 && missing[0] != "choice" {
		return fmt.Errorf("the %s is missing", missing[0])
	}
	r.Steps = append(r.Steps, model.Step{Node: values["node"], Port: values["port"], Choice: values["choice"]})
	return nil
}
