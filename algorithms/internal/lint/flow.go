package lint

import (
	"slices"

	"go.starlark.net/syntax"
)

// reaching returns the sources that a variable may have been given last, at the mention with these ancestors. It
// follows if statements and loops, but no break or continue, so it can miss a source.
func (v *variable) reaching(ancestors []syntax.Node) []syntax.Node {
	var sources []syntax.Node
	for i := len(ancestors) - 1; i > 0; i-- {
		parent, child := ancestors[i-1], ancestors[i]
		_, isLambda := child.(*syntax.LambdaExpr)
		if isLambda || isDef(child) {
			break
		}
		_, isFor := child.(*syntax.ForStmt)
		if isFor && len(v.assignedBy[child]) > 0 {
			return append(sources, v.assignedBy[child]...)
		}
		fromEarlierPass, _ := v.leaving(loopBody(child))
		sources = append(sources, fromEarlierPass...)

		fromEarlierStatements, hidesEarlier := v.leaving(statementsBefore(child, parent))
		sources = append(sources, fromEarlierStatements...)
		if hidesEarlier {
			break
		}
	}
	return sources
}

// leaving returns the sources that a block may leave in the variable, and whether no earlier value gets through it.
func (v *variable) leaving(block []syntax.Stmt) (sources []syntax.Node, hidesEarlier bool) {
	for _, statement := range slices.Backward(block) {
		found, hides := v.leavingStatement(statement)
		sources = append(sources, found...)
		if hides {
			return sources, true
		}
	}
	return sources, false
}

func (v *variable) leavingStatement(statement syntax.Stmt) (sources []syntax.Node, hidesEarlier bool) {
	assigns := len(v.assignedBy[statement]) > 0
	switch s := statement.(type) {
	case *syntax.ReturnStmt:
		return nil, true
	case *syntax.BranchStmt:
		return nil, s.Token != syntax.PASS
	case *syntax.IfStmt:
		ifTrue, hidesIfTrue := v.leaving(s.True)
		ifFalse, hidesIfFalse := v.leaving(s.False)
		return slices.Concat(ifTrue, ifFalse), hidesIfTrue && hidesIfFalse
	case *syntax.ForStmt, *syntax.WhileStmt:
		inBody, bodyHides := v.leaving(loopBody(s))
		return inBody, assigns || bodyHides && len(inBody) > 0
	}
	return v.assignedBy[statement], assigns
}

// loopBody returns nil for a node that is no loop.
func loopBody(node syntax.Node) []syntax.Stmt {
	switch loop := node.(type) {
	case *syntax.ForStmt:
		return loop.Body
	case *syntax.WhileStmt:
		return loop.Body
	}
	return nil
}

// statementsBefore returns the statements that come before a child in its own block of the parent.
func statementsBefore(child, parent syntax.Node) []syntax.Stmt {
	blocks := [][]syntax.Stmt{loopBody(parent)}
	switch s := parent.(type) {
	case *syntax.IfStmt:
		blocks = [][]syntax.Stmt{s.True, s.False}
	case *syntax.DefStmt:
		blocks = [][]syntax.Stmt{s.Body}
	}
	for _, block := range blocks {
		if at := slices.IndexFunc(block, func(s syntax.Stmt) bool { return s == child }); at >= 0 {
			return block[:at]
		}
	}
	return nil
}
