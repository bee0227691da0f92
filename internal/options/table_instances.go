package options

import (
	"fmt"

	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// instanceOptions describe one instance.
var instanceOptions = []*Option{
	{
		Name:     "algorithm",
		Value:    "ALGORITHM",
		Usage:    "run this built-in or script",
		Commands: "replay",
		Role:     CommandLine,
		set:      setText(func(v *Values) *string { return &v.Algorithm }),
	},
	{
		Name:     "ids",
		Value:    "LIST",
		Usage:    "one ID for each node, clockwise, such as 3,1,2 or 1..8",
		Commands: executions + "check hunt explore",
		Form:     Numbers,
		set:      setParsed(parse.IDs, func(v *Values) *[]int { return &v.Instance.IDs }),
	},
	{
		Name:     "flips",
		Value:    "BITS",
		Usage:    "1 for each node whose two ports are swapped, such as 010",
		Commands: executions + "check hunt explore",
		Form:     Numbers,
		set:      setParsed(parse.Flips, func(v *Values) *string { return &v.Instance.Flips }),
	},
	{
		Name:     "inputs",
		Value:    "LIST",
		Usage:    "one input for each node, such as 1,0,0",
		Commands: executions + "check hunt explore",
		Form:     Words,
		set:      setText(func(v *Values) *string { return &v.Inputs }),
	},
	{
		Name:     "leader",
		Value:    "NODE",
		Usage:    "the node that is told that it leads, by number or name (default 0)",
		Commands: executions + "check hunt explore",
		set:      setText(func(v *Values) *string { return &v.Leader }),
	},
}

// boundsOptions describe the network, and say which instances a sweep covers.
var boundsOptions = []*Option{
	{
		Name:     "nodes",
		Value:    "N",
		Usage:    "the number of nodes; in a sweep or a hunt also a range, such as 1-5",
		Commands: executions + "check sweep hunt explore solitude anonymous",
		Form:     Numbers,
		Defaults: map[string]string{"solitude": "2", "anonymous": "3"},
		set:      setNodes,
	},
	{
		Name:     "max-id",
		Value:    "K",
		Usage:    "the largest ID",
		Commands: "sweep hunt solitude anonymous",
		Defaults: map[string]string{"solitude": "16", "anonymous": "4"},
		set:      setWhole(1, model.MaxID, func(v *Values) *int { return &v.Bounds.MaxID }),
	},
	{
		Name:     "duplicates",
		Usage:    "let IDs repeat",
		Commands: "sweep hunt",
		set:      setSwitch(func(v *Values) *bool { return &v.Bounds.Duplicates }),
	},
	{
		Name:     "zero-id",
		Usage:    "let IDs start at 0",
		Commands: "sweep hunt",
		set:      setSwitch(func(v *Values) *bool { return &v.Bounds.ZeroID }),
	},
	{
		Name:  "graph",
		Value: "EDGES",
		Usage: "a graph in place of the ring: 0-1,1-2,2-0, with ports 0:1-1:0,…, " +
			"a name such as grid:3x4, or a file",
		Commands: executions + "check sweep hunt explore",
		Form:     Numbers,
		set:      setGraph,
	},
	{
		Name:     "graphs",
		Value:    "FAMILY",
		Usage:    "every graph of trees, bridgeless or connected, or of a graph6 file (- is standard input)",
		Commands: "sweep hunt",
		set:      setGraphs,
	},
	{
		Name:     "ports",
		Value:    "WHICH",
		Usage:    "the port numberings of each graph (default all with --graphs, one with --graph)",
		Commands: "sweep hunt",
		Choices:  []string{"all", "one"},
		set:      setText(func(v *Values) *string { return &v.Bounds.Numberings }),
	},
	{
		Name:     "vary",
		Value:    "NAME=VALUES",
		Usage:    "cover each value of a constant, such as SLACK=0,1,2 or SLACK=0..2 (repeatable)",
		Commands: "sweep hunt",
		Form:     Numbers,
		set:      addVariation,
	},
	{
		Name:     "cost",
		Value:    "AXES",
		Usage:    "also report the least and most pulses, by one or two of nodes, edges, diameter, min-id and max-id",
		Commands: "sweep",
		Form:     Words,
		set:      addAxes,
	},
	{
		Name:     "chances",
		Usage:    "also report the least and greatest probability of each chance_X, for each size",
		Commands: "sweep",
		set:      setSwitch(func(v *Values) *bool { return &v.Options.Chances }),
	},
	{
		Name:     "no-symmetry",
		Usage:    "explore every instance, not one of each symmetry class",
		Commands: "sweep",
		set:      setSwitch(func(v *Values) *bool { return &v.Bounds.NoSymmetry }),
	},
}

func addAxes(v *Values, list string) error {
	names, err := parse.Names(list)
	if err != nil {
		return err
	}
	var choices []string
	for _, axis := range results.Axes() {
		choices = append(choices, string(axis))
	}
	for _, name := range names {
		axis, err := parse.Choice("axis", name, choices)
		if err != nil {
			return err
		}
		v.Bounds.Cost = append(v.Bounds.Cost, results.Axis(axis))
	}
	return nil
}

func setNodes(v *Values, value string) error {
	low, high, err := parse.Nodes(value)
	if err != nil {
		return err
	}
	v.Bounds.MinNodes = low
	v.Bounds.MaxNodes = high
	return nil
}

func setGraph(v *Values, graph string) error {
	if v.Graph != "" {
		const warning = "--graph is given more than once, so %.40q is dropped: list all edges in one --graph"
		v.Warnings = append(v.Warnings, fmt.Sprintf(warning, v.Graph))
	}
	v.Graph = graph
	return nil
}

func setGraphs(v *Values, family string) error {
	if v.Graphs != "" {
		const warning = "--graphs is given more than once, so %.40q is dropped: sweep one family at a time"
		v.Warnings = append(v.Warnings, fmt.Sprintf(warning, v.Graphs))
	}
	v.Graphs = family
	return nil
}

func addVariation(v *Values, assignment string) error {
	name, values, err := parse.Variation(assignment)
	if err != nil {
		return err
	}
	v.Bounds.Vary = append(v.Bounds.Vary, results.Constant{Name: name, Values: values})
	return nil
}
