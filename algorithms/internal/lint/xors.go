package lint

import (
	"slices"

	"go.starlark.net/syntax"
)

// Xors returns a warning for each ^ that looks like the power of a paper, as in 2^k or n^2.
// It cannot be an error, since the code is legal and may be meant.
func (l *Linter) Xors() []Warning {
	const message = "^ is exclusive or, and not a power; " +
		"write ** for a power, or the number in binary, such as 0b10, if ^ is meant"
	var warnings []Warning
	l.walkFiles(func(node syntax.Node, _ []syntax.Node) {
		e, ok := node.(*syntax.BinaryExpr)
		if !ok || e.Op != syntax.CIRCUMFLEX {
			return
		}
		if isWritten(lastOperand(e.X), "2", "10") || isWritten(firstOperand(e.Y), "2", "3") {
			warnings = append(warnings, Warning{e.OpPos, message})
		}
	})
	return warnings
}

// isWritten reports whether an expression is a literal with one of some spellings.
func isWritten(e syntax.Expr, spellings ...string) bool {
	literal, ok := e.(*syntax.Literal)
	return ok && slices.Contains(spellings, literal.Raw)
}

// lastOperand and firstOperand return what stands next to a ^. It binds less
// tightly than arithmetic, so its own operands in n * 2^k - 1 are n * 2 and k - 1.
func lastOperand(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.BinaryExpr:
		if e.Op != syntax.PERCENT { // What x % 2 gives is a bit, which ^ may well flip.
			return lastOperand(e.Y)
		}
	case *syntax.UnaryExpr:
		return lastOperand(e.X)
	}
	return e
}

func firstOperand(e syntax.Expr) syntax.Expr {
	if e, ok := e.(*syntax.BinaryExpr); ok {
		return firstOperand(e.X)
	}
	return e
}
