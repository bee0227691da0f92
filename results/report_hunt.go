package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/builtin"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

func (h *Hunt) describe(r *reporter) {
	r.out.Title = "Random runs of " + timeline.Algorithm(h.Algorithm) + " on " + h.inWords()
	r.out.Summary = slices.Concat(
		[]report.Element{h.propertyTable()},
		h.sizeTable(),
		[]report.Element{h.figures()},
		h.unreachedLines(),
	)
	switch h.verdict() {
	case Violated:
		h.describeViolation(r)
	case Holds:
		r.concludeAs(Holds, "NO VIOLATION FOUND", "%s. That is no proof: another run may find one.", h.coverage())
		r.advise("To look further, raise --runs or --timeout, or change --seed. " +
			"Only cocheck check and cocheck sweep cover every execution.")
	default:
		r.conclude(Inconclusive, "%s. No violation was found in %s, but there may be one.",
			h.Doubt(), words.Count(h.Runs, "run"))
		h.adviseOnDoubt(r)
	}
}

// inBrief is the outcome in a few words, for a suite's table.
func (h *Hunt) inBrief() string {
	switch h.verdict() {
	case Violated:
		return because(string(Violated), words.List(namesWith(h.Properties, StatusViolated)))
	case Holds:
		return fmt.Sprintf("%s in %s", OutcomeClean, words.Count(h.Runs, "random run"))
	}
	return because(string(Inconclusive), h.Doubt())
}

// inWords returns, for example, "oriented rings of 2 to 40 nodes with distinct IDs from 1 to 100".
func (h *Hunt) inWords() string {
	if h.Scope == nil {
		return timeline.Instance(*cmp.Or(h.Instance, &model.Instance{}))
	}
	s := h.Scope
	nodes := words.Span(fmt.Sprint(s.MinNodes), fmt.Sprint(s.MaxNodes)) + words.Agree(s.MaxNodes, " node", " nodes")
	var drawn string
	switch {
	case len(s.Graph) > 0:
		drawn = s.networks(nodes)
	case s.Graphs == "trees":
		drawn = "trees of " + nodes
	case s.Graphs != "":
		drawn = s.Graphs + " graphs of " + nodes
	case s.Flips:
		drawn = "rings of " + nodes
	default:
		drawn = "oriented rings of " + nodes
	}
	var choices []string
	if s.Duplicates {
		choices = append(choices, fmt.Sprintf("IDs from %d to %d (repeats included)", s.MinID, s.MaxID))
	} else if !s.FixedIDs {
		choices = append(choices, fmt.Sprintf("distinct IDs from %d to %d", s.MinID, s.MaxID))
	}
	for _, constant := range s.Vary {
		choices = append(choices, constant.Name+" in {"+strings.Join(constant.Values, ", ")+"}")
	}
	if len(choices) > 0 {
		drawn += " with " + words.List(choices)
	}
	if s.Assumes {
		drawn += ", where the assumption is met"
	}
	return drawn
}

func (h *Hunt) propertyTable() report.Element {
	table := report.Table{Columns: []report.Column{{Title: "status"}, {Title: "property"}, {Title: "claim"}}}
	for _, property := range h.Properties {
		status := report.Text{Words: "not seen to fail"}
		if property.Status == StatusViolated {
			status = report.Text{Tone: report.Bad, Words: string(StatusViolated)}
		} else if h.whyNotTested(property.Name) != "" {
			status = report.Text{Tone: report.Doubt, Words: "not tested"}
		}
		cells := []report.Text{status, {Words: property.Name}, {Tone: report.Faint, Words: property.Summary}}
		table.Rows = append(table.Rows, report.Row{Cells: cells})
	}
	for _, entry := range h.NotTested {
		table.AddNote(report.Faint, because(entry.Name+" was not tested", entry.Reason))
	}
	return table.Element()
}

