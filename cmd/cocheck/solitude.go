package main

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
	"github.com/cocheck/cocheck/results"
)

func solitudeAction() action {
	return action{run: runSolitude, Spec: command.Spec{
		Name:    "solitude",
		Summary: "apply the lower-bound argument to an election",
		About: "Prints the pulses that each ID receives alone on a ring, checks that these patterns differ,\n" +
			"and builds a schedule that forces N·⌊log₂(K/N)⌋ pulses on the worst assignment of IDs.",
		Operands: []command.Operand{algorithmOperand},
		Flags:    slices.Concat(flags{nodesFlag("the size of the ring", "2"), maxIDFlag("16"), paramFlag, timeoutFlag}, reportFlags),
		Examples: []string{
			"solitude terminating --max-id 16 --nodes 2",
			"solitude stabilizing --max-id 12 --nodes 3 --trace forced.json",
		},
	}}
}

func runSolitude(ctx context.Context, c *call) error {
	nodes, err := c.oneSize()
	if err != nil {
		return err
	}
	if err := c.prepare(results.KindSolitude, c.line.Operands[0], algorithms.Load); err != nil {
		return err
	}
	ctx, cancel := c.job.Context(ctx)
	defer cancel()
	return c.report(checker.Solitude(ctx, c.job.Algorithm, nodes, c.job.Bounds.MaxID, c.job.Options))
}
