package vm

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"
)

// The limits that keep a run short and small.
const (
	// MaxWork limits the operations between two pauses. An instruction is one,
	// and so is each item that it creates or examines.
	MaxWork       = 10_000_000
	maxItems      = 1_000_000
	maxIntBits    = 4096
	maxNesting    = 100
	maxCallDepth  = 1000
	maxVariables  = 1000
	maxSummarized = 1000
	maxSnapshot   = 16 << 10
	// A hash table takes far more memory than a list of as many items.
	tableCost, entryCost = 32, 8
	freezeCost           = 4
	// Moving or glancing at an item takes far less time than an instruction, and so does reading a byte.
	itemsPerQuickOperation = 16
	bytesPerQuickOperation = 128
)

var (
	errTooLong = fmt.Errorf("the limit of %d operations without a wait is used up; "+
		"does a loop never end, or never call wait() or recv()?", MaxWork)
	errTooLarge = fmt.Errorf("a value is larger than the limit of %d items or bytes; keep values small", maxItems)
	errHugeInt  = fmt.Errorf("a number is larger than the limit of %d bits; keep numbers small", maxIntBits)
	errTooDeep  = fmt.Errorf("a value is nested deeper than the limit of %d levels; use a flat list", maxNesting)
	errRunaway  = fmt.Errorf("calls are nested deeper than the limit of %d; "+
		"does the recursion never end? To repeat for ever, use while True", maxCallDepth)
	// The library takes NaN for equal to itself and greater than any number. In Python it is neither.
	errNotANumber = errors.New("the result is NaN, which is not a number; test for infinity first, or use None")
	errHugeState  = fmt.Errorf("the node's variables are larger than the limit of %d bytes; "+
		"keep less across a wait, and define fixed tables at the top level", maxSnapshot)
)

func (m *Machine) spend(work int) error {
	if m.work += work; m.work > MaxWork {
		return errTooLong
	}
	return nil
}

// reserve admits the creation of count times each items.
func (m *Machine) reserve(count, each int) error {
	if count <= 0 || each <= 0 {
		return nil
	}
	if count > maxItems/each {
		return errTooLarge
	}
	return m.spend(count * each)
}

// created charges for a value that has just been made. Doing so afterwards is safe,
// because an operation that could make a huge value is checked before it runs.
func (m *Machine) created(value starlark.Value) error {
	switch value := value.(type) {
	case starlark.Int:
		if intBits(value) > maxIntBits {
			return errHugeInt
		}
		return m.spend(intBits(value) / 64)
	case starlark.Float:
		if math.IsNaN(float64(value)) {
			return errNotANumber
		}
	case *starlark.Dict, *starlark.Set:
		return m.spend(tableCost + entryCost*starlark.Len(value))
	case starlark.String, starlark.Bytes, starlark.Tuple, *starlark.List:
		return m.reserve(starlark.Len(value), 1)
	}
	return nil
}

// intBits returns the length of a number that does not fit a word, and else 0.
func intBits(n starlark.Int) int {
	if _, fits := n.Int64(); fits {
		return 0
	}
	return n.BigInt().BitLen()
}

// examine admits an operation that may visit every part of the values, such as
// comparing, hashing or printing them.
func (m *Machine) examine(values ...starlark.Value) error {
	for _, value := range values {
		size, err := Size(value)
		if err == nil {
			err = m.spend(size)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Size counts the items and bytes in a value as if it were written out, with
// shared parts repeated. It fails for a value that is over the limits.
func Size(value starlark.Value) (int, error) {
	switch value := value.(type) {
	case starlark.Int:
		return intBits(value) / 3, nil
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
	path  []starlark.Value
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
	if hasIdentity(value) && slices.Contains(s.path, value) {
		return nil
	}
	if len(s.path) >= maxNesting {
		return errTooDeep
	}
	s.path = append(s.path, value)
	defer func() { s.path = s.path[:len(s.path)-1] }()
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

// admitFormat admits formatting in which each mark may stand for the largest of the values.
func (m *Machine) admitFormat(format, mark string, values ...starlark.Value) error {
	largest := 0
	for _, value := range values {
		size, err := Size(value)
		if err != nil {
			return err
		}
		largest = max(largest, size)
	}
	return m.reserve(strings.Count(format, mark), largest)
}

// admitText admits the built-ins on text whose cost is a product of sizes.
func (m *Machine) admitText(name string, receiver starlark.Value, values []starlark.Value) error {
	if len(values) == 0 {
		return nil
	}
	text, _ := receiver.(starlark.String)
	first := starlark.Len(values[0])
	switch {
	case name == "int" && first > maxIntBits:
		return errHugeInt
	case name == "fail":
		return m.reserve(len(values), starlark.Len(values[len(values)-1])) // The last may be the separator.
	case name == "format":
		return m.admitFormat(string(text), "{", values...)
	case name == "join":
		if first < 0 {
			first, _ = Size(values[0])
		}
		return m.reserve(first, len(text))
	case name == "replace" && len(values) > 1:
		old, _ := starlark.AsString(values[0])
		return m.reserve(strings.Count(string(text), old), starlark.Len(values[1]))
	case strings.HasSuffix(name, "strip"):
		return m.spend(len(text) * (first / 64))
	}
	return nil
}