// sizeTable has a row for each size. If there are many, neighbours share a row.
func (h *Hunt) sizeTable() []report.Element {
	const mostRows = 20
	if len(h.Sizes) == 0 || h.Outcome == OutcomeViolated {
		return nil
	}
	table := report.Table{}
	for _, title := range []string{"nodes", "runs", "cut off", "most pulses seen"} {
		table.Columns = append(table.Columns, report.Column{Title: title, Numbers: true})
	}
	hasPulses := false
	for sizes := range slices.Chunk(h.Sizes, (len(h.Sizes)+mostRows-1)/mostRows) {
		sum := sumOfSizes(sizes)
		var cutOff, pulses string
		if h.CutOff > 0 {
			cutOff = words.Number(sum.CutOff)
		}
		if sum.MostPulsesSeen != nil {
			pulses = words.Number(*sum.MostPulsesSeen)
			hasPulses = true
		}
		span := words.Span(fmt.Sprint(sizes[0].Nodes), fmt.Sprint(sizes[len(sizes)-1].Nodes))
		table.Add(report.Plain, span, words.Number(sum.Runs), cutOff, pulses)
	}
	if hasPulses {
		table.AddNote(report.Faint, "the pulses were seen, not proved: other executions may send more")
	}
	return []report.Element{table.Element()}
}

func sumOfSizes(sizes []HuntedSize) (sum HuntedSize) {
	for _, size := range sizes {
		sum.Runs += size.Runs
		sum.CutOff += size.CutOff
		if size.MostPulsesSeen != nil && (sum.MostPulsesSeen == nil || *size.MostPulsesSeen > *sum.MostPulsesSeen) {
			sum.MostPulsesSeen = size.MostPulsesSeen
		}
	}
	return sum
}

func (h *Hunt) figures() report.Element {
	f := newFacts()
	f.add("seed", fmt.Sprint(h.Seed))
	if h.Uniform {
		f.add("schedules", "uniform only")
	}
	f.add("runs", words.Number(h.Runs))
	f.add("steps", words.Number(h.Steps))
	if h.Looped > 0 {
		f.add("endless", words.Count(h.Looped, "run")+" closed a fair loop")
	}
	if h.CutOff > 0 {
		f.add("cut off", words.Count(h.CutOff, "run")+", of which the rest is untested: see --max-steps")
	}
	if h.Rejected > 0 {
		f.add("left out", words.Count(h.Rejected, "instance")+", by the assumption")
	}
	if h.Found != nil {
		f.add("shrunk from", words.Count(h.Found.Steps, "step")+" on "+words.Count(h.Found.Nodes, "node"))
	}
	if h.Counterexample != nil && h.Counterexample.Shortest != nil && !*h.Counterexample.Shortest {
		f.add("trace", "may not be the shortest")
	}
	f.add("time", words.Seconds(h.Seconds))
	return f.table.Element()
}

func (h *Hunt) unreachedLines() []report.Element {
	elements := unreachedLines(h.Algorithm, h.Unreached)
	if len(elements) > 0 {
		// Unlike a check, a hunt does not know that no execution reaches them.
		lines := words.Agree(len(h.Unreached), "this line:", "these lines:")
		elements[0] = report.Paragraph(report.Plain, "No run reached "+lines)
	}
	return elements
}

// coverage says how many runs were completed, and on which sizes.
func (h *Hunt) coverage() string {
	covered := slices.DeleteFunc(slices.Clone(h.Sizes), func(size HuntedSize) bool { return size.Runs == size.CutOff })
	runs := h.Runs - h.CutOff
	completed := words.Count(runs, "random run") + words.Agree(runs, " was", " were") + " completed"
	if len(covered) == 0 {
		return completed
	}
	least := covered[0].Nodes
	most := covered[len(covered)-1].Nodes
	completed += " on "
	if len(covered) < most-least+1 {
		completed += fmt.Sprintf("%d of the sizes from ", len(covered))
	}
	completed += words.Span(fmt.Sprint(least), fmt.Sprint(most)) + words.Agree(most, " node", " nodes")
	if h.CutOff > 0 {
		completed += ", and " + words.Number(h.CutOff) + " cut off"
	}
	return completed
}

