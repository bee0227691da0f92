package main

import (
	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

func (c *call) huntCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "hunt ALGORITHM",
		Short: "look for a bug with random runs, on networks too large to check",
		Long: "A hunt takes the bounds of a sweep, or the instance of a check. It ends at the first\n" +
			"violation, which it shrinks, after --runs, or at --timeout (10s if neither is given).\n" +
			"It exits 0 if it finds nothing, but that proves nothing.",
		Example: examples(
			"hunt terminating --nodes 2-100 --max-id 200 --runs 300",
			"hunt terminating --nodes 10-40 --max-id 50 --duplicates --trace bug.json",
			"hunt orienting --ids 1..200 --runs 20 --seed 7"),
		RunE: c.runHunt,
	}
}

func (c *call) runHunt(command *cobra.Command, operands []string) error {
	if err := c.prepare(results.KindHunt, operands[0], algorithms.Load); err != nil {
		return err
	}
	return c.report(checker.Hunt(command.Context(), c.job.Algorithm, c.job.Bounds, c.job.Hunting, c.job.Options))
}
