package lint

import (
	"slices"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// checkPollComparison refuses recv(0) == 1. A paper's poll returns 0 or 1, and ours returns False or True.
func (l *Linter) checkPollComparison(e *syntax.BinaryExpr, ancestors []syntax.Node) error {
	if !isComparison(e.Op) {
		return nil
	}
	if l.pollMeetsNumber(e.X, e.Y, e.Op, ancestors) || l.pollMeetsNumber(e.Y, e.X, syntax.EQL, ancestors) {
		return vm.Errorf(e.OpPos, "a poll gives True or False, which is never a number; "+
			"write if recv(port) or if not recv(port), and count pulses with received(port)")
	}
	return nil
}

// pollMeetsNumber reports whether x op y compares a poll in x with a number in y.
func (l *Linter) pollMeetsNumber(x, y syntax.Expr, op syntax.Token, ancestors []syntax.Node) bool {
	if op == syntax.IN || op == syntax.NOT_IN {
		return l.classOf(y) == numbersClass && l.mayBePoll(x, ancestors)
	}
	xs, ys := elements(x), elements(y)
	if len(xs) == len(ys) {
		for i := range xs {
			if l.pollMeetsNumber(xs[i], ys[i], op, ancestors) {
				return true
			}
		}
	}
	return l.classOf(y) == numberClass && l.mayBePoll(x, ancestors)
}

func (l *Linter) mayBePoll(e syntax.Expr, ancestors []syntax.Node) bool {
	sources := []syntax.Node{e}
	if v := l.variableIn(e); v != nil {
		sources = append(sources, v.reaching(ancestors)...)
	}
	return slices.ContainsFunc(sources, func(source syntax.Node) bool { return l.classOf(source) == pollClass })
}
