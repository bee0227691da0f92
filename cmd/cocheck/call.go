package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/checker/suite"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/terminal"
	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/results"
)

// A call is one run of one command.
type call struct {
	term *terminal.Terminal
	// settings are the flags in the order given. Those that are also keys of
	// cocheck.toml end up in job, and the others in flags.
	settings []setting
	job      suite.Job
	flags    options.Values
	exitCode int
	// warned has the warnings that were printed before the search.
	warned []string
}

// prepare loads the algorithm, and refuses what would fail after the search.
func (c *call) prepare(kind results.Kind, algorithm string, load suite.Loader) error {
	if err := c.job.Set("algorithm", algorithm); err != nil {
		return fmt.Errorf("the algorithm: %w", err)
	}
	if c.flags.Output != "" {
		c.job.Writes = append(c.job.Writes, c.flags.Output)
	}
	if err := c.job.Prepare(kind, load); err != nil {
		return err
	}
	c.start(&c.job)
	return nil
}

// start connects a job to the terminal and to the garbage collector.
func (c *call) start(job *suite.Job) {
	// Below this the collector would run all the time and free nothing.
	const leastHeap = 32 << 20
	for _, warning := range job.Warnings {
		if job.Name != "" {
			warning = job.Name + ": " + warning
		}
		c.term.Note("warning: " + warning)
		c.warned = append(c.warned, warning)
	}
	// A program that reads the JSON relies on its figures, and a person would rather not wait for them.
	stats := results.StatsQuick
	if c.flags.JSON {
		stats = results.StatsFull
	}
	job.Options.Stats = cmp.Or(job.Options.Stats, stats)
	job.Options.Progress = c.term.Progress(job.Name)
	job.Options.Note = c.term.Note
	job.Options.Memory = cmp.Or(job.Options.Memory, checker.DefaultMemory())
	debug.SetMemoryLimit(max(job.Options.Memory, leastHeap))
}

// oneSize is for the commands whose --nodes is not a range.
func (c *call) oneSize(command *cobra.Command) (int, error) {
	if c.job.Bounds.MinNodes != c.job.Bounds.MaxNodes {
		return 0, errors.New("--nodes: " + command.Name() + " takes one size, not a range")
	}
	return c.job.Bounds.MaxNodes, nil
}
