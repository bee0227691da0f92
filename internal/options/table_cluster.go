package options

import (
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/results"
)

const maxSlurmTasks = 10_000

// clusterOptions spread a sweep over several machines.
var clusterOptions = []*Option{
	{
		Name:     "shard",
		Value:    "I/N",
		Usage:    "do only part I of N; cocheck merge joins the parts' JSON",
		Commands: "sweep",
		set:      setShard,
	},
	{
		Name:     "slurm",
		Value:    "N",
		Usage:    "run N shards as a Slurm job array, wait, and merge them",
		Commands: "sweep",
		Role:     CommandLine,
		set:      setWhole(1, maxSlurmTasks, func(v *Values) *int { return &v.SlurmTasks }),
	},
	{
		Name:     "sbatch",
		Value:    "OPTION",
		Usage:    "pass an option on to sbatch (repeatable)",
		Commands: "sweep",
		Role:     CommandLine,
		Form:     Verbatim,
		set:      addSbatchOption,
	},
	{
		Name:     "slurm-dir",
		Value:    "DIR",
		Usage:    "shared folder for the tasks' results (default below cocheck-slurm)",
		Commands: "sweep",
		Role:     CommandLine,
		set:      setText(func(v *Values) *string { return &v.SlurmDir }),
	},
}

func setShard(v *Values, value string) error {
	index, count, err := parse.Shard(value)
	if err != nil {
		return err
	}
	v.Bounds.Shard = &results.Shard{Index: index, Count: count}
	return nil
}

func addSbatchOption(v *Values, option string) error {
	v.Sbatch = append(v.Sbatch, option)
	return nil
}
