package lint

import (
	"cmp"
	"fmt"
	"slices"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// A truth is what the text shows about how an expression comes out as a condition. The zero value is unknown.
type truth struct {
	known bool
	value bool
	// trap says why it always comes out so, and what to write instead.
	// It is empty where no one could be mistaken, as in while True.
	trap string
	// givesNone says that the expression is a call that returns nothing.
	givesNone bool
	// mayBeEmptied says that the value is a list or dict, so a variable that holds it need not stay true.
	mayBeEmptied bool
}

// join returns what is true of an expression that may be either of two.
func (t truth) join(other truth) truth {
	if !t.known || !other.known || t.value != other.value {
		return truth{}
	}
	t.trap = cmp.Or(t.trap, other.trap)
	t.givesNone = t.givesNone && other.givesNone
	t.mayBeEmptied = t.mayBeEmptied || other.mayBeEmptied
	return t
}

func alwaysTrue(trap string) truth { return truth{known: true, value: true, trap: trap} }

func returnsNothing(function string) truth {
	trap := function + "() returns None, so as a condition it is always false; call it in a statement of its own"
	return truth{known: true, trap: trap, givesNone: true}
}

// A truthFinder works out truths, and remembers those of variables and functions.
type truthFinder struct {
	*Linter
	// An entry is unknown while it is being worked out, so that whatever depends on itself is unknown.
	ofVariable map[*variable]truth
	ofResult   map[*variable]truth
}

// truthOf takes an expression, or any other source of a [variable].
func (t truthFinder) truthOf(node syntax.Node) truth {
	const container = "a list, tuple or dict with an item in it is always true, whatever the item is; " +
		"remove its brackets, or put it in all() or any()"
	if t.isNode(node) {
		return alwaysTrue("a node is always true; test one of its fields, such as v.terminated")
	}
	switch e := node.(type) {
	case *syntax.ParenExpr:
		return t.truthOf(e.X)
	case *syntax.Literal:
		if e.Value != nil {
			return truth{known: true, value: bool(vm.LiteralValue(e).Truth())}
		}
	case *syntax.Ident:
		return t.truthOfName(e)
	case *syntax.CondExpr:
		return t.truthOf(e.True).join(t.truthOf(e.False))
	case *syntax.CallExpr:
		return t.truthOfCall(e)
	case *syntax.DotExpr:
		return t.truthOfField(e)
	case *syntax.TupleExpr:
		if len(e.List) > 0 {
			return alwaysTrue(container)
		}
	case *syntax.ListExpr:
		if len(e.List) > 0 {
			return truth{known: true, value: true, trap: container, mayBeEmptied: true}
		}
	case *syntax.DictExpr:
		if len(e.List) > 0 {
			return truth{known: true, value: true, trap: container, mayBeEmptied: true}
		}
	}
	return truth{}
}

func (t truthFinder) commonTruth(nodes []syntax.Node) truth {
	if len(nodes) == 0 {
		return truth{}
	}
	common := t.truthOf(nodes[0])
	for _, node := range nodes[1:] {
		common = common.join(t.truthOf(node))
	}
	return common
}

func (t truthFinder) truthOfName(name *syntax.Ident) truth {
	if isPredeclared(name) && t.vocabulary.Constants.Has(name.Name) {
		return truth{known: true, value: bool(t.vocabulary.Constants[name.Name].Truth())}
	}
	v := t.variableOf(name)
	// A top-level name may have been given another value by --param.
	if v == nil || v.value != nil {
		return truth{}
	}
	if _, started := t.ofVariable[v]; !started {
		t.ofVariable[v] = truth{}
		if common := t.commonTruth(v.sources); !common.mayBeEmptied {
			t.ofVariable[v] = common
		}
	}
	return t.ofVariable[v]
}

// isNode reports whether a source is net.nodes[i], or a loop over net.nodes.
func (t truthFinder) isNode(source syntax.Node) bool {
	switch e := source.(type) {
	case *syntax.IndexExpr:
		return t.isOwnField(e.X, "nodes")
	case *syntax.ForClause:
		return t.isOwnField(e.X, "nodes")
	}
	return false
}

// isOwnField reports whether a node is one of some fields of net or of a node. That is not so for v.local.sent, which
// is a variable of the node's code.
func (l *Linter) isOwnField(node syntax.Node, names ...string) bool {
	return isField(node, names...) && !isField(l.definitionOf(node.(*syntax.DotExpr).X), "local")
}

func (t truthFinder) truthOfField(field *syntax.DotExpr) truth {
	if t.isOwnField(field, "inbox", "sent", "received") {
		return alwaysTrue(fmt.Sprintf("v.%s has a count for each port, so it is true even if all are 0; "+
			"write any(v.%[1]s)", field.Name.Name))
	}
	if t.isOwnField(field, "local") {
		return alwaysTrue("v.local is always true; test one of its variables, as in v.local.done")
	}
	return truth{}
}

func (t truthFinder) truthOfCall(call *syntax.CallExpr) truth {
	if method, ok := call.Fn.(*syntax.DotExpr); ok && slices.Contains(mutatorsWithoutResult, method.Name.Name) {
		return returnsNothing(method.Name.Name)
	}
	builtin := t.typeOf(call.Fn).builtin
	primitive := t.vocabulary.Primitives[builtin]
	if primitive.Gives == Nothing || builtin == "print" {
		return returnsNothing(builtin)
	}
	if primitive.Gives == Port {
		return truthOfWait(builtin, primitive.Port, call.Args)
	}
	if name, ok := call.Fn.(*syntax.Ident); ok && t.variableOf(name) != nil {
		return t.truthOfResult(name)
	}
	return truth{}
}

// truthOfWait is known for a wait on one given port. The port is negative if the name does not imply it.
func truthOfWait(name string, port int, args []syntax.Expr) truth {
	written := name + "()"
	if port < 0 && len(args) == 1 {
		literal, ok := args[0].(*syntax.Literal)
		if !ok {
			return truth{}
		}
		number, isWhole := literal.Value.(int64)
		if !isWhole {
			return truth{}
		}
		port = int(number)
		written = fmt.Sprintf("%s(%d)", name, port)
	}
	if port < 0 {
		return truth{}
	}
	value := port != 0
	trap := fmt.Sprintf("%s blocks until a pulse comes and returns the port %d, so as a condition it is always %t; "+
		"call it in a statement of its own, or poll with recv", written, port, value)
	return truth{known: true, value: value, trap: trap}
}

// truthOfResult returns the truth of a call of a function that the script defines.
func (t truthFinder) truthOfResult(name *syntax.Ident) truth {
	v := t.variableOf(name)
	if _, started := t.ofResult[v]; !started {
		t.ofResult[v] = truth{}
		if body := t.bodyOf(name); body != nil {
			t.ofResult[v] = t.truthOfBody(name.Name, body)
		}
	}
	return t.ofResult[v]
}

// bodyOf returns nil unless a name always stands for one function.
func (t truthFinder) bodyOf(name *syntax.Ident) []syntax.Stmt {
	if function, ok := t.variableOf(name).value.(*vm.Function); ok {
		return function.Body()
	}
	switch definition := t.definitionOf(name).(type) {
	case *syntax.DefStmt:
		return definition.Body
	case *syntax.LambdaExpr:
		return []syntax.Stmt{&syntax.ReturnStmt{Result: definition.Body}}
	}
	return nil
}

func (t truthFinder) truthOfBody(function string, body []syntax.Stmt) truth {
	results := returned(body)
	mayGiveNone := slices.Contains(results, nil) || !endsWithReturn(body)
	results = slices.DeleteFunc(results, func(result syntax.Node) bool { return result == nil })
	if len(results) == 0 {
		return returnsNothing(function)
	}
	common := t.commonTruth(results)
	if mayGiveNone {
		return common.join(truth{known: true, value: false})
	}
	return common
}
