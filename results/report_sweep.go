package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

func (s *Sweep) describe(r *reporter) {
	r.out.Title = timeline.Algorithm(s.Algorithm) + " on " + s.inWords()
	if s.Shard != nil {
		r.out.Title += fmt.Sprintf(", shard %d/%d", s.Shard.Index, s.Shard.Count)
	}
	elapsed := newFacts()
	elapsed.add("method", string(s.Method))
	elapsed.add("time", words.Seconds(s.Seconds))
	r.out.Summary = slices.Concat(
		[]report.Element{propertyTable(s.Properties), s.sizeTable()},
		s.variantTable(),
		s.chanceTable(),
		[]report.Element{elapsed.table.Element()},
		unreachedLines(s.Algorithm, s.Unreached),
	)
	s.describeCost(r)
	switch {
	case passed(s.Verdict, s.Strict, s.Properties):
		s.describePass(r)
		r.qualifyPass(s.Verdict, s.Properties, s.Warnings)
	case s.Verdict == Violated:
		s.describeFailure(r)
	case s.hasWithdrawnPasses():
		r.conclude(Inconclusive, "no shard has a violation, but an earlier cocheck could miss one in this sweep.")
		r.advise("Run the outdated shards again with this cocheck, and merge those.")
	default:
		s.describeInconclusive(r)
		s.suggestHunt(r)
	}
	if s.Shard != nil {
		r.advise("This is one shard. For the verdict of the whole sweep, " +
			"give the --json results of all shards to cocheck merge.")
	}
}

// tallyTable returns an empty table, and the function that adds a row to it.
func (s *Sweep) tallyTable(first string) (*report.Table, func(label string, tally Tally)) {
	table := &report.Table{}
	for _, title := range []string{first, "instances", "checked", "violating", "inconclusive", "states"} {
		table.Columns = append(table.Columns, report.Column{Title: title, Numbers: true})
	}
	return table, func(label string, tally Tally) {
		exact := tally.Exact()
		inconclusive := ""
		if s.Inconclusive > 0 {
			inconclusive = words.Number(exact.Inconclusive)
		}
		tone := report.Plain
		if tally.Violating > 0 {
			tone = report.Bad
		}
		table.Add(tone, label, words.Number(exact.Instances), words.Number(exact.Checked),
			words.Number(exact.Violating), inconclusive, words.Number(exact.States))
	}
}

func (s *Sweep) variantTable() []report.Element {
	if len(s.Variants) == 0 {
		return nil
	}
	table, add := s.tallyTable("constants")
	for _, variant := range s.Variants {
		var sum Tally
		for _, size := range variant.Sizes {
			sum = sum.Plus(size.Tally)
		}
		add(s.Scope.assignments(variant.Values), sum)
	}
	return []report.Element{table.Element()}
}

func (s *Sweep) sizeTable() report.Element {
	table, add := s.tallyTable("nodes")
	sizes := s.coveredSizes()
	for _, size := range sizes {
		add(fmt.Sprint(size.Nodes), size.Tally)
	}
	if len(sizes) != 1 {
		add("all", s.Tally)
	}
	if s.Verdict == Violated && !s.Scope.KeepGoing && len(sizes) > 0 {
		largest := words.Count(sizes[len(sizes)-1].Nodes, "node")
		table.AddNote(report.Faint, "of "+largest+", only the violating class is counted")
	}
	return table.Element()
}

// coveredSizes leaves out those with no instance, such as more nodes than distinct IDs.
func (s *Sweep) coveredSizes() []Size {
	return slices.DeleteFunc(slices.Clone(s.Sizes), func(size Size) bool { return size.Instances == 0 })
}

func (s *Sweep) describePass(r *reporter) {
	if s.Shard != nil {
		r.conclude(Holds, "%s on the part that shard %d/%d has of %s. %s",
			allHold(s.Properties), s.Shard.Index, s.Shard.Count, s.inWords(), s.coverage())
		return
	}
	r.conclude(Holds, "%s on %s. %s", allHold(s.Properties), s.inWords(), s.coverage())
}

