package main

import "github.com/spf13/cobra"

// helpCommand replaces cobra's own, which exits with 0 on an unknown command.
func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use: "help [COMMAND]", Short: "show a command's flags and examples", Example: examples("help", "help sweep"),
		RunE: func(help *cobra.Command, operands []string) error {
			if len(operands) == 0 {
				return help.Root().Help()
			}
			topic, err := findCommand(help.Root(), operands[0])
			if err != nil {
				return err
			}
			return topic.Help()
		},
	}
}
