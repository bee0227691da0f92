package options

import (
	"math"

	"github.com/cocheck/cocheck/internal/parse"
)

// A simulation keeps every step in memory.
const maxSimulatedSteps = 10_000_000

// samplingOptions say how cocheck anonymous draws IDs.
var samplingOptions = []*Option{
	{
		Name:     "c",
		Value:    "C",
		Usage:    "the sampling's parameter: larger gives longer IDs and fewer failures",
		Commands: "anonymous",
		Role:     CommandLine,
		Defaults: map[string]string{"anonymous": "1"},
		set:      setParsed(parse.Real, func(v *Values) *float64 { return &v.C }),
	},
	{
		Name:     "sampling",
		Value:    "KIND",
		Usage:    "how IDs are drawn",
		Commands: "anonymous",
		Role:     CommandLine,
		Choices:  []string{"printed", "shifted"},
		Defaults: map[string]string{"anonymous": "shifted"},
		set:      setText(func(v *Values) *string { return &v.Sampling }),
	},
}

// randomRunOptions pick the executions that cocheck simulate and cocheck hunt run.
var randomRunOptions = []*Option{
	{
		Name:     "seed",
		Value:    "N",
		Usage:    "picks all that is random (default 0)",
		Commands: "simulate hunt",
		set:      setParsed(parse.Seed, func(v *Values) *uint64 { return &v.Hunting.Seed }),
	},
	{
		Name:     "runs",
		Value:    "N",
		Usage:    "stop after this many runs (default as many as fit in --timeout, or in 10s)",
		Commands: "hunt",
		set:      setParsed(parse.Count, func(v *Values) *int64 { return &v.Hunting.Runs }),
	},
	{
		Name:     "uniform",
		Usage:    "draw every step uniformly, in place of the mix of adversaries",
		Commands: "hunt",
		set:      setSwitch(func(v *Values) *bool { return &v.Hunting.Uniform }),
	},
	{
		Name:     "dearest",
		Usage:    "search for a complete execution that sends the most pulses",
		Commands: "simulate",
		Role:     CommandLine,
		set:      setSwitch(func(v *Values) *bool { return &v.Dearest }),
	},
	{
		Name:     "fifo",
		Usage:    "deliver pulses in the order in which they were sent",
		Commands: "simulate",
		Role:     CommandLine,
		set:      setSwitch(func(v *Values) *bool { return &v.FIFO }),
	},
	{
		Name:     "max-steps",
		Value:    "N",
		Usage:    "cut an execution off after this many steps (default 100000; in a hunt it varies from run to run)",
		Commands: "simulate hunt",
		set:      setWhole(1, maxSimulatedSteps, func(v *Values) *int { return &v.Hunting.MaxSteps }),
	},
}

// explorerOptions say how cocheck explore serves its page.
var explorerOptions = []*Option{
	{
		Name:     "port",
		Value:    "N",
		Usage:    "listen on this port of 127.0.0.1 (default a free one)",
		Commands: "explore",
		Role:     CommandLine,
		set:      setWhole(0, math.MaxUint16, func(v *Values) *int { return &v.Port }),
	},
	{
		Name:     "no-open",
		Usage:    "only print the address, and start no browser",
		Commands: "explore",
		Role:     CommandLine,
		set:      setSwitch(func(v *Values) *bool { return &v.NoOpen }),
	},
}
