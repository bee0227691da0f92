package vm

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A Host performs a program's primitives.
type Host interface {
	// Perform returns the primitive's result. If it asks for a pause, the result
	// is instead kept as the pause's [Machine.Operand].
	Perform(name string, args starlark.Tuple, kwargs []starlark.Tuple) (result starlark.Value, pause bool, err error)
}

// A Machine is one run of a program's code. Its errors are of type [*Error],
// and it cannot be used after one.
type Machine struct {
	// Record says that a real execution makes this run, so that it counts toward
	// [Reach.Unreached] and [Program.Comparisons].
	Record bool
	// Trial, if set, is told of the comparisons of a node's run, whether that is a real one or not.
	Trial *Trial

	program *Program
	host    Host
	frames  []frame
	// stack has each frame's slots followed by its operands.
	stack  []starlark.Value
	work   int
	paused bool
	// callbacks counts the calls from Go code that are under way. They cannot pause.
	callbacks int
	thread    *starlark.Thread
	// at is the instruction that is being executed, or was last.
	at *instruction
	// watched has the encoded value of each watched variable.
	watched []string

	// These are set only in the machines of a [Deferral].
	deferral *Deferral
	log      Log
}

// A frame is a call of a function that has not yet returned.
type frame struct {
	code *code
	// pc is the index of the next instruction.
	pc int
	// base is the index in the stack of the first slot.
	base int
}

// NewMachine returns an idle machine. Without a host, primitives fail.
func (p *Program) NewMachine(host Host) *Machine {
	return &Machine{program: p, host: host, stack: make([]starlark.Value, 0, 16)}
}

// Call runs a function until it returns or pauses.
func (m *Machine) Call(function *Function, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	if err := m.enter(function, args, kwargs); err != nil {
		return nil, Errorf(function.code.source.Pos, "%v", err)
	}
	return m.run(0)
}

// Resume continues a paused run, with the result of the primitive that paused it.
func (m *Machine) Resume(result starlark.Value) (starlark.Value, error) {
	m.paused = false
	m.stack[len(m.stack)-1] = result
	return m.run(0)
}

// Paused reports whether the run has paused rather than returned.
func (m *Machine) Paused() bool { return m.paused }

// Operand returns what the host left with a paused run.
func (m *Machine) Operand() starlark.Value { return m.stack[len(m.stack)-1] }

// Position returns where the run has paused or returned.
func (m *Machine) Position() syntax.Position { return m.at.pos }

// Work returns the operations done so far.
func (m *Machine) Work() int { return m.work }

// run executes until a pause, or until only so many frames are left.
func (m *Machine) run(frames int) (result starlark.Value, err error) {
	defer func() {
		// The library panics on a few extremes, such as a range whose step overflows.
		if cause := recover(); cause != nil {
			result = nil
			err = Errorf(m.Position(), "cannot evaluate this: %v", cause)
		}
	}()
	for len(m.frames) > frames && !m.paused {
		if err := m.executeNext(); err != nil {
			return nil, m.locate(err)
		}
	}
	if m.paused {
		return nil, nil
	}
	return m.pop(), nil
}

func (m *Machine) executeNext() error {
	f := &m.frames[len(m.frames)-1]
	m.at = &f.code.instructions[f.pc]
	f.pc++
	if err := m.spend(1); err != nil {
		return err
	}
	if m.deferral != nil {
		return m.stepDeferring(f, m.at.op, m.at.arg)
	}
	return m.step(f, m.at.op, m.at.arg)
}

// locate gives an error the place of the present instruction, unless it has one.
func (m *Machine) locate(err error) error {
	if located, ok := errors.AsType[*Error](err); ok {
		return located
	}
	return &Error{Pos: m.Position(), Message: err.Error()}
}

func (m *Machine) push(value starlark.Value) { m.stack = append(m.stack, value) }

func (m *Machine) pop() starlark.Value { return m.take(1)[0] }

// take pops several values. They are valid until the next push.
func (m *Machine) take(count int) []starlark.Value {
	rest := len(m.stack) - count
	taken := m.stack[rest:]
	m.stack = m.stack[:rest]
	return taken
}

func (m *Machine) peek(depth int) starlark.Value { return m.stack[len(m.stack)-1-depth] }

