package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/report"
)

// A reporter puts a result into words. The text, Markdown and HTML writers all
// render its one report, so they cannot disagree.
type reporter struct {
	out report.Report
	// everyStep lets a replay list all of its steps.
	everyStep bool
	// err is set by the first trace that could not be followed.
	err error
}

func reportOf(result Result, everyStep bool) (*report.Report, error) {
	r := &reporter{everyStep: everyStep}
	result.describe(r)
	if file := graphFileOf(result); file != nil {
		r.out.Summary = slices.Insert(r.out.Summary, 0, report.Paragraph(report.Plain, file.sentence()))
	}
	var warnings []report.Element
	for _, warning := range WarningsOf(result) {
		warnings = append(warnings, report.Paragraph(report.Doubt, warning.String()))
	}
	r.out.Advice = append(warnings, r.out.Advice...)
	return &r.out, r.err
}

// nested reports on a result that lies within another, such as a case of a suite.
func (r *reporter) nested(result Result) *report.Report {
	inner, err := reportOf(result, false)
	r.err = cmp.Or(r.err, err)
	return inner
}

// conclude states a verdict in its usual word.
func (r *reporter) conclude(verdict Verdict, format string, args ...any) {
	r.concludeAs(verdict, strings.ToUpper(string(verdict)), format, args...)
}

func (r *reporter) concludeAs(verdict Verdict, word, format string, args ...any) {
	r.out.Verdict = report.Verdict{Tone: toneOf(verdict), Word: word, Sentence: fmt.Sprintf(format, args...)}
}

// qualifyPass amends the headline of a pass that is vacuous, or that strictness refuses.
func (r *reporter) qualifyPass(verdict Verdict, properties []Property, warnings []Warning) {
	if verdict != Holds {
		r.conclude(Inconclusive,
			"no property is violated, but --strict accepts no pass with a warning, and there %s %s.",
			words.Agree(len(warnings), "is", "are"), words.Number(len(warnings)))
		return
	}
	if vacuous := vacuousProperties(properties); len(vacuous) > 0 {
		where := ""
		if vacuous[0].VacuousOn != nil {
			where = " on some instances"
		}
		r.out.Verdict.Tone = report.Doubt
		r.out.Verdict.Sentence += fmt.Sprintf(" But %s %s only vacuously%s, as no execution ends.",
			words.List(namesWith(vacuous, StatusHolds)), words.Agree(len(vacuous), "holds", "hold"), where)
	}
}

// passed reports whether every property holds, even if strictness then refused the pass.
func passed(verdict Verdict, strict bool, properties []Property) bool {
	return verdict == Holds || strict && VerdictOf(properties) == Holds
}

func (r *reporter) advise(advice string) {
	r.out.Advice = append(r.out.Advice, report.Paragraph(report.Plain, advice))
}

// addDetail appends a paragraph to the part of the report that shows executions.
func (r *reporter) addDetail(tone report.Tone, text string) {
	r.out.Details = append(r.out.Details, report.Paragraph(tone, text))
}

func toneOf[V Verdict | Status](answer V) report.Tone {
	switch Verdict(answer) {
	case Holds:
		return report.Good
	case Violated:
		return report.Bad
	default:
		return report.Doubt
	}
}

// facts is a table of names and values.
type facts struct{ table report.Table }

func newFacts() *facts { return &facts{report.Table{Columns: make([]report.Column, 2)}} }

// add leaves out a fact that has no value.
func (f *facts) add(name, value string) {
	if value != "" {
		f.table.Add(report.Faint, name, value)
	}
}

// because appends a reason, if there is one, to the start of a sentence.
func because(start, reason string) string {
	if reason == "" {
		return start
	}
	return start + ": " + strings.TrimSuffix(reason, ".")
}
