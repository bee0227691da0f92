package vm

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// callBuiltin calls a function or method of the standard library within the limits.
func (m *Machine) callBuiltin(builtin *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	name, receiver := builtin.Name(), builtin.Receiver()
	if err := m.admit(name, receiver, args, kwargs); err != nil {
		return nil, err
	}
	switch name {
	case "print":
		// Code runs once for each local move, not in the order of any execution.
		return starlark.None, nil
	case "sorted", "min", "max":
		m.adaptKey(name, args, kwargs)
	}
	before := starlark.Len(receiver)
	result, err := m.runAsPython(libraryCall{builtin, name, receiver, args, kwargs, m.thread})
	if err != nil {
		return nil, err
	}
	if err := m.grown(receiver, before); err != nil {
		return nil, err
	}
	switch name {
	case "get", "pop", "setdefault", "getattr", "min", "max":
		return withMethod(result), nil // The result is not new.
	}
	return result, m.created(result)
}

// admit charges for all that a built-in may look at.
func (m *Machine) admit(name string, receiver starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	switch name {
	case "len", "type", "bool", "range", "append":
		return nil
	case "insert":
		return m.spend(starlark.Len(receiver) / 16)
	case "get", "setdefault", "pop":
		if is[*starlark.List](receiver) && len(args) > 0 {
			m.work += starlark.Len(receiver) / 16
		}
		return m.examine(args[:min(len(args), 1)]...)
	case "pow":
		if len(args) == 3 {
			exponent, _ := Size(args[1])
			modulus, _ := Size(args[2])
			m.work += exponent * modulus / 16
		} else if len(args) == 2 && (wholeNumbers(args) == nil || toFloat(args[1]) < 0) {
			const floatPowerCost = 1000
			m.work += floatPowerCost
		}
	case "add", "discard", "popitem":
		return m.examine(args...)
	}
	values := slices.Clip(args)
	for _, pair := range kwargs {
		values = append(values, pair[1])
	}
	if err := m.examine(values...); err != nil {
		return err
	}
	if err := m.admitText(name, receiver, values); err != nil {
		return err
	}
	if receiver == nil || name == "extend" || name == "update" {
		return nil
	}
	return m.examine(receiver)
}

// grown accounts for a container that had so many items before an operation.
func (m *Machine) grown(container starlark.Value, before int) error {
	length := starlark.Len(container)
	if length > maxItems {
		return errTooLarge
	}
	if is[*starlark.List](container) {
		return nil
	}
	return m.spend(entryCost * max(length-before, 0))
}

// adaptKey makes a key function callable by the library.
func (m *Machine) adaptKey(name string, args starlark.Tuple, kwargs []starlark.Tuple) {
	adapt := func(key *starlark.Value) {
		function := *key
		if kind := function.Type(); kind != "function" && kind != builtinType {
			return
		}
		if m.thread == nil {
			m.thread = new(starlark.Thread)
		}
		*key = starlark.NewBuiltin("key",
			func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
				result, err := m.callback(function, args)
				if err != nil {
					return nil, err
				}
				return result, m.examine(result)
			})
	}
	if name == "sorted" && len(args) > 1 {
		adapt(&args[1])
	}
	for _, pair := range kwargs {
		if pair[0] == starlark.String("key") {
			adapt(&pair[1])
		}
	}
}

func withMethod(value starlark.Value) starlark.Value {
	if bound, ok := value.(*starlark.Builtin); ok && bound.Receiver() != nil {
		return &method{name: bound.Name(), receiver: bound.Receiver()}
	}
	return value
}

// sum adds numbers as Python's does, counting True as 1.
func sum(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var items starlark.Iterable
	var total starlark.Value = starlark.MakeInt(0)
	if err := starlark.UnpackArgs("sum", args, kwargs, "iterable", &items, "start?", &total); err != nil {
		return nil, err
	}
	if kindOf(total) != kindNumber {
		return nil, fmt.Errorf("sum: the start is a %s, not a number; join lists with [x for part in parts for x in part]", total.Type())
	}
	for item := range starlark.Elements(items) {
		switch item {
		case starlark.False:
			continue
		case starlark.True:
			item = starlark.MakeInt(1)
		}
		var err error
		if total, err = starlark.Binary(syntax.PLUS, total, item); err != nil {
			return nil, err
		}
	}
	return total, nil
}
