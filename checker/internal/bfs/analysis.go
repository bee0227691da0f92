package bfs

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/checker/internal/bfs/search"
	"github.com/cocheck/cocheck/checker/internal/claims"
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
}

// run fills in all of the outcome but its findings.
func (a *analysis) run(ctx context.Context) error {
	a.beginPhase("exploring", 0)
	stop, err := a.explore(ctx)
	if a.search.Release(); err != nil {
		if stop, err = method.StopFor(ctx, err); err != nil {
			return err
		}
	}
	summary, o := &a.search.Summary, &a.outcome
	o.Stop, o.Limited = stop, stop != "" && stop != results.StopViolation
	o.Counts = results.ExactCounts{States: big.NewInt(summary.States), Transitions: big.NewInt(summary.Transitions), FinalStates: big.NewInt(summary.Finals)}
	o.Method, o.Depth = results.MethodBFS, max(summary.Depth, 0)
	if a.exhausted = stop == ""; a.exhausted {
		o.Tables = a.resources.Tables
		if err = a.analyseGraph(ctx); err == nil && a.wantsChances() && a.tooCoarseForChances() {
			err = a.searchForChances(ctx)
		}
	} else if summary.States > 0 {
		err = a.lastProbe(ctx)
	}
	if o.Infinite = summary.Infinite; err == nil {
		return nil
	}
	stop, err = method.StopFor(ctx, err)
	// A last probe that was cancelled must not pass for one that found nothing.
	if o.Limited = true; len(a.pending) > 0 || !a.exhausted && stop != results.StopMemory {
		o.Stop = stop
	}
	return err
}

