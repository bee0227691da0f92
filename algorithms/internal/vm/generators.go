package vm

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// MakeGenerator turns a list comprehension into a generator expression. The
// library's tree has no node for one, so it is a comprehension whose brackets enclose nothing.
func MakeGenerator(e *syntax.Comprehension) { e.Rbrack = e.Lbrack }

func isGenerator(e *syntax.Comprehension) bool { return e.Rbrack == e.Lbrack }

// A generator is never a value here. It can only be given to all and any, which
// stop early as in Python, or to one of these, which cannot tell it from a list.
var exhausting = []string{"dict", "list", "max", "min", "set", "sorted", "sum", "tuple"}

const misplacedGenerator = "a generator can only be the argument of " +
	"all, any, sum, min, max, sorted, list, tuple, set, dict or join; write a list, as in [f(x) for x in items]"

// consumedGenerator returns the generator that a call consumes, if any, and the function's name.
func consumedGenerator(call *syntax.CallExpr) (*syntax.Comprehension, string) {
	if len(call.Args) == 0 {
		return nil, ""
	}
	generator, ok := unparenthesized(call.Args[0]).(*syntax.Comprehension)
	if !ok || !isGenerator(generator) {
		return nil, ""
	}
	for _, other := range call.Args[1:] {
		if orderMatters(generator, other) {
			return nil, ""
		}
	}
	switch function := call.Fn.(type) {
	case *syntax.DotExpr:
		if function.Name.Name == "join" {
			return generator, "join"
		}
	case *syntax.Ident:
		stopsEarly := (function.Name == "all" || function.Name == "any") && len(call.Args) == 1
		if isPredeclared(function) && (stopsEarly || slices.Contains(exhausting, function.Name)) {
			return generator, function.Name
		}
	}
	return nil, ""
}

// orderMatters reports whether a generator or a later argument might change what
// the other gives. Python runs the generator last, and here it runs first.
func orderMatters(generator *syntax.Comprehension, other syntax.Expr) bool {
	if named, ok := other.(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
		other = named.Y
	}
	return callsSomething(other) || callsSomething(generator) && readsContents(other)
}

// readsContents reports whether an expression may depend on what is inside a list, a dict or a set.
func readsContents(e syntax.Expr) bool {
	switch e := unparenthesized(e).(type) {
	case *syntax.Literal, *syntax.Ident, *syntax.LambdaExpr:
		return false
	case *syntax.UnaryExpr:
		return e.Op != syntax.MINUS || readsContents(e.X)
	}
	return true
}

func callsSomething(e syntax.Expr) (calls bool) {
	syntax.Walk(e, func(node syntax.Node) bool {
		_, isCall := node.(*syntax.CallExpr)
		_, isLambda := node.(*syntax.LambdaExpr)
		calls = calls || isCall
		return !isLambda
	})
	return calls
}

// quantifier compiles all or any of a generator: its loops end at the first item whose truth is decisive.
func (c *compiler) quantifier(e *syntax.Comprehension, decisive starlark.Bool) {
	goOn := opJumpIf
	if decisive {
		goOn = opJumpUnless
	}
	var decided int
	c.clauses(e.Clauses, 0, func(iterators int) {
		c.expression(e.Body)
		next := c.emit(goOn, 0, e.Lbrack)
		for range iterators {
			c.emit(opEndLoop, 0, e.Lbrack)
		}
		c.constant(decisive, e.Lbrack)
		decided = c.emit(opJump, 0, e.Lbrack)
		c.patch(next)
	})
	c.constant(!decisive, e.Lbrack)
	c.patch(decided)
}
