package lint

import "go.starlark.net/syntax"

// A use is what an expression's surroundings do with its value.
type use uint8

const (
	// asValue is any use that makes sense for a function: it is stored, passed on or returned.
	asValue use = iota
	asCallee
	asCondition
	asOperand
	// inEquality is an operand of == or !=, or the left one of in.
	inEquality
)

// suitsFunction reports whether a use calls a function, or keeps it so that it can be called later.
func (u use) suitsFunction() bool { return u == asValue || u == asCallee }

// useOf returns how an expression is used, and the node that uses it.
func useOf(e syntax.Expr, ancestors []syntax.Node) (use, syntax.Node) {
	parent, above := parentOf(ancestors)
	if becomesValueOf(e, parent) {
		return useOf(parent.(syntax.Expr), above)
	}
	return useBy(parent, e, above), parent
}

// becomesValueOf reports whether a parent only hands on the value of an expression, as (e) and e if c else d do.
func becomesValueOf(e syntax.Expr, parent syntax.Node) bool {
	switch p := parent.(type) {
	case *syntax.ParenExpr:
		return true
	case *syntax.CondExpr:
		return p.Cond != e
	case *syntax.BinaryExpr:
		// In c and f or g, the function f is both tested and the value. Only a name on the left is just tested.
		_, isName := unparenthesized(e).(*syntax.Ident)
		return isLogical(p.Op) && (!isName || p.X != e)
	}
	return false
}

func useBy(parent syntax.Node, e syntax.Expr, aboveParent []syntax.Node) use {
	switch p := parent.(type) {
	case *syntax.DefStmt:
		return asCallee
	case *syntax.CallExpr:
		if p.Fn == e {
			return asCallee
		}
		return useIf(isCallOf(p, "bool"), asCondition)
	case *syntax.ListExpr, *syntax.Comprehension:
		grandparent, _ := parentOf(aboveParent)
		return useIf(isCallOf(grandparent, "any", "all"), asCondition)
	case *syntax.IfStmt, *syntax.WhileStmt, *syntax.IfClause, *syntax.CondExpr:
		return asCondition
	case *syntax.IndexExpr:
		return useIf(p.X == e, asOperand)
	case *syntax.AssignStmt:
		return useIf(p.Op != syntax.EQ, asOperand)
	case *syntax.UnaryExpr:
		if p.Op == syntax.NOT {
			return asCondition
		}
		return useIf(p.Op != syntax.STAR && p.Op != syntax.STARSTAR, asOperand)
	case *syntax.BinaryExpr:
		return operandUse(p.Op, p.X == e)
	}
	return asValue
}

func useIf(applies bool, how use) use {
	if !applies {
		return asValue
	}
	return how
}

func operandUse(op syntax.Token, isLeft bool) use {
	switch {
	case isLogical(op):
		return asCondition
	case op == syntax.EQL || op == syntax.NEQ || isEquality(op) && isLeft:
		return inEquality
	case op == syntax.EQ || op == syntax.PERCENT && !isLeft:
		return asValue // A named argument, or a value to be formatted.
	}
	return asOperand
}
