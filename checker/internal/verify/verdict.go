package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/plain"
	"github.com/cocheck/cocheck/checker/internal/resume"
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

// conclude makes a method's outcome into a result, in which some proofs do not count yet.
func conclude(problem method.Problem, o method.Outcome, unproved []int) (*results.Check, error) {
	check := &results.Check{
		Header: results.NewHeader(results.KindCheck), Algorithm: problem.Algorithm.Source, Instance: problem.Net.Instance(), Stop: o.Stop,
		Method: o.Method, Depth: o.Depth, DepthAtLeast: o.DepthAtLeast, Infinite: o.Infinite,
		Pulses: o.Pulses, PulsesUnbounded: o.PulsesUnbounded, Chances: o.Chances, ChancesUnknown: whyNoChance(problem, o),
	}
	if check.SetExact(o.Counts); o.NotShortest {
		check.Shortest = new(false)
	}
	for i, property := range problem.Claims.Properties {
		if property.Bound != nil && check.Bound == nil {
			check.Bound = &results.Bound{Formula: property.Formula, Pulses: problem.Claims.Bounds[i]}
		}
		judged, err := judge(problem, i, o.Findings[i])
		if err != nil {
			return nil, err
		}
		if slices.Contains(unproved, i) {
			judged.Status, judged.Reason = results.StatusUnknown, "the search for a loop that starves a port was not complete"
		}
		// The second pass, if one follows, keeps this only for a property that it proves.
		judged.Vacuous = (judged.Status == results.StatusHolds || o.Stop == "" && slices.Contains(unproved, i)) && isVacuous(property, o)
		check.PulsesUnbounded = check.PulsesUnbounded || loopSends(judged.Trace)
		if i < problem.Claims.Listed || judged.Status == results.StatusViolated {
			check.Properties = append(check.Properties, judged)
		}
	}
	check.Verdict = results.VerdictOf(check.Properties)
	return check, nil
}

// concludeUnmerged returns the result of the first pass with the answer of the second filled in.
func concludeUnmerged(problem method.Problem, first *resume.FirstPass, places []int, o method.Outcome) (_ *results.Check, err error) {
	check := *first.Check
	check.Properties = slices.Clone(check.Properties)
	for k, i := range first.Unproved {
		finding, vacuous := o.Findings[places[k]], check.Properties[i].Vacuous
		if finding.Status == method.Unknown {
			check.Stop, check.Properties[i].Vacuous = o.Stop, false
			continue
		}
		if finding.Schedule != nil {
			finding.Schedule.Unmerged = true
		}
		if check.Properties[i], err = judge(problem, i, finding); err != nil {
			return nil, err
		}
		check.Properties[i].Vacuous = finding.Status == method.Proved && vacuous
		check.PulsesUnbounded = check.PulsesUnbounded || loopSends(check.Properties[i].Trace)
	}
	check.Verdict = results.VerdictOf(check.Properties)
	return &check, nil
}

// isVacuous reports whether a property speaks of how executions end, and none does.
func isVacuous(property model.Property, o method.Outcome) bool {
	nothingEnds := (o.Counts.FinalStates == nil || o.Counts.FinalStates.Sign() == 0) && !o.EndsIdly
	return nothingEnds && claims.IsVacuousWithoutEndings(property)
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
		if judged.Status = results.StatusViolated; problem.Detail >= method.Schedules {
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
		trace := plain.Start(p.Algorithm, p.Net).Trace
		trace.Property, trace.Unwitnessed = property.Name, true
		trace.Violation = &model.Violation{Message: "no execution reaches a configuration in which it is true"}
		return trace, nil
	}
	if finding.Schedule == nil {
		return nil, Impure(p.Algorithm, "the violation of "+property.Name+" was not found again")
	}
	replay, end := plain.Replay(p.Algorithm, p.Net, p.Claims, []int{index}, plain.Align(p.Algorithm, p.Net, *finding.Schedule))
	if replay.Outcome != results.OutcomeViolated {
		return nil, Impure(p.Algorithm, "the counterexample to "+property.Name+" does not replay")
	}
	// A final configuration may have steps that change nothing. Taking them for
	// ever is the plainer reason why the execution does not end.
	if trace, loop := replay.Trace, end.Steps(); property.Ends && trace.Final && trace.Loop == nil && trace.Other == nil && len(loop) > 0 {
		lasso := results.Schedule{Steps: append(trace.Schedule().Steps, loop...), Loop: new(len(trace.Steps)), Unmerged: trace.Unmerged}
		replay, _ = plain.Replay(p.Algorithm, p.Net, p.Claims, []int{index}, lasso)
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
	return fmt.Errorf("%s behaved differently when run again (%s): its states and properties must be pure functions; "+
		"if they are, this is a bug in cocheck", algorithm.Name, symptom)
}
