package command

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/cocheck/cocheck/model/text"
)

// ErrHelp says that the command line asks for help.
var ErrHelp = pflag.ErrHelp

// A Line is a parsed command line.
type Line struct {
	Spec     *Spec
	Operands []string
	// Settings has the defaults, and then the flags in the order given.
	Settings []Setting
}

// A Setting is one flag with one value.
type Setting struct {
	*Flag
	Text string
}

// Values returns all that a flag was set to.
func (l *Line) Values(name string) []string {
	var values []string
	for _, setting := range l.Settings {
		if setting.Name == name {
			values = append(values, setting.Text)
		}
	}
	return values
}

// Value returns what a flag was last set to, or "".
func (l *Line) Value(name string) string {
	if values := l.Values(name); len(values) > 0 {
		return values[len(values)-1]
	}
	return ""
}

// On reports whether a switch is set.
func (l *Line) On(name string) bool { return l.Value(name) == "true" }

// Operand returns the operand at an index, or the fallback if there is none.
func (l *Line) Operand(index int, fallback string) string {
	if index < len(l.Operands) {
		return l.Operands[index]
	}
	return fallback
}

// Parse reads the arguments that follow the name of one of the commands.
func (all Specs) Parse(spec *Spec, arguments []string) (*Line, error) {
	arguments, err := all.regroup(spec, arguments)
	if err != nil {
		return nil, err
	}
	line := &Line{Spec: spec}
	for i, flag := range spec.Flags {
		if flag.Default != "" {
			line.Settings = append(line.Settings, Setting{&spec.Flags[i], flag.Default})
		}
	}
	flags := spec.flagSet()
	if err := flags.ParseAll(arguments, line.set); err != nil {
		return nil, err
	}
	line.Operands = flags.Args()
	return line, spec.checkOperands(line.Operands)
}

func (s *Spec) flagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet(s.Name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	for _, flag := range s.Flags {
		if flag.Value == "" {
			flags.BoolP(flag.Name, flag.Short, false, flag.Usage)
		} else {
			flags.StringP(flag.Name, flag.Short, flag.Default, flag.Usage)
		}
	}
	return flags
}

func (l *Line) set(parsed *pflag.Flag, value string) (err error) {
	flag := l.Spec.flag("--" + parsed.Name)
	switch {
	case flag.Value == "":
		value, err = Choose("value", value, []string{"true", "false"})
	case flag.Choices != nil:
		value, err = Choose("value", value, flag.Choices)
	case strings.TrimSpace(value) == "":
		err = errors.New("the value is empty")
	}
	if err != nil {
		return fmt.Errorf("--%s: %w", flag.Name, err)
	}
	l.Settings = append(l.Settings, Setting{flag, value})
	return nil
}

func (s *Spec) checkOperands(operands []string) error {
	if len(operands) < s.required() {
		return fmt.Errorf("%s is missing, as in: cocheck %s", s.Operands[len(operands)].Name, s.Examples[0])
	}
	if n := len(s.Operands); len(operands) > n && (n == 0 || !s.Operands[n-1].Repeated) {
		return fmt.Errorf("unexpected argument %.40q%s; the usage is: %s",
			operands[n], text.Suggest(operands[n], s.flagNames()), s.usage())
	}
	return nil
}

func (s *Spec) required() int {
	if i := slices.IndexFunc(s.Operands, func(operand Operand) bool { return operand.Optional }); i >= 0 {
		return i
	}
	return len(s.Operands)
}

// A group is a flag with the arguments that make up its value.
type group struct {
	flag  *Flag
	words []string
}

// regroup spells each flag as one argument, since a shell splits 3, 1, 2 into three.
func (all Specs) regroup(spec *Spec, arguments []string) ([]string, error) {
	var operands, afterDashes []string
	if i := slices.Index(arguments, "--"); i >= 0 {
		arguments, afterDashes = arguments[:i], arguments[i+1:]
	}
	if slices.ContainsFunc(arguments, IsHelp) {
		return nil, ErrHelp
	}
	var groups []group
	for len(arguments) > 0 {
		argument := arguments[0]
		arguments = arguments[1:]
		if !isFlag(argument) {
			operands = append(operands, argument)
			continue
		}
		name, value, attached := strings.Cut(argument, "=")
		g := group{flag: spec.flag(name)}
		if g.flag == nil {
			return nil, all.unknownFlag(spec, name)
		}
		if attached {
			g.words = []string{value}
		}
		for len(arguments) > 0 && g.takes(arguments[0]) {
			g.words, arguments = append(g.words, arguments[0]), arguments[1:]
		}
		if g.flag.Value != "" && len(g.words) == 0 {
			return nil, fmt.Errorf("--%s needs a value: write --%[1]s %s", g.flag.Name, g.flag.Value)
		}
		groups = append(groups, g)
	}
	operands = append(operands, afterDashes...)
	var regrouped []string
	for _, g := range slices.Backward(groups) {
		// In "--property quiescence terminating" the last word is the algorithm.
		if last := len(g.words) - 1; len(operands) < spec.required() && g.flag.Form == Words && last > 0 && hasLetter(g.words[last]) {
			operands, g.words = append(operands, g.words[last]), g.words[:last]
		}
		regrouped = append(regrouped, g.spelling())
	}
	slices.Reverse(regrouped)
	return slices.Concat(regrouped, []string{"--"}, operands), nil
}

func (g group) takes(argument string) bool {
	switch {
	case g.flag.Value == "":
		return false
	case len(g.words) == 0:
		return g.flag.Form == Verbatim || !isFlag(argument)
	case g.flag.Form == Numbers:
		return !hasLetter(argument)
	}
	return g.flag.Form == Words && !isFlag(argument) && !strings.HasSuffix(strings.ToLower(argument), ".star")
}

func (g group) spelling() string {
	if len(g.words) == 0 {
		return "--" + g.flag.Name
	}
	return "--" + g.flag.Name + "=" + strings.Join(g.words, " ")
}

// IsHelp reports whether an argument asks for help.
func IsHelp(argument string) bool {
	return slices.Contains([]string{"--help", "-help", "-h", "-?", "/?"}, strings.ToLower(argument))
}

func hasLetter(argument string) bool { return strings.ContainsFunc(argument, unicode.IsLetter) }

// Word processors turn "--" into a dash.
const dashes = "-–—"

// isFlag is false of negative numbers, whose own error says more.
func isFlag(argument string) bool {
	name := []rune(strings.TrimLeft(argument, dashes))
	return len(name) > 0 && string(name) != argument && unicode.IsLetter(name[0])
}

func (all Specs) unknownFlag(spec *Spec, argument string) error {
	long := "--" + strings.TrimLeft(argument, dashes)
	if flag := spec.flag(long); flag != nil {
		return fmt.Errorf("unknown flag %s (did you mean \"--%s\"?)", argument, flag.Name)
	}
	var owners []string
	for _, other := range all {
		if other.flag(long) != nil {
			owners = append(owners, other.Name)
		}
	}
	if len(owners) > 0 {
		return fmt.Errorf("%s has no flag %s, which is for %s; see cocheck %[1]s --help", spec.Name, long, strings.Join(owners, ", "))
	}
	var names []string
	for _, name := range spec.flagNames() {
		names = append(names, name[2:])
	}
	hint := strings.Replace(text.Suggest(long[2:], names), `"`, `"--`, 1)
	return fmt.Errorf("unknown flag %.40s%s; see cocheck %s --help", argument, hint, spec.Name)
}
