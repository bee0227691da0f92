package script

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/model"
)

// nextOutput returns the text of a node's output once it is set to a value. A set has no order, so the output stays
// as it is if nothing else differs. Otherwise a node that outputs the same set again and again, in changing order,
// would never count as idle.
func nextOutput(present model.Value, value starlark.Value) (model.Value, error) {
	text, err := formatValue(value)
	if err != nil || len(text) != len(present) || !strings.Contains(string(text), "set(") {
		return text, err
	}
	// The value has passed the limit on size, so it has no cycle.
	old, err := parseValue(string(present))
	if err == nil && withSortedSets(old).String() == withSortedSets(value).String() {
		return present, nil
	}
	return text, nil
}

// withSortedSets copies a value. Inserting cannot fail, since each key has been one before.
func withSortedSets(value starlark.Value) starlark.Value {
	switch value := value.(type) {
	case starlark.Tuple:
		return starlark.Tuple(eachWithSortedSets(slices.Collect(value.Elements())))
	case *starlark.List:
		return starlark.NewList(eachWithSortedSets(slices.Collect(value.Elements())))
	case *starlark.Dict:
		copied := starlark.NewDict(value.Len())
		for key, item := range value.Entries() {
			_ = copied.SetKey(key, withSortedSets(item))
		}
		return copied
	case *starlark.Set:
		byText := func(a, b starlark.Value) int { return strings.Compare(a.String(), b.String()) }
		sorted := starlark.NewSet(value.Len())
		for _, item := range slices.SortedFunc(value.Elements(), byText) {
			_ = sorted.Insert(item)
		}
		return sorted
	}
	return value
}

func eachWithSortedSets(items []starlark.Value) []starlark.Value {
	for i, item := range items {
		items[i] = withSortedSets(item)
	}
	return items
}
