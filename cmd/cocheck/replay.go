package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/catalog"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/recording"
	"github.com/cocheck/cocheck/results"
)

func replayAction() action {
	return action{run: runReplay, Spec: command.Spec{
		Name:    "replay",
		Summary: "run a saved trace or a hand-written schedule",
		About: "A saved trace runs against its script as that is now, or against the copy inside the trace\n" +
			"if the script is gone. The exit code is 1 while the violation still reproduces.\n" +
			"A schedule has one \"node port\" a line, and needs an algorithm and --ids.",
		Operands: []command.Operand{{Name: "TRACE"}, optionalAlgorithm},
		Flags: slices.Concat(flags{
			{Name: "algorithm", Value: "ALGORITHM", Offers: catalog.AlgorithmNames, Usage: "run this built-in or script"},
		}, instanceFlags, claimFlags, formatFlags),
		Examples: []string{
			"replay bug.json",
			"replay bug.json --format tikz --output figure.tex",
			"replay schedule.txt --algorithm terminating --ids 2,1",
		},
	}}
}

func runReplay(_ context.Context, c *call) error {
	path, algorithm := c.line.Operands[0], c.line.Operand(1, "")
	if algorithm != "" && c.line.Value("algorithm") != "" {
		return fmt.Errorf("unexpected argument %.40q: --algorithm already names the algorithm", algorithm)
	}
	if algorithm != "" && catalog.IsAlgorithm(path) && !catalog.IsAlgorithm(algorithm) {
		path, algorithm = algorithm, path
	}
	algorithm = cmp.Or(algorithm, c.line.Value("algorithm"))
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
	if trace != nil && c.job.Options.Properties == nil {
		return c.report(checker.Replay(c.job.Algorithm, trace))
	}
	return c.report(checker.ReplaySchedule(c.job.Algorithm, c.job.Instance, schedule, c.job.Options.Properties))
}

func (c *call) prepareTrace(path string, trace *results.Trace, algorithm string) error {
	for _, flag := range instanceFlags {
		if c.line.Value(flag.Name) != "" {
			return fmt.Errorf("%s has its own instance: leave out --%s", path, flag.Name)
		}
	}
	c.job.Instance = trace.Instance
	load := recording.Loader(path, trace.Algorithm, algorithm != "", c.Note)
	return c.prepare(results.KindReplay, cmp.Or(algorithm, trace.Algorithm.Name), load)
}
