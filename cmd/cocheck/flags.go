package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cocheck/cocheck/internal/options"
)

// A setting is one flag with one value.
type setting struct {
	option *options.Option
	value  string
}

// A flagValue is the [pflag.Value] of every flag. It only records the setting,
// so that defaults can be applied first and errors can be phrased by us.
type flagValue struct {
	option   *options.Option
	settings *[]setting
}

func (f flagValue) String() string { return "" }

func (f flagValue) Set(value string) error {
	*f.settings = append(*f.settings, setting{f.option, value})
	return nil
}

// Type is what the help shows after the flag.
func (f flagValue) Type() string {
	if f.option.IsSwitch() {
		return "bool"
	}
	return f.option.Value
}

// addOptions gives a command its flags, and has them applied before it runs.
func (c *call) addOptions(command *cobra.Command) {
	var defaults []setting
	command.Flags().SortFlags = false
	for _, option := range options.Of(command.Name()) {
		usage := option.Usage
		if option.Choices != nil {
			usage += ": " + strings.Join(option.Choices, ", ")
		}
		if value, assumed := option.Defaults[command.Name()]; assumed {
			defaults = append(defaults, setting{option, value})
			usage += " (default " + value + ")"
		}
		flag := command.Flags().VarPF(flagValue{option, &c.settings}, option.Name, option.Short, usage)
		if option.IsSwitch() {
			flag.NoOptDefVal = "true"
		} else {
			// This fails only for a flag that is unknown or already registered.
			_ = command.RegisterFlagCompletionFunc(option.Name, completeValue(option))
		}
	}
	command.PreRunE = func(*cobra.Command, []string) error { return c.apply(append(defaults, c.settings...)) }
}

// addOwnFlags adds cobra's --help and --version. Hiding their values' concrete
// type keeps pflag from showing them as --help[=true|false].
func addOwnFlags(command *cobra.Command) {
	command.InitDefaultHelpFlag()
	command.InitDefaultVersionFlag()
	command.Flags().VisitAll(func(flag *pflag.Flag) { flag.Value = struct{ pflag.Value }{flag.Value} })
}

// apply hands the keys of cocheck.toml to the job, and keeps the other flags.
func (c *call) apply(settings []setting) (err error) {
	for _, s := range settings {
		if s.option.IsKey() {
			err = c.job.Set(s.option.Name, s.value)
		} else {
			err = s.option.Set(&c.flags, s.value)
		}
		if err != nil {
			return fmt.Errorf("--%s: %w", s.option.Name, err)
		}
	}
	c.flags.Format, err = formatOf(&c.flags)
	return err
}
