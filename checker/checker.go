package checker

import (
	"context"

	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/solitude"
	"github.com/cocheck/cocheck/checker/internal/sweep"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Check explores every execution of an algorithm on one instance.
func Check(ctx context.Context, algorithm *model.Algorithm, instance model.Instance, options Options) (result *results.Check, err error) {
	meter, reporter := &progress.Meter{}, &reporter{options: options}
	defer reporter.watch(snapshotOf(meter))()
	return verify.Check(ctx, algorithm, instance, options.internal(reporter), meter)
}

// Sweep checks an algorithm on every instance within the bounds, from the
// smallest up. An empty sweep is an error.
func Sweep(ctx context.Context, algorithm *model.Algorithm, bounds Bounds, options Options) (_ *results.Sweep, err error) {
	reporter := &reporter{options: options}
	s, err := sweep.Plan(algorithm, bounds, options.internal(reporter))
	if err != nil {
		return nil, err
	}
	defer reporter.watch(func() Progress {
		const units = 1_000_000
		states, fraction := s.Progress()
		return Progress{Phase: "sweeping", States: states, Done: int64(units * fraction), Total: units}
	})()
	return s.Run(ctx)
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
func Simulate(ctx context.Context, algorithm *model.Algorithm, instance model.Instance, simulation Simulation) (*results.Replay, error) {
	problem, err := verify.NewProblem(algorithm, instance, simulation.Properties)
	if err != nil {
		return nil, err
	}
	return verify.Simulate(ctx, problem, simulation.Seed, simulation.FIFO, simulation.MaxSteps)
}

// Solitude carries out the paper's lower-bound argument for a deterministic
// algorithm with IDs 1 to maxID. It records what each ID receives alone on a
// ring, and puts the most alike on one ring, where each behaves as if alone for
// as long as their patterns agree. If the algorithm takes inputs, all get its first.
// Of the options, only Progress applies.
func Solitude(ctx context.Context, algorithm *model.Algorithm, nodes, maxID int, options Options) (*results.Solitude, error) {
	meter, reporter := &progress.Meter{}, &reporter{options: options}
	defer reporter.watch(snapshotOf(meter))()
	return solitude.Argue(ctx, algorithm, nodes, maxID, meter)
}

// DefaultMemory returns half of the memory that the machine, the container or
// the batch job has, in bytes.
func DefaultMemory() int64 { return verify.DefaultMemory() }
