package options

// outputOptions say where results go, and in what form.
var outputOptions = []*Option{
	{
		Name:     "format",
		Value:    "FORMAT",
		Usage:    "what to print",
		Commands: executions,
		Role:     CommandLine,
		Choices:  []string{"text", "json", "html", "svg", "tikz", "itf"},
		set:      setText(func(v *Values) *string { return &v.Format }),
	},
	{
		Name:     "output",
		Short:    "o",
		Value:    "FILE",
		Usage:    "print to this file, whose extension is the default format",
		Commands: executions,
		Role:     CommandLine,
		set:      setText(func(v *Values) *string { return &v.Output }),
	},
	{
		Name:     "json",
		Usage:    "print the result as one JSON object",
		Commands: verdicts + executions + "list",
		Role:     CommandLine,
		set:      setSwitch(func(v *Values) *bool { return &v.JSON }),
	},
	{
		Name:     "trace",
		Value:    "FILE",
		Usage:    "save the trace, for cocheck replay",
		Commands: verdicts + executions,
		Role:     File,
		set:      setText(func(v *Values) *string { return &v.Trace }),
	},
	{
		Name:     "html",
		Value:    "FILE",
		Usage:    "write a page that steps through the trace",
		Commands: verdicts + executions,
		Role:     File,
		set:      setText(func(v *Values) *string { return &v.HTML }),
	},
	{
		Name:     "plot",
		Value:    "FILE",
		Usage:    "write the plot of --cost as .svg, as .tex for pgfplots, or its rows as .csv",
		Commands: "sweep merge",
		Role:     File,
		set:      setText(func(v *Values) *string { return &v.Plot }),
	},
	{
		Name:     "junit",
		Value:    "FILE",
		Usage:    "write a JUnit XML report",
		Commands: verdicts,
		Role:     File,
		set:      setText(func(v *Values) *string { return &v.JUnit }),
	},
}
