package main

import (
	"context"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/catalog"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
)

func listAction() action {
	return action{run: runList, Spec: command.Spec{
		Name:     "list",
		Summary:  "describe the built-in algorithms and properties",
		About:    "With a built-in or a script, describes that one: its network, inputs, claims and lemmas.",
		Operands: []command.Operand{optionalAlgorithm},
		Flags:    flags{jsonFlag},
		Examples: []string{"list", "list terminating", "list --json"},
	}}
}

func runList(_ context.Context, c *call) error {
	listing := catalog.Builtins()
	if len(c.line.Operands) > 0 {
		algorithm, err := algorithms.Load(c.line.Operands[0], nil)
		if err != nil {
			return err
		}
		listing = catalog.Of(algorithm)
	}
	if c.line.On("json") {
		return c.Write(listing.WriteJSON)
	}
	return c.Print(listing.Text())
}
