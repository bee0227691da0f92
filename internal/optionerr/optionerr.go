// Package optionerr lets an error speak of a setting without knowing whether it
// came from a Go field or from a command-line flag.
package optionerr

import (
	"errors"
	"fmt"
	"strings"
)

// A Name is one setting. It prints as its Go name.
type Name struct{ field, flag string }

func (n Name) String() string { return n.field }

// The settings that errors speak of.
var (
	Workers    = Name{"Workers", "--workers"}
	MaxStates  = Name{"MaxStates", "--max-states"}
	MaxSteps   = Name{"MaxSteps", "--max-steps"}
	Memory     = Name{"Memory", "--memory"}
	Method     = Name{"Method", "--method"}
	Nodes      = Name{"the number of nodes", "--nodes"}
	MaxID      = Name{"MaxID", "--max-id"}
	Duplicates = Name{"Duplicates", "--duplicates"}
	Graph      = Name{"Graph", "--graph"}
	Graphs     = Name{"Graphs", "--graphs"}
	Ports      = Name{"Numberings", "--ports"}
	Leader     = Name{"Leader", "--leader"}
	Vary       = Name{"Vary", "--vary"}
	Inputs     = Name{"Inputs", "--inputs"}
	Shard      = Name{"Shard", "--shard"}
	Chances    = Name{"Chances", "--chances"}
	C          = Name{"C", "--c"}
)

// These reasons are part of JSON documents, which have always spelled settings as flags.
const (
	ReasonGraphTooLarge   = "the analysis of whole executions does not fit: raise --memory, or add --store"
	ReasonTooManySteps    = "the execution is longer than --max-steps allows"
	ReasonScheduleTooLong = "the schedule would have more than %d steps: lower --nodes or --max-id"
)

// An Error is one whose message names settings.
type Error struct {
	error
	withFlags string
}

// Errorf is like [fmt.Errorf], for a message with a [Name] among its arguments.
func Errorf(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	for i, arg := range args {
		if name, ok := arg.(Name); ok {
			args[i] = name.flag
		}
	}
	return &Error{err, fmt.Errorf(format, args...).Error()}
}

func (e *Error) Unwrap() error { return e.error }

// WithFlags returns the message of any error as the command line phrases it.
func WithFlags(err error) string {
	if named, ok := errors.AsType[*Error](err); ok {
		return strings.Replace(err.Error(), named.Error(), named.withFlags, 1)
	}
	return err.Error()
}
