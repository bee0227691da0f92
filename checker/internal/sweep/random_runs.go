package sweep

import (
	"context"
	"math"
	"time"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/hunt"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A sweep goes from the smallest instance up, and may never get to the size at which a bug is common. So under auto
// a hunt runs beside it, over all of its bounds.
//
// The hunt has no say in a sweep that finishes, which reports its own smallest violating instance and its own
// counts. Its violation is reported only if a limit has left the sweep without one. Such a result depends on the
// machine anyway, so the hunt may be paced by the clock.
//
// Its runs are real executions of instances within the bounds. So the lines and comparisons that they record in the
// algorithm are among those that a complete sweep records.
type withRandomRuns struct {
	Runner
	algorithm *model.Algorithm
	bounds    config.Bounds
	options   verify.Options
}

const (
	// Most sweeps are over before the hunt begins.
	huntDelay = 250 * time.Millisecond
	// The hunt works for a stretch of huntTurn, and then rests.
	huntTurn = 10 * time.Millisecond
	// Its memory comes on top of the sweep's, so it takes little.
	huntMemoryDivisor, mostHuntMemory = 16, 64 << 20
)

// addRandomRuns returns the sweep with a hunt beside it, if it is to have one.
func addRandomRuns(sweep Runner, algorithm *model.Algorithm, bounds config.Bounds, options verify.Options) Runner {
	options, err := options.WithDefaults(algorithm)
	// A hunt cannot keep to the instances of a shard, nor to the one numbering that a family gives each graph.
	staysInScope := bounds.Shard == nil && (bounds.Graphs == "" || bounds.Numberings != "one")
	if err != nil || !staysInScope || options.Chances || !options.Portfolio.HasRefuter() {
		return sweep
	}
	return &withRandomRuns{Runner: sweep, algorithm: algorithm, bounds: bounds, options: options}
}

// Run implements [Runner].
func (w *withRandomRuns) Run(ctx context.Context) (*results.Sweep, error) {
	hunting, stopHunting := context.WithCancel(ctx)
	found := make(chan *results.Check)
	go func() { found <- w.hunt(hunting) }()
	result, err := w.Runner.Run(ctx)
	stopHunting()
	violated := <-found
	if err == nil && result.Counterexample == nil && violated != nil {
		addViolation(result, violated)
		result.Conclude(w.options.Strict)
	}
	return result, err
}

// hunt returns a violated check, or nil once the context has ended. An error is left for the sweep to meet.
func (w *withRandomRuns) hunt(ctx context.Context) *results.Check {
	if !sleep(ctx, huntDelay) {
		return nil
	}
	target, err := HuntTarget(w.algorithm, w.bounds, w.options.Properties)
	if err != nil {
		return nil
	}
	options := w.options
	options.Workers = 1
	options.Memory = min(options.Memory/huntMemoryDivisor, mostHuntMemory)
	planned, err := hunt.New(target, config.Hunting{Runs: math.MaxInt64}, options)
	if err != nil {
		return nil
	}
	turnBegan := time.Now()
	planned.Rest = func(ctx context.Context) {
		if worked := time.Since(turnBegan); worked >= huntTurn {
			sleep(ctx, worked*portfolio.RefuterDivisor/time.Duration(w.options.Workers)-worked)
			turnBegan = time.Now()
		}
	}
	result, err := planned.Run(ctx)
	if err != nil || result.Counterexample == nil {
		return nil
	}
	if ctx.Err() == nil && w.options.Note != nil {
		w.options.Note("a random run has found a violation, which Ctrl-C shows; the sweep goes on for the smallest")
	}
	result.Counterexample.Method = results.MethodRandom
	return result.Counterexample
}

// sleep reports whether the context has lasted.
func sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}

// addViolation adds one violating instance to a sweep that has none.
func addViolation(result *results.Sweep, violated *results.Check) {
	tally := results.Tally{Instances: 1, Checked: 1, Violating: 1}
	part := &results.Sweep{
		Scope:          result.Scope,
		Method:         violated.Method,
		Sizes:          []results.Size{{Nodes: len(violated.Instance.IDs), Tally: tally}},
		Properties:     violated.Properties,
		Counterexample: violated,
	}
	var values []string
	for _, constant := range result.Scope.Vary {
		values = append(values, violated.Algorithm.Params[constant.Name])
	}
	if values != nil {
		part.Variants = []results.Variant{{Values: values, Sizes: part.Sizes}}
	}
	var sum results.Accumulator
	sum.Add(result)
	sum.Add(part)
	// A result does not keep which graphs it has counted, so they cannot be added up again.
	graphs := result.Graphs
	result.Tally = results.Tally{}
	result.Sizes = nil
	result.Variants = nil
	result.Graphs = 0
	sum.Fill(result)
	result.Graphs = max(result.Graphs, graphs)
}
