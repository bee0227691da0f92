package options

import (
	"time"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/results"
)

// claimOptions say what is checked on each instance, and how it is judged.
var claimOptions = []*Option{
	{
		Name:     "property",
		Value:    "NAME",
		Usage:    "check this in place of the algorithm's claims (repeatable)",
		Commands: searches + executions + "hunt explore",
		Form:     Words,
		set:      addProperties,
	},
	{
		Name:     "lemmas",
		Usage:    "also check the invariants of the proofs",
		Commands: searches + executions + "hunt explore",
		set:      setSwitch(func(v *Values) *bool { return &v.Lemmas }),
	},
	{
		Name:     "param",
		Value:    "NAME=VALUE",
		Usage:    "override a constant of the script (repeatable)",
		Commands: searches + executions + "hunt solitude explore",
		set:      addParam,
	},
	{
		Name:     "keep-going",
		Usage:    "explore everything, also after a violation",
		Commands: searches,
		set:      setSwitch(func(v *Values) *bool { return &v.Options.KeepGoing }),
	},
	{
		Name:     "strict",
		Usage:    "count a pass with a warning as inconclusive",
		Commands: searches + "hunt test merge",
		set:      setSwitch(func(v *Values) *bool { return &v.Options.Strict }),
	},
}

// resourceOptions say with what means a search runs.
var resourceOptions = []*Option{
	{
		Name:     "method",
		Value:    "METHOD",
		Usage:    "how to explore (default auto, which lets the others compete)",
		Commands: searches + "test",
		Role:     Resource,
		Choices:  methodNames(),
		set:      setText(func(v *Values) *results.Method { return &v.Options.Method }),
	},
	{
		Name:  "stats",
		Value: "WHICH",
		Usage: "once the verdict is known, wait for all figures or only for cheap ones " +
			"(default quick; full with --json)",
		Commands: searches + "test",
		Role:     Resource,
		Choices:  []string{string(results.StatsQuick), string(results.StatsFull)},
		set:      setText(func(v *Values) *results.Stats { return &v.Options.Stats }),
	},
	{
		Name:     "workers",
		Value:    "N",
		Usage:    "threads to use (default one for each core)",
		Commands: searches + "hunt test explore",
		Role:     Resource,
		set:      setWhole(1, config.MaxWorkers, func(v *Values) *int { return &v.Options.Workers }),
	},
	{
		Name:     "memory",
		Value:    "SIZE",
		Usage:    "memory budget, such as 512MiB or 2G (default a share of the machine's)",
		Commands: searches + "hunt test explore",
		Role:     Resource,
		set:      setParsed(parse.Bytes, func(v *Values) *int64 { return &v.Options.Memory }),
	},
	{
		Name:     "timeout",
		Value:    "TIME",
		Usage:    "give up after this long, such as 30s or 2h",
		Commands: searches + "hunt test simulate solitude explore",
		Role:     Resource,
		set:      setParsed(parse.Duration, func(v *Values) *time.Duration { return &v.Timeout }),
	},
	{
		Name:     "max-states",
		Value:    "N",
		Usage:    "give up on an instance after this many configurations",
		Commands: searches + "explore",
		Role:     Resource,
		set:      setParsed(parse.Count, func(v *Values) *int64 { return &v.Options.MaxStates }),
	},
	{
		Name:     "store",
		Value:    "DIR",
		Usage:    "keep the search on disk; the same command then resumes it",
		Commands: searches,
		Role:     File,
		set:      setText(func(v *Values) *string { return &v.Options.Store }),
	},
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
