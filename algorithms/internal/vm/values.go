package vm

import (
	"fmt"
	"iter"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Opaque completes a [starlark.Value] that is true, and equal only to itself.
type Opaque struct{}

// Freeze does nothing.
func (Opaque) Freeze() {}

// Truth returns true.
func (Opaque) Truth() starlark.Bool { return true }

// Hash returns a constant, since an address would not survive a snapshot.
func (Opaque) Hash() (uint32, error) { return 1, nil }

// A Symbol is a predeclared constant that is written as its name.
type Symbol struct {
	Opaque
	Name string
}

func (s *Symbol) String() string { return s.Name }

// Type implements [starlark.Value].
func (*Symbol) Type() string { return "symbol" }

// A Function is the value of a def or a lambda.
type Function struct {
	Opaque
	code *code
	// bound has the defaults of the optional parameters, then the shared cells.
	bound []starlark.Value
}

func (f *Function) String() string { return "<function " + f.code.source.Name + ">" }

// Type implements [starlark.Value].
func (*Function) Type() string { return "function" }

// Parameters returns the parameters other than *args and **kwargs.
func (f *Function) Parameters() []Parameter { return f.code.named }

// Signature returns all parameters as they are written.
func (f *Function) Signature() []syntax.Expr { return f.code.source.Params }

// Body returns the function's statements.
func (f *Function) Body() []syntax.Stmt { return f.code.source.Body }

const builtinType = "builtin_function_or_method"

// A primitive is a function that the [Host] performs.
type primitive struct {
	Opaque
	name string
}

func (p *primitive) String() string { return "<built-in function " + p.name + ">" }
func (*primitive) Type() string     { return builtinType }

// BuiltinName returns the name of a primitive or of a function of the library.
func BuiltinName(value starlark.Value) (name string, ok bool) {
	switch value := value.(type) {
	case *primitive:
		return value.name, true
	case *starlark.Builtin:
		return value.Name(), true
	}
	return "", false
}

// A method stands for a bound built-in method. Unlike one, it can be created
// before its receiver, which may contain it.
type method struct {
	Opaque
	name     string
	receiver starlark.Value
}

func (m *method) String() string {
	return fmt.Sprintf("<built-in method %s of %s value>", m.name, m.receiver.Type())
}
func (*method) Type() string { return builtinType }

// A cell holds a variable that nested functions share. Scripts never see one.
type cell struct {
	Opaque
	content starlark.Value
}

func (*cell) String() string { return "cell" }
func (*cell) Type() string   { return "cell" }

// An iterator is the progress of a for loop. Scripts never see one.
type iterator struct {
	Opaque
	source starlark.Value
	// next is the index of the item that comes next.
	next int
	// start is the index of the opIterate that made it.
	start int
	items sequence
	// lock makes changes to the source fail, as Starlark demands.
	lock starlark.Iterator
}

func (*iterator) String() string { return "iterator" }
func (*iterator) Type() string   { return "iterator" }

// open locks the source, and returns how many items had to be copied.
func (it *iterator) open() (copied int) {
	source, ok := it.source.(starlark.Iterable)
	if !ok {
		source = starlark.Tuple{} // A view locks nothing.
	}
	it.lock = source.Iterate()
	if isSequence(it.source) {
		it.items = sequenceOf(it.source)
		return 0
	}
	items := starlark.Tuple(slices.Collect(starlark.Elements(source)))
	it.items = items
	if !hasIdentity(source) {
		it.source = items // A snapshot cannot hold a string's codepoints() or elems().
	}
	return len(items)
}

func is[T starlark.Value](value starlark.Value) bool {
	_, ok := value.(T)
	return ok
}

func isRange(value starlark.Value) bool { return value.Type() == "range" }

// hasIdentity reports whether a script can tell a value from a copy of it.
func hasIdentity(value starlark.Value) bool {
	switch value.(type) {
	case *starlark.List, *starlark.Dict, *starlark.Set, *starlark.Builtin,
		*Function, *Symbol, *primitive, *method, *cell:
		return true
	}
	return false
}

// parts returns the values that a value refers to, in order. For a dict, keys
// and values alternate. An empty cell has one part, nil.
func parts(value starlark.Value) iter.Seq[starlark.Value] {
	return func(yield func(starlark.Value) bool) {
		switch value := value.(type) {
		case starlark.Tuple:
			value.Elements()(yield)
		case *starlark.List:
			value.Elements()(yield)
		case *starlark.Set:
			value.Elements()(yield)
		case *starlark.Dict:
			value.Entries()(func(key, item starlark.Value) bool { return yield(key) && yield(item) })
		case *Function:
			slices.Values(value.bound)(yield)
		case *method:
			yield(value.receiver)
		case *cell:
			yield(value.content)
		}
	}
}
