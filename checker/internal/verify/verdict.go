package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

var reasons = map[method.Reason]string{
	method.Incomplete:         "the search was not complete",
	method.StoppedAtViolation: "the search stopped at the first violation",
	method.NotEvaluated:       "it could not be evaluated: see no-error",
	method.NodeFailed:         "a run-time error cut some executions short",
	method.AnalysisTooLarge:   optionerr.ReasonGraphTooLarge,
	method.AnalysisIncomplete: "the analysis of whole executions was not complete",
}

// conclude makes an outcome into a result. The proofs of the unproved properties wait for the second pass.
func conclude(problem method.Problem, outcome method.Outcome, unproved []int) (*results.Check, error) {
	check := figuresOf(problem, outcome)
	for i, property := range problem.Claims.Properties {
		if property.Bound != nil && check.Bound == nil {
			check.Bound = &results.Bound{Formula: property.Formula, Pulses: problem.Claims.Bounds[i]}
		}
		judged, err := judge(problem, i, outcome.Findings[i])
		if err != nil {
			return nil, err
		}
		isVacuous := outcome.NothingEnds() && claims.IsVacuousWithoutEndings(property)
		judged.Vacuous = isVacuous && judged.Status == results.StatusHolds
		if slices.Contains(unproved, i) {
			judged.Status = results.StatusUnknown
			judged.Reason = "the search for a loop that starves a port was not complete"
			// The second pass, if one follows, keeps this only for a property that it proves.
			judged.Vacuous = isVacuous && outcome.Stop == ""
		}
		check.PulsesUnbounded = check.PulsesUnbounded || loopSends(judged.Trace)
		if i < problem.Claims.Listed || judged.Status == results.StatusViolated {
			check.Properties = append(check.Properties, judged)
		}
	}
	check.Verdict = results.VerdictOf(check.Properties)
	return check, nil
}

// Refutation returns the result of an outcome that only refutes, once the plain model has confirmed it.
func Refutation(problem method.Problem, outcome method.Outcome) (*results.Check, error) {
	problem.Detail = method.Schedules
	check, err := conclude(problem, outcome, nil)
	if err != nil {
		return nil, err
	}
	check.Warnings = Warnings(problem.Algorithm, problem.Algorithm.Warnings(problem.Net), nil)
	return check, nil
}

// figuresOf returns a result that has everything but its properties and its verdict.
func figuresOf(problem method.Problem, outcome method.Outcome) *results.Check {
	check := &results.Check{
		Header:          results.NewHeader(results.KindCheck),
		Algorithm:       problem.Algorithm.Source,
		Instance:        problem.Net.Instance(),
		Stop:            outcome.Stop,
		Method:          outcome.Method,
		Partial:         outcome.Partial,
		LeftOut:         outcome.LeftOut,
		FiguresStop:     outcome.FiguresStop,
		Depth:           outcome.Depth,
		DepthAtLeast:    outcome.DepthAtLeast,
		Infinite:        outcome.Infinite,
		Pulses:          outcome.Pulses,
		PulsesUnbounded: outcome.PulsesUnbounded,
		Chances:         outcome.Chances,
		ChancesUnknown:  whyNoChance(problem, outcome),
	}
	check.SetExact(outcome.Counts)
	hasPulses := outcome.Pulses.Max != nil || outcome.PulsesUnbounded && !outcome.Limited
	if outcome.Stop == "" && !hasPulses && (outcome.PulsesLeftOut || outcome.Limited) {
		check.Missing = append(check.Missing, results.FigurePulses)
	}
	if outcome.NotShortest {
		check.Shortest = new(false)
	}
	return check
}

