package vm

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// callBuiltin calls a function or method of the standard library within the limits.
func (m *Machine) callBuiltin(builtin *starlark.Builtin, args starlark.Tuple,
	kwargs []starlark.Tuple) (starlark.Value, error) {
	call := libraryCall{
		builtin: builtin, name: builtin.Name(), receiver: builtin.Receiver(), args: args, kwargs: kwargs,
	}
	if err := m.chargeCall(call); err != nil {
		return nil, err
	}
	switch call.name {
	case "print":
		// Code runs once for each local move, not in the order of any execution.
		return starlark.None, nil
	case "sorted", "min", "max":
		m.adaptKey(call)
		call.thread = m.libraryThread()
	}
	lengthBefore := starlark.Len(call.receiver)
	result, err := m.runAsPython(call)
	if err != nil {
		return nil, err
	}
	if err := m.grown(call.receiver, lengthBefore); err != nil {
		return nil, err
	}
	switch call.name {
	case "get", "pop", "setdefault", "getattr", "min", "max":
		// These return a value that exists already, and has been charged for.
		return asMethodValue(result), nil
	}
	return result, m.created(result)
}

// libraryThread returns what the library needs to call a key function.
func (m *Machine) libraryThread() *starlark.Thread {
	if m.thread == nil {
		m.thread = new(starlark.Thread)
	}
	return m.thread
}

// adaptKey replaces the key function of sorted, min or max by one that the library can call.
func (m *Machine) adaptKey(call libraryCall) {
	if call.name == "sorted" && len(call.args) > 1 {
		call.args[1] = m.callableByLibrary(call.args[1])
	}
	for _, pair := range call.kwargs {
		if pair[0] == starlark.String("key") {
			pair[1] = m.callableByLibrary(pair[1])
		}
	}
}

// callableByLibrary leaves a value that is no function as it is, for the library to refuse.
func (m *Machine) callableByLibrary(function starlark.Value) starlark.Value {
	if kindOf(function) != kindFunction {
		return function
	}
	run := func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple,
		_ []starlark.Tuple) (starlark.Value, error) {
		result, err := m.callback(function, args)
		if err != nil {
			return nil, err
		}
		return result, m.examine(result)
	}
	return starlark.NewBuiltin("key", run)
}

// asMethodValue turns a method that the library has bound into a [method], which a snapshot can hold.
// It returns any other value as it is.
func asMethodValue(value starlark.Value) starlark.Value {
	if bound, ok := value.(*starlark.Builtin); ok && bound.Receiver() != nil {
		return &method{name: bound.Name(), receiver: bound.Receiver()}
	}
	return value
}

// sum adds numbers as Python's does, counting True as 1.
func sum(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple,
	kwargs []starlark.Tuple) (starlark.Value, error) {
	var items starlark.Iterable
	var total starlark.Value = starlark.MakeInt(0)
	if err := starlark.UnpackArgs("sum", args, kwargs, "iterable", &items, "start?", &total); err != nil {
		return nil, err
	}
	if kindOf(total) != kindNumber {
		return nil, fmt.Errorf("sum: the start is a %s, not a number; "+
			"join lists with [x for part in parts for x in part]", total.Type())
	}
	for item := range starlark.Elements(items) {
		var err error
		total, err = starlark.Binary(syntax.PLUS, total, truthAsNumber(item))
		if err != nil {
			return nil, err
		}
	}
	return total, nil
}
