package lint

import (
	"cmp"
	"slices"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// A callChecker refuses a function whose () was forgotten, as in while not recv_cw.
type callChecker struct {
	*Linter
	// passed has the names of the functions that some code uses as a value.
	passed map[string]bool
	// calledOrPassed has the variables that some code calls or uses as a value. The others are at most tested.
	calledOrPassed map[*variable]bool
}

func (l *Linter) newCallChecker() callChecker {
	c := callChecker{Linter: l, passed: map[string]bool{}, calledOrPassed: map[*variable]bool{}}
	l.walkFiles(func(node syntax.Node, ancestors []syntax.Node) {
		name, ok := node.(*syntax.Ident)
		if !ok {
			return
		}
		v := l.variableOf(name)
		if v != nil && v.targets[name] {
			return
		}
		use, _ := useOf(name, ancestors)
		if use.suitsFunction() {
			c.calledOrPassed[v] = true
		}
		if use == asValue && l.isFunction(name) {
			c.passed[c.functionName(name)] = true
		}
	})
	return c
}

// functionName is the same for a built-in and the other names for it.
func (c callChecker) functionName(name *syntax.Ident) string {
	return cmp.Or(c.typeOf(name).builtin, name.Name)
}

// checkResult refuses if f(): where f returns a function.
func (c callChecker) checkResult(call *syntax.CallExpr, ancestors []syntax.Node) error {
	use, _ := useOf(call, ancestors)
	if (use == asCondition || use == asOperand) && c.classOf(call) == functionClass {
		return vm.Errorf(syntax.Start(call),
			"this returns a function, which is not called here; add () to its return statement")
	}
	return nil
}

func (c callChecker) checkName(name *syntax.Ident, ancestors []syntax.Node) error {
	use, user := useOf(name, ancestors)
	switch {
	case !c.isFunction(name):
		return c.checkTested(name, use)
	case use.suitsFunction():
		return nil
	case use == asCondition && c.isOptionalHook(name, user):
		return nil
	case use == inEquality && c.mayEqual(name, user.(*syntax.BinaryExpr)):
		return nil
	}
	return c.notCalled(name)
}

// checkTested refuses got = recv_cw where got also has other values, and is only ever tested.
func (c callChecker) checkTested(name *syntax.Ident, use use) error {
	v := c.variableOf(name)
	if v == nil || v.targets[name] || c.calledOrPassed[v] || use.suitsFunction() {
		return nil
	}
	c.calledOrPassed[v] = true // This spares its other mentions the same look.
	for _, source := range v.sources {
		function, ok := source.(*syntax.Ident)
		if ok && c.isFunction(function) && c.typeOf(function).result != unknownClass {
			return c.notCalled(function)
		}
	}
	return nil
}

// isOptionalHook recognises if hook: hook(), in which a --param or an edit may make hook None.
func (c callChecker) isOptionalHook(name *syntax.Ident, test syntax.Node) bool {
	v := c.variableOf(name)
	_, isLoop := test.(*syntax.WhileStmt)
	if isLoop || v == nil {
		return false
	}
	logical, isBinary := test.(*syntax.BinaryExpr)
	hasFallback := isBinary && logical.Op == syntax.OR
	usedAsFunction := v.value != nil || c.calledOrPassed[v] || hasFallback
	// A poll or a total is called for its result, so a test of the function itself is likely a slip.
	givesKnownResult := v.static.result != unknownClass
	if usedAsFunction && !givesKnownResult && !slices.ContainsFunc(v.sources, isDef) {
		return true
	}
	return c.callsVariable(test, v)
}

func (c callChecker) callsVariable(root syntax.Node, v *variable) bool {
	called := false
	walk(root, func(node syntax.Node, _ []syntax.Node) {
		if call, ok := node.(*syntax.CallExpr); ok && c.variableIn(call.Fn) == v {
			called = true
		}
	})
	return called
}

// mayEqual reports whether the other side of a comparison could be the function that a name stands for.
func (c callChecker) mayEqual(name *syntax.Ident, comparison *syntax.BinaryExpr) bool {
	other := unparenthesized(comparison.X)
	if other == name {
		other = unparenthesized(comparison.Y)
	}
	if class := c.classOf(other); class != unknownClass {
		return class == functionClass
	}
	// Only a function that is passed around can turn up elsewhere. A variable may also be tested for None.
	return c.passed[c.functionName(name)] || c.variableOf(name) != nil
}

func (l *Linter) notCalled(name *syntax.Ident) error {
	parameter := l.vocabulary.Primitives[name.Name].Parameter
	return vm.Errorf(name.NamePos, "%s is a function, and is not called here; write %[1]s(%s)", name.Name, parameter)
}