func (s *Sweep) coverage() string {
	total := "That is " + words.Count(s.Exact().Instances, "instance")
	if s.Scope.Graphs != "" {
		total += " on " + words.Count(s.Graphs, "graph")
	}
	if s.Instances == 0 {
		return total + "."
	}
	if exact := s.Exact(); exact.Checked.Cmp(exact.Instances) == 0 {
		return total + words.Agree(s.Instances, ", explored in full.", ", each explored in full.")
	}
	return fmt.Sprintf("%s: %s explored in full, and the rest equivalent to those under %s.",
		total, words.Number(s.Exact().Checked), s.Scope.symmetries())
}

func (s *Sweep) describeFailure(r *reporter) {
	smallest := cmp.Or(s.Counterexample, &Check{})
	instance := timeline.Instance(smallest.Instance) + s.valuesIn(smallest)
	heading := "Smallest violating instance: "
	if smallest.Method == MethodRandom {
		heading = "Violating instance, from a random run: "
	}
	r.out.Details = append(r.out.Details, report.Heading(heading+instance))
	r.counterexamples(smallest.Properties)
	rank := "the smallest violating instance"
	if _, limited := stopCauses[s.Stop]; limited || s.Inconclusive > 0 || s.Shard != nil {
		rank += " found"
	}
	extent := "The sweep stopped there; --keep-going covers the rest."
	if cause, limited := stopCauses[s.Stop]; limited {
		extent = "The sweep " + cause + " before it had covered all instances."
	} else if s.Scope.KeepGoing || s.Stop == "" {
		extent = fmt.Sprintf("%s of %s %s a property.",
			words.Number(s.Exact().Violating), words.Count(s.Exact().Instances, "instance"),
			words.Agree(s.Violating, "violates", "violate"))
	}
	r.conclude(Violated, "%s on %s, %s. %s", someFail(smallest.Properties), instance, rank, extent)
	r.advise("To reproduce it:")
	r.out.Advice = append(r.out.Advice, s.recheck(smallest, propertiesToRecheck(smallest.Properties))...)
	for _, property := range s.Properties {
		if property.Trace != nil && !slices.Contains(namesWith(smallest.Properties, StatusViolated), property.Name) {
			r.advise(property.Name + " first fails on another instance:")
			other := &Check{Algorithm: property.Trace.Algorithm, Instance: property.Trace.Instance}
			r.out.Advice = append(r.out.Advice, s.recheck(other, []string{property.Name})...)
		}
	}
}

// propertiesToRecheck names the properties that a check needs to find the same
// violations. For a run-time error that is all, as it may lie in the code of any.
func propertiesToRecheck(properties []Property) []string {
	violated := namesWith(properties, StatusViolated)
	if slices.Contains(violated, "no-error") {
		return slices.Concat(namesWith(properties, StatusHolds), namesWith(properties, StatusUnknown), violated)
	}
	return violated
}

func (s *Sweep) describeInconclusive(r *reporter) {
	var causes []string
	if cause, limited := stopCauses[s.Stop]; limited {
		causes = append(causes, fmt.Sprintf("the sweep %s after %s", cause,
			words.Count(s.Exact().Instances, "instance")))
	}
	if s.Inconclusive > 0 || causes == nil {
		causes = append(causes, words.Count(s.Exact().Inconclusive, "instance")+" could not be decided")
	}
	r.conclude(Inconclusive, "%s. No violation was found, but there may be one.", strings.Join(causes, ", and "))
	if s.Undecided == nil || s.Undecided.Stop == s.Stop && s.Stop != "" {
		r.advise(cmp.Or(stopAdvice[s.Stop], "Try fewer nodes or smaller IDs."))
		return
	}
	r.advise(fmt.Sprintf("The smallest undecided instance is %s: %s. To check it alone:",
		timeline.Instance(s.Undecided.Instance)+s.valuesIn(s.Undecided), s.Undecided.whyUndecided()))
	r.out.Advice = append(r.out.Advice, s.recheck(s.Undecided, namesWith(s.Undecided.Properties, StatusUnknown))...)
	r.adviseOnUndecided(s.Undecided)
}