// concludeUnmerged returns the result of the first pass with the answers of the second filled in. The k-th
// unproved property of the first pass has the index places[k] in the second.
func concludeUnmerged(
	problem method.Problem, first *resume.FirstPass, places []int, second method.Outcome,
) (*results.Check, error) {
	check := *first.Check
	check.Properties = slices.Clone(check.Properties)
	for k, i := range first.Unproved {
		finding := second.Findings[places[k]]
		if finding.Status == method.Unknown {
			check.Stop = second.Stop
			check.Properties[i].Vacuous = false
			continue
		}
		if finding.Schedule != nil {
			finding.Schedule.Unmerged = true
		}
		judged, err := judge(problem, i, finding)
		if err != nil {
			return nil, err
		}
		judged.Vacuous = finding.Status == method.Proved && check.Properties[i].Vacuous
		check.Properties[i] = judged
		check.PulsesUnbounded = check.PulsesUnbounded || loopSends(judged.Trace)
	}
	check.Verdict = results.VerdictOf(check.Properties)
	return &check, nil
}

// whyNoChance says why a check lacks some of its probabilities, if it does.
func whyNoChance(problem method.Problem, o method.Outcome) string {
	switch {
	case problem.Detail < method.AllFigures || len(o.Chances) == len(problem.Algorithm.Chances):
		return ""
	case o.Findings[problem.Claims.NoError].Status == method.Refuted:
		return "there is a run-time error"
	case o.Stop != "":
		return reasons[method.Incomplete]
	}
	return cmp.Or(o.WhyNoChance, "memory or time ran out while they were computed")
}

// judge is the one place where a property of an instance is said to hold.
func judge(problem method.Problem, index int, finding method.Finding) (judged results.Property, err error) {
	property := problem.Claims.Properties[index]
	judged = results.Property{Name: property.Name, Summary: property.Summary, Status: results.StatusUnknown}
	switch finding.Status {
	case method.Proved:
		judged.Status = results.StatusHolds
	case method.Refuted, method.Unwitnessed:
		judged.Status = results.StatusViolated
		if problem.Detail >= method.Schedules {
			judged.Trace, err = counterexample(problem, index, finding)
		}
	default:
		judged.Reason = reasons[finding.Reason]
	}
	return judged, err
}

// counterexample returns a violated property's trace, once the plain model has confirmed it.
func counterexample(p method.Problem, index int, finding method.Finding) (*results.Trace, error) {
	property := p.Claims.Properties[index]
	if finding.Status == method.Unwitnessed {
		trace := unoptimised.Start(p.Algorithm, p.Net).Trace
		trace.Property = property.Name
		trace.Unwitnessed = true
		trace.Violation = &model.Violation{Message: "no execution reaches a configuration in which it is true"}
		return trace, nil
	}
	if finding.Schedule == nil {
		return nil, Impure(p.Algorithm, "the violation of "+property.Name+" was not found again")
	}
	schedule := unoptimised.Align(p.Algorithm, p.Net, *finding.Schedule)
	replay, end := unoptimised.Replay(p.Algorithm, p.Net, p.Claims, []int{index}, schedule)
	if replay.Outcome != results.OutcomeViolated {
		return nil, Impure(p.Algorithm, "the counterexample to "+property.Name+" does not replay")
	}
	// A final configuration may have steps that change nothing. Taking them for
	// ever is the plainer reason why the execution does not end.
	trace := replay.Trace
	loop := end.Steps()
	endsInFinal := trace.Final && trace.Loop == nil && trace.Other == nil
	if property.Ends && endsInFinal && len(loop) > 0 {
		lasso := results.Schedule{
			Steps:    append(trace.Schedule().Steps, loop...),
			Loop:     new(len(trace.Steps)),
			Unmerged: trace.Unmerged,
		}
		replay, _ = unoptimised.Replay(p.Algorithm, p.Net, p.Claims, []int{index}, lasso)
	}
	return replay.Trace, nil
}

func loopSends(trace *results.Trace) bool {
	sends := func(step results.Step) bool {
		return slices.ContainsFunc(step.Sent, func(count int) bool { return count > 0 })
	}
	return trace != nil && trace.Loop != nil && slices.ContainsFunc(trace.Steps[*trace.Loop:], sends)
}

// Impure returns the error for an algorithm that does not do the same twice.
func Impure(algorithm *model.Algorithm, symptom string) error {
	return fmt.Errorf("%s behaved differently when run again (%s): its states and properties must be pure "+
		"functions; if they are, this is a bug in cocheck", algorithm.Name, symptom)
}
