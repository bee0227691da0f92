package vm

import (
	"errors"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Where a script reads as Python, it must mean what Python means or be an error. This file corrects the functions
// and methods of the library that would quietly give another result. testdata/python.txt has Python's results.

// A libraryCall is a call of a function or method of the library.
type libraryCall struct {
	builtin *starlark.Builtin
	name    string
	// receiver is nil for a function.
	receiver starlark.Value
	args     starlark.Tuple
	kwargs   []starlark.Tuple
	thread   *starlark.Thread
}

// run makes the call with the library's own meaning.
func (c libraryCall) run() (starlark.Value, error) {
	return c.builtin.CallInternal(c.thread, c.args, c.kwargs)
}

// runAsPython makes a call with Python's meaning.
func (m *Machine) runAsPython(call libraryCall) (starlark.Value, error) {
	switch receiver := call.receiver.(type) {
	case nil:
		return m.callFunction(call)
	case starlark.String:
		return m.callStringMethod(call)
	case *starlark.List:
		return callListMethod(receiver, call)
	case *starlark.Dict:
		return m.callDictMethod(receiver, call)
	case *starlark.Set:
		return m.callSetMethod(receiver, call)
	}
	return call.run()
}

var errHugeRange = errors.New("the numbers are too far apart to count in 63 bits; use a while loop")

// callFunction lets the library check the arguments, and then corrects its result.
func (m *Machine) callFunction(call libraryCall) (starlark.Value, error) {
	if method := addedMethodAskedFor(call); method != nil {
		if call.name == "hasattr" {
			return starlark.True, nil
		}
		return method, nil
	}
	result, err := call.run()
	if err != nil {
		return nil, err
	}
	switch call.name {
	case "len":
		return starlark.MakeInt(starlark.Len(m.byCharacter(call.args[0]))), nil
	case "str":
		text, err := strOf(call.args[0])
		return starlark.String(text), err
	case "repr":
		text, err := reprOf(call.args[0])
		return starlark.String(text), err
	case "set", "dict":
		return result, m.refuseTwinKeys(result)
	case "range":
		if len(call.args) > 1 && overflows(syntax.MINUS, call.args[1], call.args[0]) {
			return nil, errHugeRange
		}
	case "enumerate":
		last := starlark.MakeInt(starlark.Len(result) - 1)
		if len(call.args) > 1 && overflows(syntax.PLUS, call.args[1], last) {
			return nil, errHugeRange
		}
	}
	return result, nil
}

// overflows reports whether x op y is too large for the machine words in which the library counts.
func overflows(op syntax.Token, x, y starlark.Value) bool {
	result, _ := starlark.Binary(op, x, y)
	whole, ok := result.(starlark.Int)
	return ok && intBits(whole) > 0
}

// addedMethodAskedFor returns the method that a getattr or hasattr names, if it is one that the library lacks.
func addedMethodAskedFor(call libraryCall) *method {
	if call.name != "getattr" && call.name != "hasattr" || len(call.args) < 2 {
		return nil
	}
	name, _ := starlark.AsString(call.args[1])
	if !hasAddedMethod(call.args[0], name) {
		return nil
	}
	return &method{name: name, receiver: call.args[0]}
}

func (m *Machine) callStringMethod(call libraryCall) (starlark.Value, error) {
	if slices.Contains(searchMethods, call.name) {
		return m.search(call)
	}
	result, err := call.run()
	if err != nil {
		return nil, err
	}
	return correctStringMethod(call, result)
}

func callListMethod(list *starlark.List, call libraryCall) (starlark.Value, error) {
	if call.name != "index" && call.name != "remove" || len(call.args) == 0 {
		return call.run()
	}
	bounds := append(slices.Clone(call.args[1:]), starlark.None, starlark.None)
	searched, err := slice(list, bounds[0], bounds[1], starlark.None)
	if err != nil {
		return nil, err
	}
	if err := refuseTwinItem(searched.(*starlark.List), call.args[0]); err != nil {
		return nil, err
	}
	return call.run()
}

func (m *Machine) callDictMethod(dict *starlark.Dict, call libraryCall) (starlark.Value, error) {
	switch call.name {
	case "get", "pop", "setdefault":
		return m.callWithKey(call)
	case "update":
		return m.callUpdate(call)
	case "popitem":
		if dict.Len() > 0 && len(call.args)+len(call.kwargs) == 0 {
			return m.popLastItem(dict)
		}
	}
	return call.run()
}

// popLastItem is Python's popitem. The library's takes the first item.
func (m *Machine) popLastItem(dict *starlark.Dict) (starlark.Value, error) {
	m.work += dict.Len() / itemsPerQuickOperation
	var last starlark.Value
	for key := range dict.Entries() {
		last = key
	}
	value, _, err := dict.Delete(last)
	return starlark.Tuple{last, value}, err
}

func (m *Machine) callSetMethod(set *starlark.Set, call libraryCall) (starlark.Value, error) {
	switch call.name {
	case "add", "discard", "remove":
		return m.callWithKey(call)
	case "update":
		return m.callUpdate(call)
	case "symmetric_difference":
		if len(call.args) == 1 {
			// The library would take an item that is given twice out again.
			distinct, err := starlark.Universe["set"].(*starlark.Builtin).CallInternal(nil, call.args, nil)
			if err != nil {
				return nil, err
			}
			call.args = starlark.Tuple{distinct}
		}
	case "clear", "pop":
		return call.run()
	}
	if len(call.args) == 0 && call.name != "union" {
		return nil, errors.New(call.name + ": the other set is missing; give one")
	}
	if err := m.refuseTwinKeys(append(starlark.Tuple{set}, call.args...)...); err != nil {
		return nil, err
	}
	return call.run()
}

// callWithKey calls a method of a dict or set whose first argument is a key.
func (m *Machine) callWithKey(call libraryCall) (starlark.Value, error) {
	if len(call.args) > 0 {
		if err := m.refuseTwinKey(call.receiver, call.args[0]); err != nil {
			return nil, err
		}
	}
	return call.run()
}

func (m *Machine) callUpdate(call libraryCall) (starlark.Value, error) {
	result, err := call.run()
	if err != nil {
		return nil, err
	}
	return result, m.refuseTwinKeys(call.receiver)
}