func (h *Hunt) adviseOnDoubt(r *reporter) {
	switch {
	case h.Stop == StopInterrupt || h.Runs > h.CutOff:
	case h.CutOff > 0:
		r.advise("Every run was cut off. Raise --max-steps, or try smaller IDs. " +
			"If a counter grows for ever, no limit is high enough: cocheck simulate shows whether one does.")
	case h.Rejected > 0:
		r.advise("The assumption left out every instance that was drawn. Change the bounds, or weaken assume.")
	default:
		r.advise("Raise --timeout, or try fewer nodes or smaller IDs.")
	}
}

func (h *Hunt) describeViolation(r *reporter) {
	shrunk := cmp.Or(h.Counterexample, &Check{})
	// A sweep with the same bounds spells the constants and the command in the same way.
	like := &Sweep{Algorithm: h.Algorithm, Scope: *cmp.Or(h.Scope, &Scope{})}
	instance := timeline.Instance(shrunk.Instance) + like.valuesIn(shrunk)
	if h.Scope != nil {
		r.out.Details = append(r.out.Details, report.Heading("Shrunk instance: "+instance))
	}
	r.counterexamples(shrunk.Properties)
	r.conclude(Violated, "%s on %s.", someFail(shrunk.Properties), instance)
	r.advise("To check that instance:")
	r.out.Advice = append(r.out.Advice, like.recheck(shrunk, propertiesToRecheck(shrunk.Properties))...)
}

// suggestHunt says how to hunt within the bounds of a sweep that could not be finished.
func (s *Sweep) suggestHunt(r *reporter) {
	const advice = "Random runs reach much further, although they prove nothing"
	switch {
	case s.Shard != nil:
	case len(s.Algorithm.Files) == 0 && !builtin.Is(s.Algorithm):
		r.advise(advice + ": call checker.Hunt with the same bounds.")
	case s.Scope.Graphs == ListedGraphs:
		// The result does not say from which file the graphs came.
		r.advise(advice + ": give cocheck hunt the same bounds.")
	default:
		r.advise(advice + ":")
		r.out.Advice = append(r.out.Advice, report.Element{Command: s.huntCommand()})
	}
}

func (s *Sweep) huntCommand() string {
	scope := s.Scope
	command := []string{"cocheck", "hunt", asOperand(s.Algorithm.Name)}
	add := func(applies bool, arguments ...string) {
		if applies {
			command = append(command, arguments...)
		}
	}
	hasOneGraph := len(scope.Graph) > 0
	add(hasOneGraph, "--graph", words.Graph(model.Instance{Graph: scope.Graph, Ports: scope.Ports}))
	add(scope.Graphs != "", "--graphs", scope.Graphs)
	add(!hasOneGraph && scope.MinNodes == scope.MaxNodes, "--nodes", fmt.Sprint(scope.MaxNodes))
	add(scope.MinNodes < scope.MaxNodes, "--nodes", fmt.Sprintf("%d-%d", scope.MinNodes, scope.MaxNodes))
	add(hasOneGraph && scope.AllPorts, "--ports", "all")
	add(scope.Graphs != "" && !scope.AllPorts, "--ports", "one")
	add(!scope.FixedIDs, "--max-id", fmt.Sprint(max(scope.MaxID, 1)))
	add(scope.Duplicates, "--duplicates")
	add(scope.MinID == 0, "--zero-id")
	for _, param := range timeline.Params(s.Algorithm) {
		add(true, "--param", param)
	}
	for _, constant := range scope.Vary {
		add(true, "--vary", constant.Name+"="+strings.Join(constant.Values, ","))
	}
	for _, property := range s.Properties {
		add(true, "--property", property.Name)
	}
	return words.Command(command...)
}
