package vm

import (
	"errors"
	"fmt"
	"slices"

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
	if err != nil {
		return 0, err
	}
	if i < 0 || i >= x.Len() {
		return 0, fmt.Errorf("index %s out of range for a %s of length %d", Brief(index), x.Type(), x.Len())
	}
	return i, nil
}

// slice returns x[from:to:by]. Each of the three may be None.
func slice(x, from, to, by starlark.Value) (starlark.Value, error) {
	sequence, ok := x.(starlark.Sliceable)
	if !ok {
		return nil, fmt.Errorf("invalid slice operand %s", x.Type())
	}
	step, err := sliceStep(by)
	if err != nil {
		return nil, err
	}
	// A slice that runs backwards starts at the last item, and ends before the first.
	length := sequence.Len()
	bounds := [2]int{0, length}
	if step < 0 {
		bounds = [2]int{length - 1, -1}
	}
	lowest, highest := slices.Min(bounds[:]), slices.Max(bounds[:])
	for i, given := range [2]starlark.Value{from, to} {
		if given == starlark.None {
			continue
		}
		bound, err := offset(given, length)
		if err != nil {
			return nil, err
		}
		bounds[i] = max(lowest, min(bound, highest))
	}
	start, end := bounds[0], bounds[1]
	if step > 0 {
		return sequence.Slice(start, max(start, end), step), nil
	}
	return sequence.Slice(max(start, end), end, step), nil
}

func sliceStep(by starlark.Value) (int, error) {
	if by == starlark.None {
		return 1, nil
	}
	step, err := starlark.AsInt32(by)
	if err != nil || step == 0 {
		return 0, errors.New("a slice's step must be a small whole number other than 0")
	}
	return step, nil
}
