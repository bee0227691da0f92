package vm

import (
	"maps"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A Reach is all the code and all the values that calling some functions could involve, apart
// from what their arguments bring along. It may have more than any run needs, but never less.
type Reach struct {
	// Builtins has the names of library functions and primitives.
	Builtins map[string]bool
	// Attributes has the names that follow a dot.
	Attributes map[string]bool

	objects map[starlark.Value]bool
	globals map[*Global]bool
	codes   map[*code]bool
}

// ReachOf follows every name and value that the functions mention.
func ReachOf(functions ...*Function) *Reach {
	r := &Reach{
		Builtins: map[string]bool{}, Attributes: map[string]bool{},
		objects: map[starlark.Value]bool{}, globals: map[*Global]bool{}, codes: map[*code]bool{},
	}
	for _, function := range functions {
		r.addValue(function)
	}
	for _, access := range r.Accesses() {
		r.Attributes[access.Name] = true
	}
	return r
}

func (r *Reach) addValue(value starlark.Value) {
	if hasIdentity(value) {
		if r.objects[value] {
			return
		}
		r.objects[value] = true
	}
	if function, ok := value.(*Function); ok {
		r.addCode(function.code)
	}
	if name, ok := BuiltinName(value); ok {
		r.Builtins[name] = true
	}
	for part := range parts(value) {
		r.addValue(part)
	}
}

func (r *Reach) addCode(c *code) {
	if r.codes[c] {
		return
	}
	r.codes[c] = true
	for _, nested := range c.nested {
		r.addCode(nested)
	}
	for _, constant := range c.constants {
		r.addValue(constant)
	}
	for _, in := range c.instructions {
		if in.op == opGlobal {
			r.addGlobal(&c.module.Globals[in.arg])
		}
	}
}

func (r *Reach) addGlobal(global *Global) {
	if !r.globals[global] {
		r.globals[global] = true
		r.addValue(global.Value)
	}
}

// Includes reports whether the functions could call another.
func (r *Reach) Includes(function *Function) bool { return r.objects[function] }

// An Access is a dot and the name that follows it.
type Access struct {
	Name string
	Pos  syntax.Position
	// After is "a" for the b of x.a.b. It is "" unless the value before the dot is
	// certain to be such a field, so it is "" for the b of (y if z else x.a).b.
	After string
	// Continued says that the value goes straight to another dot and nowhere else, as that of a does in x.a.b.
	Continued bool
}

// Accesses returns every dot in the code, function by function.
//
// It reads the syntax tree, because neighbouring instructions need not
// belong together: a jump can bring another value to the second one.
func (r *Reach) Accesses() []Access {
	var accesses []Access
	met := map[*syntax.DotExpr]bool{}
	continued := map[*syntax.DotExpr]bool{}
	// The walk comes to x.a.b before x.a. It comes to the dots of a nested function more than once.
	visit := func(node syntax.Node) bool {
		dot, isDot := node.(*syntax.DotExpr)
		if !isDot || met[dot] {
			return true
		}
		met[dot] = true
		access := Access{Name: dot.Name.Name, Pos: dot.Dot, Continued: continued[dot]}
		if inner, ok := unparenthesized(dot.X).(*syntax.DotExpr); ok {
			access.After = inner.Name.Name
			continued[inner] = true
		}
		accesses = append(accesses, access)
		return true
	}
	for _, c := range slices.SortedFunc(maps.Keys(r.codes), func(a, b *code) int { return a.id - b.id }) {
		for _, statement := range c.source.Body {
			syntax.Walk(statement, visit)
		}
	}
	return accesses
}

// Unreached returns the lines that no machine with [Machine.Record] has executed, in order.
func (r *Reach) Unreached() []Line {
	var lines []Line
	for c := range r.codes {
		for _, mark := range c.lines {
			if !mark.reached.Load() {
				lines = append(lines, mark.line)
			}
		}
	}
	slices.SortFunc(lines, Line.compare)
	return slices.Compact(lines)
}
