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

// simulationOptions pick the execution that cocheck simulate runs.
var simulationOptions = []*Option{
	{
		Name:     "seed",
		Value:    "N",
		Usage:    "picks the steps (default 0)",
		Commands: "simulate",
		Role:     CommandLine,
		set:      setParsed(parse.Seed, func(v *Values) *uint64 { return &v.Simulation.Seed }),
	},
	{
		Name:     "fifo",
		Usage:    "deliver pulses in the order in which they were sent",
		Commands: "simulate",
		Role:     CommandLine,
		set:      setSwitch(func(v *Values) *bool { return &v.Simulation.FIFO }),
	},
	{
		Name:     "max-steps",
		Value:    "N",
		Usage:    "cut the execution off after this many steps (default 100000)",
		Commands: "simulate",
		Role:     CommandLine,
		set:      setWhole(1, maxSimulatedSteps, func(v *Values) *int { return &v.Simulation.MaxSteps }),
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
