package lint

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// checkStatement refuses a statement that computes a value and does nothing with it.
func (l *Linter) checkStatement(s *syntax.ExprStmt) error {
	expression := unparenthesized(s.X)
	if literal, ok := expression.(*syntax.Literal); ok && literal.Token == syntax.STRING {
		return nil // A docstring, or a string that serves as a comment.
	}
	if err := l.checkDiscarded(expression); err != nil {
		return err
	}
	if l.hasEffect(expression) {
		return nil
	}
	cure := "assign its value, return it, or write pass"
	switch e := expression.(type) {
	case *syntax.DotExpr:
		cure = "call it, as in " + e.Name.Name + "(), or use its value"
	case *syntax.Ident:
		cure = "call it, assign to it, or remove it"
	case *syntax.UnaryExpr:
		if e.Op != syntax.NOT {
			cure = "write x += 1 or x -= 1 to change a variable"
		}
	}
	return vm.Errorf(syntax.Start(s), "this statement does nothing, and its value is not used; %s", cure)
}

// checkDiscarded looks at the parts of an expression whose value nothing uses, such as the b of a and b.
func (l *Linter) checkDiscarded(e syntax.Expr) error {
	parts := elements(e)
	switch e := unparenthesized(e).(type) {
	case *syntax.Ident:
		if l.isFunction(e) {
			return l.notCalled(e)
		}
	case *syntax.CondExpr:
		parts = []syntax.Expr{e.True, e.False}
	case *syntax.Comprehension:
		parts = []syntax.Expr{e.Body}
	case *syntax.BinaryExpr:
		if isLogical(e.Op) {
			return l.checkDiscarded(e.Y)
		}
		// Even if a part acts, as in x <- wait() or seen[wait()] <- 1, the result is lost.
		_, leftIsItem := unparenthesized(e.X).(*syntax.IndexExpr)
		if leftIsItem || !l.hasEffect(e.X) {
			return vm.Errorf(syntax.Start(e),
				"this statement changes no variable, and its value is not used; %s", cureForDiscarded(e.Op))
		}
	}
	for _, part := range parts {
		if err := l.checkDiscarded(part); err != nil {
			return err
		}
	}
	return nil
}

func cureForDiscarded(op syntax.Token) string {
	switch {
	case op == syntax.LT:
		return "assign with =, since <- means less than minus, or put the test in an if or a return"
	case isComparison(op):
		return "assign with =, or put the test in an if or a return"
	}
	return "write " + op.String() + "= to change the variable, or return the value"
}

// The methods that change their receiver.
var (
	mutatorsWithoutResult = []string{
		"add", "append", "clear", "discard", "extend", "insert", "remove", "reverse", "sort", "update",
	}
	mutators = append([]string{"pop", "popitem", "setdefault"}, mutatorsWithoutResult...)
)

// hasEffect reports whether evaluating an expression may do more than give a value.
func (l *Linter) hasEffect(e syntax.Expr) bool {
	found := false
	syntax.Walk(e, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.CallExpr); ok && !l.isPure(call) {
			found = true
		}
		_, isLambda := node.(*syntax.LambdaExpr)
		return !found && !isLambda
	})
	return found
}

// isPure reports whether a call certainly does no more than give a value. It does not look at the arguments' effects.
func (l *Linter) isPure(call *syntax.CallExpr) bool {
	if method, ok := unparenthesized(call.Fn).(*syntax.DotExpr); ok {
		// A method that does not exist has a better message when it is called.
		return !slices.Contains(mutators, method.Name.Name) && isMethodName(method.Name.Name)
	}
	name := l.typeOf(call.Fn).builtin
	switch name {
	case "", "fail", "print":
		return false
	case "sorted", "min", "max":
		hasUnnamedKey := name == "sorted" && len(call.Args) > 1 && !isNamedArgument(call.Args[1])
		return !hasUnnamedKey && !slices.ContainsFunc(call.Args, l.mayBeKeyWithEffect)
	}
	primitive, isPrimitive := l.vocabulary.Primitives[name]
	return !isPrimitive || primitive.Gives == Total
}

func isMethodName(name string) bool {
	receivers := []starlark.Value{
		starlark.String(""), starlark.MakeInt(0), new(starlark.List), new(starlark.Dict), new(starlark.Set),
	}
	return slices.ContainsFunc(receivers, func(receiver starlark.Value) bool {
		return slices.Contains(vm.MethodNames(receiver), name)
	})
}

// mayBeKeyWithEffect reports whether an argument of sorted, min or max may be a key function that acts.
func (l *Linter) mayBeKeyWithEffect(argument syntax.Expr) bool {
	if spread, ok := argument.(*syntax.UnaryExpr); ok {
		return spread.Op == syntax.STARSTAR
	}
	if !isNamedArgument(argument) || parameterName(argument).Name != "key" {
		return false
	}
	key := argument.(*syntax.BinaryExpr).Y
	if lambda, ok := key.(*syntax.LambdaExpr); ok {
		return l.hasEffect(lambda.Body)
	}
	return !l.isPure(&syntax.CallExpr{Fn: key})
}
