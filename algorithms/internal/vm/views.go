package vm

import (
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// The library's enumerate, zip, reversed, items and values return a copy. Python's fetch each item when a loop comes
// to it, so the loop sees what its earlier passes have changed:
//
//	for i, x in enumerate(carry):
//	    carry[i + 1] += x // 2  # The next x has this added.
//
// A call that feeds a loop therefore gives a view, which refers to the list or dict itself. A view is never the value
// of a variable. So that snapshots can hold it, it is a [method] that no script can name, whose receiver is a tuple:
//
//	enumerate       the sequence and the first number
//	zip             the sequences
//	reversed        the sequence and the length that it had
//	items, values   the dict and the pairs that it had
//
// A sequence here is a list, a tuple, a range or another view.
const viewPrefix = "view of "

func newView(function string, operands ...starlark.Value) *method {
	return &method{name: viewPrefix + function, receiver: starlark.Tuple(operands)}
}

func isView(value starlark.Value) bool {
	view, ok := value.(*method)
	return ok && strings.HasPrefix(view.name, viewPrefix)
}

var viewFunctions = []string{"enumerate", "reversed", "zip"}

// markLoopSource notes the calls that may give a view to a loop over an expression.
func (c *compiler) markLoopSource(sequence syntax.Expr) {
	call, ok := unparenthesized(sequence).(*syntax.CallExpr)
	if !ok {
		return
	}
	c.loopSources[call] = true
	function, ok := call.Fn.(*syntax.Ident)
	if !ok || !isPredeclared(function) || !slices.Contains(viewFunctions, function.Name) {
		return
	}
	for _, argument := range call.Args {
		c.markLoopSource(argument)
	}
}

// callForLoop is [Machine.call] for a call that feeds a loop.
func (m *Machine) callForLoop(callee starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	switch callee := callee.(type) {
	case *starlark.Builtin:
		if slices.Contains(viewFunctions, callee.Name()) && slices.ContainsFunc(args, canChangeInLoop) {
			return m.pushResult(m.viewOfSequences(callee, args, kwargs))
		}
	case *method:
		dict, isDict := callee.receiver.(*starlark.Dict)
		if isDict && (callee.name == "items" || callee.name == "values") && len(args)+len(kwargs) == 0 {
			return m.pushResult(m.viewOfDict(callee.name, dict))
		}
	}
	return m.call(callee, args, kwargs)
}

func canChangeInLoop(value starlark.Value) bool { return is[*starlark.List](value) || isView(value) }

func (m *Machine) viewOfDict(function string, dict *starlark.Dict) (starlark.Value, error) {
	pairs := make(starlark.Tuple, 0, dict.Len())
	for _, pair := range dict.Items() {
		pairs = append(pairs, pair)
	}
	return newView(function, dict, pairs), m.spend(len(pairs))
}

func (m *Machine) viewOfSequences(function *starlark.Builtin, args starlark.Tuple,
	kwargs []starlark.Tuple) (starlark.Value, error) {
	// The ordinary call checks the arguments, and charges for them.
	copies := slices.Clone(args)
	for i, arg := range args {
		if isView(arg) {
			copies[i] = copyOf(sequenceOf(arg))
		}
	}
	ordinary, err := m.callBuiltin(function, copies, kwargs)
	if err != nil {
		return nil, err
	}
	operands := slices.Clone(args)
	for i, arg := range args {
		if iterable, ok := arg.(starlark.Iterable); ok && !isSequence(arg) {
			operands[i] = starlark.Tuple(slices.Collect(starlark.Elements(iterable)))
		}
	}
	switch {
	case function.Name() == "reversed":
		operands = append(operands, starlark.MakeInt(starlark.Len(ordinary)))
	case function.Name() == "enumerate" && len(operands) == 1:
		operands = append(operands, starlark.MakeInt(0))
	}
	return newView(function.Name(), operands...), nil
}

func isSequence(value starlark.Value) bool {
	return is[*starlark.List](value) || is[starlark.Tuple](value) || isRange(value) || isView(value)
}

// A sequence has the items of a loop.
type sequence interface {
	Len() int
	// Index returns nil if the list behind a view no longer has the item.
	Index(int) starlark.Value
}

// sequenceOf returns the items of a value for which isSequence is true.
func sequenceOf(value starlark.Value) sequence {
	if view, ok := value.(*method); ok {
		return viewItems{strings.TrimPrefix(view.name, viewPrefix), view.receiver.(starlark.Tuple)}
	}
	return value.(starlark.Indexable)
}

func copyOf(items sequence) starlark.Tuple {
	var copied starlark.Tuple
	for i := 0; itemAt(items, i) != nil; i++ {
		copied = append(copied, itemAt(items, i))
	}
	return copied
}

// itemAt returns nil past the end.
func itemAt(items sequence, i int) starlark.Value {
	if i >= items.Len() {
		return nil
	}
	return items.Index(i)
}

// viewItems is the sequence that a view stands for.
type viewItems struct {
	function string
	operands starlark.Tuple
}

func (v viewItems) Len() int {
	switch v.function {
	case "enumerate", "zip":
		// If another sequence of a zip is shorter, Index ends the loop.
		return sequenceOf(v.operands[0]).Len()
	case "reversed":
		return clamped(v.operands[1].(starlark.Int))
	}
	return starlark.Len(v.operands[1])
}

func (v viewItems) Index(i int) starlark.Value {
	switch v.function {
	case "enumerate":
		number := v.operands[1].(starlark.Int).Add(starlark.MakeInt(i))
		return tupleOfAll(number, itemAt(sequenceOf(v.operands[0]), i))
	case "zip":
		var row []starlark.Value
		for _, operand := range v.operands {
			row = append(row, itemAt(sequenceOf(operand), i))
		}
		return tupleOfAll(row...)
	case "reversed":
		return itemAt(sequenceOf(v.operands[0]), v.Len()-1-i)
	case "values":
		return v.entry(i)[1]
	}
	return v.entry(i)
}

// tupleOfAll returns nil if an item is missing.
func tupleOfAll(items ...starlark.Value) starlark.Value {
	if slices.Contains(items, nil) {
		return nil
	}
	return starlark.Tuple(items)
}

// entry returns a key of the dict with its present value. Python does not let a loop remove keys. Starlark does, and
// such a key keeps the value that it had when the loop began.
func (v viewItems) entry(i int) starlark.Tuple {
	pair := v.operands[1].(starlark.Tuple)[i].(starlark.Tuple)
	present, found, _ := v.operands[0].(*starlark.Dict).Get(pair[0])
	if !found {
		return pair
	}
	return starlark.Tuple{pair[0], present}
}

// dictViewsAsSets rewrites a.keys() <= b.keys() as set(a.keys()) <= set(b.keys()), and likewise for items and the other
// comparisons. Python compares them as sets, and the library as lists, whose order would matter.
func dictViewsAsSets(comparison *syntax.BinaryExpr) (x, y syntax.Expr) {
	x, y = comparison.X, comparison.Y
	left, right := DictViewOf(x), DictViewOf(y)
	if left == "" || right == "" {
		return x, y
	}
	switch comparison.Op {
	case syntax.EQL, syntax.NEQ:
		if left == "items" && right == "items" {
			// Unlike a set of pairs, a dict can have lists as values.
			return callOfPredeclared("dict", x), callOfPredeclared("dict", y)
		}
	case syntax.LT, syntax.LE, syntax.GT, syntax.GE:
	default:
		return x, y
	}
	return callOfPredeclared("set", x), callOfPredeclared("set", y)
}

// DictViewOf returns "keys" for x.keys(), "items" for x.items(), and otherwise "".
func DictViewOf(e syntax.Expr) string {
	call, ok := unparenthesized(e).(*syntax.CallExpr)
	if !ok || len(call.Args) > 0 {
		return ""
	}
	field, ok := call.Fn.(*syntax.DotExpr)
	if !ok || field.Name.Name != "keys" && field.Name.Name != "items" {
		return ""
	}
	return field.Name.Name
}

func callOfPredeclared(function string, argument syntax.Expr) syntax.Expr {
	pos := syntax.Start(argument)
	name := &syntax.Ident{Name: function, NamePos: pos, Binding: &resolve.Binding{Scope: resolve.Predeclared}}
	return &syntax.CallExpr{Fn: name, Lparen: pos, Args: []syntax.Expr{argument}, Rparen: pos}
}
