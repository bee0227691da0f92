package main

import (
	_ "embed"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/catalog"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/internal/parse"
)

var shells = []string{"bash", "zsh", "fish", "powershell"}

//go:embed completion.bash
var bashFallback string

func completionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "completion SHELL", Short: "print a shell's completion script", RunE: printCompletionScript,
		Long: `SHELL is one of bash, zsh, fish, powershell. Load the script with:
  eval "$(cocheck completion bash)"
  source <(cocheck completion zsh)
  cocheck completion fish | source
  cocheck completion powershell | Out-String | Invoke-Expression`,
		Example: examples("completion bash", "completion powershell"),
	}
}

func printCompletionScript(command *cobra.Command, operands []string) error {
	root := command.Root()
	out := command.OutOrStdout()
	shell, err := parse.Choice("shell", operands[0], shells)
	switch shell {
	case "bash":
		unwritten := root.GenBashCompletionV2(out, true)
		_, err = io.WriteString(out, bashFallback)
		return errors.Join(unwritten, err)
	case "zsh":
		return root.GenZshCompletion(out)
	case "fish":
		return root.GenFishCompletion(out, true)
	case "powershell":
		return root.GenPowerShellCompletionWithDesc(out)
	}
	return err
}

func completeOperand(command *cobra.Command, before []string, prefix string) ([]string, cobra.ShellCompDirective) {
	// Words without a letter are the rest of a list, as in --ids 3 1 2.
	index := len(slices.DeleteFunc(before, func(word string) bool { return !hasLetter(word) }))
	switch strings.Trim(operand(operandsOf(command), index, ""), "[]") {
	case "ALGORITHM":
		return offer(catalog.AlgorithmNames(prefix), prefix)
	case "COMMAND":
		return offer(commandNames(command.Root()), prefix)
	case "SHELL":
		return offer(shells, prefix)
	}
	return offer(nil, prefix)
}

func completeValue(option *options.Option) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
		switch option.Name {
		case "algorithm":
			return offer(catalog.AlgorithmNames(prefix), prefix)
		case "property":
			return offer(catalog.PropertyNames(), prefix)
		case "graph":
			return completeGraph(prefix)
		}
		return offer(option.Choices, prefix)
	}
}

// completeGraph offers the names of graphs up to their sizes, unless the prefix may as well begin a file's name.
func completeGraph(prefix string) ([]string, cobra.ShellCompDirective) {
	// If the folder cannot be read, there is no file to offer.
	files, _ := os.ReadDir(".")
	begins := func(file os.DirEntry) bool { return strings.HasPrefix(file.Name(), prefix) }
	if slices.ContainsFunc(files, begins) {
		return offer(nil, prefix)
	}
	var names []string
	for _, example := range graphs.ExampleNames() {
		names = append(names, strings.TrimRight(example, "0123456789x"))
	}
	names, directive := offer(names, prefix)
	if len(names) == 1 && strings.HasSuffix(names[0], ":") {
		directive |= cobra.ShellCompDirectiveNoSpace
	}
	return names, directive
}

// offer keeps the candidates that start with the prefix. If none does, the shell offers files.
func offer(candidates []string, prefix string) ([]string, cobra.ShellCompDirective) {
	differs := func(candidate string) bool { return !strings.HasPrefix(candidate, prefix) }
	candidates = slices.DeleteFunc(slices.Clone(candidates), differs)
	if len(candidates) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return candidates, cobra.ShellCompDirectiveNoFileComp
}

// fromOldCompletion recognises a request from a completion script of version
// 1.0, which users may have saved. Such a script puts "@" before the word at
// the cursor, and under bash it passes on "=" as a word of its own.
func fromOldCompletion(arguments []string) (_ []string, old bool) {
	last := len(arguments) - 1
	if last < 1 || arguments[0] != cobra.ShellCompRequestCmd || !strings.HasPrefix(arguments[last], "@") {
		return arguments, false
	}
	before := slices.DeleteFunc(slices.Clone(arguments[1:last]), func(word string) bool { return word == "=" })
	return slices.Concat([]string{cobra.ShellCompNoDescRequestCmd}, before, []string{arguments[last][1:]}), true
}

// toOldCompletion drops the line with which cobra ends its answer, such as ":4".
func toOldCompletion(answer string) string { return answer[:max(0, strings.LastIndex(answer, ":"))] }
