// Package bfs is the method that lists configurations level by level.
//
// Its package search runs the levels, on records that package packed lays
// out, and judges each configuration as it goes. What no single level shows is
// decided afterwards on the explicit graph (package graph): fair cycles, idle
// endings, the pulses of whole executions, and shortest traces. A search that
// does not end is probed for the same now and then, and for loops that add
// pulses (package growth).
package bfs

import (
	"context"
	"errors"
	"math"
	"os"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/bfs/search"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Method keeps its workers and their buffers from one problem to the next.
type Method struct {
	// Tune, if set, replaces [search.TuningFor].
	Tune   Tuner
	engine *search.Engine
}

// A Tuner lets tests take small instances down the paths meant for large ones.
type Tuner func(memory int64, workers int) search.Tuning

// Solve implements [method.Method].
func (m *Method) Solve(ctx context.Context, problem method.Problem, resources method.Resources) (method.Outcome, error) {
	if m.engine == nil {
		tune := m.Tune
		if tune == nil {
			tune = search.TuningFor
		}
		workers := search.UsableWorkers(resources)
		m.engine = search.NewEngine(resources, workers, tune(resources.Memory.Limit, workers))
	}
	a := &analysis{problem: problem, resources: resources, engine: m.engine, search: m.engine.New(problem, resources)}
	defer func() { a.search.Close() }()
	if resources.Checkpoint != nil {
		resources.Meter.Begin("resuming", 0)
		err := a.search.Resume(resources.Checkpoint)
		if resources.Outdated && (errors.Is(err, search.ErrChanged) || err == nil && a.mayBeWrong()) {
			a.search.Abandon()
			err = method.ErrOutdated
		}
		if err != nil {
			return method.Outcome{}, err
		}
	}
	if err := a.run(ctx); err != nil {
		return method.Outcome{}, err
	}
	for i := range problem.Claims.Properties {
		finding := a.finding(i)
		if finding.Status == method.Refuted && finding.Schedule == nil && problem.Detail >= method.Schedules {
			var err error
			// A violation is worth its trace even after the time is up.
			if finding.Schedule, err = a.shortestSchedule(context.WithoutCancel(ctx), i); err != nil {
				return method.Outcome{}, err
			}
		}
		a.outcome.Findings = append(a.outcome.Findings, finding)
	}
	return a.outcome, nil
}

// mayBeWrong judges an outdated checkpoint. Its levels are right, but not its
// findings if its search had started again, nor a lasso, which may be an idle one.
func (a *analysis) mayBeWrong() bool {
	summary := &a.search.Summary
	return summary.KeepsAll && slices.ContainsFunc(a.problem.Claims.Properties, claims.IsCached) ||
		slices.ContainsFunc(summary.Findings, func(f search.Finding) bool { return f.Schedule != nil && f.Schedule.Loop != nil })
}

// finding says what is known of a property once the analysis has run.
func (a *analysis) finding(index int) method.Finding {
	findings, pending := a.search.Summary.Findings, slices.Contains(a.pending, index)
	switch known := findings[index]; {
	case known.Violated:
		return method.Finding{Status: method.Refuted, Schedule: known.Schedule}
	case known.Broken:
		return method.Finding{Reason: method.NotEvaluated}
	case a.outcome.Stop == results.StopViolation:
		return method.Finding{Reason: method.StoppedAtViolation}
	case !a.exhausted:
		return method.Finding{Reason: method.Incomplete}
	case a.nodeFails():
		return method.Finding{Reason: method.NodeFailed}
	case pending && a.outcome.Stop == results.StopMemory:
		return method.Finding{Reason: method.AnalysisTooLarge}
	case pending:
		return method.Finding{Reason: method.AnalysisIncomplete}
	case a.problem.Claims.Properties[index].Sometimes != nil && !known.Witnessed:
		return method.Finding{Status: method.Unwitnessed}
	}
	return method.Finding{Status: method.Proved}
}

// shortestSchedule searches again for the way to a violation that a level has shown.
// It returns nil if there is none, which means that the algorithm is not pure.
func (a *analysis) shortestSchedule(ctx context.Context, index int) (schedule *results.Schedule, err error) {
	a.beginPhase("rebuilding the trace", 0)
	set, finding, revisits := a.problem.Claims, a.search.Summary.Findings[index], a.search.Summary.Revisits
	err = a.onGraph(ctx, os.TempDir(), func(w *graph.Workspace) {
		if finding.Diverges {
			schedule, _ = w.Build(math.MaxInt64, finding.Depth).TwoOutcomes(false)
			return
		}
		if set.Properties[index].Bound != nil && revisits {
			// A longer way to an earlier configuration may exceed the bound in fewer steps.
			if schedule = w.Build(math.MaxInt64, finding.Depth-1).Exceeding(set.Bounds[index], finding.Depth); schedule != nil {
				return
			}
		}
		violates := func(c *model.Configuration, final bool, sent int) bool {
			return set.Violation(index, c, final, sent) != nil
		}
		if steps, found := w.Trace(graph.Goal{Depth: finding.Depth, Targets: finding.Targets, Reached: violates}, !revisits); found {
			schedule = &results.Schedule{Steps: steps}
		}
	})
	return schedule, err
}
