package vm

import (
	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// A Fold is the only thing that code does with the list from a comprehension,
// such as summing it. The list can then be replaced by a [Summary].
type Fold uint8

const (
	noFold Fold = iota
	foldSum
	foldAll
	foldAny
	foldMin
	foldMax
	foldLength   // len(x), not x, if x, x == []
	foldDistinct // set(x), y in x
	foldMultiset // x.count(y)
	// Folds is the number of folds.
	Folds
)

// foldBuiltins has the name of the library function that performs a fold, if there is one.
var foldBuiltins = [Folds]string{
	foldSum: "sum", foldAll: "all", foldAny: "any", foldMin: "min", foldMax: "max",
	foldLength: "len", foldDistinct: "set",
}

// foldedBy returns the operand that a node of the syntax tree folds, and how. It returns noFold for other nodes.
func foldedBy(node syntax.Node) (syntax.Expr, Fold) {
	switch e := node.(type) {
	case *syntax.CallExpr:
		return foldedByCall(e)
	case *syntax.UnaryExpr:
		if e.Op == syntax.NOT {
			return e.X, foldLength
		}
	case *syntax.IfStmt:
		return e.Cond, foldLength
	case *syntax.BinaryExpr:
		if e.Op == syntax.IN || e.Op == syntax.NOT_IN {
			return e.Y, foldDistinct
		}
		if (e.Op == syntax.EQL || e.Op == syntax.NEQ) && isEmptyList(e.Y) {
			return e.X, foldLength
		}
	}
	return nil, noFold
}

func foldedByCall(call *syntax.CallExpr) (syntax.Expr, Fold) {
	if method, ok := call.Fn.(*syntax.DotExpr); ok && method.Name.Name == "count" {
		return method.X, foldMultiset
	}
	name, isName := call.Fn.(*syntax.Ident)
	if !isName || len(call.Args) != 1 || !isPredeclared(name) {
		return nil, noFold
	}
	for fold, builtin := range foldBuiltins {
		if builtin == name.Name {
			return call.Args[0], Fold(fold)
		}
	}
	return nil, noFold
}

func isEmptyList(e syntax.Expr) bool {
	list, ok := e.(*syntax.ListExpr)
	return ok && len(list.List) == 0
}

// findFolds notes the fold of each comprehension that has one. The comprehension is either the
// operand of the fold, or is assigned to a local variable that is used for that one fold alone:
//
//	leaders = [v for v in net.nodes if v.output == LEADER]
//	return len(leaders) == 1 or not leaders
func (p *Program) findFolds(file *syntax.File) {
	finder := foldFinder{
		operands:  map[syntax.Expr]Fold{},
		assigned:  map[*syntax.Ident]syntax.Expr{},
		variables: map[*resolve.Binding]Fold{},
	}
	syntax.Walk(file, finder.visit)
	for operand, fold := range finder.operands {
		if list, ok := operand.(*syntax.Comprehension); ok {
			p.folds[list] = fold
		}
	}
	for name, value := range finder.assigned {
		list, isComprehension := value.(*syntax.Comprehension)
		variable := name.Binding.(*resolve.Binding)
		fold := finder.variables[variable]
		// The scope of a variable that a nested function can read is Cell, not Local.
		if isComprehension && variable.Scope == resolve.Local && fold != noFold {
			p.folds[list] = fold
			p.foldedVariables[variable] = true
		}
	}
}

// A foldFinder collects how a file uses its expressions and variables.
type foldFinder struct {
	// operands has the expressions that are folded where they stand.
	operands map[syntax.Expr]Fold
	// assigned has the value for each name on the left of an =.
	assigned map[*syntax.Ident]syntax.Expr
	// variables has the fold that all uses of a variable so far have in common, or noFold.
	variables map[*resolve.Binding]Fold
}

// visit relies on seeing each node before its children.
func (f foldFinder) visit(node syntax.Node) bool {
	if operand, fold := foldedBy(node); fold != noFold {
		f.operands[unparenthesized(operand)] = fold
	}
	switch n := node.(type) {
	case *syntax.AssignStmt:
		if name, ok := n.LHS.(*syntax.Ident); ok && n.Op == syntax.EQ {
			f.assigned[name] = unparenthesized(n.RHS)
		}
	case *syntax.Ident:
		if variable, ok := n.Binding.(*resolve.Binding); ok && f.assigned[n] == nil {
			f.addUse(variable, f.operands[n])
		}
	}
	return true
}

func (f foldFinder) addUse(variable *resolve.Binding, fold Fold) {
	if earlier, used := f.variables[variable]; used && earlier != fold {
		fold = noFold
	}
	f.variables[variable] = fold
}