// explore runs the search to its end, and does what it pauses for.
func (a *analysis) explore(ctx context.Context) (results.Stop, error) {
	for {
		switch stop, err := a.search.Run(ctx); {
		case errors.Is(err, search.ErrLevelsForgotten):
			shape := a.search.Machine.Shape
			a.search.Abandon()
			a.search = a.engine.New(a.problem, a.resources)
			// The fields start as wide as they were, since repacking kept levels is slow.
			a.search.Machine.Adopt(shape)
		case errors.Is(err, search.ErrProbeDue):
			// Probes take a small share of the time, however long the search goes on.
			const share, fewestStates = 64, 256
			if err := a.probe(ctx, max(a.search.Summary.States/share, fewestStates)); err != nil {
				return "", err
			}
		default:
			return stop, err
		}
	}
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

// questions lists the properties, not yet violated, that the levels alone cannot prove.
type questions struct {
	// ends and temporal need a search for lassos, or for an execution that never meets an Eventually.
	ends, temporal []int
	bounds         []int
	// Idle endings are held to those in finally, and compared for those in outcomes.
	finally, outcomes []int
}

func (q questions) all() []int {
	return slices.Concat(q.ends, q.temporal, q.bounds, q.finally, q.outcomes)
}

// undecided looks for lassos only if mayLoop is set.
func (a *analysis) undecided(mayLoop bool) (q questions) {
	knowsSent, mayIdle := a.search.KnowsSent(), a.search.MayIdle()
	for i, property := range a.problem.Claims.Properties {
		finding := a.search.Summary.Findings[i]
		ask := func(list *[]int, needed bool) {
			if needed && !finding.Violated {
				*list = append(*list, i)
			}
		}
		ask(&q.ends, property.Ends && mayLoop)
		ask(&q.temporal, !finding.Broken && (property.Eventually != nil || claims.IsTemporal(property) && mayLoop))
		ask(&q.bounds, property.Bound != nil && !knowsSent)
		ask(&q.finally, mayIdle && (property.Finally != nil || claims.JudgesEndings(property) && !finding.Broken))
		ask(&q.outcomes, property.UniqueOutcome && mayIdle)
	}
	return q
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
	// Up to this size, the range of pulses is worked out even if no verdict needs it.
	const cheap = 250_000
	summary, o, knowsSent := &a.search.Summary, &a.outcome, a.search.KnowsSent()
	o.NoCycles = a.search.Acyclic() || !table.MayRecur(a.problem.Net, a.resources.Tables)
	q := a.undecided(!o.NoCycles)
	if knowsSent && !a.nodeFails() && summary.Finals > 0 {
		o.Pulses = results.Pulses{Min: new(summary.LeastSent), Max: new(summary.MostSent)}
	}
	a.pending = q.all()
	wantFigures := a.problem.Detail >= method.AllFigures && !a.nodeFails()
	wantPulses := wantFigures && !knowsSent && (len(a.pending) > 0 || summary.States <= cheap)
	wantChances := a.wantsChances() && !a.tooCoarseForChances()
	if len(a.pending) == 0 && !wantChances && !wantPulses {
		return nil
	}
	if err := a.search.PaceGraph(); err != nil {
		return err
	}
	return a.onGraph(ctx, "", func(w *graph.Workspace) {
		a.beginPhase("building the graph", summary.States)
		g := w.Build(math.MaxInt64, math.MaxInt)
		if len(q.ends) > 0 {
			a.beginPhase("looking for fair cycles", 0)
			lasso, cyclic := g.FairLasso(false)
			if lasso == nil && cyclic && a.search.MayIdle() {
				lasso, _ = g.FairLasso(true)
			}
			a.search.Refute(lasso, q.ends...)
			o.NoCycles = !cyclic
		}
		a.judgeWholeExecutions(g, q, !o.NoCycles)
		if len(q.bounds) > 0 || wantPulses {
			a.beginPhase("counting pulses", 0)
			a.countPulses(g, q.bounds, wantPulses)
		}
		if a.pending = nil; wantChances {
			a.computeChances(g)
		}
	})
}

// judgeWholeExecutions answers the questions about idle endings and temporal claims.
func (a *analysis) judgeWholeExecutions(g *graph.Graph, q questions, mayLoop bool) {
	a.judgeIdleEndings(g, q.finally)
	if len(q.outcomes) > 0 {
		both, ends := g.TwoOutcomes(true)
		a.search.Refute(both, q.outcomes...)
		a.outcome.EndsIdly = a.outcome.EndsIdly || ends && a.search.Summary.Finals == 0
	}
	for i, part := range a.openParts(q.temporal) {
		a.search.Refute(g.Breach(part, mayLoop, a.search.MayIdle()), i)
	}
}

// openParts yields the temporal parts of some properties, for as long as each is neither violated nor broken.
func (a *analysis) openParts(indexes []int) iter.Seq2[int, claims.Temporal] {
	return func(yield func(int, claims.Temporal) bool) {
		for _, i := range indexes {
			for _, part := range claims.TemporalParts(a.problem.Claims.Properties[i]) {
				if finding := a.search.Summary.Findings[i]; !finding.Violated && !finding.Broken && !yield(i, part) {
					return
				}
			}
		}
	}
}

// judgeIdleEndings holds each to some properties as if it were a final configuration.
func (a *analysis) judgeIdleEndings(g *graph.Graph, open []int) {
	if len(open) == 0 {
		return
	}
	for ending, schedule := range g.IdleEndings() {
		a.outcome.EndsIdly = true
		open = slices.DeleteFunc(open, func(i int) bool {
			finding := a.problem.Claims.Judge(i, ending, true)
			if finding.Err != nil {
				a.search.Break(i, schedule())
			} else if finding.Violation != nil {
				a.search.Refute(schedule(), i)
			}
			return finding.Err != nil || finding.Violation != nil
		})
		if len(open) == 0 {
			return
		}
	}
}

func (a *analysis) countPulses(g *graph.Graph, bounds []int, report bool) {
	most, bounded := g.MostSent()
	for _, i := range bounds {
		if !bounded || a.problem.Claims.Exceeds(i, most) {
			a.search.Refute(g.Exceeding(a.problem.Claims.Bounds[i], math.MaxInt), i)
		}
	}
	if a.outcome.PulsesUnbounded = report && !bounded; report && a.search.Summary.Finals > 0 {
		if a.outcome.Pulses.Min = new(g.LeastSent()); bounded {
			a.outcome.Pulses.Max = &most
		}
	}
}
