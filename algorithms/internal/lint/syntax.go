package lint

import (
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// walk visits each node before its children. The ancestors come outermost first.
func walk(root syntax.Node, visit func(node syntax.Node, ancestors []syntax.Node)) {
	var ancestors []syntax.Node
	syntax.Walk(root, func(node syntax.Node) bool {
		// The library calls with nil once it has visited all children of a node.
		if node == nil {
			ancestors = ancestors[:len(ancestors)-1]
			return true
		}
		visit(node, ancestors)
		ancestors = append(ancestors, node)
		return true
	})
}

// parentOf splits the ancestors of a node into its parent and the parent's ancestors.
func parentOf(ancestors []syntax.Node) (parent syntax.Node, above []syntax.Node) {
	last := len(ancestors) - 1
	return ancestors[last], ancestors[:last]
}

func unparenthesized(e syntax.Expr) syntax.Expr {
	if paren, ok := e.(*syntax.ParenExpr); ok {
		return unparenthesized(paren.X)
	}
	return e
}

// elements returns the items of a tuple or list that is written out.
func elements(e syntax.Expr) []syntax.Expr {
	switch e := unparenthesized(e).(type) {
	case *syntax.TupleExpr:
		return e.List
	case *syntax.ListExpr:
		return e.List
	}
	return nil
}

// returned lists what a function's return statements say, with nil for a return without a value.
func returned(body []syntax.Stmt) []syntax.Node {
	var all []syntax.Node
	for _, statement := range body {
		syntax.Walk(statement, func(node syntax.Node) bool {
			if s, ok := node.(*syntax.ReturnStmt); ok {
				all = append(all, s.Result)
			}
			_, isExpression := node.(syntax.Expr)
			return !isDef(node) && !isExpression
		})
	}
	return all
}

func endsWithReturn(body []syntax.Stmt) bool {
	_, ok := body[len(body)-1].(*syntax.ReturnStmt)
	return ok
}

// parameterName returns the x of x, x = 1, *x and **x. It is nil for a lone *.
func parameterName(param syntax.Expr) *syntax.Ident {
	switch p := param.(type) {
	case *syntax.BinaryExpr:
		param = p.X
	case *syntax.UnaryExpr:
		param = p.X
	}
	name, _ := param.(*syntax.Ident)
	return name
}

func isNamedArgument(argument syntax.Expr) bool {
	named, ok := argument.(*syntax.BinaryExpr)
	return ok && named.Op == syntax.EQ
}

func isDef(node syntax.Node) bool {
	_, ok := node.(*syntax.DefStmt)
	return ok
}

func isPredeclared(name *syntax.Ident) bool {
	binding, ok := name.Binding.(*resolve.Binding)
	return ok && binding.Scope == resolve.Predeclared
}

// isCallOf reports whether a node calls one of some predeclared functions by its own name.
func isCallOf(node syntax.Node, builtins ...string) bool {
	call, ok := node.(*syntax.CallExpr)
	if !ok {
		return false
	}
	name, ok := call.Fn.(*syntax.Ident)
	return ok && slices.Contains(builtins, name.Name) && isPredeclared(name)
}

// isField reports whether a node is x.name for one of some names.
func isField(node syntax.Node, names ...string) bool {
	field, ok := node.(*syntax.DotExpr)
	return ok && slices.Contains(names, field.Name.Name)
}

func isEquality(op syntax.Token) bool {
	return op == syntax.EQL || op == syntax.NEQ || op == syntax.IN || op == syntax.NOT_IN
}

func isComparison(op syntax.Token) bool {
	return isEquality(op) || op == syntax.LT || op == syntax.LE || op == syntax.GT || op == syntax.GE
}

func isLogical(op syntax.Token) bool { return op == syntax.AND || op == syntax.OR }
