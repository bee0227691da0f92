package main

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/model/text"
)

// normalize rewrites a command line as people type it into the one spelling that
// cobra reads: the command, each flag as --name=value, "--", and the operands.
func normalize(root *cobra.Command, arguments []string) ([]string, error) {
	if len(arguments) == 0 {
		return nil, fmt.Errorf("a command is missing\n\n%s", strings.TrimSpace(root.UsageString()))
	}
	name := strings.ToLower(arguments[0])
	switch {
	case strings.HasPrefix(name, cobra.ShellCompRequestCmd):
		return arguments, nil
	case slices.Contains([]string{"--version", "-version", "-v", "version"}, name):
		return []string{"--version"}, nil
	case isHelp(name):
		return []string{"--help"}, nil
	case strings.HasPrefix(name, "-"):
		return nil, fmt.Errorf("%.40s comes before a command: put the command first, or see cocheck --help",
			arguments[0])
	}
	command, err := findCommand(root, arguments[0])
	if err != nil {
		return nil, err
	}
	arguments = arguments[1:]
	var afterDashes []string
	if i := slices.Index(arguments, "--"); i >= 0 {
		afterDashes = arguments[i+1:]
		arguments = arguments[:i]
	}
	if slices.ContainsFunc(arguments, isHelp) {
		return []string{command.Name(), "--help"}, nil
	}
	groups, operands, err := groupFlags(command, arguments)
	if err != nil {
		return nil, err
	}
	operands = append(operands, afterDashes...)
	flags := make([]string, len(groups))
	for i, g := range slices.Backward(groups) {
		if len(operands) < requiredOperands(command) && g.mayEndInOperand() {
			last := len(g.words) - 1
			operands = append(operands, g.words[last])
			g.words = g.words[:last]
		}
		flags[i] = g.String()
	}
	return slices.Concat([]string{command.Name()}, flags, []string{"--"}, operands), nil
}

func commandNames(root *cobra.Command) (names []string) {
	for _, command := range root.Commands() {
		if !command.Hidden {
			names = append(names, command.Name())
		}
	}
	return names
}

func findCommand(root *cobra.Command, word string) (*cobra.Command, error) {
	name, err := parse.Choice("command", word, commandNames(root))
	if err != nil {
		return nil, err
	}
	command, _, err := root.Find([]string{name})
	return command, err
}

// A group is a flag with the arguments that make up its value, since a shell splits 3, 1, 2 into three.
type group struct {
	option *options.Option
	words  []string
}

// String spells the group as one argument, such as "--ids=3, 1, 2".
func (g group) String() string {
	if len(g.words) == 0 {
		return "--" + g.option.Name
	}
	return "--" + g.option.Name + "=" + strings.Join(g.words, " ")
}

// mayEndInOperand reports whether the last word could be an operand and not part of the
// value. In "check --property quiescence terminating", it is the algorithm.
func (g group) mayEndInOperand() bool {
	return g.option.Form == options.Words && len(g.words) > 1 && hasLetter(g.words[len(g.words)-1])
}

func groupFlags(command *cobra.Command, arguments []string) (groups []group, operands []string, err error) {
	for len(arguments) > 0 {
		argument := arguments[0]
		arguments = arguments[1:]
		if !isFlag(argument) {
			operands = append(operands, argument)
			continue
		}
		g, err := startGroup(command, argument)
		if err != nil {
			return nil, nil, err
		}
		for len(arguments) > 0 && g.takes(arguments[0]) {
			g.words = append(g.words, arguments[0])
			arguments = arguments[1:]
		}
		if !g.option.IsSwitch() && len(g.words) == 0 {
			return nil, nil, fmt.Errorf("--%s needs a value: write --%[1]s %s", g.option.Name, g.option.Value)
		}
		groups = append(groups, g)
	}
	return groups, operands, nil
}

