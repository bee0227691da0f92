package script

import (
	"errors"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A script can use v.local only to get at a variable. Whoever writes v.local != w.local means to compare the variables
// of two nodes, but a local state holds only those that are read by name. So everything is refused that could otherwise
// tell only which node it is: comparing, hashing and printing.

var errWholeLocal = errors.New("v.local cannot be compared, hashed or printed as a whole; " +
	"name its variables, as in v.local.x == w.local.x or (v.local.x, v.local.y)")

func (localsValue) CompareSameType(syntax.Token, starlark.Value, int) (bool, error) {
	return false, errWholeLocal
}

func (localsValue) Hash() (uint32, error) { return 0, errWholeLocal }

// TextError implements vm.Textless.
func (localsValue) TextError() error { return errWholeLocal }
