package bfs

import (
	"fmt"
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// A question asks the graph whether a property has one of some kinds of violation.
type question struct {
	property int
	kinds    []claims.Kind
}

// openQuestions returns one for each property that is not yet violated, and that the levels alone cannot prove.
func (a *analysis) openQuestions(mayLoop bool) []question {
	return a.questionsAbout(mayLoop, func(index int) bool { return !a.search.Summary.Findings[index].Violated })
}

// questionsToRepeat returns one for each property that a probe has refuted. A probe sees only the first states,
// so the complete graph may have a counterexample that is shorter, or of a kind that comes first.
func (a *analysis) questionsToRepeat(mayLoop bool) []question {
	return a.questionsAbout(mayLoop, func(index int) bool {
		schedule := a.search.Summary.Findings[index].Schedule
		if schedule == nil || a.problem.Detail < method.Schedules {
			return false
		}
		isOfFirstKind := a.problem.Claims.Properties[index].Ends && schedule.Loop != nil && !schedule.Unmerged
		return !isOfFirstKind
	})
}

func (a *analysis) hasFiniteTrace(repeated []question) bool {
	return slices.ContainsFunc(repeated, func(q question) bool {
		return a.search.Summary.Findings[q.property].Schedule.Loop == nil
	})
}

// questionsAbout leaves out the kinds of violation that the levels and the tables have ruled out.
func (a *analysis) questionsAbout(mayLoop bool, isWanted func(index int) bool) (questions []question) {
	mayIdle := a.search.MayIdle()
	for i, property := range a.problem.Claims.Properties {
		if !isWanted(i) {
			continue
		}
		// The levels stop judging a property once one of its predicates has failed.
		judgedOnEveryLevel := !a.search.Summary.Findings[i].Broken
		isRuledOut := func(kind claims.Kind) bool {
			switch kind {
			case claims.EndlessLoop, claims.BadLoop:
				return !mayLoop
			case claims.BadIdleEnding:
				return !mayIdle
			case claims.SecondOutcome:
				return !mayIdle && judgedOnEveryLevel
			case claims.UnmetAtEnding:
				return !mayIdle && property.Eventually == nil
			case claims.ExcessPulses:
				return a.search.KnowsSent() && judgedOnEveryLevel
			}
			return false
		}
		if kinds := slices.DeleteFunc(a.problem.Claims.KindsOf(i), isRuledOut); len(kinds) > 0 {
			questions = append(questions, question{i, kinds})
		}
	}
	return questions
}

// An examiner answers questions on one graph.
type examiner struct {
	*analysis
	graph *graph.Graph
	// isComplete says that the graph has every configuration. Otherwise it is that of a probe.
	isComplete bool
	// hasCycles is false once it is known that every cycle of the graph has only idle steps.
	hasCycles bool
	// growingLoop is set in a probe. It looks beyond the graph for a lasso that violates a
	// temporal part of a property, or for any lasso if the part is nil.
	growingLoop func(index int, part *claims.Temporal) *results.Schedule

	// These are the same for all properties, and are worked out when they are first needed.
	endless                   *results.Schedule
	most                      int
	bounded                   bool
	knowsEndless, knowsPulses bool
}

// answer records for each question the first kind of violation that the property has, if any.
func (e *examiner) answer(questions []question) {
	for _, q := range questions {
		var searches []*graph.TemporalSearch
		for _, part := range claims.TemporalParts(e.problem.Claims.Properties[q.property]) {
			searches = append(searches, e.graph.NewTemporalSearch(part, e.search.MayIdle()))
		}
		for _, kind := range q.kinds {
			if schedule := e.find(q.property, kind, searches); schedule != nil {
				finding := &e.search.Summary.Findings[q.property]
				finding.Violated = true
				finding.Schedule = schedule
				break
			}
		}
		for _, search := range searches {
			search.Release()
		}
	}
}

// find returns a violation of some kind, or nil. The searches are those for the property's temporal parts.
func (e *examiner) find(index int, kind claims.Kind, searches []*graph.TemporalSearch) *results.Schedule {
	switch kind {
	case claims.EndlessLoop:
		return e.endlessLoop(index)
	case claims.BadIdleEnding:
		return e.badIdleEnding(index)
	case claims.SecondOutcome:
		both, somethingEnds := e.graph.TwoOutcomes(e.search.MayIdle())
		if somethingEnds && e.search.Summary.Finals == 0 {
			e.outcome.EndsIdly = true
		}
		return both
	case claims.UnmetAtEnding:
		for _, search := range searches {
			if schedule := search.UnmetEnding(); schedule != nil {
				return schedule
			}
		}
		return nil
	case claims.BadLoop:
		return e.badLoop(index, searches)
	case claims.ExcessPulses:
		return e.excessPulses(index)
	}
	panic(fmt.Sprintf("the search by levels cannot look for violations of kind %d", kind))
}

func (e *examiner) endlessLoop(index int) *results.Schedule {
	if e.knowsEndless {
		return e.endless
	}
	if e.hasCycles {
		e.beginGraphPhase("looking for fair cycles")
		e.endless, e.hasCycles = e.graph.FairLasso(e.search.MayIdle())
	}
	if e.endless == nil && !e.isComplete {
		e.endless = e.growingLoop(index, nil)
	}
	e.knowsEndless = true
	return e.endless
}

func (e *examiner) badIdleEnding(index int) *results.Schedule {
	for ending, schedule := range e.graph.IdleEndings() {
		e.outcome.EndsIdly = true
		finding := e.problem.Claims.JudgeIdleEnding(index, ending)
		if finding.Violation != nil {
			return schedule()
		}
		if finding.Err != nil && !slices.Contains(e.failsOnIdleEnding, index) {
			e.failsOnIdleEnding = append(e.failsOnIdleEnding, index)
		}
	}
	return nil
}

func (e *examiner) badLoop(index int, searches []*graph.TemporalSearch) *results.Schedule {
	for _, search := range searches {
		var lasso *results.Schedule
		if e.hasCycles {
			e.beginGraphPhase("looking for fair cycles")
			lasso = search.BadLoop()
		}
		if lasso == nil && !e.isComplete {
			lasso = e.growingLoop(index, &search.Part)
		}
		if lasso != nil {
			return lasso
		}
	}
	return nil
}

func (e *examiner) excessPulses(index int) *results.Schedule {
	bound := e.problem.Claims.Bounds[index]
	if !e.isComplete {
		// Only up to this length does the graph have every execution, so that what is found is a shortest one.
		return e.graph.Exceeding(bound, e.graph.Levels)
	}
	if most, bounded := e.mostSent(); bounded && !e.problem.Claims.Exceeds(index, most) {
		return nil
	}
	return e.graph.Exceeding(bound, math.MaxInt)
}

// mostSent is [graph.Graph.MostSent], worked out once.
func (e *examiner) mostSent() (most int, bounded bool) {
	if !e.knowsPulses {
		e.beginGraphPhase("counting pulses")
		e.most, e.bounded = e.graph.MostSent()
		e.knowsPulses = true
	}
	return e.most, e.bounded
}

// beginGraphPhase names a phase, except in a probe, which is part of exploring.
func (e *examiner) beginGraphPhase(phase string) {
	if e.isComplete {
		e.beginPhase(phase, 0)
	}
}
