package vm

import (
	"slices"

	"go.starlark.net/starlark"
)

// Size counts the items and bytes in a value as if it were written out, with shared parts repeated.
// It fails for a value that is over the limits.
func Size(value starlark.Value) (int, error) {
	switch value := value.(type) {
	case starlark.Int:
		const bitsPerDigit = 3
		return intBits(value) / bitsPerDigit, nil
	case starlark.String:
		return len(value), nil
	case starlark.Bool, starlark.NoneType, *Symbol:
		return 0, nil
	}
	var s sizeCounter
	err := s.add(value)
	return s.total, err
}

type sizeCounter struct {
	total int
	// enclosing has the containers that are being counted, since one may contain itself.
	enclosing []starlark.Value
}

func (s *sizeCounter) add(value starlark.Value) error {
	switch value.(type) {
	case starlark.Int, starlark.String:
		size, _ := Size(value)
		return s.count(size)
	case starlark.Tuple, *starlark.List, *starlark.Dict, *starlark.Set:
		return s.addParts(value)
	case starlark.Indexable:
		return s.count(starlark.Len(value))
	case starlark.Iterable:
		// A string's codepoints() does not know its length, but its text is at least as long.
		return s.count(len(value.String()))
	}
	return nil
}

func (s *sizeCounter) count(items int) error {
	if items > maxItems-s.total {
		return errTooLarge
	}
	s.total += max(items, 0)
	return nil
}

func (s *sizeCounter) addParts(value starlark.Value) error {
	if hasIdentity(value) && slices.Contains(s.enclosing, value) {
		return nil
	}
	if len(s.enclosing) >= maxNesting {
		return errTooDeep
	}
	s.enclosing = append(s.enclosing, value)
	defer func() { s.enclosing = s.enclosing[:len(s.enclosing)-1] }()
	for part := range parts(value) {
		if err := s.count(1); err != nil {
			return err
		}
		if err := s.add(part); err != nil {
			return err
		}
	}
	return nil
}
