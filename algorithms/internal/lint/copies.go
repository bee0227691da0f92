package lint

import (
	"slices"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// staleCopies warns where it shows that a variable holds a list, and in Python would hold a view of a dict or list:
//
//	keys = table.keys()
//	table[3] = 0
//	if 3 in keys:  # True in Python.
func (l *Linter) staleCopies() []Warning {
	changes, reads := l.changesAndReads()
	var warnings []Warning
	l.walkFiles(func(node syntax.Node, _ []syntax.Node) {
		switch n := node.(type) {
		case *syntax.AssignStmt:
			holder := l.variableIn(n.LHS)
			for _, original := range l.viewedBy(n.RHS) {
				if holder != nil && holder != original && occurInOrder(n.OpPos, changes[original], reads[holder]) {
					warnings = append(warnings, Warning{n.OpPos, "this is a copy, which does not follow later " +
						"changes as it would in Python; make the call where it is used, or put list() around it"})
				}
			}
		case *syntax.BinaryExpr:
			if l.comparesStoredViews(n) {
				warnings = append(warnings, Warning{n.OpPos, "in a variable, keys() and items() are lists, whose " +
					"order counts in a comparison as it would not in Python; put set() or list() around them"})
			}
		}
	})
	return warnings
}

// changesAndReads returns the places at which the contents of each variable are changed, and those that read it.
func (l *Linter) changesAndReads() (changes, reads map[*variable][]syntax.Position) {
	changes = map[*variable][]syntax.Position{}
	reads = map[*variable][]syntax.Position{}
	l.walkFiles(func(node syntax.Node, _ []syntax.Node) {
		if v := l.variableIn(changedBy(node)); v != nil {
			changes[v] = append(changes[v], syntax.End(node))
		}
		name, ok := node.(*syntax.Ident)
		if !ok {
			return
		}
		if v := l.variableOf(name); v != nil && !v.targets[name] && len(v.sources) == 1 {
			reads[v] = append(reads[v], name.NamePos)
		}
	})
	return changes, reads
}

// changedBy returns the x of x[i] = y, x += y and x.append(y). For any other node it returns nil.
func changedBy(node syntax.Node) syntax.Expr {
	switch n := node.(type) {
	case *syntax.AssignStmt:
		if item, ok := n.LHS.(*syntax.IndexExpr); ok {
			return item.X
		}
		if n.Op != syntax.EQ {
			return n.LHS
		}
	case *syntax.CallExpr:
		if isField(n.Fn, mutators...) {
			return n.Fn.(*syntax.DotExpr).X
		}
	}
	return nil
}

// viewedBy returns the variables whose changes the value of an expression would follow in Python.
func (l *Linter) viewedBy(e syntax.Expr) []*variable {
	call, ok := unparenthesized(e).(*syntax.CallExpr)
	if !ok {
		return nil
	}
	var operands []syntax.Expr
	if isField(call.Fn, "keys", "values", "items") {
		operands = []syntax.Expr{call.Fn.(*syntax.DotExpr).X}
	} else if isCallOf(call, "enumerate", "zip", "reversed") {
		operands = call.Args
	}
	var viewed []*variable
	for _, operand := range operands {
		if v := l.variableIn(operand); v != nil && l.classOf(operand) != numberClass {
			viewed = append(viewed, v)
		}
	}
	return viewed
}

// occurInOrder reports whether the text has a change after a copy, and a read after that change.
func occurInOrder(copied syntax.Position, changes, reads []syntax.Position) bool {
	first := slices.IndexFunc(changes, func(change syntax.Position) bool { return isBefore(copied, change) })
	return first >= 0 && len(reads) > 0 && isBefore(changes[first], reads[len(reads)-1])
}

func isBefore(a, b syntax.Position) bool {
	return a.Line < b.Line || a.Line == b.Line && a.Col < b.Col
}

// comparesStoredViews reports whether a == b compares keys() or items(), and one side has been in a variable.
// The compiler gives Python's meaning only to a comparison of the two calls themselves.
func (l *Linter) comparesStoredViews(e *syntax.BinaryExpr) bool {
	if !isComparison(e.Op) || e.Op == syntax.IN || e.Op == syntax.NOT_IN {
		return false
	}
	isView := func(operand syntax.Expr) bool {
		definition, ok := l.definitionOf(operand).(syntax.Expr)
		return ok && vm.DictViewOf(definition) != ""
	}
	isStored := l.variableIn(e.X) != nil || l.variableIn(e.Y) != nil
	return isStored && isView(e.X) && isView(e.Y)
}
