package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

func (s *Solitude) describe(r *reporter) {
	r.out.Title = fmt.Sprintf("Solitude patterns of %s for the IDs 1 to %d", timeline.Algorithm(s.Algorithm), s.MaxID)
	const explanation = "A pattern is what a node receives alone on a ring: " +
		"0 for a clockwise pulse, 1 for a counterclockwise one."
	r.out.Summary = []report.Element{report.Paragraph(report.Plain, explanation), s.patternTable(), s.figures()}
	if s.Trace != nil {
		heading := "Schedule that forces the bound"
		if s.Verdict != Holds {
			heading = "Counterexample"
		}
		r.execution(heading+" on "+timeline.Instance(s.Trace.Instance), s.Trace, false)
		if s.Trace.Property != "" {
			r.addDetail(report.Bad, s.Trace.complaint(s.Trace.Property))
		}
	}
	if s.Verdict != Holds {
		r.conclude(s.Verdict, "%s.", cmp.Or(s.Reason, "the lower bound could not be shown"))
		return
	}
	r.conclude(Holds, "the patterns all differ, and on IDs %s a schedule forces %s, which meets the lower bound of %s.",
		words.Join(s.IDs, ","), words.Count(s.Forced, "pulse"), words.Number(s.LowerBound))
	r.advise("The bound is a worst case over assignments of IDs, not a claim about each.")
}

func (s *Solitude) patternTable() report.Element {
	const longestPattern = 200
	table := report.Table{Columns: []report.Column{
		{Title: "ID", Numbers: true}, {Title: "pulses", Numbers: true}, {Title: "pattern"},
	}}
	shortened := false
	for _, id := range slices.Sorted(maps.Keys(s.Patterns)) {
		pattern := s.Patterns[id]
		shown := cmp.Or(words.Shorten(pattern, longestPattern), "(empty)")
		table.Add(report.Plain, fmt.Sprint(id), words.Number(len(pattern)), shown)
		shortened = shortened || len(pattern) > longestPattern
	}
	if shortened {
		table.AddNote(report.Faint, "--json has the long patterns in full")
	}
	return table.Element()
}

func (s *Solitude) figures() report.Element {
	f := newFacts()
	bound := words.Count(s.LowerBound, "pulse")
	f.add("lower bound", fmt.Sprintf("n·⌊log₂(k/n)⌋ = %s for n = %d and k = %d", bound, s.Nodes, s.MaxID))
	if len(s.IDs) > 0 {
		prefix := cmp.Or(words.Shorten(s.Prefix, 80), "(empty)")
		f.add("common prefix", fmt.Sprintf("%s, of IDs %s", prefix, words.Join(s.IDs, ",")))
	}
	if s.Verdict == Holds {
		f.add("forced", words.Count(s.Forced, "pulse")+" by the schedule")
	}
	if s.Cost != nil {
		f.add("real cost", words.Count(*s.Cost, "pulse")+" once that execution has run to its end")
	}
	f.add("time", words.Seconds(s.Seconds))
	return f.table.Element()
}

func (a *Anonymous) describe(r *reporter) {
	sweep := cmp.Or(a.Sweep, &Sweep{})
	sweep.describe(r)
	r.out.Title = fmt.Sprintf("%s on anonymous rings of %s, with %s sampling and c = %g",
		timeline.Algorithm(a.Algorithm), words.Count(a.Nodes, "node"), a.Sampling, a.C)
	f := newFacts()
	covered := words.Probability(a.CoveredProbability)
	f.add("covered", fmt.Sprintf("%s, the probability that no sampled ID is above %d", covered, a.MaxID))
	success := fmt.Sprintf("%s ± %.1g", words.Probability(a.SuccessProbability), a.ProbabilityError)
	f.add("success", success+", the probability of a unique largest ID and no ID 0, over the whole distribution")
	r.out.Summary = append(r.out.Summary, f.table.Element())
	if a.Note != "" {
		r.out.Summary = append(r.out.Summary, report.Paragraph(report.Doubt, a.Note))
	}
	switch a.Verdict {
	case Holds:
		rings := "on an oriented ring"
		if sweep.Scope.Flips {
			rings = "and all flips"
		}
		// A script need not claim that it elects anybody.
		found := "a unique largest ID gives a correct election"
		if len(a.Algorithm.Files) > 0 {
			found = "a unique largest ID makes the checked properties hold"
		}
		r.conclude(Holds, "%s for all sampled IDs up to %d %s. %s", found, a.MaxID, rings, sweep.coverage())
		r.qualifyPass(Holds, sweep.Properties, a.Warnings)
	case Violated:
		smallest := cmp.Or(sweep.Counterexample, &Check{})
		r.conclude(Violated, "a unique largest ID is not enough: %s on %s.",
			someFail(smallest.Properties), timeline.Instance(smallest.Instance))
		if slices.Contains(smallest.Instance.IDs, 0) {
			r.advise("The printed sampling can give ID 0, " +
				"which the election does not allow for. --sampling shifted adds 1 to each ID.")
		}
	}
}
