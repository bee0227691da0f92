// Cocheck explores every execution of a content-oblivious distributed algorithm
// on small networks. Run "cocheck help" for its commands.
package main

import (
	"context"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/terminal"
	"github.com/cocheck/cocheck/internal/optionerr"
)

// exitError is for bad usage, bad input and I/O. Verdicts have their own codes.
const exitError = 2

func init() {
	cobra.EnableCommandSorting = false
	cobra.EnableCaseInsensitive = true
}

func main() {
	os.Exit(run(terminal.Interruptible(), os.Args[1:], terminal.New(os.Stdout, os.Stderr)))
}

func run(ctx context.Context, arguments []string, term *terminal.Terminal) int {
	c := &call{term: term}
	if err := c.execute(ctx, c.rootCommand(), arguments); err != nil {
		term.Note(optionerr.WithFlags(err))
		return exitError
	}
	return c.exitCode
}

// rootCommand lists the commands. Their flags come from the table in package options.
func (c *call) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "cocheck", Version: versionText(), SilenceErrors: true, SilenceUsage: true,
		Long: `cocheck explores every execution of an algorithm whose nodes send only empty pulses.

Exit codes:
  0  holds          2  bad usage, bad input or an I/O failure
  1  violated       3  inconclusive: a limit or an interrupt came first`,
		Example: examples(
			"check terminating --ids 3,1,2",
			"check terminating --ids 1,1,2 --html bug.html",
			"sweep orienting --nodes 1-4 --max-id 4"),
	}
	root.SetVersionTemplate("cocheck {{.Version}}\n")
	root.AddCommand(
		c.checkCommand(), c.sweepCommand(), c.huntCommand(), c.testCommand(), c.mergeCommand(),
		c.replayCommand(), c.simulateCommand(), c.exploreCommand(),
		c.solitudeCommand(), c.anonymousCommand(),
		c.listCommand(), c.initCommand(), completionCommand(),
	)
	root.SetHelpCommand(helpCommand())
	root.InitDefaultHelpCmd()
	addOwnFlags(root)
	for _, command := range root.Commands() {
		c.addOptions(command)
		addOwnFlags(command)
		command.Args = checkOperands
		command.ValidArgsFunction = completeOperand
		summary := strings.ToUpper(command.Short[:1]) + command.Short[1:] + "."
		command.Long = strings.TrimSpace(summary + "\n\n" + command.Long)
	}
	return root
}

func (c *call) execute(ctx context.Context, root *cobra.Command, arguments []string) error {
	arguments, oldCompletion := fromOldCompletion(arguments)
	arguments, err := normalize(root, arguments)
	if err != nil {
		return err
	}
	// Cobra ignores a failed write, so what it prints goes out through the terminal.
	var printed strings.Builder
	root.SetOut(&printed)
	root.SetErr(&strings.Builder{})
	root.SetArgs(arguments)
	if err := root.ExecuteContext(ctx); err != nil {
		return err
	}
	if oldCompletion {
		return c.term.Print(toOldCompletion(printed.String()))
	}
	return c.term.Print(printed.String())
}

func examples(lines ...string) string { return "  cocheck " + strings.Join(lines, "\n  cocheck ") }
