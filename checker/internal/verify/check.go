package verify

import (
	"context"
	"errors"
	"time"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Check verifies one instance with every figure and warning, or takes the result from the store.
func Check(
	ctx context.Context, algorithm *model.Algorithm, instance model.Instance, options Options, meter *progress.Meter,
) (result *results.Check, err error) {
	began := time.Now()
	options, err = options.WithDefaults(algorithm)
	if err != nil {
		return nil, err
	}
	options.Chances = false // A check has them either way, so its store must not tell the two apart.
	if options.Store != "" {
		options.Portfolio = options.Portfolio.PreferResuming()
	}
	problem, err := NewProblem(algorithm, instance, options.Properties)
	if err != nil {
		return nil, err
	}
	options.Apply(&problem, method.AllFigures)
	state, err := options.OpenState(algorithm.Source, resume.CheckQuestion(instance), meter)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, state.Close()) }()

	if state.Check == nil {
		verifier := New(options, options.Workers, options.SearchMemory(), state.Disk, meter)
		if err := verifier.checkAndStore(ctx, problem, state); err != nil {
			return nil, err
		}
	}
	result = state.Check
	resume.Rename(algorithm.Source, nil, result)
	var compared []model.Comparison
	// What a search that a limit ended has compared depends on how far it got.
	if result.Stop == "" || result.Stop == results.StopViolation {
		compared = options.Doubts.Certain(state.Comparisons)
	}
	result.Warnings = Warnings(algorithm, algorithm.Warnings(problem.Net), compared)
	result.Warnings = append(result.Warnings, options.Doubts.Warnings(options, result.Properties)...)
	result.Conclude(options.Strict)
	result.Seconds = time.Since(began).Seconds()
	return result, nil
}

// checkAndStore puts the result into the state. It reaches the store only if more could not be had.
func (v *Verifier) checkAndStore(ctx context.Context, problem method.Problem, state *resume.State) error {
	check, settled, err := v.Verify(ctx, problem, problem.NewTables(), state)
	if err != nil {
		return err
	}
	if check.Verdict == results.Holds {
		check.Unreached = v.doubts.Unreached(problem.Algorithm)
	}
	state.Check = check
	state.Comparisons = ComparedSoFar(problem.Algorithm, state.Comparisons)
	if !settled || check.LeftOut {
		return nil
	}
	return state.FinishInstance()
}
