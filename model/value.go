package model

import "strconv"

// A Value is an input, an output or the content of a variable, spelled as a
// script would: 3, True, "red", (1, 2). Values are equal when their text is.
type Value string

// The outputs of an election.
const (
	Undecided Value = ""
	Leader    Value = "LEADER"
	NonLeader Value = "NONLEADER"
)

// Int returns the Value of a whole number.
func Int(n int) Value { return Value(strconv.Itoa(n)) }

// A Variable is a named part of a local state, as traces show it.
type Variable struct {
	Name  string `json:"name"`
	Value Value  `json:"value"`
}
