// Package command describes commands and their flags as data, from which it
// parses command lines, writes help and completes words.
package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model/text"
)

// A Spec describes one command.
type Spec struct {
	Name    string
	Summary string
	// About adds to the summary in the command's own help.
	About    string
	Operands []Operand
	Flags    []Flag
	Examples []string
}

// An Operand is an argument that is not a flag.
type Operand struct {
	Name               string
	Optional, Repeated bool
	// Choices offers completions for a prefix. Without it, files are offered.
	Choices func(prefix string) []string
}

// A Flag describes one flag.
type Flag struct {
	Name, Short string
	// Value is the placeholder in the help. A switch has none.
	Value   string
	Usage   string
	Default string
	Form    Form
	// Choices are the only values that are allowed.
	Choices []string
	// Offers lists completions where other values are allowed too.
	Offers func(prefix string) []string
	// Key says that the flag is also a key of cocheck.toml, which reads its value.
	Key bool
}

// Form says how many arguments a flag's value may arrive as.
type Form int

const (
	// Single values are one argument that is not a flag.
	Single Form = iota
	// Verbatim values are one argument, whatever it looks like.
	Verbatim
	// Numbers go on while the arguments have no letters.
	Numbers
	// Words go on to the next flag or script.
	Words
)

// Specs are all the commands of a program.
type Specs []*Spec

// Find returns the command with that name, in any letter case.
func (all Specs) Find(name string) (*Spec, error) {
	i, err := choose("command", name, all.Names())
	if err != nil {
		return nil, err
	}
	return all[i], nil
}

func (all Specs) Names() []string {
	names := make([]string, len(all))
	for i, spec := range all {
		names[i] = spec.Name
	}
	return names
}

// Choose returns the choice that a word names, in any letter case.
func Choose(what, word string, choices []string) (string, error) {
	i, err := choose(what, word, choices)
	if err != nil {
		return "", err
	}
	return choices[i], nil
}

func choose(what, word string, choices []string) (int, error) {
	if i := slices.IndexFunc(choices, func(choice string) bool { return text.SameName(choice, word) }); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("unknown %s %.40q%s: use %s", what, word, text.Suggest(word, choices), strings.Join(choices, ", "))
}

// flag returns the flag that an argument such as --ids or -o names, or nil.
func (s *Spec) flag(argument string) *Flag {
	for i, flag := range s.Flags {
		if text.SameName("--"+flag.Name, argument) || flag.Short != "" && "-"+flag.Short == argument {
			return &s.Flags[i]
		}
	}
	return nil
}

func (s *Spec) flagNames() []string {
	var names []string
	for _, flag := range s.Flags {
		names = append(names, "--"+flag.Name)
	}
	return append(names, "--help")
}
