package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

func (c *Check) describe(r *reporter) {
	r.out.Title = timeline.Title(c.Algorithm, c.Instance)
	r.out.Summary = slices.Concat(
		[]report.Element{propertyTable(c.Properties), c.figures()},
		missingChances(c.ChancesUnknown),
		unreachedLines(c.Algorithm, c.Unreached),
	)
	r.counterexamples(c.Properties)
	switch {
	case passed(c.Verdict, c.Strict, c.Properties):
		r.conclude(Holds, "%s on this instance, whatever the order of delivery.", allHold(c.Properties))
		r.qualifyPass(c.Verdict, c.Properties, c.Warnings)
	case c.Verdict == Violated:
		r.conclude(Violated, "%s on this instance.", someFail(c.Properties))
		if len(namesWith(c.Properties, StatusUnknown)) > 0 && c.Stop != "" && !c.Infinite {
			r.advise(cmp.Or(c.adviceOnStop(), "To decide the other properties too, add --keep-going."))
		}
	default:
		r.conclude(Inconclusive, "%s. No violation was found, but there may be one.", c.whyUndecided())
		r.adviseOnUndecided(c)
	}
}

// statesFound returns the text for the count of states, or "" if there is none.
func (c *Check) statesFound() string {
	states := words.Number(c.Exact().States)
	switch {
	case c.Lacks(FigureStates):
		return ""
	case c.Infinite:
		return states + " of infinitely many"
	case c.Lacks(FigureFinalStates):
		return "at least " + states
	case c.Stop != "" && c.stoppedAnalysis() == "":
		return states + " when the search stopped"
	case c.Partial:
		return fmt.Sprintf("%s visited, which stand for all (%s final)", states, words.Number(c.Exact().FinalStates))
	}
	return fmt.Sprintf("%s (%s final)", states, words.Number(c.Exact().FinalStates))
}

// leftOut names the figures that the check lacks.
func (c *Check) leftOut() []string {
	var names []string
	if c.Partial || c.Lacks(FigureStates) {
		names = append(names, "the number of all states")
	}
	if c.Partial || c.Lacks(FigureTransitions) {
		names = append(names, "the transitions")
	}
	if c.Partial || c.DepthAtLeast {
		names = append(names, "the depth")
	}
	if c.Stop == "" && c.Pulses.Max == nil && !c.PulsesUnbounded {
		names = append(names, "the range of pulses")
	}
	if c.Shortest != nil && !*c.Shortest {
		names = append(names, "a shortest trace")
	}
	return names
}

var curesForFiguresStop = map[Stop]string{
	StopMaxStates: "raise --max-states",
	StopMemory:    "raise --memory",
	StopTimeout:   "raise --timeout",
	StopInterrupt: "run it again without an interrupt",
}

// cureForLeftOut says how to get the figures that a check with a verdict lacks, or returns "" if it knows no way.
func (c *Check) cureForLeftOut() string {
	switch {
	case c.LeftOut:
		return "add --stats full"
	case c.FiguresStop != "":
		return curesForFiguresStop[c.FiguresStop] + ", with --stats full"
	case c.Partial && c.Verdict != Inconclusive && !c.Infinite:
		return "use --method auto with --stats full"
	}
	return ""
}

func (c *Check) figures() report.Element {
	f := newFacts()
	f.add("states", c.statesFound())
	if !c.Partial && !c.Lacks(FigureTransitions) {
		f.add("transitions", words.Number(c.Exact().Transitions))
	}
	switch {
	case c.Partial, c.Lacks(FigureFinalStates), c.DepthAtLeast && (c.LeftOut || c.Depth == 0):
	case c.DepthAtLeast:
		f.add("depth", "at least "+words.Number(c.Depth))
	default:
		f.add("depth", words.Number(c.Depth))
	}
	cure := c.cureForLeftOut()
	if c.Shortest != nil && !*c.Shortest && cure == "" {
		f.add("traces", "may not be the shortest")
	}
	f.add("pulses", c.pulsesSent())
	if c.Bound != nil {
		bound := words.Number(c.Bound.Pulses)
		if c.Bound.Formula != "" {
			bound = c.Bound.Formula + " = " + bound
		}
		f.add("stated bound", bound)
	}
	for _, chance := range c.Chances {
		f.add(chance.Name, chance.describe())
	}
	if names := c.leftOut(); cure != "" && len(names) > 0 {
		f.add("left out", words.List(names)+": "+cure)
	}
	f.add("method", string(c.Method))
	f.add("time", words.Seconds(c.Seconds))
	return f.table.Element()
}

func (c *Check) pulsesSent() string {
	least, most := c.Pulses.Min, c.Pulses.Max
	switch {
	case c.PulsesUnbounded && least != nil:
		return "unbounded: at least " + words.Number(*least) + ", and executions can send ever more"
	case c.PulsesUnbounded:
		return "unbounded: executions can send ever more"
	case least == nil && most == nil:
		return "unknown"
	case most == nil:
		return "at least " + words.Number(*least)
	case least == nil:
		return "at most " + words.Number(*most)
	case *least == *most:
		return words.Number(*most) + " in every complete execution"
	default:
		return words.Number(*least) + " to " + words.Number(*most) + " in a complete execution"
	}
}

var stopCauses = map[Stop]string{
	StopMaxStates: "reached --max-states",
	StopMemory:    "used up its memory",
	StopTimeout:   "ran out of time",
	StopInterrupt: "was interrupted",
}

