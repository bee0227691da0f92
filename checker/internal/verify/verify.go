// Package verify turns one problem into one verdict. It has the scheduler of package portfolio solve the problem,
// takes the second pass that merged polls need, has the plain model confirm each counterexample, and is the only
// place that says that a property of an instance holds.
package verify

import (
	"context"
	"encoding/json"
	"math"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// A Verifier has the means to verify one problem after another.
type Verifier struct {
	// MaxStates limits the configurations that are listed for each problem. Zero is no limit.
	MaxStates int64
	// Favourite may name a method that is to go first.
	Favourite portfolio.Favourite

	scheduler scheduler
	doubts    *Doubts
	meter     *progress.Meter
}

// A scheduler is a [portfolio.Scheduler], or a stand-in for one in a test.
type scheduler interface {
	Solve(ctx context.Context, task portfolio.Task) (method.Outcome, error)
}

// New returns a verifier with so many workers and bytes. Disk may be nil.
func New(options Options, workers int, bytes int64, disk store.Store, meter *progress.Meter) *Verifier {
	means := method.Resources{Workers: workers, Memory: &budget.Budget{Limit: bytes}, Disk: disk, Meter: meter}
	return &Verifier{
		MaxStates: options.MaxStates,
		scheduler: options.Portfolio.NewScheduler(means),
		doubts:    options.Doubts,
		meter:     meter,
	}
}

// Verify decides a problem on some tables, which must be new if the state has a
// search to take up. Nil stands for new ones. Settled says that no limit had a say in the result.
func (v *Verifier) Verify(
	ctx context.Context, problem method.Problem, tables []table.Node, state *resume.State,
) (check *results.Check, settled bool, err error) {
	if state.Merged != nil {
		return v.verifyUnmerged(ctx, problem, state.Merged, state)
	}
	task := portfolio.Task{Problem: problem, Tables: tables, MaxStates: v.MaxStates, Favourite: v.Favourite}
	outcome, err := v.solve(ctx, task, state, nil)
	if err != nil {
		return nil, false, err
	}
	v.doubts.note(outcome)
	if tables == nil && !outcome.NoCycles {
		tables = problem.NewTables()
	}
	first := &resume.FirstPass{Unproved: method.ClaimsToRecheck(problem.Claims.Properties, outcome, tables)}
	first.Check, err = conclude(problem, outcome, first.Unproved)
	if err != nil || outcome.Stop != "" || len(first.Unproved) == 0 {
		return first.Check, !outcome.Limited, err
	}
	state.DropSearch()
	check, settled, err = v.verifyUnmerged(ctx, problem, first, state)
	return check, settled && !outcome.Limited, err
}

// verifyUnmerged takes the second pass, in which every failed poll is a step of its own.
func (v *Verifier) verifyUnmerged(
	ctx context.Context, problem method.Problem, first *resume.FirstPass, state *resume.State,
) (check *results.Check, settled bool, err error) {
	// One configuration of the first pass stands for many of the second, so that gets a higher limit.
	const finerBy = 64
	maxStates := min(v.MaxStates, math.MaxInt64/finerBy) * finerBy
	unmerged, places := problem.Unmerged(first.Unproved)
	task := portfolio.Task{Problem: unmerged, Tables: unmerged.NewTables(), MaxStates: maxStates}
	outcome, err := v.solve(ctx, task, state, first)
	if err != nil {
		return nil, false, err
	}
	settled = !outcome.Limited
	if first.Check.LeftOut && !problem.LimitsFigures(false) {
		first.Check.LeftOut = false
		settled, err = v.addFigures(ctx, problem, first, outcome, state)
		if err != nil {
			return nil, false, err
		}
	}
	check, err = concludeUnmerged(problem, first, places, outcome)
	return check, settled, err
}

// addFigures takes the first pass again, for the figures that it left out so as not to hold up the second. If a
// limit stops that, the earlier result stands.
func (v *Verifier) addFigures(
	ctx context.Context, problem method.Problem, first *resume.FirstPass, second method.Outcome, state *resume.State,
) (settled bool, err error) {
	if second.Limited {
		return false, nil
	}
	v.meter.VerdictKnown.Store(true)
	state.DropSearch()
	problem.Rechecked = true
	task := portfolio.Task{Problem: problem, Tables: problem.NewTables(), MaxStates: v.MaxStates}
	outcome, err := v.solve(ctx, task, state, nil)
	if err != nil || outcome.Stop != "" {
		return false, err
	}
	first.Check, err = conclude(problem, outcome, first.Unproved)
	return !outcome.Limited, err
}

// solve takes one pass, and keeps its checkpoints in the state. In the second pass, first is the result of the first.
func (v *Verifier) solve(
	ctx context.Context, task portfolio.Task, state *resume.State, first *resume.FirstPass,
) (method.Outcome, error) {
	task.Checkpoint = state.Search
	task.Commit = func(checkpoint json.RawMessage) error {
		state.Search = checkpoint
		state.Merged = first
		state.Comparisons = ComparedSoFar(task.Algorithm, state.Comparisons)
		return state.Commit()
	}
	return v.scheduler.Solve(ctx, task)
}
