package options

import (
	"fmt"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

const (
	maxSlurmTasks = 10_000
	// A simulation keeps every step in memory.
	maxSimulatedSteps = 10_000_000
)

// Groups of commands. Each ends in a space, so that they can be added up.
const (
	searches   = "check sweep anonymous "
	executions = "replay simulate "
	verdicts   = searches + "test merge solitude "
)

// table has one entry for each option. A new one needs nothing else but the field that it sets.
var table = []*Option{
	{Name: "algorithm", Value: "ALGORITHM", Commands: "replay", Role: CommandLine, Usage: "run this built-in or script",
		set: func(v *Values, s string) error { v.Algorithm = s; return nil }},
	{Name: "ids", Value: "LIST", Commands: executions + "check explore", Form: Numbers, Usage: "one ID for each node, clockwise, such as 3,1,2 or 1..8",
		set: func(v *Values, s string) (err error) { v.Instance.IDs, err = parse.IDs(s); return }},
	{Name: "flips", Value: "BITS", Commands: executions + "check explore", Form: Numbers, Usage: "1 for each node whose two ports are swapped, such as 010",
		set: func(v *Values, s string) (err error) { v.Instance.Flips, err = parse.Flips(s); return }},
	{Name: "inputs", Value: "LIST", Commands: executions + "check explore", Form: Words, Usage: "one input for each node, such as 1,0,0",
		set: func(v *Values, s string) error { v.Inputs = s; return nil }},

	{Name: "leader", Value: "NODE", Commands: executions + "check explore", Usage: "the node that is told that it leads, by number or name (default 0)",
		set: func(v *Values, s string) error { v.Leader = s; return nil }},

	{Name: "nodes", Value: "N", Commands: executions + "check sweep explore solitude anonymous", Form: Numbers, Defaults: map[string]string{"solitude": "2", "anonymous": "3"},
		Usage: "the number of nodes; in a sweep also a range, such as 1-5",
		set: func(v *Values, s string) (err error) {
			v.Bounds.MinNodes, v.Bounds.MaxNodes, err = parse.Nodes(s)
			return
		}},
	{Name: "max-id", Value: "K", Commands: "sweep solitude anonymous", Defaults: map[string]string{"solitude": "16", "anonymous": "4"}, Usage: "the largest ID",
		set: func(v *Values, s string) (err error) { v.Bounds.MaxID, err = parse.Whole(s, 1, model.MaxID); return }},
	{Name: "duplicates", Commands: "sweep", Usage: "let IDs repeat",
		set: func(v *Values, s string) (err error) { v.Bounds.Duplicates, err = parse.Switch(s); return }},
	{Name: "zero-id", Commands: "sweep", Usage: "let IDs start at 0",
		set: func(v *Values, s string) (err error) { v.Bounds.ZeroID, err = parse.Switch(s); return }},
	{Name: "graph", Value: "EDGES", Commands: executions + "check sweep explore", Form: Numbers,
		Usage: "a graph in place of the ring: 0-1,1-2,2-0, with ports 0:1-1:0,…, or an edge list, DOT or graph6 file",
		set:   setGraph},
	{Name: "graphs", Value: "FAMILY", Commands: "sweep", Usage: "every graph of trees, bridgeless or connected, or of a graph6 file (- is standard input)",
		set: setGraphs},
	{Name: "ports", Value: "WHICH", Commands: "sweep", Choices: []string{"all", "one"},
		Usage: "the port numberings of each graph (default all with --graphs, one with --graph)",
		set:   func(v *Values, s string) error { v.Bounds.Numberings = s; return nil }},
	{Name: "vary", Value: "NAME=VALUES", Commands: "sweep", Form: Numbers, set: addVariation,
		Usage: "cover each value of a constant, such as SLACK=0,1,2 or SLACK=0..2 (repeatable)"},
	{Name: "chances", Commands: "sweep", Usage: "also report the least and greatest probability of each chance_X, for each size",
		set: func(v *Values, s string) (err error) { v.Options.Chances, err = parse.Switch(s); return }},
	{Name: "no-symmetry", Commands: "sweep", Usage: "explore every instance, not one of each symmetry class",
		set: func(v *Values, s string) (err error) { v.Bounds.NoSymmetry, err = parse.Switch(s); return }},

	{Name: "c", Value: "C", Commands: "anonymous", Role: CommandLine, Defaults: map[string]string{"anonymous": "1"},
		Usage: "the sampling's parameter: larger gives longer IDs and fewer failures",
		set:   func(v *Values, s string) (err error) { v.C, err = parse.Real(s); return }},
	{Name: "sampling", Value: "KIND", Commands: "anonymous", Role: CommandLine, Choices: []string{"printed", "shifted"},
		Defaults: map[string]string{"anonymous": "shifted"}, Usage: "how IDs are drawn",
		set: func(v *Values, s string) error { v.Sampling = s; return nil }},
	{Name: "seed", Value: "N", Commands: "simulate", Role: CommandLine, Usage: "picks the steps (default 0)",
		set: func(v *Values, s string) (err error) { v.Simulation.Seed, err = parse.Seed(s); return }},
	{Name: "fifo", Commands: "simulate", Role: CommandLine, Usage: "deliver pulses in the order in which they were sent",
		set: func(v *Values, s string) (err error) { v.Simulation.FIFO, err = parse.Switch(s); return }},
	{Name: "max-steps", Value: "N", Commands: "simulate", Role: CommandLine, Usage: "cut the execution off after this many steps (default 100000)",
		set: func(v *Values, s string) (err error) {
			v.Simulation.MaxSteps, err = parse.Whole(s, 1, maxSimulatedSteps)
			return
		}},

	{Name: "property", Value: "NAME", Commands: searches + executions + "explore", Form: Words, set: addProperties,
		Usage: "check this in place of the algorithm's claims (repeatable)"},
	{Name: "lemmas", Commands: searches + executions + "explore", Usage: "also check the invariants of the proofs",
		set: func(v *Values, s string) (err error) { v.Lemmas, err = parse.Switch(s); return }},
	{Name: "param", Value: "NAME=VALUE", Commands: searches + executions + "solitude explore", set: addParam,
		Usage: "override a constant of the script (repeatable)"},
	{Name: "keep-going", Commands: searches, Usage: "explore everything, also after a violation",
		set: func(v *Values, s string) (err error) { v.Options.KeepGoing, err = parse.Switch(s); return }},
	{Name: "strict", Commands: searches + "test merge", Usage: "count a pass with a warning as inconclusive",
		set: func(v *Values, s string) (err error) { v.Options.Strict, err = parse.Switch(s); return }},

	{Name: "method", Value: "METHOD", Commands: searches + "test", Role: Resource, Choices: methodNames(),
		Usage: "how to explore (default auto, which lets the others compete)",
		set:   func(v *Values, s string) error { v.Options.Method = results.Method(s); return nil }},
	{Name: "stats", Value: "WHICH", Commands: searches + "test", Role: Resource,
		Choices: []string{string(results.StatsQuick), string(results.StatsFull)},
		Usage:   "once the verdict is known, wait for all figures or only for cheap ones (default quick; full with --json)",
		set:     func(v *Values, s string) error { v.Options.Stats = results.Stats(s); return nil }},
	{Name: "workers", Value: "N", Commands: searches + "test explore", Role: Resource, Usage: "threads to use (default one for each core)",
		set: func(v *Values, s string) (err error) {
			v.Options.Workers, err = parse.Whole(s, 1, config.MaxWorkers)
			return
		}},
	{Name: "memory", Value: "SIZE", Commands: searches + "test explore", Role: Resource, Usage: "memory budget, such as 512MiB or 2G (default a share of the machine's)",
		set: func(v *Values, s string) (err error) { v.Options.Memory, err = parse.Bytes(s); return }},
	{Name: "timeout", Value: "TIME", Commands: searches + "test simulate solitude explore", Role: Resource, Usage: "give up after this long, such as 30s or 2h",
		set: func(v *Values, s string) (err error) { v.Timeout, err = parse.Duration(s); return }},
	{Name: "max-states", Value: "N", Commands: searches + "explore", Role: Resource, Usage: "give up on an instance after this many configurations",
		set: func(v *Values, s string) (err error) { v.Options.MaxStates, err = parse.Count(s); return }},
	{Name: "store", Value: "DIR", Commands: searches, Role: File, Usage: "keep the search on disk; the same command then resumes it",
		set: func(v *Values, s string) error { v.Options.Store = s; return nil }},

	{Name: "format", Value: "FORMAT", Commands: executions, Role: CommandLine, Usage: "what to print",
		Choices: []string{"text", "json", "html", "svg", "tikz", "itf"},
		set:     func(v *Values, s string) error { v.Format = s; return nil }},
	{Name: "output", Short: "o", Value: "FILE", Commands: executions, Role: CommandLine, Usage: "print to this file, whose extension is the default format",
		set: func(v *Values, s string) error { v.Output = s; return nil }},
	{Name: "json", Commands: verdicts + executions + "list", Role: CommandLine, Usage: "print the result as one JSON object",
		set: func(v *Values, s string) (err error) { v.JSON, err = parse.Switch(s); return }},
	{Name: "trace", Value: "FILE", Commands: verdicts + executions, Role: File, Usage: "save the trace, for cocheck replay",
		set: func(v *Values, s string) error { v.Trace = s; return nil }},
	{Name: "html", Value: "FILE", Commands: verdicts + executions, Role: File, Usage: "write a page that steps through the trace",
		set: func(v *Values, s string) error { v.HTML = s; return nil }},
	{Name: "junit", Value: "FILE", Commands: verdicts, Role: File, Usage: "write a JUnit XML report",
		set: func(v *Values, s string) error { v.JUnit = s; return nil }},

	{Name: "port", Value: "N", Commands: "explore", Role: CommandLine, Usage: "listen on this port of 127.0.0.1 (default a free one)",
		set: func(v *Values, s string) (err error) { v.Port, err = parse.Whole(s, 0, 65535); return }},
	{Name: "no-open", Commands: "explore", Role: CommandLine, Usage: "only print the address, and start no browser",
		set: func(v *Values, s string) (err error) { v.NoOpen, err = parse.Switch(s); return }},

	{Name: "shard", Value: "I/N", Commands: "sweep", set: setShard, Usage: "do only part I of N; cocheck merge joins the parts' JSON"},
	{Name: "slurm", Value: "N", Commands: "sweep", Role: CommandLine, Usage: "run N shards as a Slurm job array, wait, and merge them",
		set: func(v *Values, s string) (err error) { v.SlurmTasks, err = parse.Whole(s, 1, maxSlurmTasks); return }},
	{Name: "sbatch", Value: "OPTION", Commands: "sweep", Role: CommandLine, Form: Verbatim, Usage: "pass an option on to sbatch (repeatable)",
		set: func(v *Values, s string) error { v.Sbatch = append(v.Sbatch, s); return nil }},
	{Name: "slurm-dir", Value: "DIR", Commands: "sweep", Role: CommandLine, Usage: "shared folder for the tasks' results (default below cocheck-slurm)",
		set: func(v *Values, s string) error { v.SlurmDir = s; return nil }},
}

func methodNames() []string {
	names := []string{string(results.MethodAuto)}
	for _, method := range results.Methods() {
		names = append(names, string(method))
	}
	return names
}

func addProperties(v *Values, list string) error {
	names, err := parse.Names(list)
	v.Properties = append(v.Properties, names...)
	return err
}

func addParam(v *Values, assignment string) error {
	name, value, err := parse.Param(assignment)
	if err != nil {
		return err
	}
	if v.Params == nil {
		v.Params = map[string]string{}
	}
	v.Params[name] = value
	return nil
}

func setGraph(v *Values, graph string) error {
	if v.Graph != "" {
		v.Warnings = append(v.Warnings, fmt.Sprintf("--graph is given more than once, so %.40q is dropped: list all edges in one --graph", v.Graph))
	}
	v.Graph = graph
	return nil
}

func setGraphs(v *Values, family string) error {
	if v.Graphs != "" {
		v.Warnings = append(v.Warnings, fmt.Sprintf("--graphs is given more than once, so %.40q is dropped: sweep one family at a time", v.Graphs))
	}
	v.Graphs = family
	return nil
}

func addVariation(v *Values, assignment string) error {
	name, values, err := parse.Variation(assignment)
	if err == nil {
		v.Bounds.Vary = append(v.Bounds.Vary, results.Constant{Name: name, Values: values})
	}
	return err
}

func setShard(v *Values, value string) error {
	index, count, err := parse.Shard(value)
	if err == nil {
		v.Bounds.Shard = &results.Shard{Index: index, Count: count}
	}
	return err
}
