package results

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cocheck/cocheck/results/internal/report"
)

// A reporter puts a result into words, once for text, Markdown and HTML.
type reporter struct {
	report.Report
	// everyStep lets a replay list all of its steps.
	everyStep bool
	// err is the first trace that could not be followed.
	err error
}

func reportOf(result Result, everyStep bool) (*report.Report, error) {
	r := &reporter{everyStep: everyStep}
	result.describe(r)
	return &r.Report, r.err
}

// part reports on a result that lies within another.
func (r *reporter) part(result Result) *report.Report {
	part, err := reportOf(result, false)
	r.err = cmp.Or(r.err, err)
	return part
}

// conclude states a verdict in its usual word.
func (r *reporter) conclude(verdict Verdict, format string, args ...any) {
	r.concludeAs(verdict, strings.ToUpper(string(verdict)), format, args...)
}

func (r *reporter) concludeAs(verdict Verdict, word, format string, args ...any) {
	r.Verdict = report.Verdict{Tone: toneOf(verdict), Word: word, Sentence: fmt.Sprintf(format, args...)}
}

func (r *reporter) advise(advice string) {
	r.Advice = append(r.Advice, report.Paragraph(report.Plain, advice))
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
type facts struct{ report.Table }

func newFacts() *facts { return &facts{report.Table{Columns: make([]report.Column, 2)}} }

// add leaves out a fact that has no value.
func (f *facts) add(name, value string) {
	if value != "" {
		f.Add(report.Faint, name, value)
	}
}

// because appends a reason, if there is one, to the start of a sentence.
func because(start, reason string) string {
	if reason == "" {
		return start
	}
	return start + ": " + strings.TrimSuffix(reason, ".")
}
