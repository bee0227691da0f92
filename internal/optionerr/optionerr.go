// Package optionerr phrases errors about options. The code that finds a mistake
// need not know whether the option came from a Go field or from a flag:
//
//	optionerr.Errorf("%s is %d: give a positive number", optionerr.MaxStates, n)
//
// reads "MaxStates is -1: …" to a Go program, and "--max-states is -1: …" after [WithFlags].
package optionerr

import (
	"errors"
	"fmt"
	"strings"
)

// A Name is the name of one option, as a Go field and as a flag. It prints as the field.
type Name struct{ field, flag string }

func (n Name) String() string { return n.field }

// The options that errors speak of.
var (
	Workers    = Name{"Workers", "--workers"}
	MaxStates  = Name{"MaxStates", "--max-states"}
	MaxSteps   = Name{"MaxSteps", "--max-steps"}
	Memory     = Name{"Memory", "--memory"}
	Method     = Name{"Method", "--method"}
	Stats      = Name{"Stats", "--stats"}
	Store      = Name{"Store", "--store"}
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

// These reasons go into JSON documents, where options are spelled as flags whoever the caller is.
const (
	ReasonGraphTooLarge   = "the analysis of whole executions does not fit: raise --memory, or add --store"
	ReasonTooManySteps    = "the execution is longer than --max-steps allows"
	ReasonScheduleTooLong = "the schedule would have more than %d steps: lower --nodes or --max-id"
)

// An Error is one whose message names options.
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
