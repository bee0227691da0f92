package vm

import (
	"math/big"
	"sync/atomic"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type opcode uint8

// The comments show the top of the operand stack before and after.
const (
	opLine      opcode = iota // marks lines[arg] as reached
	opConstant                // - constants[arg]
	opLocal                   // - local
	opSetLocal                // x -
	opCell                    // - content of the cell in a local
	opSetCell                 // x -
	opCapture                 // - cell
	opGlobal                  // - global
	opSetGlobal               // x -
	opConfigure               // x - x, or what overrides the global
	opLoad                    // file name - x
	opPop                     // x -
	opCopy                    // - the value that is arg below the top
	opJump
	opJumpIf        // x -
	opJumpUnless    // x -
	opUnary         // x - op x
	opBinary        // x y - x op y
	opEquality      // x y - x op y, as tests[arg] describes
	opInPlace       // x y - x op= y
	opIndex         // x i - x[i]
	opSetIndex      // value x i -
	opPutIndex      // x i value -
	opSlice         // x low high step - slice
	opAttr          // x name - x.name
	opSetAttr       // x name - fails
	opTuple         // arg values - tuple
	opList          // arg values - list
	opComprehension // - list, whose Fold is arg
	opDict          // - dict
	opAppend        // list, arg iterators, x - list, arg iterators
	opSetEntry      // dict, arg iterators, key value - dict, arg iterators
	opAddEntry      // dict key value - dict, where the key must be new
	opUnpack        // x - its arg items, the first on top
	opIterate       // x - iterator
	opNext          // iterator - iterator item, or jumps
	opEndLoop       // iterator -
	opFunction      // defaults cells - function of nested[arg]
	opCall          // function arguments - result, as calls[arg] describes
	opReturn        // x -
)

// These arguments matter only to a [Deferral].
const (
	// beforeIndex marks the opAttr of x.name[i].
	beforeIndex = 1
	// endsComprehension marks the last opEndLoop of a comprehension.
	endsComprehension = 1
)

type instruction struct {
	op  opcode
	arg int
	pos syntax.Position
}

// code is a compiled function. Its slots are its local variables, parameters
// first, and then the cells that it shares with enclosing functions.
type code struct {
	source       *resolve.Function
	id           int
	module       *Module
	instructions []instruction
	constants    []starlark.Value
	nested       []*code
	calls        [][]argument
	tests        []*equalityTest
	lines        []lineMark
	slots        []*resolve.Binding
	// named are the parameters that can be given by name, and positional is how
	// many of them can also be given by position.
	named      []Parameter
	positional int
	// live has, for each instruction, the slots that it or a later one may read.
	live []big.Int
	// loopVariables has, for the opIterate at each index, the slot that holds
	// the current item throughout the loop.
	loopVariables map[int]int
	// inComprehension has the slots of the variables that comprehensions bind.
	inComprehension map[int]bool
	watched         []watchedSlot
	// feedsLoop says, for each of calls, whether its result goes straight to a loop: see views.go.
	feedsLoop []bool
	// renewedCells has, for the opIterate that begins a comprehension, the slots of its variables that a lambda
	// shares. As in Python, each run of the comprehension has its own, which a later run does not overwrite.
	renewedCells map[int][]int
}

// A Parameter is a named parameter of a function.
type Parameter struct {
	Name     string
	Pos      syntax.Position
	Optional bool
}

// An argument is positional (zero), named (EQ), *args (STAR) or **kwargs (STARSTAR).
type argument struct {
	kind syntax.Token
	name starlark.String
	// counted is set for the argument of x.count(y), which tests as y in x does.
	counted *equalityTest
}

type lineMark struct {
	line    Line
	reached *atomic.Bool
}

func (c *code) isCell(slot int) bool {
	return slot >= len(c.source.Locals) || c.source.Locals[slot].Scope == resolve.Cell
}

// findLive computes the live variables by backward data-flow analysis: a slot is live where some path reads it before
// assigning to it. A snapshot leaves out the others.
func (c *code) findLive() {
	c.live = make([]big.Int, len(c.instructions))
	var live big.Int
	for changed := true; changed; {
		changed = false
		for pc := len(c.instructions) - 1; pc >= 0; pc-- {
			c.liveBefore(pc, &live)
			if live.Cmp(&c.live[pc]) != 0 {
				c.live[pc].Set(&live)
				changed = true
			}
		}
	}
}

// liveBefore sets live to the slots that are live before an instruction, going by what is known of its successors.
func (c *code) liveBefore(pc int, live *big.Int) {
	in := c.instructions[pc]
	live.SetInt64(0)
	if in.op != opJump && in.op != opReturn {
		live.Set(&c.live[pc+1])
	}
	switch in.op {
	case opJump, opJumpIf, opJumpUnless, opNext:
		live.Or(live, &c.live[in.arg])
	case opLocal, opCell, opCapture:
		live.SetBit(live, in.arg, 1)
	case opSetLocal, opSetCell:
		live.SetBit(live, in.arg, 0)
	default:
	}
}
