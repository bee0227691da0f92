package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

func (c *call) simulateCommand() *cobra.Command {
	return &cobra.Command{
		Use: "simulate ALGORITHM", Short: "show one execution, random or first-in first-out", RunE: c.runSimulate,
		Long: "The same seed gives the same execution. One execution proves nothing: use check for that.",
		Example: examples(
			"simulate terminating --ids 3,1,2 --seed 7",
			"simulate orienting --ids 3,1,2 --flips 010 --fifo --html run.html"),
	}
}

func (c *call) runSimulate(command *cobra.Command, operands []string) error {
	if err := c.prepare(results.KindReplay, operands[0], algorithms.Load); err != nil {
		return err
	}
	if c.flags.Dearest && c.flags.FIFO {
		return errors.New("--dearest and --fifo each pick the execution: leave one out")
	}
	ctx, cancel := c.job.Context(command.Context())
	defer cancel()
	simulation := checker.Simulation{
		Properties: c.job.Options.Properties,
		Seed:       c.job.Hunting.Seed,
		FIFO:       c.flags.FIFO,
		Dearest:    c.flags.Dearest,
		MaxSteps:   c.job.Hunting.MaxSteps,
	}
	replay, err := checker.Simulate(ctx, c.job.Algorithm, c.job.Instance, simulation)
	if err == nil && !simulation.Dearest {
		replay.Seed = &simulation.Seed
		replay.FIFO = simulation.FIFO
	}
	return c.report(replay, err)
}
