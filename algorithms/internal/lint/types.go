package lint

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// A class is what the text shows a value to be, on every path.
type class uint8

const (
	unknownClass class = iota
	numberClass
	numbersClass // A container of nothing but numbers.
	pollClass    // The result of recv.
	truthClass   // Any other True or False.
	functionClass
)

// A staticType is what can be told about an expression without running it. The zero value is unknown.
type staticType struct {
	class class
	// builtin is the predeclared name of a function, if it has one.
	builtin string
	// result is the class that a function returns.
	result class
}

// join returns what is true of both types.
func (s staticType) join(other staticType) staticType {
	if s.class != other.class {
		return staticType{}
	}
	if s.builtin != other.builtin {
		s.builtin = ""
	}
	if s.result != other.result {
		s.result = unknownClass
	}
	return s
}

var (
	primitiveResults = map[Result]class{PollResult: pollClass, Port: numberClass, Total: numberClass}
	libraryResults   = map[string]class{
		"len": numberClass, "int": numberClass, "range": numbersClass,
		"all": truthClass, "any": truthClass, "bool": truthClass,
	}
)

func (l *Linter) predeclaredType(name string) staticType {
	if name == "True" || name == "False" {
		return staticType{class: truthClass}
	}
	if l.vocabulary.Constants.Has(name) {
		return staticType{}
	}
	if primitive, ok := l.vocabulary.Primitives[name]; ok {
		return staticType{class: functionClass, builtin: name, result: primitiveResults[primitive.Gives]}
	}
	return staticType{class: functionClass, builtin: name, result: libraryResults[name]}
}

// typeOf takes an expression, or any other source of a [variable].
func (l *Linter) typeOf(node syntax.Node) staticType {
	switch e := node.(type) {
	case *syntax.ParenExpr:
		return l.typeOf(e.X)
	case *syntax.Literal:
		return classIf(e.Token == syntax.INT || e.Token == syntax.FLOAT, numberClass)
	case *syntax.Ident:
		return l.nameType(e)
	case *syntax.DefStmt:
		return staticType{class: functionClass, result: l.resultOf(e.Body)}
	case *syntax.LambdaExpr:
		return staticType{class: functionClass, result: l.classOf(e.Body)}
	case *syntax.CallExpr:
		return staticType{class: l.typeOf(e.Fn).result}
	case *syntax.AssignStmt:
		addsOrSubtracts := e.Op == syntax.PLUS_EQ || e.Op == syntax.MINUS_EQ
		return classIf(l.classOf(e.RHS) == numberClass && addsOrSubtracts, numberClass)
	case *syntax.ForClause:
		return classIf(l.classOf(e.X) == numbersClass, numberClass)
	case *syntax.CondExpr:
		return l.commonType(e.True, e.False)
	case *syntax.TupleExpr:
		return l.containerType(e.List)
	case *syntax.ListExpr:
		return l.containerType(e.List)
	case *syntax.UnaryExpr:
		return l.unaryType(e)
	case *syntax.BinaryExpr:
		return l.binaryType(e)
	}
	return staticType{}
}

func (l *Linter) classOf(node syntax.Node) class { return l.typeOf(node).class }

func classIf(certain bool, c class) staticType {
	if !certain {
		return staticType{}
	}
	return staticType{class: c}
}

func (l *Linter) nameType(name *syntax.Ident) staticType {
	if v := l.variableOf(name); v != nil {
		return l.variableType(v)
	}
	if isPredeclared(name) {
		return l.predeclaredType(name.Name)
	}
	return staticType{}
}

func (l *Linter) containerType(items []syntax.Expr) staticType {
	for _, item := range items {
		if l.classOf(item) != numberClass {
			return staticType{}
		}
	}
	return classIf(len(items) > 0, numbersClass)
}

func (l *Linter) resultOf(body []syntax.Stmt) class {
	result := l.commonType(returned(body)...).class
	if result == functionClass && !endsWithReturn(body) {
		return unknownClass // It may return None, which is fair to test for.
	}
	return result
}

func (l *Linter) unaryType(e *syntax.UnaryExpr) staticType {
	switch {
	case e.Op == syntax.MINUS || e.Op == syntax.PLUS || e.Op == syntax.TILDE:
		return staticType{class: numberClass}
	case e.Op != syntax.NOT:
		return staticType{}
	case l.classOf(e.X) == pollClass:
		return staticType{class: pollClass}
	}
	return staticType{class: truthClass}
}

func (l *Linter) binaryType(e *syntax.BinaryExpr) staticType {
	if isComparison(e.Op) {
		return staticType{class: truthClass}
	}
	// In a long chain such as a + b + c, all but the last operand are on the left. The right is quicker to look at.
	right := l.typeOf(e.Y)
	if right.class == unknownClass {
		return staticType{}
	}
	if isLogical(e.Op) {
		return right.join(l.typeOf(e.X))
	}
	if right.class != numberClass {
		return staticType{}
	}
	// Only a number can be added to a number, but a list or a string can be multiplied by one.
	addsOrSubtracts := e.Op == syntax.PLUS || e.Op == syntax.MINUS
	return classIf(addsOrSubtracts || l.classOf(e.X) == numberClass, numberClass)
}

func (l *Linter) commonType(nodes ...syntax.Node) staticType {
	if len(nodes) == 0 {
		return staticType{}
	}
	common := l.typeOf(nodes[0])
	for _, node := range nodes[1:] {
		common = common.join(l.typeOf(node))
	}
	return common
}

func (l *Linter) variableType(v *variable) staticType {
	if v.typed {
		return v.static
	}
	v.typed = true // A variable that depends on itself then finds its own type unknown.
	v.static = l.commonType(v.sources...)
	if v.value == nil {
		return v.static
	}
	// The text does not show the value of a loaded name, nor that of a constant which --param has replaced.
	actual := l.valueType(v.value)
	if len(v.sources) == 0 || actual.class != functionClass {
		v.static = actual
	}
	return v.static
}

func (l *Linter) valueType(value starlark.Value) staticType {
	if name, ok := vm.BuiltinName(value); ok {
		return l.predeclaredType(name)
	}
	switch value := value.(type) {
	case starlark.Int, starlark.Float:
		return staticType{class: numberClass}
	case *vm.Function:
		return staticType{class: functionClass, result: l.resultOf(value.Body())}
	case starlark.Tuple, *starlark.List, *starlark.Set:
		for item := range starlark.Elements(value.(starlark.Iterable)) {
			if _, isNumber := starlark.AsFloat(item); !isNumber {
				return staticType{}
			}
		}
		return classIf(starlark.Len(value) > 0, numbersClass)
	}
	return staticType{}
}

func (l *Linter) isFunction(name *syntax.Ident) bool { return l.classOf(name) == functionClass }

// primitiveOf returns the zero value unless an expression is a primitive, or another name for one.
func (l *Linter) primitiveOf(function syntax.Expr) Primitive {
	return l.vocabulary.Primitives[l.typeOf(function).builtin]
}