// startGroup reads a flag, with the value that may be attached to it as in --ids=3,1,2 or -oFILE.
func startGroup(command *cobra.Command, argument string) (group, error) {
	name, value, attached := strings.Cut(argument, "=")
	if option := optionNamed(command, name); option != nil {
		if attached {
			return group{option, []string{value}}, nil
		}
		return group{option: option}, nil
	}
	// -output is a long flag that lacks a dash, and not -o with the value "utput".
	lacksDash := optionNamed(command, "-"+name) != nil
	if short := optionNamed(command, argument[:2]); short != nil && !lacksDash {
		return group{short, []string{argument[2:]}}, nil
	}
	return group{}, unknownFlag(command, name)
}

// takes reports whether an argument continues the flag's value.
func (g group) takes(argument string) bool {
	switch {
	case g.option.IsSwitch():
		return false
	case len(g.words) == 0:
		return g.option.Form == options.Verbatim || !isFlag(argument)
	case g.option.Form == options.Numbers:
		return !hasLetter(argument)
	}
	return g.option.Form == options.Words && !isFlag(argument) && !strings.HasSuffix(strings.ToLower(argument), ".star")
}

// optionNamed returns the command's option that an argument such as --ids or -o names, or nil.
func optionNamed(command *cobra.Command, argument string) *options.Option {
	for _, option := range options.Of(command.Name()) {
		if text.SameName("--"+option.Name, argument) || option.Short != "" && "-"+option.Short == argument {
			return option
		}
	}
	return nil
}

func isHelp(argument string) bool {
	return slices.Contains([]string{"--help", "-help", "-h", "-?", "/?"}, strings.ToLower(argument))
}

func hasLetter(argument string) bool { return strings.ContainsFunc(argument, unicode.IsLetter) }

// Word processors turn "--" into a dash.
const dashes = "-–—"

// isFlag is false of a negative number, for which the value's parser has a better message.
func isFlag(argument string) bool {
	name := []rune(strings.TrimLeft(argument, dashes))
	return len(name) > 0 && string(name) != argument && unicode.IsLetter(name[0])
}

func unknownFlag(command *cobra.Command, argument string) error {
	name := strings.TrimLeft(argument, dashes)
	if option := options.Find(name); option != nil && optionNamed(command, "--"+name) == nil {
		return fmt.Errorf("%s has no flag --%s, which is for %s; see cocheck %[1]s --help",
			command.Name(), name, strings.Join(strings.Fields(option.Commands), ", "))
	}
	suggestion := suggestFlag(command, name)
	return fmt.Errorf("unknown flag %.40s%s; see cocheck %s --help", argument, suggestion, command.Name())
}

func suggestFlag(command *cobra.Command, name string) string {
	names := append(options.Names(options.Of(command.Name())), "help")
	return strings.Replace(text.Suggest(name, names), `"`, `"--`, 1)
}

// operandsOf returns the words after the name in a command's Use, such as
// "TRACE", "[ALGORITHM]" for an optional one, or "FILE..." for several.
func operandsOf(command *cobra.Command) []string { return strings.Fields(command.Use)[1:] }

func requiredOperands(command *cobra.Command) int {
	return len(operandsOf(command)) - strings.Count(command.Use, "[")
}

func checkOperands(command *cobra.Command, given []string) error {
	wanted := operandsOf(command)
	if len(given) < requiredOperands(command) {
		example, _, _ := strings.Cut(strings.TrimSpace(command.Example), "\n")
		return fmt.Errorf("%s is missing, as in: %s", strings.TrimSuffix(wanted[len(given)], "..."), example)
	}
	if len(given) > len(wanted) && !strings.HasSuffix(command.Use, "...") {
		extra := given[len(wanted)]
		suggestion := suggestFlag(command, extra)
		return fmt.Errorf("unexpected argument %.40q%s; the usage is: %s", extra, suggestion, command.UseLine())
	}
	return nil
}

// operand returns the operand at an index, or the fallback if there is none.
func operand(operands []string, index int, fallback string) string {
	if index < len(operands) {
		return operands[index]
	}
	return fallback
}
