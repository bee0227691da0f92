package main

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
	"github.com/cocheck/cocheck/results"
)

func checkAction() action {
	return action{run: runCheck, Spec: command.Spec{
		Name:    "check",
		Summary: "explore every execution on one ring or graph",
		About: "ALGORITHM is the name of a built-in (see cocheck list) or the path of a .star script.\n" +
			"A violation is shown with a shortest schedule that leads to it.",
		Operands: []command.Operand{algorithmOperand},
		Flags:    slices.Concat(instanceFlags, searchFlags),
		Examples: []string{
			"check terminating --ids 3,1,2",
			"check terminating --ids 1,1,2 --trace bug.json --html bug.html",
			"check orienting --ids 3,1,2 --flips 010 --lemmas",
		},
	}}
}

func runCheck(ctx context.Context, c *call) error {
	if err := c.prepare(results.KindCheck, c.line.Operands[0], algorithms.Load); err != nil {
		return err
	}
	ctx, cancel := c.job.Context(ctx)
	defer cancel()
	return c.report(checker.Check(ctx, c.job.Algorithm, c.job.Instance, c.job.Options))
}
