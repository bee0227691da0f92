package vm

import (
	"fmt"
	"iter"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// In Python, True is 1 and False is 0. In Starlark they are not numbers. Arithmetic on them is an error, but an
// equality or a lookup would quietly give another answer than Python's. This file finds those places.
//
// Two values are "twins" if they are equal in Python and not here, such as (True, 2) and (1, 2).

func errTwins(x, y starlark.Value) error {
	return fmt.Errorf("%s is not %s here, as it is in Python; convert with int() or bool()", Brief(x), Brief(y))
}

func areTwins(x, y starlark.Value) bool {
	if is[starlark.Int](x) && is[starlark.Int](y) {
		return false // Most comparisons are of this kind, and need not take longer.
	}
	if !equalInPython(x, y, starlark.CompareLimit) {
		return false
	}
	equal, err := starlark.Equal(x, y)
	return err == nil && !equal
}

// equalInPython compares values down to a depth. Values that are nested deeper count as different.
func equalInPython(x, y starlark.Value, depth int) bool {
	x, y = truthAsNumber(x), truthAsNumber(y)
	if depth == 0 || kindOf(x) != kindOf(y) || starlark.Len(x) != starlark.Len(y) {
		return false
	}
	switch x := x.(type) {
	case starlark.Tuple, *starlark.List:
		return sameItemsInPython(x.(starlark.Indexable), y.(starlark.Indexable), depth-1)
	case *starlark.Set, *starlark.Dict:
		return sameEntriesInPython(x, y, depth-1)
	}
	equal, err := starlark.Equal(x, y)
	return err == nil && equal
}

func sameItemsInPython(x, y starlark.Indexable, depth int) bool {
	for i := range x.Len() {
		if !equalInPython(x.Index(i), y.Index(i), depth) {
			return false
		}
	}
	return true
}

// sameEntriesInPython compares two dicts, or two sets, of one length.
func sameEntriesInPython(x, y starlark.Value, depth int) bool {
	inY := new(starlark.Dict)
	for key, value := range entriesOf(y) {
		// The key is already in a dict or set, so it can be hashed.
		_ = inY.SetKey(keyInPython(key), value)
	}
	for key, value := range entriesOf(x) {
		other, found, _ := inY.Get(keyInPython(key))
		if !found || !equalInPython(value, other, depth) {
			return false
		}
	}
	return true
}

// entriesOf returns the entries of a dict, or the items of a set, each with None.
func entriesOf(container starlark.Value) iter.Seq2[starlark.Value, starlark.Value] {
	if dict, ok := container.(*starlark.Dict); ok {
		return dict.Entries()
	}
	return func(yield func(key, value starlark.Value) bool) {
		for item := range container.(*starlark.Set).Elements() {
			if !yield(item, starlark.None) {
				return
			}
		}
	}
}

func truthAsNumber(value starlark.Value) starlark.Value {
	switch value {
	case starlark.True:
		return starlark.MakeInt(1)
	case starlark.False:
		return starlark.MakeInt(0)
	}
	return value
}

// keyInPython returns a key with 1 for each True in it, and 0 for each False.
func keyInPython(key starlark.Value) starlark.Value {
	tuple, ok := key.(starlark.Tuple)
	if !ok {
		return truthAsNumber(key)
	}
	converted := make(starlark.Tuple, len(tuple))
	for i, item := range tuple {
		converted[i] = keyInPython(item)
	}
	return converted
}

// keyHas reports whether a key, or an item of it at any depth, passes a test.
func keyHas(key starlark.Value, test func(starlark.Value) bool) bool {
	tuple, ok := key.(starlark.Tuple)
	if !ok {
		return test(key)
	}
	return slices.ContainsFunc(tuple, func(item starlark.Value) bool { return keyHas(item, test) })
}

// isBit reports whether a value is True, False, 0 or 1.
func isBit(value starlark.Value) bool {
	number, ok := starlark.AsFloat(truthAsNumber(value))
	return ok && (number == 0 || number == 1)
}

// twinOfBit returns 1 for True, True for 1, and likewise for False and 0.
func twinOfBit(bit starlark.Value) starlark.Value {
	if is[starlark.Bool](bit) {
		return truthAsNumber(bit)
	}
	return bit.Truth()
}

func hasKey(container, key starlark.Value) bool {
	found, err := starlark.Binary(syntax.IN, key, container)
	return err == nil && found == starlark.True
}

// twinKey returns the key of a dict or set that Python would find for a key that is missing here, or nil.
func (m *Machine) twinKey(container, key starlark.Value) starlark.Value {
	if !keyHas(key, isBit) || hasKey(container, key) {
		return nil
	}
	if isBit(key) {
		if twin := twinOfBit(key); hasKey(container, twin) {
			return twin
		}
		return nil
	}
	// A tuple can have too many twins to look each up.
	m.work += starlark.Len(container) / itemsPerQuickOperation
	for other := range entriesOf(container) {
		if areTwins(key, other) {
			return other
		}
	}
	return nil
}

// refuseTwinKey fails if a dict or set has a twin of a key.
func (m *Machine) refuseTwinKey(container, key starlark.Value) error {
	if twin := m.twinKey(container, key); twin != nil {
		return errTwins(key, twin)
	}
	return nil
}

// refuseTwinKeys fails if there are twins among all the keys and items of some collections.
func (m *Machine) refuseTwinKeys(collections ...starlark.Value) error {
	var keys []starlark.Value
	for _, collection := range collections {
		if iterable, ok := collection.(starlark.Iterable); ok {
			keys = slices.AppendSeq(keys, starlark.Elements(iterable))
		}
	}
	m.work += len(keys) / itemsPerQuickOperation
	if !keyHas(starlark.Tuple(keys), is[starlark.Bool]) {
		return nil
	}
	seen := new(starlark.Dict)
	for _, key := range keys {
		earlier, found, _ := seen.Get(keyInPython(key))
		if found && areTwins(key, earlier) {
			return errTwins(key, earlier)
		}
		// An item that cannot be hashed is no key, and so has no twin.
		_ = seen.SetKey(keyInPython(key), key)
	}
	return nil
}

// refuseTwinItem fails if Python's search of a list would stop at a twin before it came to the value itself.
func refuseTwinItem(list *starlark.List, wanted starlark.Value) error {
	for item := range list.Elements() {
		if areTwins(item, wanted) {
			return errTwins(item, wanted)
		}
		if equalInPython(item, wanted, starlark.CompareLimit) {
			break
		}
	}
	return nil
}

// refuseTwinOperands fails if Python would find equal what a test has found unequal.
func (m *Machine) refuseTwinOperands(test *equalityTest, x, y starlark.Value) error {
	twin := m.twinOperand(test.op, x, y)
	if twin == nil || test.allowsTwins() {
		return nil
	}
	return errTwins(x, twin)
}

// twinOperand returns the twin of x that x == y or x in y meets, or nil.
func (m *Machine) twinOperand(op syntax.Token, x, y starlark.Value) starlark.Value {
	if op == syntax.EQL || op == syntax.NEQ {
		if areTwins(x, y) {
			return y
		}
		return nil
	}
	if isHashed(y) {
		return m.twinKey(y, x)
	}
	// Any other y is a list or a tuple, or else has no parts.
	for item := range parts(y) {
		if areTwins(x, item) {
			return item
		}
	}
	return nil
}

// A bitSpelling is what the text of an equality test shows about twins.
type bitSpelling struct {
	// bit is the True, False, 0 or 1 that an operand is written as, or nil.
	bit starlark.Value
	// otherIsTruth says that the other operand can be nothing but True or False.
	otherIsTruth bool
}

func bitSpellingOf(x, y syntax.Expr) bitSpelling {
	if bit := writtenBit(y); bit != nil {
		return bitSpelling{bit, isTruth(x)}
	}
	return bitSpelling{writtenBit(x), isTruth(y)}
}

func writtenBit(e syntax.Expr) starlark.Value {
	var value starlark.Value
	switch e := unparenthesized(e).(type) {
	case *syntax.Literal:
		value = LiteralValue(e)
	case *syntax.Ident:
		if isPredeclared(e) {
			value = starlark.Universe[e.Name]
		}
	}
	if value == nil || !isBit(value) {
		return nil
	}
	return value
}

// isTruth recognises v.terminated, v.leader and a comparison.
func isTruth(e syntax.Expr) bool {
	switch e := unparenthesized(e).(type) {
	case *syntax.DotExpr:
		before, isChained := e.X.(*syntax.DotExpr)
		isVariable := isChained && before.Name.Name == "local"
		return !isVariable && (e.Name.Name == "terminated" || e.Name.Name == "leader")
	case *syntax.BinaryExpr:
		return isEquality(e.Op) || slices.Contains([]syntax.Token{syntax.LT, syntax.LE, syntax.GT, syntax.GE}, e.Op)
	}
	return false
}

// allowsTwins reports whether a test may find twins unequal, because that cannot go unnoticed. So it is with
// v.terminated == 1, which is sure to get the warning about values that can never be equal, and with
// x == 1 or x == True, whose author knows of the difference.
func (t *equalityTest) allowsTwins() bool {
	if t.spelling.bit == nil {
		return false
	}
	asksForTwin := func(other *equalityTest) bool {
		return other.spelling.bit != nil && areTwins(t.spelling.bit, other.spelling.bit)
	}
	return t.spelling.otherIsTruth || slices.ContainsFunc(t.subject.tests, asksForTwin)
}
