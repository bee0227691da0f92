package portfolio

import (
	"cmp"
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// noteWhyUnfinished gives a merged outcome the Stop that has kept it from being complete. The report that tells most
// need not have one: its method may have proved what it could, and left the rest to another that was then stopped.
//
// A sweep depends on this. It checks an instance again after an interruption, and with more memory after a lack of
// it, but takes an outcome without a Stop as all that can ever be known.
func (k *knowledge) noteWhyUnfinished(ctx context.Context, outcome *method.Outcome, runners []*runner) {
	// A check shows such proofs with a warning, but a sweep would record the instance and never settle the doubt.
	awaitsWarnings := k.problem.Strict && outcome.WarningsInDoubt && !outcome.Refutes()
	if ctx.Err() != nil && awaitsWarnings && k.problem.Detail < method.AllFigures {
		outcome.Findings = make([]method.Finding, len(outcome.Findings))
		outcome.WarningsInDoubt = false
	}
	if k.decides(*outcome) {
		return
	}
	if stop := k.limitMet(ctx, *outcome, runners); stop != "" {
		outcome.Stop = stop
		outcome.Limited = true
	}
}

// limitMet returns the limit that has left some property of an outcome open, if there is one.
func (k *knowledge) limitMet(ctx context.Context, outcome method.Outcome, runners []*runner) results.Stop {
	if ctx.Err() != nil {
		stop, _ := method.StopFor(ctx, ctx.Err()) // The error of a context is always a limit.
		return stop
	}
	if isLimit(outcome.Stop) {
		return outcome.Stop
	}
	for _, r := range k.reports {
		if isLimit(r.Stop) {
			return r.Stop
		}
	}
	// A method that is still wanted leaves a race without a report only to give its memory to the others.
	hasGivenWay := func(r *runner) bool { return r.Proves && r.withdrawn && !r.reported && k.wants(r.Entry) }
	if slices.ContainsFunc(runners, hasGivenWay) {
		return results.StopMemory
	}
	return ""
}

// limitOnFigures returns the limit that has cut the work on figures short, if one has after the verdict was known.
func (k *knowledge) limitOnFigures(ctx context.Context, outcome method.Outcome) results.Stop {
	// An interrupt may come before any method with full figures has started, and then no report is limited.
	isCutShort := outcome.Limited || outcome.Partial && k.waitsForFigures && ctx.Err() != nil
	if k.problem.Detail < method.AllFigures || !isCutShort || !k.decides(outcome) {
		return ""
	}
	// A method that meets a limit only on a figure does not name it. Unless the context is done, that is memory.
	return cmp.Or(k.limitMet(ctx, outcome, nil), results.StopMemory)
}

func isLimit(stop results.Stop) bool { return stop != "" && stop != results.StopViolation }
