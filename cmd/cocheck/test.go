package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/suite"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/starter"
	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/results"
)

func (c *call) testCommand() *cobra.Command {
	return &cobra.Command{
		Use: "test [FILE]", Short: "run the checks, sweeps and hunts of a cocheck.toml", RunE: c.runTest,
		Long: "FILE has [[check]], [[sweep]] and [[hunt]] tables whose keys are those commands' flags, with\n" +
			"algorithm, name, expect, violates, min-chance and max-chance. It defaults to cocheck.toml;\n" +
			"cocheck init writes one.\n" +
			"--method, --stats, --workers and --memory apply to cases that set none, and --timeout to\n" +
			"the whole run.",
		Example: examples("test", "test cocheck.toml --junit report.xml"),
	}
}

func (c *call) runTest(command *cobra.Command, operands []string) error {
	path := operand(operands, 0, ".")
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		path = filepath.Join(path, starter.SuiteName)
		_, err = os.Stat(path)
	}
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s does not exist: name a suite, or start one with cocheck init", path)
	}
	cases, err := suite.Read(path, algorithms.Load)
	if err != nil {
		return err
	}
	c.job.Reads = cases.Reads
	c.job.Writes = cases.Writes
	if err := c.job.Prepare(results.KindSuite, nil); err != nil {
		return err
	}
	ctx, cancel := c.job.Context(command.Context())
	defer cancel()
	return c.report(cases.Run(ctx, func(job *suite.Job) {
		job.Options = options.WithFallback(job.Options, c.job.Options)
		c.start(job)
	}))
}
