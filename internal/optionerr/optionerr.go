// Package optionerr phrases errors about options. The code that finds a mistake
// need not know whether the option came from a Go field or from a flag:
//
//	optionerr.Errorf("%s is %d: give a positive number", optionerr.Field("MaxStates"), n)
//
// reads "MaxStates is -1: …" to a Go program, and "--max-states is -1: …" after [WithFlags].
package optionerr

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// A Name is the name of one option, as a Go field and as a flag. It prints as the field.
type Name struct{ field, flag string }

func (n Name) String() string { return n.field }

// wordBoundary matches the two letters between which a field's next word begins, such as "xI" in "MaxID".
var wordBoundary = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// Field returns the name of the option that a Go field holds. The flag has the same
// words as the field: MaxStates is --max-states, and MaxID is --max-id.
func Field(field string) Name {
	words := wordBoundary.ReplaceAllString(field, "$1-$2")
	return Name{field: field, flag: "--" + strings.ToLower(words)}
}

// The flags of these options do not follow from a field.
var (
	Nodes = Name{field: "the number of nodes", flag: "--nodes"}
	Ports = Name{field: "Numberings", flag: "--ports"}
)

// These are short for the names that many errors have.
var (
	MaxID  = Field("MaxID")
	Graph  = Field("Graph")
	Graphs = Field("Graphs")
	Vary   = Field("Vary")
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
	withFields := fmt.Errorf(format, args...)
	for i, arg := range args {
		if name, ok := arg.(Name); ok {
			args[i] = name.flag
		}
	}
	withFlags := fmt.Errorf(format, args...)
	return &Error{error: withFields, withFlags: withFlags.Error()}
}

func (e *Error) Unwrap() error { return e.error }

// WithFlags returns the message of any error as the command line phrases it.
func WithFlags(err error) string {
	if named, ok := errors.AsType[*Error](err); ok {
		return strings.Replace(err.Error(), named.Error(), named.withFlags, 1)
	}
	return err.Error()
}
