package results

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/report"
)

var caseWords = map[Verdict]string{Holds: "passed", Violated: "failed", Inconclusive: "inconclusive"}

func (s *Suite) describe(r *reporter) {
	r.out.Title = words.Count(len(s.Cases), "case") + " in " + s.File
	table := report.Table{Columns: []report.Column{
		{Title: "result"},
		{Title: "case"},
		{Title: "states", Numbers: true},
		{Title: "time", Numbers: true},
		{Title: "verdict"},
	}}
	counts := map[Verdict]int{}
	for _, c := range s.Cases {
		counts[c.verdict()]++
		tone := toneOf(c.verdict())
		word := caseWords[c.verdict()]
		switch {
		case c.result() == nil:
			table.Add(tone, word, c.Name, "", "", "not run")
		case c.Hunt != nil:
			table.Add(tone, word, c.Name, "", words.Seconds(c.Hunt.Seconds), c.Hunt.inBrief())
		default:
			states, seconds, properties := c.figures()
			verdict := because(string(c.result().verdict()), words.List(namesWith(properties, StatusViolated)))
			table.Add(tone, word, c.Name, words.Number(states), words.Seconds(seconds), verdict)
		}
		if !c.Passed {
			s.describeCase(r, c)
		}
	}
	r.out.Summary = []report.Element{table.Element()}
	var tally []string
	for _, verdict := range []Verdict{Violated, Inconclusive, Holds} {
		if counts[verdict] > 0 {
			tally = append(tally, fmt.Sprintf("%d %s", counts[verdict], caseWords[verdict]))
		}
	}
	word := map[Verdict]string{Holds: "PASSED", Violated: "FAILED", Inconclusive: "INCONCLUSIVE"}[s.Verdict]
	summary := because(words.Count(len(s.Cases), "case"), words.List(tally))
	r.concludeAs(s.Verdict, word, "%s, in %s.", summary, words.Seconds(s.Seconds))
}

func (s *Suite) describeCase(r *reporter, c Case) {
	heading := fmt.Sprintf("%s:%d: %s", s.File, c.Line, c.Name)
	r.addDetail(toneOf(c.verdict()), because(heading, c.Reason))
	if result := c.result(); result != nil {
		r.out.Details = slices.Concat(r.out.Details, r.nested(result).Elements())
	}
}

func (c *Case) figures() (states *big.Int, seconds float64, properties []Property) {
	switch {
	case c.Check != nil:
		return c.Check.Exact().States, c.Check.Seconds, c.Check.Properties
	case c.Sweep != nil:
		return c.Sweep.Exact().States, c.Sweep.Seconds, c.Sweep.Properties
	case c.Hunt != nil:
		return nil, c.Hunt.Seconds, c.Hunt.Properties
	default:
		return nil, 0, nil
	}
}
