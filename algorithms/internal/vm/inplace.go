package vm

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// inPlace computes x op= y. As in Python, a list, dict or set is changed and not replaced, so every name for it sees
// the change:
//
//	def note(seen, port):
//	    seen |= set([port])  # The caller's set has the port too.
func (m *Machine) inPlace(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	switch x := x.(type) {
	case *starlark.List:
		if op == syntax.PLUS && is[starlark.Iterable](y) {
			return x, m.callForEffect(x, "extend", y)
		}
		if op == syntax.STAR {
			return x, m.repeatList(x, y)
		}
	case *starlark.Dict:
		if op == syntax.PIPE && is[starlark.Iterable](y) {
			return x, m.callForEffect(x, "update", y)
		}
	case *starlark.Set:
		return x, m.combineSets(op, x, y)
	}
	return m.binary(op, x, y)
}

// callForEffect calls a built-in method and drops its result.
func (m *Machine) callForEffect(receiver starlark.Value, name string, args ...starlark.Value) error {
	if err := m.call(&method{name: name, receiver: receiver}, args, nil); err != nil {
		return err
	}
	m.pop()
	return nil
}

// repeatList computes list *= count.
func (m *Machine) repeatList(list *starlark.List, count starlark.Value) error {
	product, err := m.binary(syntax.STAR, list, count)
	if err != nil {
		return err
	}
	items := slices.Collect(product.(*starlark.List).Elements())
	if len(items) < list.Len() {
		return list.Clear()
	}
	for _, item := range items[list.Len():] {
		if err := list.Append(item); err != nil {
			return err
		}
	}
	return nil
}

// combineSets computes set op= other. A set that would stay the same is not touched, so that is no error on a
// top-level set or in a loop over the set.
func (m *Machine) combineSets(op syntax.Token, set *starlark.Set, other starlark.Value) error {
	result, err := m.binary(op, set, other)
	if err != nil {
		return err
	}
	unchanged, err := starlark.Equal(set, result)
	if err != nil || unchanged {
		return err
	}
	if err := set.Clear(); err != nil {
		return err
	}
	for item := range result.(*starlark.Set).Elements() {
		if err := set.Insert(item); err != nil {
			return err
		}
	}
	return nil
}
