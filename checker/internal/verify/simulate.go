package verify

import (
	"cmp"
	"context"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/random"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/results"
)

const defaultMaxSteps = 100_000

// Simulate runs one execution, with its steps drawn from the seed.
// With fifo, pulses are delivered in the order of sending, and only alternatives are drawn.
func Simulate(ctx context.Context, p method.Problem, seed uint64, fifo bool, maxSteps int) (*results.Replay, error) {
	if maxSteps < 0 {
		return nil, optionerr.Errorf("%s is %d: give a positive number", optionerr.Field("MaxSteps"), maxSteps)
	}
	trace, end := random.Simulate(ctx, p, seed, fifo, cmp.Or(maxSteps, defaultMaxSteps))
	replay := &results.Replay{Header: results.NewHeader(results.KindReplay), Trace: trace}
	replay.Warnings = Warnings(p.Algorithm, p.Algorithm.Warnings(p.Net), nil)
	switch {
	case end == random.Violated:
		replay.Outcome = results.OutcomeViolated
	case end == random.Ended:
		replay.Outcome = results.OutcomeClean
	case ctx.Err() != nil:
		replay.Outcome = results.OutcomeCutOff
		replay.Reason = "the simulation was stopped"
	default:
		replay.Outcome = results.OutcomeCutOff
		replay.Reason = optionerr.ReasonTooManySteps
	}
	return replay, nil
}
