package main

import (
	"context"
	"math"
	"slices"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
	"github.com/cocheck/cocheck/results"
)

// A simulation keeps every step in memory.
const maxSimulatedSteps = 10_000_000

func simulateAction() action {
	return action{run: runSimulate, Spec: command.Spec{
		Name:     "simulate",
		Summary:  "show one execution, random or first-in first-out",
		About:    "The same seed gives the same execution. One execution proves nothing: use check for that.",
		Operands: []command.Operand{algorithmOperand},
		Flags: slices.Concat(instanceFlags, flags{
			{Name: "seed", Value: "N", Default: "0", Usage: "picks the steps"},
			{Name: "fifo", Usage: "deliver pulses in the order in which they were sent"},
			{Name: "max-steps", Value: "N", Usage: "cut the execution off after this many steps (default 100000)"},
			timeoutFlag,
		}, claimFlags, formatFlags),
		Examples: []string{
			"simulate terminating --ids 3,1,2 --seed 7",
			"simulate orienting --ids 3,1,2 --flips 010 --fifo --html run.html",
		},
	}}
}

func runSimulate(ctx context.Context, c *call) error {
	seed, err := c.whole("seed", 0, math.MaxUint64)
	if err != nil {
		return err
	}
	steps, err := c.whole("max-steps", 1, maxSimulatedSteps)
	if err != nil {
		return err
	}
	if err := c.prepare(results.KindReplay, c.line.Operands[0], algorithms.Load); err != nil {
		return err
	}
	ctx, cancel := c.job.Context(ctx)
	defer cancel()
	simulation := checker.Simulation{Properties: c.job.Options.Properties, Seed: seed, FIFO: c.line.On("fifo"), MaxSteps: int(steps)}
	return c.report(checker.Simulate(ctx, c.job.Algorithm, c.job.Instance, simulation))
}
