package results

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// A table of more than longestTable steps is shortened. It keeps keptSteps steps at
// each end, at the start of its loop, and where two executions part.
const (
	longestTable = 80
	keptSteps    = 20
)

// counterexamples shows each schedule once, with all that it violates.
func (r *reporter) counterexamples(properties []Property) {
	var groups [][]Property
	for _, property := range properties {
		if property.Trace == nil {
			continue
		}
		isAlike := func(group []Property) bool { return sameExecution(group[0].Trace, property.Trace) }
		if i := slices.IndexFunc(groups, isAlike); i >= 0 {
			groups[i] = append(groups[i], property)
		} else {
			groups = append(groups, []Property{property})
		}
	}
	if len(groups) > 0 {
		r.drawGraph(groups[0][0].Trace.Instance)
	}
	for _, group := range groups {
		if trace := group[0].Trace; !trace.Unwitnessed {
			r.execution("Counterexample to "+words.List(namesWith(group, StatusViolated)), trace, false)
		}
		complaints := report.Table{Columns: make([]report.Column, 1)}
		for _, property := range group {
			complaints.Add(report.Bad, property.Trace.complaint(property.Name))
		}
		r.out.Details = append(r.out.Details, complaints.Element())
	}
}

// complaint is one sentence on how the trace violates a property.
func (t *Trace) complaint(property string) string {
	return timeline.Complaint(property, timeline.WithNames(t.Instance, t.Violation))
}

func sameExecution(a, b *Trace) bool {
	return a.Unwitnessed == b.Unwitnessed && reflect.DeepEqual(a.Schedule(), b.Schedule())
}

// execution shows a trace's steps and last configuration.
func (r *reporter) execution(heading string, trace *Trace, everyStep bool) {
	timelines, err := trace.timelines()
	if err != nil {
		r.err = cmp.Or(r.err, fmt.Errorf("the trace cannot be shown: %w", err))
		return
	}
	for _, t := range timelines {
		title := heading
		last := "Last configuration"
		if t.Fork != nil {
			title += ", " + t.Fork.Ordinal() + " of two"
			last += " of the " + t.Fork.Ordinal()
		}
		if t.Final {
			last += " (final: no step can change it)"
		}
		r.out.Details = append(r.out.Details,
			report.Heading(fmt.Sprintf("%s (%s)", title, words.Count(len(t.Steps), "step"))), stepTable(t, everyStep),
			report.Heading(last), configurationTable(t))
	}
}

func stepTable(t *timeline.Timeline, everyStep bool) report.Element {
	table := report.Table{Columns: []report.Column{
		{Title: "step", Numbers: true},
		{Title: "node"},
		{Title: "port", Numbers: true},
		{Title: "consumes"},
		{Title: "sends"},
		{Title: "in flight", Numbers: true},
		{Title: "line", Numbers: true},
		{Title: "changes"},
	}}
	if !t.Net.IsRing() {
		table.Columns[2].Title = "own port"
	}
	events := t.Events
	// A second execution is shown from where it parts from the first. If it ends
	// there, it is listed in full instead, since a table needs a row.
	if t.Fork != nil && t.Fork.Second && t.Fork.Shared < len(t.Steps) {
		events = events[t.Net.Size()+t.Fork.Shared:]
		table.AddNote(report.Faint, sharedStart(t.Fork.Shared)+" as in the first execution")
	}
	omitted := 0
	for _, event := range events {
		if !everyStep && !isKept(t, event.Time) {
			omitted++
			continue
		}
		if omitted > 0 {
			const cure = "save the trace with --trace FILE, and cocheck replay FILE prints all"
			table.AddNote(report.Faint, words.Count(omitted, "step")+" left out: "+cure)
			omitted = 0
		}
		if t.Loop != nil && event.Time == *t.Loop+1 {
			table.AddNote(report.Doubt, t.LoopNote())
		}
		if t.Fork != nil && event.Time == t.Fork.Shared+1 {
			table.AddNote(report.Doubt, "the two executions part here")
		}
		table.Add(report.Plain, stepCells(t, event)...)
	}
	if t.Fork != nil && t.Fork.Shared == len(t.Steps) {
		table.AddNote(report.Doubt, "this execution ends here, and the other goes on")
	}
	if t.Loop != nil {
		table.AddNote(report.Doubt, fmt.Sprintf("back to step %d", *t.Loop+1))
	}
	return table.Element()
}

func sharedStart(steps int) string {
	if steps == 0 {
		return "the start is"
	}
	span := words.Span("1", fmt.Sprint(steps))
	return fmt.Sprintf("the start and %s %s are", words.Agree(steps, "step", "steps"), span)
}

func isKept(t *timeline.Timeline, time int) bool {
	nearFork := t.Fork != nil && time >= t.Fork.Shared && time <= t.Fork.Shared+keptSteps
	opensLoop := t.Loop != nil && time > *t.Loop && time <= *t.Loop+keptSteps
	nearEnd := time <= keptSteps || time > len(t.Steps)-keptSteps
	return len(t.Steps) <= longestTable || nearEnd || opensLoop || nearFork
}

func stepCells(t *timeline.Timeline, event *timeline.Event) []string {
	step := fmt.Sprint(event.Time)
	var port, consumed string
	switch {
	case event.Time == 0:
		step = "start"
	case event.Port == model.NoPort:
		port = "-"
		consumed = "nothing"
	default:
		port = fmt.Sprint(event.Port)
		consumed = t.Incoming(event.Node, event.Port, 1)
	}
	if event.Choice > 0 {
		consumed += fmt.Sprintf(", choice %d", event.Choice)
	}
	return []string{
		step, nodeName(t, event.Node), port, consumed, strings.Join(t.Sends(event), ", "),
		words.Number(event.InFlight), t.Line(event), strings.Join(event.Changes(), ", "),
	}
}

func nodeName(t *timeline.Timeline, node int) string {
	return fmt.Sprintf("%s (ID %d)", timeline.Label(t.Instance, node), t.Instance.IDs[node])
}

func configurationTable(t *timeline.Timeline) report.Element {
	table := report.Table{Columns: []report.Column{
		{}, {Title: "node"}, {Title: "input"}, {Title: "output"}, {Title: "state"}, {Title: "clockwise"},
		{Title: "incoming"}, {Title: "line", Numbers: true}, {Title: "variables"},
	}}
	for node, event := range t.Last {
		mark, clockwise := "", ""
		if slices.Contains(t.Blamed(), node) {
			mark = "!"
		}
		if event.Oriented {
			clockwise = fmt.Sprintf("port %d", event.Clockwise)
		}
		input := string(t.Net.Knowledge(node).Input)
		incoming := strings.Join(t.Awaited(node), ", ")
		variables := strings.Join(event.Assignments(), ", ")
		table.Add(report.Bad, mark, nodeName(t, node), input, event.ShownOutput(), event.State(),
			clockwise, incoming, t.Line(event), variables)
	}
	return table.Element()
}
