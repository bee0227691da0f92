package lint

import (
	"cmp"
	"slices"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// fixedConditions warns of conditions that seem to ask something, and come out the same whatever the answer is.
func (l *Linter) fixedConditions() []Warning {
	t := truthFinder{Linter: l, ofVariable: map[*variable]truth{}, ofResult: map[*variable]truth{}}
	var warnings []Warning
	l.walkFiles(func(node syntax.Node, ancestors []syntax.Node) {
		e, ok := node.(syntax.Expr)
		if !ok {
			return
		}
		trap := cmp.Or(t.trapInCondition(e, ancestors), t.trapInCall(e), t.trapInAlternative(e))
		if trap != "" {
			warnings = append(warnings, Warning{syntax.Start(e), trap})
		}
	})
	return warnings
}

// trapInCondition returns "" unless an expression is tested, and the test is a trap.
func (t truthFinder) trapInCondition(e syntax.Expr, ancestors []syntax.Node) string {
	if e != unparenthesized(e) {
		return "" // The walk comes to what is inside.
	}
	truth := t.truthOf(e)
	tester := testerOf(e, ancestors, truth)
	if tester == nil {
		return ""
	}
	return t.trapInTest(e, truth, tester)
}

func (t truthFinder) trapInTest(e syntax.Expr, truth truth, tester syntax.Node) string {
	if isCallOf(tester, "any") && t.asksWhetherThereIsOne(tester.(*syntax.CallExpr)) {
		return ""
	}
	trap := cmp.Or(truth.trap, t.trapInList(e), t.trapInWait(e))
	if trap != "" && isCallOf(tester, "all", "any") {
		return tester.(*syntax.CallExpr).Fn.(*syntax.Ident).Name + "() tests each item, and " + trap
	}
	return trap
}

// asksWhetherThereIsOne recognises any(v for v in net.nodes if wanted(v)), whose items are meant to be true.
func (t truthFinder) asksWhetherThereIsOne(call *syntax.CallExpr) bool {
	list, ok := t.definitionOf(call.Args[0]).(*syntax.Comprehension)
	if !ok || !hasFilter(list) {
		return false
	}
	parts := elements(list.Body)
	if parts == nil {
		parts = []syntax.Expr{list.Body}
	}
	return !slices.ContainsFunc(parts, func(part syntax.Expr) bool { return t.variableIn(part) == nil })
}

// testerOf returns the node that takes an expression for true or false, or nil if none does.
func testerOf(e syntax.Expr, ancestors []syntax.Node, truth truth) syntax.Node {
	// Two idioms put a fixed truth before an or on purpose: seen.add(x) or x, and c and [a] or [b].
	isIdiom := truth.givesNone
	for {
		parent, above := parentOf(ancestors)
		switch p := parent.(type) {
		case *syntax.ParenExpr:
		case *syntax.CondExpr:
			if p.Cond == e {
				return p
			}
		case *syntax.BinaryExpr:
			if !isLogical(p.Op) {
				return nil
			}
			if p.X == e && (p.Op == syntax.AND || !isIdiom) {
				return p
			}
			if p.Op == syntax.AND {
				isIdiom = truth.value || !truth.known
			}
		default:
			return directTester(e, parent, above)
		}
		// The value of e becomes that of its parent.
		e = parent.(syntax.Expr)
		ancestors = above
	}
}

func directTester(e syntax.Expr, parent syntax.Node, above []syntax.Node) syntax.Node {
	switch p := parent.(type) {
	case *syntax.IfStmt, *syntax.WhileStmt, *syntax.IfClause:
		return p
	case *syntax.UnaryExpr:
		if p.Op == syntax.NOT {
			return p
		}
	case *syntax.CallExpr:
		if p.Fn != e && isCallOf(p, "bool") {
			return p
		}
	case *syntax.ListExpr, *syntax.TupleExpr, *syntax.Comprehension:
		return quantifierAround(above)
	}
	return nil
}

// quantifierAround returns the call of all or any whose argument has these ancestors, or nil.
func quantifierAround(ancestors []syntax.Node) syntax.Node {
	parent, above := parentOf(ancestors)
	if _, ok := parent.(*syntax.ParenExpr); ok {
		return quantifierAround(above)
	}
	if isCallOf(parent, "all", "any") {
		return parent
	}
	return nil
}

func hasFilter(list *syntax.Comprehension) bool {
	return slices.ContainsFunc(list.Clauses, func(clause syntax.Node) bool {
		_, ok := clause.(*syntax.IfClause)
		return ok
	})
}

// isListOfTests reports whether a node is a list such as [x == 1 for x in items].
func (t truthFinder) isListOfTests(node syntax.Node) bool {
	list, ok := node.(*syntax.Comprehension)
	if !ok {
		return false
	}
	item := unparenthesized(list.Body)
	// The items of [True for x in items if x == 1] are only there to be counted.
	isTest := t.classOf(item) == truthClass && !t.truthOf(item).known
	return isTest || t.classOf(item) == pollClass || t.isOwnField(item, "terminated", "leader")
}

// trapInList is for a tested list that is true as soon as it has an item, even one that is False.
func (t truthFinder) trapInList(e syntax.Expr) string {
	if !t.isListOfTests(unparenthesized(e)) {
		return ""
	}
	return "a list of tests is true unless it is empty, however they come out; put it in all() or any()"
}

// trapInWait is for if wait(port):, which is true just if port is not 0.
func (t truthFinder) trapInWait(e syntax.Expr) string {
	call, ok := unparenthesized(e).(*syntax.CallExpr)
	if !ok || len(call.Args) != 1 || t.primitiveOf(call.Fn).Gives != Port {
		return ""
	}
	if spread, ok := call.Args[0].(*syntax.UnaryExpr); ok && spread.Op == syntax.STAR {
		return ""
	}
	return "wait(port) blocks until a pulse comes and returns the port, so as a condition it tests only " +
		"whether that is not 0; call it in a statement of its own, or poll with recv"
}

// trapInCall is for a call of all, any or len whose argument hides the tests from it.
func (t truthFinder) trapInCall(e syntax.Expr) string {
	call, ok := e.(*syntax.CallExpr)
	if !ok || len(call.Args) != 1 || !isCallOf(call, "all", "any", "len") {
		return ""
	}
	if isCallOf(call, "len") {
		if t.isListOfTests(unparenthesized(call.Args[0])) {
			return "len() counts the tests that are False too; count the true ones with sum()"
		}
		return ""
	}
	items := t.definitionOf(call.Args[0])
	name := call.Fn.(*syntax.Ident).Name
	if t.hasOnlyTrueItems(items) {
		return name + "() tests each item, and a node or a tuple is always true; " +
			"write the test out, as in " + name + "(a == b for a, b in pairs)"
	}
	list, ok := items.(*syntax.Comprehension)
	switch {
	case !ok:
		return ""
	case list.Curly:
		return name + "() tests the keys of a dict; give it the values, with .values()"
	case t.variableIn(call.Args[0]) != nil:
		// The walk finds the items of a list that is written in the call itself.
		return t.trapInTest(list.Body, t.truthOf(list.Body), call)
	}
	return ""
}

func (t truthFinder) hasOnlyTrueItems(items syntax.Node) bool {
	if call, ok := items.(*syntax.CallExpr); ok {
		return isCallOf(call, "zip", "enumerate") || vm.DictViewOf(call) == "items"
	}
	return t.isOwnField(items, "nodes", "edges")
}

// trapInAlternative is for x == 1 or 2, which reads as x == 1 or x == 2.
func (t truthFinder) trapInAlternative(e syntax.Expr) string {
	either, ok := e.(*syntax.BinaryExpr)
	if !ok || either.Op != syntax.OR {
		return ""
	}
	comparison, ok := either.X.(*syntax.BinaryExpr)
	if !ok || comparison.Op != syntax.EQL && comparison.Op != syntax.NEQ {
		return ""
	}
	_, isLiteral := either.Y.(*syntax.Literal)
	name, isName := either.Y.(*syntax.Ident)
	// Whoever writes or True is switching a test off on purpose.
	isOutput := isName && isPredeclared(name) && t.classOf(name) == unknownClass && t.truthOf(name).value
	if !isLiteral && !isOutput {
		return ""
	}
	return "the value after or is not compared with anything; write x in [a, b] for x == a or b"
}
