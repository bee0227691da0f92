package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
	"github.com/cocheck/cocheck/results"
)

func anonymousAction() action {
	return action{run: runAnonymous, Spec: command.Spec{
		Name:    "anonymous",
		Summary: "check an election on randomly sampled IDs",
		About: "Checks ALGORITHM (by default orienting) on every sample up to --max-id with a unique largest\n" +
			"ID, and computes how likely a sample is to succeed. As printed in the paper, the sampling\n" +
			"can give ID 0; shifted adds 1 to every ID.",
		Operands: []command.Operand{optionalAlgorithm},
		Flags: slices.Concat(flags{
			nodesFlag("the size of the ring", "3"),
			{Name: "c", Value: "C", Default: "1", Usage: "the sampling's parameter: larger gives longer IDs and fewer failures"},
			maxIDFlag("4"),
			{Name: "sampling", Value: "KIND", Default: "shifted", Choices: []string{"printed", "shifted"}, Usage: "how IDs are drawn"},
		}, searchFlags),
		Examples: []string{
			"anonymous --nodes 3 --c 1 --max-id 4",
			"anonymous --nodes 3 --c 1 --max-id 3 --sampling printed",
		},
	}}
}

func runAnonymous(ctx context.Context, c *call) (err error) {
	sampling := checker.Sampling{MaxID: c.job.Bounds.MaxID, Printed: c.line.Value("sampling") == "printed"}
	if sampling.Nodes, err = c.oneSize(); err != nil {
		return err
	}
	if sampling.C, err = strconv.ParseFloat(c.line.Value("c"), 64); err != nil || math.IsNaN(sampling.C) {
		return fmt.Errorf("--c: %.40q is not a number such as 1 or 0.5", c.line.Value("c"))
	}
	if err := c.prepare(results.KindAnonymous, c.line.Operand(0, "orienting"), algorithms.Load); err != nil {
		return err
	}
	ctx, cancel := c.job.Context(ctx)
	defer cancel()
	return c.report(checker.Anonymous(ctx, c.job.Algorithm, sampling, c.job.Options))
}
