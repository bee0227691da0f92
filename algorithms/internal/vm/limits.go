package vm

import (
	"errors"
	"fmt"
	"math"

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
	tableCost = 32
	entryCost = 8
	// freezeCost is charged for each part of a top-level value when its file has run.
	freezeCost = 4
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

// spend charges operations, and fails once there are too many.
func (m *Machine) spend(work int) error {
	m.work += work
	if m.work > MaxWork {
		return errTooLong
	}
	return nil
}

// reserve charges in advance for a value that will have count times each items.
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

// examine charges for an operation that may visit every part of the values, such as
// comparing, hashing or printing them.
func (m *Machine) examine(values ...starlark.Value) error {
	for _, value := range values {
		size, err := Size(value)
		if err != nil {
			return err
		}
		if err := m.spend(size); err != nil {
			return err
		}
	}
	return nil
}

// grown charges for a container that had so many items before an operation.
func (m *Machine) grown(container starlark.Value, lengthBefore int) error {
	length := starlark.Len(container)
	if length > maxItems {
		return errTooLarge
	}
	if is[*starlark.List](container) {
		return nil
	}
	return m.spend(entryCost * max(length-lengthBefore, 0))
}
