package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/catalog"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/recording"
	"github.com/cocheck/cocheck/results"
)

func (c *call) replayCommand() *cobra.Command {
	return &cobra.Command{
		Use: "replay TRACE [ALGORITHM]", Short: "run a saved trace or a hand-written schedule", RunE: c.runReplay,
		Long: "A saved trace runs against its script as that is now, or against the copy inside the trace\n" +
			"if the script is gone. The exit code is 1 while the violation still reproduces.\n" +
			"A schedule has one \"node port\" a line, and needs an algorithm and an instance, such as --ids.",
		Example: examples(
			"replay bug.json",
			"replay bug.json --format tikz --output figure.tex",
			"replay schedule.txt --algorithm terminating --ids 2,1"),
	}
}

func (c *call) runReplay(_ *cobra.Command, operands []string) error {
	path := operands[0]
	algorithm := operand(operands, 1, "")
	if algorithm != "" && c.flags.Algorithm != "" {
		return fmt.Errorf("unexpected argument %.40q: --algorithm already names the algorithm", algorithm)
	}
	if algorithm != "" && catalog.IsAlgorithm(path) && !catalog.IsAlgorithm(algorithm) {
		path, algorithm = algorithm, path
	}
	algorithm = cmp.Or(algorithm, c.flags.Algorithm)
	trace, schedule, err := recording.Read(path)
	if err != nil {
		return err
	}
	c.job.Reads = append(c.job.Reads, path)
	switch {
	case trace != nil:
		err = c.prepareTrace(path, trace, algorithm)
	case algorithm == "":
		err = errors.New(path + " is a schedule, which names no algorithm: add --algorithm and --ids")
	default:
		err = c.prepare(results.KindReplay, algorithm, algorithms.Load)
	}
	if err != nil {
		return err
	}
	if err := recording.CheckSteps(path, schedule, c.job.Instance); err != nil {
		return err
	}
	if trace != nil && c.job.Options.Properties == nil {
		return c.report(checker.Replay(c.job.Algorithm, trace))
	}
	return c.report(checker.ReplaySchedule(c.job.Algorithm, c.job.Instance, schedule, c.job.Options.Properties))
}

func (c *call) prepareTrace(path string, trace *results.Trace, algorithm string) error {
	for _, s := range c.settings {
		if slices.Contains([]string{"ids", "flips", "inputs", "graph", "nodes", "leader"}, s.option.Name) {
			return fmt.Errorf("%s has its own instance: leave out --%s", path, s.option.Name)
		}
	}
	c.job.Instance = trace.Instance
	load := recording.Loader(path, trace.Algorithm, algorithm != "", c.term.Note)
	return c.prepare(results.KindReplay, cmp.Or(algorithm, trace.Algorithm.Name), load)
}
