package bfs

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/checker/internal/bfs/search"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// An analysis solves one problem. It drives the search, and works on the graph
// while the search is paused or over.
type analysis struct {
	problem   method.Problem
	resources method.Resources
	engine    *search.Engine
	search    *search.Search

	outcome method.Outcome
	// exhausted says that the search has seen every configuration.
	exhausted bool
	// pending lists the properties that still wait for an answer from the complete graph.
	pending []int
	// failsOnIdleEnding lists the properties whose Finally has met a run-time error there.
	failsOnIdleEnding []int
}

// run fills in all of the outcome but its findings.
func (a *analysis) run(ctx context.Context) error {
	a.beginPhase("exploring", 0)
	stop, err := a.explore(ctx)
	a.search.Release()
	if err != nil {
		stop, err = method.StopFor(ctx, err)
	}
	if err != nil {
		return err
	}
	a.recordSearch(stop)
	err = a.lookAtWholeExecutions(ctx)
	a.outcome.Infinite = a.search.Summary.Infinite
	if err == nil {
		return nil
	}
	stop, err = method.StopFor(ctx, err)
	a.outcome.Limited = true
	// A last probe that was cancelled must not pass for one that found nothing.
	lastProbeWasCancelled := !a.exhausted && stop != results.StopMemory
	if len(a.pending) > 0 || lastProbeWasCancelled {
		a.outcome.Stop = stop
	}
	return err
}

// explore runs the search to its end, and does what it pauses for.
func (a *analysis) explore(ctx context.Context) (results.Stop, error) {
	for {
		stop, err := a.search.Run(ctx)
		switch {
		case errors.Is(err, search.ErrLevelsForgotten):
			shape := a.search.Machine.Shape
			a.search.Abandon()
			a.search = a.engine.New(a.problem, a.resources)
			// The fields start as wide as they were, since repacking kept levels is slow.
			a.search.Machine.Adopt(shape)
		case errors.Is(err, search.ErrProbeDue):
			states := max(a.search.Summary.States/statesPerProbedState, fewestProbedStates)
			if err := a.probe(ctx, states); err != nil {
				return "", err
			}
		default:
			return stop, err
		}
	}
}

func (a *analysis) recordSearch(stop results.Stop) {
	summary := &a.search.Summary
	a.exhausted = stop == ""
	a.outcome.Stop = stop
	a.outcome.Limited = stop != "" && stop != results.StopViolation
	a.outcome.Depth = max(summary.Depth, 0)
	a.outcome.Counts = results.ExactCounts{
		States:      big.NewInt(summary.States),
		Transitions: big.NewInt(summary.Transitions),
		FinalStates: big.NewInt(summary.Finals),
	}
	if a.exhausted {
		a.outcome.Tables = a.resources.Tables
	}
}

// lookAtWholeExecutions does the work that follows the last level.
func (a *analysis) lookAtWholeExecutions(ctx context.Context) error {
	if a.search.Summary.States == 0 {
		return nil
	}
	if !a.exhausted {
		return a.lastProbe(ctx)
	}
	err := a.analyseGraph(ctx)
	if err == nil && a.wantsChances() && a.tooCoarseForChances() {
		return a.searchForChances(ctx)
	}
	return err
}

// beginPhase names a phase, except in a sweep's many small searches.
func (a *analysis) beginPhase(phase string, total int64) {
	if a.problem.Detail >= method.Schedules {
		a.resources.Meter.Begin(phase, total)
	}
}

func (a *analysis) nodeFails() bool {
	return a.search.Summary.Findings[a.problem.Claims.NoError].Violated && a.search.Fails()
}

// onGraph gives work the memory that the search has left. Beyond that it pages
// to the store, or else to dir. If that is empty too, the work has to fit.
func (a *analysis) onGraph(ctx context.Context, dir string, work func(*graph.Workspace)) error {
	if a.resources.Disk != nil {
		dir = a.resources.Disk.Dir()
	}
	a.engine.FreeSpareChunks()
	return paged.With(a.resources.Memory.Left(), dir, func(pager *paged.Pager) {
		work(&graph.Workspace{Ctx: ctx, Machine: a.search.Machine, Pager: pager, Meter: a.resources.Meter})
	})
}

