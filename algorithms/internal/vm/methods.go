package vm

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"go.starlark.net/starlark"
)

// addedMethods are those of Python that Starlark lacks, by the receiver's type.
var addedMethods = map[string][]string{
	"list": {"copy", "count", "reverse", "sort"}, "tuple": {"count", "index"}, "range": {"count", "index"},
	"dict": {"copy"}, "set": {"copy"}, "int": {"bit_count", "bit_length"},
}

// MethodNames returns the fields and methods of a value.
func MethodNames(value starlark.Value) []string {
	var names []string
	if value, ok := value.(starlark.HasAttrs); ok {
		names = value.AttrNames()
	}
	return slices.Concat(names, addedMethods[value.Type()])
}

func hasAddedMethod(receiver starlark.Value, name string) bool {
	return slices.Contains(addedMethods[receiver.Type()], name)
}

func (m *Machine) callAddedMethod(receiver starlark.Value, name string, args starlark.Tuple,
	kwargs []starlark.Tuple) (starlark.Value, error) {
	switch name {
	case "count":
		var wanted starlark.Value
		if err := starlark.UnpackPositionalArgs(name, args, kwargs, 1, &wanted); err != nil {
			return nil, err
		}
		return m.count(receiver.(starlark.Indexable), wanted)
	case "index":
		list, err := m.applyLibrary("list", receiver, nil)
		if err != nil {
			return nil, err
		}
		index, _ := list.(*starlark.List).Attr(name)
		return m.callBuiltin(index.(*starlark.Builtin), args, kwargs)
	case "sort":
		if len(args) > 0 {
			return nil, errors.New("sort: the arguments must have names; write key = f or reverse = True")
		}
		return starlark.None, m.reorder(receiver.(*starlark.List), "sorted", kwargs)
	}
	// The others take no arguments.
	if err := starlark.UnpackPositionalArgs(name, args, kwargs, 0); err != nil {
		return nil, err
	}
	switch name {
	case "copy":
		return m.applyLibrary(receiver.Type(), receiver, nil)
	case "reverse":
		return starlark.None, m.reorder(receiver.(*starlark.List), "reversed", nil)
	case "bit_length":
		return starlark.MakeInt(receiver.(starlark.Int).BigInt().BitLen()), nil
	}
	return bitCount(receiver.(starlark.Int)), nil
}

// applyLibrary calls a function of the library, such as sorted, on one value.
func (m *Machine) applyLibrary(function string, value starlark.Value, kwargs []starlark.Tuple) (starlark.Value, error) {
	return m.callBuiltin(starlark.Universe[function].(*starlark.Builtin), starlark.Tuple{value}, kwargs)
}

// reorder puts a list in the order in which a function of the library returns its items.
func (m *Machine) reorder(list *starlark.List, function string, kwargs []starlark.Tuple) error {
	result, err := m.applyLibrary(function, list, kwargs)
	if err != nil {
		return err
	}
	ordered := result.(*starlark.List)
	for i := range ordered.Len() {
		if err := list.SetIndex(i, ordered.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func bitCount(number starlark.Int) starlark.Int {
	ones := 0
	for _, word := range number.BigInt().Bits() {
		ones += bits.OnesCount(uint(word))
	}
	return starlark.MakeInt(ones)
}

func (m *Machine) count(items starlark.Indexable, wanted starlark.Value) (starlark.Value, error) {
	if err := m.examine(items, wanted); err != nil {
		return nil, err
	}
	count := 0
	for i := range items.Len() {
		item := items.Index(i)
		equal, err := starlark.Equal(item, wanted)
		switch {
		case err != nil:
			return nil, err
		case equal:
			count++
		case areTwins(item, wanted):
			return nil, fmt.Errorf("count: %w", errTwins(item, wanted))
		}
	}
	return starlark.MakeInt(count), nil
}
