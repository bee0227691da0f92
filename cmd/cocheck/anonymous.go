package main

import (
	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

func (c *call) anonymousCommand() *cobra.Command {
	return &cobra.Command{
		Use: "anonymous [ALGORITHM]", Short: "check an election on randomly sampled IDs", RunE: c.runAnonymous,
		Long: "Checks ALGORITHM (by default orienting) on every sample up to --max-id with a unique largest\n" +
			"ID, and computes how likely a sample is to succeed. As printed in the paper, the sampling\n" +
			"can give ID 0; shifted adds 1 to every ID.",
		Example: examples(
			"anonymous --nodes 3 --c 1 --max-id 4",
			"anonymous --nodes 3 --c 1 --max-id 3 --sampling printed"),
	}
}

func (c *call) runAnonymous(command *cobra.Command, operands []string) error {
	nodes, err := c.oneSize(command)
	if err != nil {
		return err
	}
	sampling := checker.Sampling{
		Nodes:   nodes,
		MaxID:   c.job.Bounds.MaxID,
		C:       c.flags.C,
		Printed: c.flags.Sampling == "printed",
	}
	if err := c.prepare(results.KindAnonymous, operand(operands, 0, "orienting"), algorithms.Load); err != nil {
		return err
	}
	ctx, cancel := c.job.Context(command.Context())
	defer cancel()
	return c.report(checker.Anonymous(ctx, c.job.Algorithm, sampling, c.job.Options))
}
