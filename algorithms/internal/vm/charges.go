package vm

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// The library cannot be interrupted. So each of its calls and operators is charged before it runs, for all that it
// may look at or make, and is refused if that is over the limits.

// chargeCall charges for a function or method of the library.
func (m *Machine) chargeCall(call libraryCall) error {
	switch call.name {
	case "len", "type", "bool", "range", "append":
		return nil
	case "insert":
		return m.spend(starlark.Len(call.receiver) / itemsPerQuickOperation)
	case "get", "setdefault", "pop":
		if len(call.args) == 0 {
			return nil
		}
		if is[*starlark.List](call.receiver) {
			m.work += starlark.Len(call.receiver) / itemsPerQuickOperation
		}
		return m.examine(call.args[0])
	case "add", "discard", "popitem":
		return m.examine(call.args...)
	case "pow":
		m.work += powerCost(call.args)
	}
	values := slices.Clip(call.args)
	for _, pair := range call.kwargs {
		values = append(values, pair[1])
	}
	if err := m.examine(values...); err != nil {
		return err
	}
	if err := m.chargeText(call, values); err != nil {
		return err
	}
	if call.receiver == nil || call.name == "extend" || call.name == "update" {
		return nil
	}
	return m.examine(call.receiver)
}

// powerCost is what pow takes beyond reading its arguments and making its result.
func powerCost(args starlark.Tuple) int {
	if len(args) == 3 {
		exponent, _ := Size(args[1])
		modulus, _ := Size(args[2])
		return exponent * modulus / itemsPerQuickOperation
	}
	givesFloat := len(args) == 2 && (wholeNumbers(args) == nil || toFloat(args[1]) < 0)
	if givesFloat {
		const nearestPowerCost = 1000
		return nearestPowerCost
	}
	return 0
}

// chargeText charges for the calls on text whose cost is a product of sizes. Values has all of the arguments.
func (m *Machine) chargeText(call libraryCall, values []starlark.Value) error {
	if len(values) == 0 {
		return nil
	}
	text, _ := call.receiver.(starlark.String)
	firstLength := starlark.Len(values[0])
	switch call.name {
	case "int":
		if firstLength > maxIntBits {
			return errHugeInt
		}
	case "fail":
		possibleSeparator := values[len(values)-1]
		return m.reserve(len(values), starlark.Len(possibleSeparator))
	case "format":
		return m.chargeFormat(string(text), "{", values...)
	case "join":
		if firstLength < 0 {
			firstLength, _ = Size(values[0])
		}
		return m.reserve(firstLength, len(text))
	case "replace":
		if len(values) > 1 {
			old, _ := starlark.AsString(values[0])
			return m.reserve(strings.Count(string(text), old), starlark.Len(values[1]))
		}
	case "strip", "lstrip", "rstrip":
		const comparisonsPerOperation = 64
		return m.spend(len(text) * (firstLength / comparisonsPerOperation))
	}
	return nil
}

// chargeFormat charges for formatting in which each mark may stand for the largest of the values.
func (m *Machine) chargeFormat(format, mark string, values ...starlark.Value) error {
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

// chargeBinary charges for x op y.
func (m *Machine) chargeBinary(op syntax.Token, x, y starlark.Value) error {
	xNumber, xIsInt := x.(starlark.Int)
	yNumber, yIsInt := y.(starlark.Int)
	switch {
	case xIsInt && yIsInt:
		return nil
	case op == syntax.STAR && xIsInt:
		return m.reserve(clamped(xNumber), starlark.Len(y))
	case op == syntax.STAR && yIsInt:
		return m.reserve(clamped(yNumber), starlark.Len(x))
	case op == syntax.PLUS:
		return nil // The result is at most twice the limit, and is charged for afterwards.
	case op == syntax.PERCENT && is[starlark.String](x):
		return m.chargeFormat(string(x.(starlark.String)), "%", y)
	case op == syntax.IN || op == syntax.NOT_IN:
		if isHashed(y) || isRange(y) {
			return m.examine(x)
		}
	case x.Type() != y.Type():
		return nil
	}
	return m.examine(x, y)
}
