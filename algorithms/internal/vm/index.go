package vm

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"
)

func (m *Machine) index(x, key starlark.Value) (starlark.Value, error) {
	switch x := m.byCharacter(x).(type) {
	case *starlark.Dict:
		if err := m.examine(key); err != nil {
			return nil, err
		}
		if err := m.refuseTwinKey(x, key); err != nil {
			return nil, err
		}
		value, found, err := x.Get(key)
		if err == nil && !found {
			err = fmt.Errorf("key %s not in dict", Brief(key))
		}
		return value, err
	case starlark.Indexable:
		i, err := position(x, key)
		if err != nil {
			return nil, err
		}
		if bytes, ok := x.(starlark.Bytes); ok {
			return starlark.MakeInt(int(bytes[i])), nil
		}
		return x.Index(i), nil
	}
	return nil, fmt.Errorf("%s value cannot be indexed", x.Type())
}

func (m *Machine) setIndex(x, key, value starlark.Value) error {
	switch x := x.(type) {
	case *starlark.Dict:
		return m.setEntry(x, key, value, false)
	case *starlark.List:
		i, err := position(x, key)
		if err != nil {
			return err
		}
		return x.SetIndex(i, value)
	}
	return fmt.Errorf("%s value does not support item assignment", x.Type())
}

func (m *Machine) setEntry(dict *starlark.Dict, key, value starlark.Value, mustBeNew bool) error {
	if err := m.examine(key); err != nil {
		return err
	}
	if err := m.refuseTwinKey(dict, key); err != nil {
		return err
	}
	before := dict.Len()
	if err := dict.SetKey(key, value); err != nil {
		return err
	}
	if mustBeNew && dict.Len() == before {
		return fmt.Errorf("duplicate key: %s", Brief(key))
	}
	return m.grown(dict, before)
}

// offset reads an index, counting a negative one from the end.
func offset(index starlark.Value, length int) (int, error) {
	n, ok := index.(starlark.Int)
	if !ok {
		return 0, fmt.Errorf("index: got %s, want int", index.Type())
	}
	if n.Sign() < 0 {
		return clamped(n) + length, nil
	}
	return clamped(n), nil
}

func position(x starlark.Indexable, index starlark.Value) (int, error) {
	i, err := offset(index, x.Len())
	if err == nil && (i < 0 || i >= x.Len()) {
		err = fmt.Errorf("index %s out of range for a %s of length %d", Brief(index), x.Type(), x.Len())
	}
	return i, err
}

func slice(x, low, high, stride starlark.Value) (starlark.Value, error) {
	sequence, ok := x.(starlark.Sliceable)
	if !ok {
		return nil, fmt.Errorf("invalid slice operand %s", x.Type())
	}
	step := 1
	if stride != starlark.None {
		var err error
		if step, err = starlark.AsInt32(stride); err != nil || step == 0 {
			return nil, errors.New("a slice's step must be a small whole number other than 0")
		}
	}
	length := sequence.Len()
	first, last := 0, length
	if step < 0 {
		first, last = length-1, -1
	}
	bounds := [2]int{first, last}
	for i, index := range [2]starlark.Value{low, high} {
		if index == starlark.None {
			continue
		}
		bound, err := offset(index, length)
		if err != nil {
			return nil, err
		}
		bounds[i] = max(min(first, last), min(bound, max(first, last)))
	}
	if step > 0 {
		return sequence.Slice(bounds[0], max(bounds[0], bounds[1]), step), nil
	}
	return sequence.Slice(max(bounds[0], bounds[1]), bounds[1], step), nil
}
