package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/checker/slurm"
	"github.com/cocheck/cocheck/internal/atomicfile"
	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/results"
)

func (c *call) sweepCommand() *cobra.Command {
	return &cobra.Command{
		Use: "sweep ALGORITHM", Short: "check every ring or graph up to a size and a largest ID", RunE: c.runSweep,
		Long: "A sweep covers every assignment of IDs, and all flips, inputs and leaders that the\n" +
			"algorithm allows. With --graphs trees, bridgeless or connected it covers each such graph\n" +
			"with every port numbering. A failure is reported on the smallest instance that has one.",
		Example: examples(
			"sweep terminating --nodes 1-5 --max-id 6",
			"sweep terminating --nodes 1-3 --max-id 3 --duplicates --keep-going",
			"sweep orienting --nodes 1-3 --max-id 4 --shard 2/8 --json",
			"sweep terminating --nodes 1-9 --max-id 10 --slurm 64 --sbatch=--time=2:00:00"),
	}
}

func (c *call) runSweep(command *cobra.Command, operands []string) error {
	if c.flags.SlurmTasks == 0 && (c.flags.Sbatch != nil || c.flags.SlurmDir != "") {
		return errors.New("--sbatch and --slurm-dir are for a job array: add --slurm N")
	}
	if err := c.prepare(results.KindSweep, operands[0], algorithms.Load); err != nil {
		return err
	}
	script := c.job.Algorithm
	if len(script.Files) > 0 && len(script.Chances) > 0 && !c.job.Options.Chances {
		example := "chance_" + script.Chances[0].Name
		c.term.Note("a sweep leaves out probabilities such as " + example + ": add --chances for them")
	}
	if c.flags.SlurmTasks > 0 {
		return c.sweepOnSlurm(command.Context(), operands[0])
	}
	ctx, cancel := c.job.Context(command.Context())
	defer cancel()
	return c.report(checker.Sweep(ctx, c.job.Algorithm, c.job.Bounds, c.job.Options))
}

// sweepOnSlurm gives each task the flags that say what to check and with what
// means. Reports are written here, from the merged result.
func (c *call) sweepOnSlurm(ctx context.Context, algorithm string) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	array := slurm.Array{
		Tasks: c.flags.SlurmTasks, Command: []string{program, "sweep", algorithm},
		Dir: c.flags.SlurmDir, Sbatch: c.flags.Sbatch, Note: c.term.Note,
	}
	for _, s := range c.settings {
		if (s.option.Name == "graphs" || s.option.Name == "graph") && c.job.Bounds.Graph6 != nil {
			s.value, err = saveGraphs(c.job.Bounds.Graph6)
			if err != nil {
				return err
			}
		} else if s.option.Name == "graph" && s.value == "-" {
			return errors.New("the tasks cannot read this command's standard input: give --graph a file")
		}
		if s.option.Role == options.Problem || s.option.Role == options.Resource {
			array.Command = append(array.Command, "--"+s.option.Name+"="+s.value)
		}
	}
	return c.report(slurm.Sweep(ctx, c.job.Algorithm, c.job.Bounds, c.job.Options, array))
}

// saveGraphs writes a list of graphs where the tasks can read it, since it may have come through a pipe.
func saveGraphs(graph6 []string) (path string, err error) {
	content := strings.Join(graph6, "\n") + "\n"
	path = filepath.Join("cocheck-slurm", fmt.Sprintf("graphs-%.6x.g6", sha256.Sum256([]byte(content))))
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", fmt.Errorf("cannot save the graphs for Slurm's tasks: %w", err)
	}
	return path, atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}