var stopAdvice = map[Stop]string{
	StopMaxStates: "To get further, raise --max-states, or try fewer nodes or smaller IDs.",
	StopMemory: "To get further, raise --memory, keep the search on disk with --store DIR, " +
		"or try fewer nodes or smaller IDs.",
	StopTimeout: "To get further, raise --timeout, or try fewer nodes or smaller IDs. With --store DIR, " +
		"the same command resumes where it stopped.",
	StopInterrupt: "Run it again to finish. With --store DIR, the same command resumes where it stopped.",
}

// adviceOnStop says how to get past the limit. Where the method cannot use a store, the advice
// leaves out --store: with one the check would go to another method, and get less far.
func (c *Check) adviceOnStop() string {
	if c.Method.canResume() {
		return stopAdvice[c.Stop]
	}
	return map[Stop]string{
		StopMemory:    "To get further, raise --memory, or try fewer nodes or smaller IDs.",
		StopTimeout:   "To get further, raise --timeout, or try fewer nodes or smaller IDs.",
		StopInterrupt: "Run it again to finish.",
	}[c.Stop]
}

// stoppedAnalysis returns the reason that a property gives if the limit came only
// after all states were found, in the work on whole executions. Otherwise it returns "".
func (c *Check) stoppedAnalysis() string {
	for _, property := range c.Properties {
		for _, analysis := range []string{"the analysis of whole executions", "the search for a loop"} {
			if strings.HasPrefix(property.Reason, analysis) {
				return property.Reason
			}
		}
	}
	return ""
}

func (c *Check) whyUndecided() string {
	if cause, limited := stopCauses[c.Stop]; limited {
		if reason := c.stoppedAnalysis(); reason != "" {
			return fmt.Sprintf("all states were explored, but then the check %s, so %s", cause, reason)
		}
		if c.Lacks(FigureFinalStates) {
			return fmt.Sprintf("the search %s before it had found all states", cause)
		}
		return fmt.Sprintf("the search %s after %s", cause, words.Count(c.Exact().States, "state"))
	}
	reason := ""
	if i := slices.IndexFunc(c.Properties, func(p Property) bool { return p.Reason != "" }); i >= 0 {
		reason = c.Properties[i].Reason
	}
	undecided := cmp.Or(words.List(namesWith(c.Properties, StatusUnknown)), "the instance")
	return because(undecided+" could not be decided", reason)
}

func (r *reporter) adviseOnUndecided(c *Check) {
	if c.Infinite {
		r.advise("There are infinitely many states, " +
			"so no limit is high enough. Look for what grows with cocheck simulate.")
		return
	}
	r.advise(cmp.Or(c.adviceOnStop(), "Try fewer nodes or smaller IDs, or pick other properties with --property."))
	if (c.Stop == StopMaxStates || c.Stop == StopMemory) && c.stoppedAnalysis() == "" {
		r.advise("If a counter can grow for ever, no limit is high enough: " +
			"cocheck simulate shows whether an execution ends.")
	}
}

func propertyTable(properties []Property) report.Element {
	table := report.Table{Columns: []report.Column{{Title: "status"}, {Title: "property"}, {Title: "claim"}}}
	var reasons []string
	for _, property := range properties {
		status := report.Text{Tone: toneOf(property.Status), Words: string(property.Status)}
		if property.Vacuous && property.Status == StatusHolds {
			status = report.Text{Tone: report.Doubt, Words: "holds vacuously"}
		}
		table.Rows = append(table.Rows, report.Row{Cells: []report.Text{
			status, {Words: property.Name}, {Tone: report.Faint, Words: property.Summary},
		}})
		if property.Reason != "" && !slices.Contains(reasons, property.Reason) {
			reasons = append(reasons, property.Reason)
		}
	}
	for _, reason := range reasons {
		subject := "unknown"
		if len(reasons) > 1 {
			alike := slices.DeleteFunc(slices.Clone(properties), func(p Property) bool { return p.Reason != reason })
			subject = words.List(namesWith(alike, StatusUnknown))
		}
		table.AddNote(report.Faint, because(subject, reason))
	}
	return table.Element()
}

func namesWith(properties []Property, status Status) []string {
	var names []string
	for _, property := range properties {
		if property.Status == status {
			names = append(names, property.Name)
		}
	}
	return names
}

func allHold(properties []Property) string {
	switch len(properties) {
	case 1:
		return properties[0].Name + " holds"
	case 2:
		return "both properties hold"
	default:
		return fmt.Sprintf("all %d properties hold", len(properties))
	}
}

func someFail(properties []Property) string {
	names := namesWith(properties, StatusViolated)
	return words.List(names) + words.Agree(len(names), " fails", " fail")
}

func unreachedLines(algorithm model.Source, unreached []model.Position) []report.Element {
	if len(unreached) == 0 {
		return nil
	}
	lines := map[string][]string{}
	for _, file := range algorithm.Files {
		lines[file.Path] = strings.Split(file.Text, "\n")
	}
	table := report.Table{Columns: make([]report.Column, 2)}
	for _, position := range unreached {
		code := ""
		if file := lines[position.File]; position.Line >= 1 && position.Line <= len(file) {
			code = words.Shorten(strings.TrimSpace(file[position.Line-1]), 80)
		}
		table.Add(report.Doubt, position.String(), code)
	}
	return []report.Element{
		report.Paragraph(report.Plain, "No execution reached "+words.Agree(len(unreached),
			"this line, so the pass says nothing about it:", "these lines, so the pass says nothing about them:")),
		table.Element(),
	}
}
