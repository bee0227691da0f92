package verify

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/plain"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/results"
)

const defaultMaxSteps = 100_000

// Simulate runs one execution on the plain model, with its steps drawn from the seed.
// With fifo, pulses are delivered in the order of sending, and only alternatives are drawn.
func Simulate(ctx context.Context, p method.Problem, seed uint64, fifo bool, maxSteps int) (*results.Replay, error) {
	if maxSteps < 0 {
		return nil, optionerr.Errorf("%s is %d: give a positive number", optionerr.Field("MaxSteps"), maxSteps)
	}
	run := plain.Start(p.Algorithm, p.Net)
	next := run.Now.Steps
	if fifo {
		next = plain.NewFIFO(run).Next
	}
	random := rand.NewPCG(seed, 0)
	watched := plain.Everything(p.Claims)
	replay := &results.Replay{Header: results.NewHeader(results.KindReplay), Trace: run.Trace}
	replay.Warnings = Warnings(p.Algorithm, p.Algorithm.Warnings(p.Net), nil)
	for replay.Outcome == "" {
		steps := next()
		switch {
		case run.Violates(p.Claims, watched, len(steps) == 0):
			replay.Outcome = results.OutcomeViolated
		case len(steps) == 0:
			replay.Outcome = results.OutcomeClean
		case ctx.Err() != nil:
			replay.Outcome = results.OutcomeCutOff
			replay.Reason = "the simulation was stopped"
		case len(run.Trace.Steps) >= cmp.Or(maxSteps, defaultMaxSteps):
			replay.Outcome = results.OutcomeCutOff
			replay.Reason = optionerr.ReasonTooManySteps
		default:
			if err := run.Take(steps[random.Uint64()%uint64(len(steps))]); err != nil {
				return nil, Impure(p.Algorithm, err.Error())
			}
		}
	}
	return replay, nil
}
