package checker

import (
	"context"

	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/solitude"
	"github.com/cocheck/cocheck/checker/internal/sweep"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Check explores every execution of an algorithm on one instance.
func Check(
	ctx context.Context, algorithm *model.Algorithm, instance model.Instance, options Options,
) (result *results.Check, err error) {
	return checkTuned(ctx, algorithm, instance, options, portfolio.Tuning{})
}

// checkTuned is Check with a tuning, by which tests take small instances down the paths meant for large ones.
func checkTuned(
	ctx context.Context, algorithm *model.Algorithm, instance model.Instance, options Options, tuning portfolio.Tuning,
) (*results.Check, error) {
	meter := &progress.Meter{}
	reporter := &reporter{options: options}
	stopWatching := reporter.watch(snapshotOf(meter))
	defer stopWatching()
	return verify.Check(ctx, algorithm, instance, verifyOptions(options, tuning, reporter), meter)
}

// Sweep checks an algorithm on every instance within the bounds, from the
// smallest up. An empty sweep is an error.
func Sweep(
	ctx context.Context, algorithm *model.Algorithm, bounds Bounds, options Options,
) (_ *results.Sweep, err error) {
	return sweepTuned(ctx, algorithm, bounds, options, portfolio.Tuning{})
}

// sweepTuned is to Sweep what checkTuned is to Check.
func sweepTuned(
	ctx context.Context, algorithm *model.Algorithm, bounds Bounds, options Options, tuning portfolio.Tuning,
) (*results.Sweep, error) {
	reporter := &reporter{options: options}
	planned, err := sweep.Plan(algorithm, bounds, verifyOptions(options, tuning, reporter))
	if err != nil {
		return nil, err
	}
	stopWatching := reporter.watch(func() Progress {
		const units = 1_000_000
		states, fraction := planned.Progress()
		return Progress{Phase: "sweeping", States: states, Done: int64(units * fraction), Total: units}
	})
	defer stopWatching()
	return planned.Run(ctx)
}

// verifyOptions completes the caller's options for package verify. The reporter takes over both callbacks.
func verifyOptions(options Options, tuning portfolio.Tuning, reporter *reporter) verify.Options {
	options.Progress = nil
	options.Note = reporter.note
	return verify.Options{Options: options, Tuning: tuning, StoreBackend: storeBackend}
}

// Replay runs a trace's schedule on the plain model, independently of any
// search, and says whether the recorded property is still violated. A trace
// that records no violation is held to all of the algorithm's claims.
func Replay(algorithm *model.Algorithm, trace *results.Trace) (*results.Replay, error) {
	return verify.Replay(algorithm, trace)
}

// ReplaySchedule runs a schedule on an instance and holds it to the properties,
// or to the algorithm's claims if there are none. Failed polls that a delivery
// needs are filled in.
func ReplaySchedule(
	algorithm *model.Algorithm, instance model.Instance, schedule results.Schedule, properties []model.Property,
) (*results.Replay, error) {
	return verify.ReplaySchedule(algorithm, instance, schedule, properties)
}

// Simulate runs one execution to its end or its first violation. The same seed
// gives the same execution.
func Simulate(
	ctx context.Context, algorithm *model.Algorithm, instance model.Instance, simulation Simulation,
) (*results.Replay, error) {
	problem, err := verify.NewProblem(algorithm, instance, simulation.Properties)
	if err != nil {
		return nil, err
	}
	if simulation.Dearest {
		return simulateDearest(ctx, algorithm, instance, simulation.Properties)
	}
	return verify.Simulate(ctx, problem, simulation.Seed, simulation.FIFO, simulation.MaxSteps)
}

// Solitude carries out the paper's lower-bound argument for a deterministic
// algorithm with IDs 1 to maxID. It records what each ID receives alone on a
// ring, and puts the most alike on one ring, where each behaves as if alone for
// as long as their patterns agree. If the algorithm takes inputs, all get its first.
// Of the options, only Progress applies.
func Solitude(
	ctx context.Context, algorithm *model.Algorithm, nodes, maxID int, options Options,
) (*results.Solitude, error) {
	meter := &progress.Meter{}
	reporter := &reporter{options: options}
	stopWatching := reporter.watch(snapshotOf(meter))
	defer stopWatching()
	return solitude.Argue(ctx, algorithm, nodes, maxID, meter)
}

// DefaultMemory returns half of the memory that the machine, the container or
// the batch job has, in bytes.
func DefaultMemory() int64 { return verify.DefaultMemory() }
