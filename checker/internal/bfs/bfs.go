// Package bfs is the method that lists configurations level by level.
//
// Package search runs the levels, and judges each configuration as it goes. It works
// on records, which are configurations that package packed has laid out in a few words.
//
// Some things show on no single level: fair cycles, idle endings, the pulses of whole
// executions, and shortest traces. Package graph decides those afterwards, on the
// explicit graph. A search may never end, so now and then it pauses for a probe. That
// looks for such violations in the graph so far, and for loops that add pulses (package growth).
package bfs

import (
	"context"
	"math"
	"os"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/bfs/search"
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

// A Tuner chooses the sizes for a search. With tiny ones, a test makes small
// instances take the paths that are meant for large ones.
type Tuner func(memory int64, workers int) search.Tuning

// Solve implements [method.Method].
func (m *Method) Solve(
	ctx context.Context, problem method.Problem, resources method.Resources,
) (method.Outcome, error) {
	if m.engine == nil {
		m.engine = m.newEngine(resources)
	}
	a := &analysis{problem: problem, resources: resources, engine: m.engine, search: m.engine.New(problem, resources)}
	// The analysis may replace its search, and it is the last one that has to be closed.
	defer func() { a.search.Close() }()
	if resources.Checkpoint != nil {
		resources.Meter.Begin("resuming", 0)
		if err := a.search.Resume(resources.Checkpoint); err != nil {
			return method.Outcome{}, err
		}
	}
	if err := a.run(ctx); err != nil {
		return method.Outcome{}, err
	}
	for i := range problem.Claims.Properties {
		finding := a.finding(i)
		if finding.Status == method.Refuted && finding.Schedule == nil && problem.Detail >= method.Schedules {
			// A violation is worth its trace even after the time is up.
			schedule, err := a.shortestSchedule(context.WithoutCancel(ctx), i)
			if err != nil {
				return method.Outcome{}, err
			}
			finding.Schedule = schedule
		}
		a.outcome.Findings = append(a.outcome.Findings, finding)
	}
	return a.outcome, nil
}

func (m *Method) newEngine(resources method.Resources) *search.Engine {
	tune := m.Tune
	if tune == nil {
		tune = search.TuningFor
	}
	workers := search.UsableWorkers(resources)
	return search.NewEngine(resources, workers, tune(resources.Memory.Limit, workers))
}

// finding says what is known of a property once the analysis has run.
func (a *analysis) finding(index int) method.Finding {
	known := a.search.Summary.Findings[index]
	evidence := method.Evidence{
		Violated:             known.Violated,
		Witnessed:            known.Witnessed,
		PredicateFailed:      known.Broken || slices.Contains(a.failsOnIdleEnding, index),
		NodeFailed:           a.nodeFails(),
		Stop:                 a.outcome.Stop,
		SawAllConfigurations: a.exhausted,
		SawAllExecutions:     !slices.Contains(a.pending, index),
		GraphTooLarge:        a.outcome.Stop == results.StopMemory,
	}
	finding := evidence.Finding(a.problem.Claims.Properties[index])
	finding.Schedule = known.Schedule
	return finding
}

// shortestSchedule searches again for the way to a violation that a level has shown.
// It returns nil if there is none, which means that the algorithm is not pure.
func (a *analysis) shortestSchedule(ctx context.Context, index int) (schedule *results.Schedule, err error) {
	a.beginPhase("rebuilding the trace", 0)
	set := a.problem.Claims
	finding := a.search.Summary.Findings[index]
	revisits := a.search.Summary.Revisits
	err = a.onGraph(ctx, os.TempDir(), func(w *graph.Workspace) {
		if finding.Diverges {
			schedule, _ = w.Build(math.MaxInt64, finding.Depth).TwoOutcomes(false)
			return
		}
		if set.Properties[index].Bound != nil && revisits {
			// A longer way to an earlier configuration may exceed the bound in fewer steps.
			schedule = w.Build(math.MaxInt64, finding.Depth-1).Exceeding(set.Bounds[index], finding.Depth)
			if schedule != nil {
				return
			}
		}
		violates := func(c *model.Configuration, final bool, sent int) bool {
			return set.Violation(index, c, final, sent) != nil
		}
		goal := graph.Goal{Depth: finding.Depth, Targets: finding.Targets, Reached: violates}
		if steps, found := w.Trace(goal, !revisits); found {
			schedule = &results.Schedule{Steps: steps}
		}
	})
	return schedule, err
}
