package main

import (
	"context"
	"strings"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
)

func completionAction() action {
	return action{run: runCompletion, Spec: command.Spec{
		Name:    "completion",
		Summary: "print a shell's completion script",
		About: "SHELL is one of " + strings.Join(command.Shells, ", ") + ".\n" +
			"The comment at the top of each script says how to load it.",
		Operands: []command.Operand{{Name: "SHELL", Choices: func(string) []string { return command.Shells }}},
		Examples: []string{"completion bash", "completion powershell"},
	}}
}

func runCompletion(_ context.Context, c *call) error {
	script, err := command.Script(c.line.Operands[0])
	if err != nil {
		return err
	}
	return c.Print(script)
}

func (c *call) printCompletions(words []string) error {
	var lines strings.Builder
	for _, candidate := range c.specs.Complete(words) {
		lines.WriteString(candidate + "\n")
	}
	return c.Print(lines.String())
}
