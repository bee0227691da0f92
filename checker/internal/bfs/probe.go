package bfs

import (
	"cmp"
	"context"
	"os"
	"time"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/bfs/growth"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// A probe looks at the first states of an unfinished search for the violations that no level shows, since in
// an infinite space there is no later chance to. It can only refute, so these sizes cannot cause a false pass.
const (
	// A probe takes one state for so many that the search has seen. A graph is slower to build than
	// the levels, and this keeps probes a small fraction of the time however long the search goes on.
	statesPerProbedState = 64
	// fewestProbedStates cost next to nothing, and hold the short loops of most bugs.
	fewestProbedStates = 256
	// statesOfLastProbe are looked at before a search gives up for lack of states or memory, in about a second.
	statesOfLastProbe = 1 << 18
	// After a timeout the last probe has to be brief, since the user is waiting.
	statesAfterTimeout = 1 << 12
	timeAfterTimeout   = time.Second / 2
	// A growing loop is sought by walking on from so many states at the edge of the graph. Together the
	// walks take as many steps as the graph has states, but each has enough to go round a small ring.
	walkCount    = 8
	shortestWalk = 128
	// leastUnmergedMemory lets the probe of the unmerged algorithm start even if the search has used up the rest.
	leastUnmergedMemory = 4 << 20
)

// lastProbe looks once more before a search that has reached a limit gives up. After an interrupt it does nothing.
func (a *analysis) lastProbe(ctx context.Context) error {
	switch a.outcome.Stop {
	case results.StopMaxStates, results.StopMemory:
		return a.probe(ctx, min(a.search.Summary.States, statesOfLastProbe))
	case results.StopTimeout:
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeAfterTimeout)
		defer cancel()
		return a.probe(ctx, min(a.search.Summary.States, statesAfterTimeout))
	default:
		return nil
	}
}

// probe looks at so many states.
func (a *analysis) probe(ctx context.Context, states int64) error {
	// Totals in the local states hide the cycles of a node's automaton from its table.
	mayLoop := a.problem.Claims.ReadsTotals() || !a.search.TablesAcyclic()
	questions := a.openQuestions(mayLoop)
	if len(questions) == 0 {
		return nil
	}
	err := a.onGraph(ctx, os.TempDir(), func(w *graph.Workspace) {
		g := w.Build(states, a.search.Summary.Depth)
		examiner := &examiner{analysis: a, graph: g, hasCycles: a.search.Summary.Revisits}
		examiner.growingLoop = func(index int, part *claims.Temporal) *results.Schedule {
			return a.findGrowingLoop(ctx, g, states, index, part)
		}
		examiner.answer(questions)
	})
	if err == nil && mayLoop && table.AnyMerged(a.resources.Tables) {
		err = a.probeUnmerged(ctx, states)
	}
	return cmp.Or(err, ctx.Err())
}

// findGrowingLoop looks for a lasso that violates a temporal part of a property, or for any if the part is nil.
func (a *analysis) findGrowingLoop(
	ctx context.Context, g *graph.Graph, states int64, index int, part *claims.Temporal,
) *results.Schedule {
	// To a predicate that reads totals, no round of a loop is like the one before.
	if part != nil && a.problem.Claims.Properties[index].ReadsTotals {
		return nil
	}
	find := func(excuseStutter bool) *results.Schedule {
		finder := growth.NewFinder(a.problem.Algorithm, a.problem.Net, excuseStutter)
		if part != nil {
			finder.Against(a.problem.Claims, index, *part)
		}
		lasso := finder.Find(ctx, g.PathsToFrontier(walkCount), max(int(states)/walkCount, shortestWalk))
		a.search.NoteInfinite(finder.Infinite)
		return lasso
	}
	// A lasso is easier to believe if every node that can move does.
	if lasso := find(false); lasso != nil || !a.search.MayIdle() {
		return lasso
	}
	return find(true)
}

// probeUnmerged searches the first states of the unmerged algorithm for loops that starve a port.
func (a *analysis) probeUnmerged(ctx context.Context, states int64) error {
	var indexes []int
	for i, property := range a.problem.Claims.Properties {
		if claims.JudgesLoops(property) && !a.search.Summary.Findings[i].Violated {
			indexes = append(indexes, i)
		}
	}
	if len(indexes) == 0 {
		return nil
	}
	problem, places := a.problem.Unmerged(indexes)
	outcome, err := new(Method).Solve(ctx, problem, method.Resources{
		Workers:   1,
		Memory:    &budget.Budget{Limit: max(a.resources.Memory.Left(), leastUnmergedMemory)},
		Meter:     &progress.Meter{},
		Tables:    problem.NewTables(),
		MaxStates: states,
	})
	if err != nil {
		return err
	}
	for k, i := range indexes {
		if lasso := outcome.Findings[places[k]].Schedule; lasso != nil && lasso.Loop != nil {
			lasso.Unmerged = true
			a.search.NoteInfinite(outcome.Infinite)
			a.search.Refute(lasso, i)
		}
	}
	return nil
}
