package results

import (
	"cmp"
	"fmt"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results/internal/report"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

func (p *Replay) describe(r *reporter) {
	trace := cmp.Or(p.Trace, &Trace{})
	r.out.Title = timeline.Title(trace.Algorithm, trace.Instance)
	if p.Changed {
		const note = "The algorithm differs from the one that the trace was recorded with."
		r.out.Summary = append(r.out.Summary, report.Paragraph(report.Plain, note))
	}
	if p.Seed != nil {
		f := newFacts()
		f.add("seed", fmt.Sprint(*p.Seed))
		if p.FIFO {
			f.add("delivery", "in the order of sending; the seed picks only among alternatives")
		}
		r.out.Summary = append(r.out.Summary, f.table.Element())
	}
	r.drawGraph(trace.Instance)
	r.execution("Execution", trace, r.everyStep && p.Outcome != OutcomeCutOff)
	switch p.Outcome {
	case OutcomeViolated:
		word := "VIOLATED"
		if p.Expected == trace.Property {
			word = "REPRODUCED"
		}
		r.concludeAs(Violated, word, "%s", trace.complaint(trace.Property))
		return
	case OutcomeBlocked:
		impossible := " is not possible"
		if p.Changed {
			impossible = " is no longer possible"
		}
		step := "step " + words.Number(len(trace.Steps)+1)
		r.concludeAs(Inconclusive, "BLOCKED", "%s.", because(step+impossible, p.Reason))
	case OutcomeClean:
		p.describeClean(r, trace)
	default:
		reason := cmp.Or(p.Reason, "the execution was stopped")
		steps := words.Count(len(trace.Steps), "step")
		r.concludeAs(Inconclusive, "CUT OFF", "%s. Nothing is violated in %s.", reason, steps)
	}
	r.advise("This is one schedule of many: cocheck check explores them all.")
}

func (p *Replay) describeClean(r *reporter, trace *Trace) {
	if p.Expected != "" {
		reason := cmp.Or(p.Reason, "every step is still possible")
		r.concludeAs(Holds, "GONE", "the schedule no longer violates %s; %s.", p.Expected, reason)
		return
	}
	ending := "the schedule ends there, but the execution could go on"
	switch {
	case trace.Final:
		ending = "the execution is complete"
	case trace.Loop != nil:
		ending = "the loop can repeat for ever"
	}
	sent := 0
	if t, err := trace.timeline(); err == nil {
		sent = t.Sent
	}
	r.concludeAs(Holds, "NO VIOLATION", "%s and %s sent; %s.",
		words.Count(len(trace.Steps), "step"), words.Count(sent, "pulse"), cmp.Or(p.Reason, ending))
}
