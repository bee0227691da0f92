// Package options declares every flag of the command and every key of
// cocheck.toml, once. Help, completion, the keys that a table accepts and the
// arguments of a Slurm task all follow from the rows of one table: see table.go.
package options

import (
	"errors"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

// Values has what the options were set to.
type Values struct {
	// Folder is what relative paths start from.
	Folder string

	Instance model.Instance
	Bounds   checker.Bounds
	Options  checker.Options
	Timeout  time.Duration
	// Hunting has the seed and the limit on steps of a simulation too.
	Hunting checker.Hunting

	// These can be interpreted only once the algorithm is loaded.
	Graph, Graphs, Inputs, Leader string
	Params                        map[string]string
	Properties                    []string
	Lemmas                        bool

	Trace, HTML, JUnit, Plot string
	// Warnings are about settings that are allowed but probably not meant.
	Warnings []string

	// The rest is for the command line only.
	Algorithm, Format, Output string
	JSON                      bool
	FIFO                      bool
	C                         float64
	Sampling                  string
	SlurmTasks                int
	SlurmDir                  string
	Sbatch                    []string
	Port                      int
	Dearest                   bool
	NoOpen                    bool
}

// Path resolves a name against the folder.
func (v *Values) Path(name string) string {
	if v.Folder == "" || v.Folder == "." || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(v.Folder, name)
}

// An Option is a flag, and unless its role is CommandLine also a key of cocheck.toml.
type Option struct {
	Name, Short string
	// Value is the placeholder in the help. A switch has none.
	Value string
	Usage string
	// Commands names, with spaces between them, the commands that take the option.
	Commands string
	Role     Role
	Form     Form
	// Choices, if set, are the only values that are allowed.
	Choices []string
	// Defaults has the value that some commands assume.
	Defaults map[string]string

	set setter
}

// Role says what an option affects, and so where else it has to be passed.
type Role int

const (
	// Problem options say what is checked. They go to each Slurm task, and
	// into the name of a test case that has none. If one changes what a store
	// holds, it belongs in the store's question: see verify.Options.OpenState.
	Problem Role = iota
	// Resource options say with what means. They go to each Slurm task.
	Resource
	// File options name a file or folder, relative to [Values.Folder].
	File
	// CommandLine options are no keys of cocheck.toml.
	CommandLine
)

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

// Of returns a command's options, in the order of its help.
func Of(command string) []*Option {
	var taken []*Option
	for _, option := range table {
		if slices.Contains(strings.Fields(option.Commands), command) {
			taken = append(taken, option)
		}
	}
	return taken
}

// Names returns the names of some options.
func Names(list []*Option) []string {
	names := make([]string, len(list))
	for i, option := range list {
		names[i] = option.Name
	}
	return names
}

// Find returns the option of that name, in any letter case and with "_" for "-", or nil.
func Find(name string) *Option {
	for _, option := range table {
		if text.SameName(option.Name, name) {
			return option
		}
	}
	return nil
}

// IsKey reports whether cocheck.toml takes the option.
func (o *Option) IsKey() bool { return o.Role != CommandLine }

// IsSwitch reports whether the flag stands without a value.
func (o *Option) IsSwitch() bool { return o.Value == "" }

// Set parses a value into v. Its error describes the value, and leaves naming
// the flag or key to the caller.
func (o *Option) Set(v *Values, value string) error {
	switch {
	case o.Choices != nil:
		choice, err := parse.Choice("value", value, o.Choices)
		if err != nil {
			return err
		}
		return o.set(v, choice)
	case !o.IsSwitch() && strings.TrimSpace(value) == "":
		return errors.New("the value is empty")
	case o.Role == File:
		return o.set(v, v.Path(value))
	}
	return o.set(v, value)
}

// WithFallback returns the options, with each field that they leave at zero taken from the fallback.
// That is how the flags of cocheck test reach the cases of a suite.
func WithFallback(options, fallback checker.Options) checker.Options {
	fields := reflect.ValueOf(&options).Elem()
	for i := range fields.NumField() {
		if fields.Field(i).IsZero() {
			fields.Field(i).Set(reflect.ValueOf(fallback).Field(i))
		}
	}
	return options
}