func (m *Machine) pushResult(value starlark.Value, err error) error {
	m.push(value)
	return err
}

// step executes the instructions for variables and control flow.
//
//nolint:gocyclo // It has one flat case for each instruction, and a further call would slow the inner loop.
func (m *Machine) step(f *frame, op opcode, arg int) error {
	switch op {
	case opLine:
		if reached := f.code.lines[arg].reached; m.Record && !reached.Load() {
			reached.Store(true)
		}
	case opConstant:
		m.push(f.code.constants[arg])
	case opLocal:
		return m.pushVariable(m.stack[f.base+arg], "local", f.code.slots[arg].First.Name)
	case opSetLocal:
		m.stack[f.base+arg] = m.pop()
	case opCell:
		return m.pushVariable(m.stack[f.base+arg].(*cell).content, "local", f.code.slots[arg].First.Name)
	case opSetCell:
		m.stack[f.base+arg].(*cell).content = m.pop()
	case opCapture:
		m.push(m.stack[f.base+arg])
	case opGlobal:
		global := &f.code.module.Globals[arg]
		return m.pushVariable(global.Value, "global", global.Name)
	case opSetGlobal, opConfigure, opLoad:
		return m.stepModule(f.code.module, op, arg)
	case opPop:
		m.pop()
	case opCopy:
		m.push(m.peek(arg))
	case opJump:
		f.pc = arg
	case opJumpIf, opJumpUnless:
		jumpsOn := starlark.Bool(op == opJumpIf)
		if m.pop().Truth() == jumpsOn {
			f.pc = arg
		}
	case opEquality:
		return m.testEquality(f.code.tests[arg])
	case opIterate:
		for _, slot := range f.code.renewedCells[f.pc-1] {
			m.stack[f.base+slot] = new(cell)
		}
		return m.iterate(m.pop(), f.pc-1)
	case opNext:
		m.advance(f, arg)
	case opEndLoop:
		m.pop().(*iterator).lock.Done()
	case opFunction:
		return m.makeFunction(f.code.nested[arg])
	case opCall:
		return m.callSite(f.code.calls[arg], f.code.feedsLoop[arg])
	case opReturn:
		if err := m.saveWatched(*f); err != nil {
			return err
		}
		m.leave(f)
	default:
		return m.stepData(op, arg)
	}
	return nil
}

// stepModule executes the instructions that only top-level code has.
func (m *Machine) stepModule(module *Module, op opcode, arg int) error {
	switch {
	case op == opSetGlobal:
		module.Globals[arg].Value = m.pop()
	case op == opLoad:
		file, name := m.popTwo()
		// The top levels of all files share one limit, and each has a machine of its own.
		m.program.loadingWork = m.work
		value, err := module.hooks.Load(string(file.(starlark.String)), string(name.(starlark.String)))
		m.work = m.program.loadingWork
		return m.pushResult(value, err)
	case module.hooks.Override != nil:
		return m.pushResult(module.hooks.Override(module.Globals[arg].Name, m.pop()))
	}
	return nil
}

func (m *Machine) pushVariable(value starlark.Value, scope, name string) error {
	if value == nil {
		return fmt.Errorf("%s variable %s referenced before assignment", scope, name)
	}
	m.push(value)
	return nil
}

func (m *Machine) iterate(source starlark.Value, start int) error {
	if !is[starlark.Iterable](source) && !isView(source) {
		return fmt.Errorf("%s value is not iterable", source.Type())
	}
	it := &iterator{source: source, start: start}
	m.push(it)
	return m.spend(it.open())
}

// advance pushes the next item of the innermost loop, or jumps to its exit.
func (m *Machine) advance(f *frame, exit int) {
	it := m.peek(0).(*iterator)
	item := itemAt(it.items, it.next)
	if item == nil {
		f.pc = exit
		return
	}
	m.push(item)
	it.next++
}

// leave returns from a frame. It ends the loops that are still open, so that their lists can change again.
func (m *Machine) leave(f *frame) {
	result := m.pop()
	for _, operand := range m.take(len(m.stack) - f.base) {
		if it, ok := operand.(*iterator); ok {
			it.lock.Done()
		}
	}
	m.frames = m.frames[:len(m.frames)-1]
	m.push(result)
}
