package hunt

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// result puts the totals together. Last and the counterexample are nil if no run was violated.
func (h *Hunt) result(stop results.Stop, last *record, counterexample *results.Check) *results.Hunt {
	totals := h.ledger.totals
	result := &results.Hunt{
		Header:         results.NewHeader(results.KindHunt),
		Outcome:        results.OutcomeClean,
		Algorithm:      h.target.Algorithm.Source,
		Instance:       h.settings.Instance,
		Scope:          h.target.Scope,
		Seed:           h.settings.Seed,
		Uniform:        h.settings.Uniform,
		Stop:           stop,
		Runs:           totals.runs,
		Steps:          totals.steps,
		Looped:         totals.looped,
		CutOff:         totals.cutOff,
		Rejected:       totals.rejected,
		Sizes:          []results.HuntedSize{},
		Properties:     h.properties(counterexample),
		Counterexample: counterexample,
		Strict:         h.options.Strict,
	}
	for _, nodes := range slices.Sorted(maps.Keys(totals.sizes)) {
		result.Sizes = append(result.Sizes, *totals.sizes[nodes])
	}
	var unmet []string
	for _, variant := range h.target.Variants {
		unmet = append(unmet, variant.Unmet...)
	}
	slices.Sort(unmet)
	unmet = slices.Compact(unmet)
	if counterexample != nil {
		// Workers have run ahead of the violation, so which lines have run by now is a matter of chance.
		result.Outcome = results.OutcomeViolated
		result.Found = &results.ViolatingRun{Nodes: last.nodes, Steps: last.violation.Length()}
		result.Warnings = verify.Warnings(h.target.Algorithm, unmet, nil)
	} else {
		result.NotTested = h.notTested()
		result.Unreached = h.unreached()
		result.Warnings = append(verify.Warnings(h.target.Algorithm, unmet, h.compared()), h.ownWarnings()...)
	}
	result.Seconds = time.Since(h.began).Seconds()
	return result
}

// claimed lists each property of any variant once.
func (h *Hunt) claimed() (all []model.Property) {
	for _, variant := range h.target.Variants {
		for _, property := range variant.Properties {
			if !slices.ContainsFunc(all, func(listed model.Property) bool { return listed.Name == property.Name }) {
				all = append(all, property)
			}
		}
	}
	return all
}

// properties gives every property the status unknown, except those that the counterexample violates.
func (h *Hunt) properties(counterexample *results.Check) []results.Property {
	listed := []results.Property{}
	reason := "random runs cannot show that a property holds"
	if counterexample != nil {
		reason = "the hunt stopped at the first violation"
	}
	for _, p := range h.claimed() {
		unknown := results.Property{Name: p.Name, Summary: p.Summary, Status: results.StatusUnknown, Reason: reason}
		listed = append(listed, unknown)
	}
	if counterexample == nil {
		return listed
	}
	for _, property := range counterexample.Properties {
		place := slices.IndexFunc(listed, func(p results.Property) bool { return p.Name == property.Name })
		switch {
		case property.Status != results.StatusViolated:
		case place < 0:
			listed = append(listed, property)
		default:
			listed[place] = property
		}
	}
	return listed
}

// notTested lists what the runs have said nothing about.
func (h *Hunt) notTested() (list []results.UntestedClaim) {
	totals := h.ledger.totals
	add := func(name, reason string) { list = append(list, results.UntestedClaim{Name: name, Reason: reason}) }
	for _, p := range h.claimed() {
		judgedLoops := claims.JudgesLoops(p) && totals.looped > 0
		needsEnd := p.Always == nil && p.Bound == nil || p.Finally != nil || p.UniqueOutcome
		switch {
		case p.Sometimes != nil && totals.witnessed[p.Name]:
			add(p.Name, "no single execution can violate it; some run made it true")
		case p.Sometimes != nil:
			add(p.Name, "no single execution can violate it; no run made it true")
		case totals.runs == 0:
			add(p.Name, "there was no run")
		case totals.ended == 0 && needsEnd && !judgedLoops:
			add(p.Name, "it speaks of how executions end, and no run ended")
		}
	}
	for _, chance := range h.target.Algorithm.Chances {
		add("chance_"+chance.Name, "a hunt works out no probabilities")
	}
	return list
}

// unreached returns the lines that no run of any variant has reached.
func (h *Hunt) unreached() (lines []model.Position) {
	for i, variant := range h.target.Variants {
		if variant.Algorithm.Unreached == nil {
			return nil
		}
		own := variant.Algorithm.Unreached()
		if i == 0 {
			lines = own
		}
		lines = slices.DeleteFunc(lines, func(line model.Position) bool { return i > 0 && !slices.Contains(own, line) })
	}
	return lines
}

func (h *Hunt) compared() (all []model.Comparison) {
	for _, variant := range h.target.Variants {
		all = verify.ComparedSoFar(variant.Algorithm, all)
	}
	return all
}

// ownWarnings are those about a clean hunt that has covered much less than it seems to.
func (h *Hunt) ownWarnings() (warnings []results.Warning) {
	const rejectedPerRun = 20
	totals := h.ledger.totals
	warn := func(kind results.WarningKind, format string, args ...any) {
		warnings = append(warnings, results.Warning{Kind: kind, Message: fmt.Sprintf(format, args...)})
	}
	if totals.rejected > rejectedPerRun*totals.runs {
		warn(results.WarningEmpty, "the assumption left out %s of the %s drawn: narrow the bounds to what it accepts",
			words.Number(totals.rejected), words.Count(totals.rejected+totals.runs, "instance"))
	}
	space := h.target.Variants[0].Space
	largest := space.Sizes[len(space.Sizes)-1]
	if largest < space.Scope.MaxNodes && !slices.Contains(space.Scope.NoGraphs, largest+1) {
		warn(results.WarningEmpty, "no instance has more than %s, as there are no more distinct IDs: "+
			"raise --max-id, or lower --nodes", words.Count(largest, "node"))
	}
	if totals.ended == 0 && totals.looped > 0 && slices.ContainsFunc(h.claimed(), claims.IsVacuousWithoutEndings) {
		warn(results.WarningVacuous, "some properties speak of final configurations, and no run reached one. "+
			"To see why no execution ends, hunt for quiescence.")
	}
	return warnings
}
