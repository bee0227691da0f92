package vm

import (
	"math/big"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

func (c *compiler) expression(expression syntax.Expr) {
	switch e := expression.(type) {
	case *syntax.ParenExpr:
		c.expression(e.X)
	case *syntax.Ident:
		c.variable(e)
	case *syntax.Literal:
		c.constant(LiteralValue(e), e.TokenPos)
	case *syntax.ListExpr:
		c.operation(opList, len(e.List), e.Lbrack, e.List...)
	case *syntax.TupleExpr:
		c.operation(opTuple, len(e.List), syntax.Start(e), e.List...)
	case *syntax.DictExpr:
		c.emit(opDict, 0, e.Lbrace)
		for _, entry := range e.List {
			entry := entry.(*syntax.DictEntry)
			c.operation(opAddEntry, 0, entry.Colon, entry.Key, entry.Value)
		}
	case *syntax.CondExpr:
		c.branch(e.Cond, e.If, func() { c.expression(e.True) }, func() { c.expression(e.False) })
	case *syntax.IndexExpr:
		c.expression(e.X)
		if _, isField := e.X.(*syntax.DotExpr); isField {
			c.code.instructions[len(c.code.instructions)-1].arg = beforeIndex
		}
		c.operation(opIndex, 0, e.Lbrack, e.Y)
	case *syntax.SliceExpr:
		c.operation(opSlice, 0, e.Lbrack, e.X, e.Lo, e.Hi, e.Step)
	case *syntax.UnaryExpr:
		c.operation(opUnary, int(e.Op), e.OpPos, e.X)
	case *syntax.BinaryExpr:
		c.binary(e)
	case *syntax.DotExpr:
		c.attribute(opAttr, e)
	case *syntax.Comprehension:
		if isGenerator(e) {
			c.err = Errorf(e.Lbrack, misplacedGenerator)
		}
		c.comprehension(e)
	case *syntax.CallExpr:
		c.call(e)
	case *syntax.LambdaExpr:
		c.function(e.Function.(*resolve.Function))
	}
}

// LiteralValue returns the value of a number or a string.
func LiteralValue(literal *syntax.Literal) starlark.Value {
	switch value := literal.Value.(type) {
	case int64:
		return starlark.MakeInt64(value)
	case *big.Int:
		return starlark.MakeBigInt(value)
	case float64:
		return starlark.Float(value)
	}
	if literal.Token == syntax.BYTES {
		return starlark.Bytes(literal.Value.(string))
	}
	return starlark.String(literal.Value.(string))
}

// optional compiles an expression that may be left out, and is then None.
func (c *compiler) optional(e syntax.Expr, pos syntax.Position) {
	if e == nil {
		c.constant(starlark.None, pos)
	} else {
		c.expression(e)
	}
}

// operation compiles operands, and then the instruction that takes them.
func (c *compiler) operation(op opcode, arg int, pos syntax.Position, operands ...syntax.Expr) {
	for _, operand := range operands {
		c.optional(operand, pos)
	}
	c.emit(op, arg, pos)
}

func isPredeclared(name *syntax.Ident) bool {
	return name.Binding.(*resolve.Binding).Scope == resolve.Predeclared
}

func (c *compiler) variable(name *syntax.Ident) {
	switch binding := name.Binding.(*resolve.Binding); binding.Scope {
	case resolve.Local:
		c.emit(opLocal, binding.Index, name.NamePos)
	case resolve.Cell, resolve.Free:
		c.emit(opCell, c.slot(binding), name.NamePos)
	case resolve.Global:
		c.code.module.Globals[binding.Index].Used = true
		c.emit(opGlobal, binding.Index, name.NamePos)
	default:
		c.constant(c.program.predeclared[name.Name], name.NamePos)
	}
}

func (c *compiler) slot(binding *resolve.Binding) int {
	if binding.Scope == resolve.Free {
		return len(c.code.source.Locals) + binding.Index
	}
	return binding.Index
}

func (c *compiler) binary(e *syntax.BinaryExpr) {
	x, y := dictViewsAsSets(e)
	if isEquality(e.Op) {
		c.code.tests = append(c.code.tests, c.program.newEqualityTest(e.Op, e.OpPos, x, y))
		c.operation(opEquality, len(c.code.tests)-1, e.OpPos, x, y)
		return
	}
	if e.Op != syntax.AND && e.Op != syntax.OR {
		c.operation(opBinary, int(e.Op), e.OpPos, x, y)
		return
	}
	c.logical(e)
}

// logical compiles x and y, or x or y. If x decides, it stays on the stack as the result.
func (c *compiler) logical(e *syntax.BinaryExpr) {
	decided := opJumpIf
	if e.Op == syntax.AND {
		decided = opJumpUnless
	}
	c.operation(opCopy, 0, e.OpPos, e.X)
	skip := c.emit(decided, 0, e.OpPos)
	c.emit(opPop, 0, e.OpPos)
	c.expression(e.Y)
	c.patch(skip)
}

func (c *compiler) attribute(op opcode, e *syntax.DotExpr) {
	c.expression(e.X)
	c.constant(starlark.String(e.Name.Name), e.Dot)
	c.emit(op, 0, e.Dot)
}

func (c *compiler) comprehension(e *syntax.Comprehension) {
	if e.Curly {
		c.emit(opDict, 0, e.Lbrack)
	} else {
		c.emit(opComprehension, int(c.program.folds[e]), e.Lbrack)
	}
	c.clauses(e.Clauses, 0, func(iterators int) {
		if entry, ok := e.Body.(*syntax.DictEntry); ok {
			c.operation(opSetEntry, iterators, entry.Colon, entry.Key, entry.Value)
		} else {
			c.operation(opAppend, iterators, e.Lbrack, e.Body)
		}
	})
	c.code.instructions[len(c.code.instructions)-1].arg = endsComprehension
}

// clauses compiles loops and tests around a body, which is told how many iterators are on the stack.
func (c *compiler) clauses(clauses []syntax.Node, iterators int, body func(iterators int)) {
	if len(clauses) == 0 {
		body(iterators)
		return
	}
	switch clause := clauses[0].(type) {
	case *syntax.ForClause:
		start := c.forLoop(clause.Vars, clause.X, clause.For, func() { c.clauses(clauses[1:], iterators+1, body) })
		if iterators == 0 {
			c.noteVariables(clauses, start)
		}
	case *syntax.IfClause:
		c.branch(clause.Cond, clause.If, func() { c.clauses(clauses[1:], iterators, body) }, func() {})
	}
}

// noteVariables records the variables of a comprehension whose first opIterate has the index start.
func (c *compiler) noteVariables(clauses []syntax.Node, start int) {
	for _, clause := range clauses {
		loop, ok := clause.(*syntax.ForClause)
		if !ok {
			continue
		}
		for _, variable := range assignedVariables(loop.Vars) {
			c.code.inComprehension[variable.Index] = true
			if variable.Scope == resolve.Cell {
				c.code.renewedCells[start] = append(c.code.renewedCells[start], variable.Index)
			}
		}
	}
}

// assignedVariables returns the variables that an assignment to a target sets. For a, b[i] that is only a.
func assignedVariables(target syntax.Expr) []*resolve.Binding {
	var variables []*resolve.Binding
	syntax.Walk(target, func(node syntax.Node) bool {
		if name, ok := node.(*syntax.Ident); ok && name.Binding != nil {
			variables = append(variables, name.Binding.(*resolve.Binding))
		}
		_, isItem := node.(*syntax.IndexExpr)
		_, isField := node.(*syntax.DotExpr)
		return !isItem && !isField
	})
	return variables
}

func (c *compiler) call(e *syntax.CallExpr) {
	generator, consumer := consumedGenerator(e)
	if consumer == "all" || consumer == "any" {
		c.quantifier(generator, consumer == "any")
		return
	}
	c.expression(e.Fn)
	arguments := make([]argument, len(e.Args))
	for i, written := range e.Args {
		if i == 0 && generator != nil {
			c.comprehension(generator)
		} else {
			arguments[i] = c.argument(written)
		}
	}
	if method, ok := e.Fn.(*syntax.DotExpr); ok && method.Name.Name == "count" && len(e.Args) == 1 {
		arguments[0].counted = c.program.newEqualityTest(syntax.IN, method.Dot, e.Args[0], method.X)
	}
	pos := e.Lparen
	if name, ok := e.Fn.(*syntax.Ident); ok {
		pos = name.NamePos
	}
	c.emit(opCall, len(c.code.calls), pos)
	c.code.calls = append(c.code.calls, arguments)
	c.code.feedsLoop = append(c.code.feedsLoop, c.loopSources[e])
}

// argument compiles the value of an argument, and returns how it is passed.
func (c *compiler) argument(written syntax.Expr) argument {
	if named, ok := written.(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
		c.expression(named.Y)
		return argument{kind: syntax.EQ, name: starlark.String(named.X.(*syntax.Ident).Name)}
	}
	if spread, ok := written.(*syntax.UnaryExpr); ok && (spread.Op == syntax.STAR || spread.Op == syntax.STARSTAR) {
		c.expression(spread.X)
		return argument{kind: spread.Op}
	}
	c.expression(written)
	return argument{}
}

func (c *compiler) function(function *resolve.Function) {
	for _, param := range function.Params {
		if optional, ok := param.(*syntax.BinaryExpr); ok {
			c.expression(optional.Y)
		}
	}
	for _, shared := range function.FreeVars {
		c.emit(opCapture, c.slot(shared), function.Pos)
	}
	nested, err := c.program.compile(c.code.module, function)
	if err != nil {
		c.err = err
	}
	c.emit(opFunction, len(c.code.nested), function.Pos)
	c.code.nested = append(c.code.nested, nested)
}
