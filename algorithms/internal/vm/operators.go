package vm

import (
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/model/text"
)

// stepData executes the instructions that compute with values.
func (m *Machine) stepData(op opcode, arg int) error {
	switch op {
	case opUnary:
		return m.pushResult(starlark.Unary(syntax.Token(arg), m.pop()))
	case opBinary:
		x, y := m.popTwo()
		return m.pushResult(m.binary(syntax.Token(arg), x, y))
	case opInPlace:
		x, y := m.popTwo()
		return m.pushResult(m.inPlace(syntax.Token(arg), x, y))
	case opIndex:
		container, key := m.popTwo()
		return m.pushResult(m.index(container, key))
	case opSetIndex:
		container, key := m.popTwo()
		return m.setIndex(container, key, m.pop())
	case opPutIndex:
		value := m.pop()
		container, key := m.popTwo()
		return m.setIndex(container, key, value)
	case opSlice:
		bounds := m.take(3)
		sequence := m.byCharacter(m.pop())
		return m.pushNew(slice(sequence, bounds[0], bounds[1], bounds[2]))
	case opAttr:
		x, name := m.popTwo()
		return m.pushNew(attribute(x, string(name.(starlark.String))))
	case opSetAttr:
		return fmt.Errorf("cannot assign to a field of %s; use a variable or a dict", m.peek(1).Type())
	case opTuple:
		return m.pushNew(starlark.Tuple(slices.Clone(m.take(arg))), nil)
	case opList:
		return m.pushNew(starlark.NewList(slices.Clone(m.take(arg))), nil)
	case opComprehension:
		return m.pushNew(new(starlark.List), nil)
	case opDict:
		return m.pushNew(new(starlark.Dict), nil)
	case opAppend:
		item := m.pop()
		list := m.peek(arg).(*starlark.List)
		if err := list.Append(item); err != nil {
			return err
		}
		return m.grown(list, 0)
	case opSetEntry, opAddEntry:
		key, value := m.popTwo()
		return m.setEntry(m.peek(arg).(*starlark.Dict), key, value, op == opAddEntry)
	default:
		return m.unpack(m.pop(), arg)
	}
}

// popTwo returns the two values in the order in which they were pushed.
func (m *Machine) popTwo() (first, second starlark.Value) {
	both := m.take(2)
	return both[0], both[1]
}

// pushNew pushes a value that has just been made, and charges for it.
func (m *Machine) pushNew(value starlark.Value, err error) error {
	if err != nil {
		return err
	}
	return m.pushResult(value, m.created(value))
}

func (m *Machine) binary(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	if err := m.chargeBinary(op, x, y); err != nil {
		return nil, err
	}
	if isHashed(x) && isHashed(y) && !isEquality(op) {
		if err := m.refuseTwinKeys(x, y); err != nil {
			return nil, err
		}
	}
	switch op {
	case syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE:
		holds, err := starlark.Compare(op, x, y)
		return starlark.Bool(holds), err
	case syntax.IN, syntax.NOT_IN:
		if isRange(y) && kindOf(x) == kindNumber {
			found := inRange(x, y.(starlark.Indexable))
			return starlark.Bool(found != (op == syntax.NOT_IN)), nil
		}
	case syntax.STARSTAR:
		if kindOf(x) == kindNumber && kindOf(y) == kindNumber {
			return m.callBuiltin(starlark.NewBuiltin("pow", callNumberFunction), starlark.Tuple{x, y}, nil)
		}
	default:
	}
	result, err := starlark.Binary(op, x, y)
	if err != nil {
		return nil, err
	}
	if number, ok := result.(starlark.Float); ok {
		result = correctDivision(op, x, y, number)
	}
	if format, ok := x.(starlark.String); ok && op == syntax.PERCENT {
		result, err = percentFormat(format, y)
		if err != nil {
			return nil, err
		}
	}
	return result, m.created(result)
}

func isHashed(value starlark.Value) bool {
	return is[*starlark.Dict](value) || is[*starlark.Set](value)
}

func isEquality(op syntax.Token) bool {
	return op == syntax.EQL || op == syntax.NEQ || op == syntax.IN || op == syntax.NOT_IN
}

func (m *Machine) testEquality(test *equalityTest) error {
	x, y := m.popTwo()
	m.observe(test, x, y)
	result, err := m.binary(test.op, x, y)
	if err != nil {
		return err
	}
	m.push(result)
	isNegated := test.op == syntax.NEQ || test.op == syntax.NOT_IN
	foundUnequal := result == starlark.Bool(isNegated)
	if foundUnequal {
		return m.refuseTwinOperands(test, x, y)
	}
	return nil
}

// inRange replaces the library's test, which finds 2.5 in range(5), and no number beyond 32 bits in any range.
func inRange(number starlark.Value, numbers starlark.Indexable) bool {
	whole, err := starlark.NumberToInt(number)
	if err != nil || numbers.Len() <= 0 || toFloat(whole) != toFloat(number) {
		return false
	}
	first := numbers.Index(0).(starlark.Int)
	step := starlark.MakeInt(1)
	if numbers.Len() > 1 {
		step = numbers.Index(1).(starlark.Int).Sub(first)
	}
	offset := whole.Sub(first)
	index, fits := offset.Div(step).Int64()
	return offset.Mod(step).Sign() == 0 && fits && index >= 0 && index < int64(numbers.Len())
}

// clamped returns the nearest number that is safe to add to a length.
func clamped(n starlark.Int) int {
	const limit = math.MaxInt / 2
	if small, fits := n.Int64(); fits {
		return int(max(-limit, min(small, limit)))
	}
	return n.Sign() * limit
}

// items returns a copy of the items, and charges for it.
func (m *Machine) items(iterable starlark.Iterable) ([]starlark.Value, error) {
	if err := m.reserve(starlark.Len(iterable), 1); err != nil {
		return nil, err
	}
	if tuple, ok := iterable.(starlark.Tuple); ok {
		// Loops unpack a tuple in every pass, and copying it is much quicker than iterating.
		return slices.Clone(tuple), m.spend(len(tuple))
	}
	items := slices.Collect(starlark.Elements(iterable))
	return items, m.spend(len(items))
}

func (m *Machine) unpack(value starlark.Value, want int) error {
	iterable, ok := value.(starlark.Iterable)
	if !ok {
		return fmt.Errorf("got %s in sequence assignment", value.Type())
	}
	items, err := m.items(iterable)
	if err != nil {
		return err
	}
	if len(items) != want {
		return fmt.Errorf("cannot unpack %d values into %d variables", len(items), want)
	}
	slices.Reverse(items)
	m.stack = append(m.stack, items...)
	return nil
}

func attribute(x starlark.Value, name string) (starlark.Value, error) {
	if x, ok := x.(starlark.HasAttrs); ok {
		if value, err := x.Attr(name); value != nil || err != nil {
			return asMethodValue(value), err
		}
	}
	if hasAddedMethod(x, name) {
		return &method{name: name, receiver: x}, nil
	}
	return nil, fmt.Errorf("%s has no .%s field or method%s", x.Type(), name, text.Suggest(name, MethodNames(x)))
}
