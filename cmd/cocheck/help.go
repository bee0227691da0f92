package main

import (
	"context"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
)

func helpAction() action {
	commandNames := func(string) []string { return specsOf(actions()).Names() }
	return action{run: runHelp, Spec: command.Spec{
		Name:     "help",
		Summary:  "show a command's flags and examples",
		Operands: []command.Operand{{Name: "COMMAND", Optional: true, Choices: commandNames}},
		Examples: []string{"help", "help sweep"},
	}}
}

func runHelp(_ context.Context, c *call) error {
	if len(c.line.Operands) == 0 {
		return c.Print(overview(c.specs))
	}
	spec, err := c.specs.Find(c.line.Operands[0])
	if err != nil {
		return err
	}
	return c.Print(spec.Help())
}

func overview(specs command.Specs) string {
	return `cocheck explores every execution of an algorithm whose nodes send only empty pulses.

Usage:
  cocheck COMMAND [flags]
  cocheck --version

Commands:
` + specs.Overview() + `
Examples:
  cocheck check terminating --ids 3,1,2
  cocheck check terminating --ids 1,1,2 --html bug.html
  cocheck sweep orienting --nodes 1-4 --max-id 4

Exit codes:
  0  holds          2  bad usage, bad input or an I/O failure
  1  violated       3  inconclusive: a limit or an interrupt came first
`
}
