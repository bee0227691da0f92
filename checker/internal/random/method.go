package random

import (
	"context"
	"errors"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

// Method makes random runs until one violates a property. It never proves anything and so never finishes by itself:
// only a race, which paces it and withdraws it, can use it.
type Method struct{}

// The method's memory comes on top of what the race has dealt out to the others, so it takes little.
const (
	memoryDivisor = 16
	mostMemory    = 24 << 20
)

// Solve implements [method.Method].
func (Method) Solve(ctx context.Context, problem method.Problem, resources method.Resources) (method.Outcome, error) {
	if resources.Pace == nil {
		return method.Outcome{}, method.ErrInexpressible
	}
	memory := min(resources.Memory.Left()/memoryDivisor, mostMemory)
	runner := NewRunner(memory, func(work int64) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return resources.Pace(method.Effort{Work: work})
	})
	for number := int64(0); ; number++ {
		plan := Plan{Seed: uint64(number), MaxSteps: min(StepLimit(problem.Net, number), StepsThatFit(memory))}
		result, err := runner.Run(problem, plan)
		if errors.Is(err, ctx.Err()) && err != nil {
			// It has nothing to tell, not even how far it got.
			return method.Outcome{}, method.ErrInexpressible
		}
		if err != nil {
			return method.Outcome{}, err
		}
		if result.End == Violated {
			return shortenAndReport(ctx, runner, problem, result.Violation), nil
		}
	}
}

// shortenAndReport does not pace the shortening. With the small fraction of the work that the method gets, the others
// would go on for many times as long, and a limit could come before the violation was reported.
func shortenAndReport(ctx context.Context, runner *Runner, problem method.Problem, found Violation) method.Outcome {
	const leastWork, workPerStep = 1 << 14, 1 << 10
	runner.pause = func(int64) error { return ctx.Err() }
	work := min(leastWork+workPerStep*int64(found.Length()), method.QuickWork(0)/4)
	// An interruption only leaves the schedule longer.
	shortened, _ := runner.Shorten(problem, found, work)
	return shortened.Outcome(problem)
}

// Outcome returns what a method has found out if it knows only this violation.
func (v Violation) Outcome(problem method.Problem) method.Outcome {
	outcome := method.Outcome{
		Findings:     make([]method.Finding, len(problem.Claims.Properties)),
		Stop:         results.StopViolation,
		Partial:      true,
		DepthAtLeast: true,
		NotShortest:  true,
	}
	for i := range outcome.Findings {
		outcome.Findings[i].Reason = method.StoppedAtViolation
	}
	outcome.Findings[v.Property] = method.Finding{Status: method.Refuted, Schedule: &v.Schedule}
	return outcome
}
