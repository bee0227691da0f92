package vm

import (
	"slices"
	"sync/atomic"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type compiler struct {
	code    *code
	program *Program
	loops   []*loop
	err     error
	// loopSources has the calls whose result goes straight to a loop.
	loopSources map[*syntax.CallExpr]bool
}

// A loop is one that is being compiled.
type loop struct {
	// head is where continue jumps to.
	head int
	// breaks are the jumps that are to lead past the loop's end.
	breaks []int
}

func (p *Program) compile(module *Module, function *resolve.Function) (*code, error) {
	c := &compiler{program: p, loopSources: map[*syntax.CallExpr]bool{}}
	c.code = &code{
		source:          function,
		id:              len(p.codes),
		module:          module,
		slots:           slices.Concat(function.Locals, function.FreeVars),
		loopVariables:   map[int]int{},
		inComprehension: map[int]bool{},
		renewedCells:    map[int][]int{},
	}
	if len(c.code.slots) > maxVariables {
		return nil, Errorf(function.Pos, "%s has more than %d variables; split it up", function.Name, maxVariables)
	}
	p.codes = append(p.codes, c.code)
	for _, param := range function.Params {
		switch param := param.(type) {
		case *syntax.Ident:
			c.code.named = append(c.code.named, Parameter{Name: param.Name, Pos: param.NamePos})
		case *syntax.BinaryExpr:
			name := param.X.(*syntax.Ident)
			c.code.named = append(c.code.named, Parameter{Name: name.Name, Pos: name.NamePos, Optional: true})
		}
	}
	c.code.positional = len(c.code.named) - function.NumKwonlyParams
	c.statements(function.Body)
	c.constant(starlark.None, function.Pos)
	c.emit(opReturn, 0, function.Pos)
	c.code.findLive()
	return c.code, c.err
}

// emit adds an instruction, and returns its index.
func (c *compiler) emit(op opcode, arg int, pos syntax.Position) int {
	c.code.instructions = append(c.code.instructions, instruction{op, arg, pos})
	return len(c.code.instructions) - 1
}

// patch makes forward jumps lead to the next instruction.
func (c *compiler) patch(jumps ...int) {
	for _, jump := range jumps {
		c.code.instructions[jump].arg = len(c.code.instructions)
	}
}

func (c *compiler) constant(value starlark.Value, pos syntax.Position) {
	c.emit(opConstant, len(c.code.constants), pos)
	c.code.constants = append(c.code.constants, value)
}

func (c *compiler) statements(list []syntax.Stmt) {
	for _, statement := range list {
		if _, isText := docstring(statement); !isText {
			c.markLine(statement)
			c.statement(statement)
		}
	}
}

// docstring returns the text of a statement that is nothing but a string.
func docstring(statement syntax.Stmt) (text string, ok bool) {
	expression, ok := statement.(*syntax.ExprStmt)
	if !ok {
		return "", false
	}
	literal, ok := expression.X.(*syntax.Literal)
	if !ok {
		return "", false
	}
	text, ok = literal.Value.(string)
	return text, ok
}

// Docstring returns the string with which a file or function begins, or "".
func Docstring(body []syntax.Stmt) string {
	if len(body) == 0 {
		return ""
	}
	text, _ := docstring(body[0])
	return text
}

func (c *compiler) markLine(statement syntax.Stmt) {
	pos := syntax.Start(statement)
	_, isDef := statement.(*syntax.DefStmt)
	if isDef || !pos.IsValid() {
		return
	}
	line := Line{pos.Filename(), int(pos.Line)}
	if c.program.lines[line] == nil {
		c.program.lines[line] = new(atomic.Bool)
	}
	c.emit(opLine, len(c.code.lines), pos)
	c.code.lines = append(c.code.lines, lineMark{line, c.program.lines[line]})
}

func (c *compiler) statement(statement syntax.Stmt) {
	switch s := statement.(type) {
	case *syntax.ExprStmt:
		c.expression(s.X)
		c.emit(opPop, 0, syntax.Start(s))
	case *syntax.AssignStmt:
		c.assignment(s)
	case *syntax.DefStmt:
		c.function(s.Function.(*resolve.Function))
		c.store(s.Name)
	case *syntax.IfStmt:
		c.branch(s.Cond, s.If, func() { c.statements(s.True) }, func() { c.statements(s.False) })
	case *syntax.ForStmt:
		c.forLoop(s.Vars, s.X, s.For, func() { c.statements(s.Body) })
	case *syntax.WhileStmt:
		c.whileLoop(s)
	case *syntax.BranchStmt:
		c.breakOrContinue(s)
	case *syntax.ReturnStmt:
		c.optional(s.Result, s.Return)
		pos := s.Return
		if !pos.IsValid() {
			pos = c.code.source.Pos
		}
		c.emit(opReturn, 0, pos)
	case *syntax.LoadStmt:
		for i, name := range s.From {
			c.expression(s.Module)
			c.constant(starlark.String(name.Name), name.NamePos)
			c.emit(opLoad, 0, s.Module.TokenPos)
			c.store(s.To[i])
		}
	}
}

func (c *compiler) branch(condition syntax.Expr, pos syntax.Position, then, otherwise func()) {
	c.expression(condition)
	skip := c.emit(opJumpUnless, 0, pos)
	then()
	end := c.emit(opJump, 0, pos)
	c.patch(skip)
	otherwise()
	c.patch(end)
}

func (c *compiler) breakOrContinue(s *syntax.BranchStmt) {
	if s.Token == syntax.PASS {
		return
	}
	inner := c.loops[len(c.loops)-1]
	jump := c.emit(opJump, inner.head, s.TokenPos)
	if s.Token == syntax.BREAK {
		inner.breaks = append(inner.breaks, jump)
	}
}

// repeat compiles the body of a loop, and the jump back to its head.
func (c *compiler) repeat(l *loop, pos syntax.Position, body func()) {
	c.loops = append(c.loops, l)
	body()
	c.loops = c.loops[:len(c.loops)-1]
	c.emit(opJump, l.head, pos)
	c.patch(l.breaks...)
}

func (c *compiler) whileLoop(s *syntax.WhileStmt) {
	l := &loop{head: len(c.code.instructions)}
	// `while True` gets no test. An exit that is never taken would keep the variables after the loop alive.
	name, isName := s.Cond.(*syntax.Ident)
	isForever := isName && name.Name == "True" && isPredeclared(name)
	if !isForever {
		c.expression(s.Cond)
		l.breaks = append(l.breaks, c.emit(opJumpUnless, 0, s.While))
	}
	c.repeat(l, s.While, func() { c.statements(s.Body) })
}

// forLoop returns the index of the loop's opIterate.
func (c *compiler) forLoop(variables, sequence syntax.Expr, pos syntax.Position, body func()) (start int) {
	c.markLoopSource(sequence)
	c.expression(sequence)
	start = c.emit(opIterate, 0, pos)
	head := c.emit(opNext, 0, pos)
	c.assign(variables, pos)
	c.repeat(&loop{head: head, breaks: []int{head}}, pos, body)
	c.emit(opEndLoop, 0, pos)
	c.noteLoopVariable(start, c.code.instructions[head+1:])
	return start
}

// noteLoopVariable records a loop's variable if it has only one, and nothing else in the loop assigns to it.
// A pass is the loop's instructions after its opNext.
func (c *compiler) noteLoopVariable(start int, pass []instruction) {
	first := pass[0]
	assignsToo := func(in instruction) bool { return in.op == opSetLocal && in.arg == first.arg }
	if first.op == opSetLocal && !slices.ContainsFunc(pass[1:], assignsToo) {
		c.code.loopVariables[start] = first.arg
	}
}

func (c *compiler) assignment(s *syntax.AssignStmt) {
	if s.Op == syntax.EQ {
		c.expression(s.RHS)
		c.assign(s.LHS, s.OpPos)
		return
	}
	// The library lists += and the like in the same order as + and the like.
	op := s.Op - syntax.PLUS_EQ + syntax.PLUS
	combine := func() {
		c.expression(s.RHS)
		c.emit(opInPlace, int(op), s.OpPos)
	}
	if target, ok := unparenthesized(s.LHS).(*syntax.IndexExpr); ok {
		// In x[i] += y, x and i are evaluated once, and used both to read and to write.
		c.expression(target.X)
		c.expression(target.Y)
		c.emit(opCopy, 1, target.Lbrack)
		c.emit(opCopy, 1, target.Lbrack)
		c.emit(opIndex, 0, target.Lbrack)
		combine()
		c.emit(opPutIndex, 0, target.Lbrack)
		return
	}
	c.expression(s.LHS)
	combine()
	c.assign(s.LHS, s.OpPos)
}

func unparenthesized(e syntax.Expr) syntax.Expr {
	if paren, ok := e.(*syntax.ParenExpr); ok {
		return unparenthesized(paren.X)
	}
	return e
}

func (c *compiler) assign(target syntax.Expr, pos syntax.Position) {
	switch target := unparenthesized(target).(type) {
	case *syntax.Ident:
		if binding := target.Binding.(*resolve.Binding); binding.Scope == resolve.Global {
			c.code.module.Globals[binding.Index].Constant = true
			c.emit(opConfigure, binding.Index, target.NamePos)
		}
		c.store(target)
	case *syntax.TupleExpr:
		c.unpack(target.List, pos)
	case *syntax.ListExpr:
		c.unpack(target.List, pos)
	case *syntax.IndexExpr:
		c.expression(target.X)
		c.expression(target.Y)
		c.emit(opSetIndex, 0, target.Lbrack)
	case *syntax.DotExpr:
		c.attribute(opSetAttr, target)
	}
}

func (c *compiler) unpack(targets []syntax.Expr, pos syntax.Position) {
	c.emit(opUnpack, len(targets), pos)
	for _, target := range targets {
		c.assign(target, pos)
	}
}

func (c *compiler) store(name *syntax.Ident) {
	binding := name.Binding.(*resolve.Binding)
	op := opSetGlobal
	switch binding.Scope {
	case resolve.Local:
		op = opSetLocal
	case resolve.Cell:
		op = opSetCell
	default:
	}
	c.emit(op, binding.Index, name.NamePos)
}
