package bfs

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/graph"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func (a *analysis) wantsChances() bool {
	return a.problem.Detail >= method.AllFigures && len(a.problem.Algorithm.Chances) > 0 && !a.nodeFails()
}

func (a *analysis) chancesReadTotals() bool {
	return slices.ContainsFunc(a.problem.Algorithm.Chances, func(c model.Chance) bool { return c.ReadsTotals })
}

// tooCoarseForChances reports whether the probabilities need other configurations than the search has
// seen. In a merged state, the failed polls that the scheduler picks are mixed up with the random draws.
func (a *analysis) tooCoarseForChances() bool {
	lacksTotals := a.chancesReadTotals() && !a.problem.Claims.ReadsTotals()
	return lacksTotals || table.AnyMerged(a.resources.Tables)
}

func (a *analysis) computeChances(g *graph.Graph) {
	a.beginPhase("computing probabilities", 0)
	chances := g.NewChances(!a.search.Acyclic())
	defer chances.Release()
	for _, event := range a.problem.Algorithm.Chances {
		chance, failure := chances.Of(event)
		if failure != nil {
			a.search.Refute(failure, a.problem.Claims.NoError)
			continue
		}
		a.outcome.Chances = append(a.outcome.Chances, chance)
	}
}

// searchForChances gets the probabilities from a second search, in which every failed poll is a step
// and the states have the totals that the events read.
func (a *analysis) searchForChances(ctx context.Context) error {
	a.beginPhase("computing probabilities", 0)
	a.engine.FreeSpareChunks()
	finer, failure, err := a.searchFiner(ctx, unmergedFromTheStart(a.problem.Algorithm))
	if err != nil {
		return err
	}
	a.outcome.Chances = finer.Chances
	a.outcome.Limited = a.outcome.Limited || finer.Limited
	if finer.Stop != "" {
		a.outcome.WhyNoChance = "they need every failed poll and any totals in the states, " +
			"and that search was not complete"
	}
	if failure == nil {
		return nil
	}
	if table.AnyMerged(a.resources.Tables) {
		// An unmerged trace is replayed from the opening states of Unmerged, which lead to the same endings.
		_, failure, err = a.searchFiner(ctx, a.problem.Algorithm.Unmerged())
		if failure == nil {
			return cmp.Or(err, ctx.Err(), budget.ErrExhausted)
		}
		failure.Unmerged = true
	}
	a.search.Refute(failure, a.problem.Claims.NoError)
	return nil
}

// searchFiner solves the instance for the probabilities alone. Failure leads to a run-time error, if there is one.
func (a *analysis) searchFiner(
	ctx context.Context, algorithm *model.Algorithm,
) (outcome method.Outcome, failure *results.Schedule, err error) {
	// Totals can make the space infinite, and no verdict waits for this search, so it has a limit.
	const finerBy, leastStates = 1 << 10, 1 << 20
	maxStates := max(leastStates, min(a.search.Summary.States, math.MaxInt64/finerBy)*finerBy)

	problem := method.Problem{Algorithm: algorithm, Net: a.problem.Net, Detail: method.AllFigures}
	problem.Claims, err = claims.New([]model.Property{{ReadsTotals: a.chancesReadTotals()}}, problem.Net)
	if err != nil {
		return outcome, nil, err
	}
	resources := method.Resources{
		Workers: a.resources.Workers, Memory: &budget.Budget{Limit: a.resources.Memory.Left()},
		Meter: &progress.Meter{}, Tables: problem.NewTables(), MaxStates: maxStates,
	}
	outcome, err = new(Method).Solve(ctx, problem, resources)
	if err != nil {
		return outcome, nil, err
	}
	return outcome, outcome.Findings[problem.Claims.NoError].Schedule, nil
}

// A mergedOpening is a merged opening state that can tell in which of its finer states a node starts.
type mergedOpening interface {
	UnmergedOpening(model.Knowledge) model.State
}

// unmergedFromTheStart is like [model.Algorithm.Unmerged], but each node starts exactly where its code
// first pauses. Unmerged may start a node anywhere in its first polling loop. That allows the same
// executions but not the same probabilities: it would skip the first draw of
//
//	while choose([True, False]):
//	    recv(0)
func unmergedFromTheStart(algorithm *model.Algorithm) *model.Algorithm {
	unmerged := algorithm.Unmerged()
	startAnywhere := unmerged.Start
	unmerged.Start = func(known model.Knowledge) model.Move {
		opening := algorithm.Start(known)
		merged, ok := opening.Next.(mergedOpening)
		if !ok {
			return startAnywhere(known)
		}
		opening.Next = merged.UnmergedOpening(known)
		return opening
	}
	return unmerged
}