// analyseGraph settles what a complete search leaves open. Usually that is
// nothing, because the levels have shown that there is no cycle.
func (a *analysis) analyseGraph(ctx context.Context) error {
	a.outcome.NoCycles = a.search.Acyclic() || !table.MayRecur(a.problem.Net, a.resources.Tables)
	mayLoop := !a.outcome.NoCycles
	questions := a.openQuestions(mayLoop)
	for _, open := range questions {
		a.pending = append(a.pending, open.property)
	}
	repeated := a.questionsToRepeat(mayLoop)
	questions = append(questions, repeated...)
	needsGraphForPulses := a.takePulsesFromLevels(len(questions) > 0)
	needsGraphForChances := a.wantsChances() && !a.tooCoarseForChances()
	if len(questions) == 0 && !needsGraphForPulses && !needsGraphForChances {
		return nil
	}
	a.outcome.NotShortest = a.hasFiniteTrace(repeated)
	if err := a.search.PaceGraph(); err != nil {
		return err
	}
	return a.onGraph(ctx, "", func(w *graph.Workspace) {
		a.beginPhase("building the graph", a.search.Summary.States)
		g := w.Build(math.MaxInt64, math.MaxInt)
		examiner := &examiner{analysis: a, graph: g, isComplete: true, hasCycles: mayLoop}
		examiner.answer(questions)
		a.pending = nil
		a.outcome.NotShortest = false
		a.outcome.NoCycles = !examiner.hasCycles
		a.noteVerdict()
		if needsGraphForPulses {
			a.takePulsesFromGraph(examiner)
		}
		if needsGraphForChances {
			a.computeChances(g)
		}
	})
}

// noteVerdict tells the user that only figures are left, unless a second pass may follow or a script's event may fail.
func (a *analysis) noteVerdict() {
	mayNeedSecondPass := !a.outcome.NoCycles && table.AnyMerged(a.resources.Tables)
	if a.problem.Detail >= method.AllFigures && !mayNeedSecondPass && !a.wantsChances() {
		a.resources.Meter.VerdictKnown.Store(true)
	}
}

// cheapGraph is the most states for which a graph is built only to count pulses, unless the problem insists.
// That takes a fraction of a second. Beyond it, another method is usually far quicker.
const cheapGraph = 250_000

// takePulsesFromLevels fills in the range of pulses if the levels give it, and reports whether the graph is to.
func (a *analysis) takePulsesFromLevels(graphIsBuiltAnyway bool) (needsGraph bool) {
	summary := &a.search.Summary
	switch {
	case a.nodeFails():
		return false
	case a.search.KnowsSent():
		if summary.Finals > 0 {
			a.outcome.Pulses = results.Pulses{Min: new(summary.LeastSent), Max: new(summary.MostSent)}
		}
		return false
	case a.problem.Detail < method.AllFigures:
		return false
	}
	a.outcome.PulsesLeftOut = true
	if summary.States <= cheapGraph || a.problem.Detail >= method.CostlyFigures {
		return true
	}
	// The passes over a large graph take about as long as building it did.
	return graphIsBuiltAnyway && !a.problem.Quick
}

func (a *analysis) takePulsesFromGraph(examiner *examiner) {
	if a.search.Summary.Finals == 0 {
		_, bounded := examiner.mostSent()
		a.outcome.PulsesUnbounded = !bounded
	} else {
		a.beginPhase("counting pulses", 0)
		most, bounded := examiner.graph.MostSentToFinal()
		a.outcome.PulsesUnbounded = !bounded
		a.outcome.Pulses.Min = new(examiner.graph.LeastSent())
		if bounded {
			a.outcome.Pulses.Max = &most
		}
	}
	a.outcome.PulsesLeftOut = false
}
