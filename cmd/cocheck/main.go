// Cocheck explores every execution of a content-oblivious distributed algorithm
// on small networks. Run "cocheck help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/command"
	"github.com/cocheck/cocheck/cmd/cocheck/internal/terminal"
)

// exitError is for bad usage, bad input and I/O. Verdicts have their own codes.
const exitError = 2

// An action is a command with the function that carries it out.
type action struct {
	command.Spec
	run func(context.Context, *call) error
}

func actions() []action {
	return []action{
		checkAction(), sweepAction(), testAction(), mergeAction(), replayAction(), simulateAction(),
		solitudeAction(), anonymousAction(), listAction(), initAction(), completionAction(), helpAction(),
	}
}

func specsOf(all []action) command.Specs {
	specs := make(command.Specs, len(all))
	for i := range all {
		specs[i] = &all[i].Spec
	}
	return specs
}

func main() {
	os.Exit(run(terminal.Interruptible(), os.Args[1:], terminal.New(os.Stdout, os.Stderr)))
}

func run(ctx context.Context, arguments []string, term *terminal.Terminal) int {
	c := &call{Terminal: term}
	if err := c.dispatch(ctx, arguments); err != nil {
		term.Note(err.Error())
		return exitError
	}
	return c.exitCode
}

func (c *call) dispatch(ctx context.Context, arguments []string) error {
	all := actions()
	c.specs = specsOf(all)
	if len(arguments) == 0 {
		return fmt.Errorf("a command is missing\n\n%s", strings.TrimSpace(overview(c.specs)))
	}
	switch name := strings.ToLower(arguments[0]); {
	case name == command.CompleteName:
		return c.printCompletions(arguments[1:])
	case slices.Contains([]string{"--version", "-version", "-v", "version"}, name):
		return c.Print(versionLine())
	case command.IsHelp(name):
		return c.Print(overview(c.specs))
	case strings.HasPrefix(name, "-"):
		return fmt.Errorf("%.40s comes before a command: put the command first, or see cocheck --help", arguments[0])
	}
	spec, err := c.specs.Find(arguments[0])
	if err != nil {
		return err
	}
	err = c.parse(spec, arguments[1:])
	if errors.Is(err, command.ErrHelp) {
		return c.Print(spec.Help())
	}
	if err != nil {
		return err
	}
	return all[slices.Index(c.specs, spec)].run(ctx, c)
}
