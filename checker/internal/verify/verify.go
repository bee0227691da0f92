// Package verify turns one problem into one verdict. It alone picks the method,
// takes the second pass that merged polls need, has the plain model confirm each
// counterexample, and says that a property holds.
package verify

import (
	"context"
	"encoding/json"
	"errors"
	"math"

	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// A Verifier has the means to verify one problem after another.
type Verifier struct {
	// MaxStates limits the configurations of each problem. Zero is no limit.
	MaxStates int64
	// Method is never empty.
	Method results.Method

	resources     method.Resources
	bfs, symbolic method.Method
	note          func(string)
}

// New returns a verifier with so many workers and bytes. Disk may be nil.
func New(options Options, workers int, bytes int64, disk store.Store, meter *progress.Meter) *Verifier {
	resources := method.Resources{Workers: workers, Memory: &budget.Budget{Limit: bytes}, Disk: disk, Meter: meter}
	return &Verifier{
		MaxStates: options.MaxStates, Method: options.Method, resources: resources, note: options.Note,
		bfs: &bfs.Method{Tune: options.Tune}, symbolic: symbolic.Method{Tuning: options.Diagrams},
	}
}

// Verify decides a problem on some tables, which must be new if the state has a
// search to take up. Settled says that no limit had a say in the result.
func (v *Verifier) Verify(
	ctx context.Context, problem method.Problem, tables []table.Node, state *resume.State,
) (check *results.Check, settled bool, err error) {
	first := state.Merged
	if settled = true; first == nil {
		outcome, err := v.solve(ctx, problem, tables, v.MaxStates, state, nil)
		if err != nil {
			return nil, false, err
		}
		first, settled = &resume.FirstPass{Unproved: unproved(problem, outcome, tables)}, !outcome.Limited
		if first.Check, err = conclude(problem, outcome, first.Unproved); err != nil || outcome.Stop != "" || len(first.Unproved) == 0 {
			return first.Check, settled, err
		}
		state.DropSearch()
	}
	// One configuration of the first pass stands for many of the second, so that gets a higher limit.
	const finerBy = 64
	unmerged, places := problem.Unmerged(first.Unproved)
	outcome, err := v.solve(ctx, unmerged, unmerged.NewTables(), min(v.MaxStates, math.MaxInt64/finerBy)*finerBy, state, first)
	if err != nil {
		return nil, false, err
	}
	check, err = concludeUnmerged(problem, first, places, outcome)
	return check, settled && !outcome.Limited, err
}

// unproved lists the claims about infinite executions whose proof may rest on a cycle
// that looked unfair only because polls were merged.
func unproved(problem method.Problem, outcome method.Outcome, tables []table.Node) (indexes []int) {
	for i, property := range problem.Claims.Properties {
		if claims.JudgesLoops(property) && outcome.Findings[i].Status == method.Proved {
			indexes = append(indexes, i)
		}
	}
	if len(indexes) == 0 || outcome.NoCycles || !table.AnyMerged(tables) || outcome.Tables != nil && !table.MayStarve(outcome.Tables) {
		return nil
	}
	return indexes
}

// solve takes one pass, with its checkpoints in the state. In a second pass, merged is the first.
func (v *Verifier) solve(
	ctx context.Context, problem method.Problem, tables []table.Node, maxStates int64, state *resume.State, merged *resume.FirstPass,
) (method.Outcome, error) {
	resources := v.resources
	resources.Tables, resources.MaxStates, resources.Checkpoint, resources.Outdated = tables, maxStates, state.Search, state.Outdated
	resources.Commit = func(checkpoint json.RawMessage) error {
		state.Search, state.Merged, state.Comparisons = checkpoint, merged, ComparedSoFar(problem.Algorithm, state.Comparisons)
		return state.Commit()
	}
	outcome, err := v.explore(ctx, problem, resources)
	if errors.Is(err, method.ErrOutdated) {
		state.DiscardOutdated()
		return v.solve(ctx, problem, problem.NewTables(), maxStates, state, merged)
	}
	// A property that the method has said nothing about is unknown.
	outcome.Findings = append(outcome.Findings, make([]method.Finding, len(problem.Claims.Properties)-len(outcome.Findings))...)
	return outcome, err
}
