package results

import (
	"fmt"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// describe returns the line of a check's report for one event.
func (c Chance) describe() string {
	least, greatest := c.Least(), c.Greatest()
	text := c.Summary + " with probability "
	switch {
	case c.isContradictory():
		return c.Summary + " with an unknown probability"
	case least.String() == greatest.String():
		return text + least.String() + ", under every schedule"
	case least.hasCertainDigits() && greatest.hasCertainDigits():
		return text + words.Span(least.String(), greatest.String()) + ", depending on the schedule"
	}
	return fmt.Sprintf("%s%s at the least, and %s at the most, over all schedules", text, least, greatest)
}

// chanceTable has a row for each event and size, and names instances only where they may differ.
func (s *Sweep) chanceTable() []report.Element {
	table := report.Table{Columns: []report.Column{
		{Title: "chance"}, {Title: "constants"}, {Title: "nodes", Numbers: true},
		{Title: "least"}, {Title: "greatest"},
	}}
	for i, chance := range s.Chances {
		low, high := chance.Least().String(), chance.Greatest().String()
		if chance.Min != chance.Max {
			low += " on " + timeline.Instance(chance.MinOn)
			high += " on " + timeline.Instance(chance.MaxOn)
		}
		if i == 0 || s.Chances[i-1].Name != chance.Name {
			table.AddNote(report.Faint, chance.Summary)
		}
		table.Add(report.Plain, chance.Name, s.Scope.assignments(chance.Values), fmt.Sprint(chance.Nodes), low, high)
	}
	if len(table.Rows) == 0 {
		return missingChances(s.ChancesUnknown)
	}
	return []report.Element{table.Element()}
}

// missingChances says why probabilities are left out, if there is a reason.
func missingChances(reason string) []report.Element {
	if reason == "" {
		return nil
	}
	return []report.Element{report.Paragraph(report.Doubt, because("Probabilities are left out", reason)+".")}
}
