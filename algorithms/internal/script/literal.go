package script

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

const maxValueText = 4096

var (
	leader    = &vm.Symbol{Name: string(model.Leader)}
	nonLeader = &vm.Symbol{Name: string(model.NonLeader)}

	namedValues = starlark.StringDict{
		"None": starlark.None, "True": starlark.True, "False": starlark.False,
		leader.Name: leader, nonLeader.Name: nonLeader,
	}
	errNotLiteral = errors.New("not a literal")
)

// formatValue returns the text from which [parseValue] makes the same value.
func formatValue(value starlark.Value) (model.Value, error) {
	switch value.(type) {
	case starlark.Int, starlark.Bool, *vm.Symbol:
		return model.Value(value.String()), nil
	}
	return formatAs("an input or output", value)
}

// formatAs is [formatValue] for any use of a value, which its errors name.
func formatAs(use string, value starlark.Value) (model.Value, error) {
	// The size comes first, since the text of a value with shared parts can be too long to make.
	size, err := vm.Size(value)
	if err != nil || size > maxValueText || len(value.String()) > maxValueText {
		return "", fmt.Errorf("%s is longer than the limit of %d bytes; keep it short", use, maxValueText)
	}
	if _, err := parseValue(value.String()); err != nil {
		return "", fmt.Errorf("%s cannot be %s; use numbers, strings, True, False, "+
			"LEADER, NONLEADER, or tuples, lists, dicts and sets of them", vm.Brief(value), use)
	}
	return model.Value(value.String()), nil
}

// parseValue reads a literal. It runs no code.
func parseValue(literal string) (starlark.Value, error) {
	if value, ok := namedValues[literal]; ok {
		return value, nil
	}
	if n, err := strconv.Atoi(literal); err == nil {
		return starlark.MakeInt(n), nil
	}
	if len(literal) > maxValueText {
		return nil, errNotLiteral
	}
	expression, err := vm.Dialect().ParseExpr("value", strings.TrimSpace(literal), 0)
	if err != nil {
		return nil, errNotLiteral
	}
	return evaluate(expression)
}

func evaluate(expression syntax.Expr) (starlark.Value, error) {
	switch e := expression.(type) {
	case *syntax.Literal:
		return vm.LiteralValue(e), nil
	case *syntax.ParenExpr:
		return evaluate(e.X)
	case *syntax.Ident:
		if value, ok := namedValues[e.Name]; ok {
			return value, nil
		}
	case *syntax.UnaryExpr:
		if number, ok := e.X.(*syntax.Literal); ok && e.Op == syntax.MINUS {
			return starlark.Unary(e.Op, vm.LiteralValue(number))
		}
	case *syntax.TupleExpr:
		return evaluateAll(e.List)
	case *syntax.DictEntry:
		return evaluateAll([]syntax.Expr{e.Key, e.Value})
	case *syntax.ListExpr:
		items, err := evaluateAll(e.List)
		return starlark.NewList(items), err
	case *syntax.DictExpr:
		return construct("dict", &syntax.ListExpr{List: e.List})
	case *syntax.CallExpr:
		if name, ok := e.Fn.(*syntax.Ident); ok && name.Name == "set" {
			return construct(name.Name, e.Args...)
		}
	}
	return nil, errNotLiteral
}

func evaluateAll(expressions []syntax.Expr) (starlark.Tuple, error) {
	values := make(starlark.Tuple, len(expressions))
	for i, expression := range expressions {
		value, err := evaluate(expression)
		if err != nil {
			return nil, err
		}
		values[i] = value
	}
	return values, nil
}

// construct calls dict or set on literals.
func construct(kind string, arguments ...syntax.Expr) (starlark.Value, error) {
	args, err := evaluateAll(arguments)
	if err != nil {
		return nil, err
	}
	return starlark.Call(new(starlark.Thread), starlark.Universe[kind], args, nil)
}

// valueOf returns an input or output as scripts see it. A missing one is None.
func valueOf(literal model.Value) (starlark.Value, error) {
	if literal == model.Undecided {
		return starlark.None, nil
	}
	value, err := parseValue(string(literal))
	if err != nil {
		return nil, fmt.Errorf("the input %s is not a value; write it as a script would: 3, True or \"red\"", literal)
	}
	return value, nil
}
