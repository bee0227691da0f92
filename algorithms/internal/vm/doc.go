// Package vm runs Starlark so that a run can pause in the middle of a call, be
// saved as a string, and be continued from that string any number of times.
//
// A model checker needs this because a script is written as a sequential
// program that blocks in wait(), while the checker wants an automaton: a set of
// local states that it can compare, each with its successors. The interpreter of
// go.starlark.net keeps its call stack on Go's, where it cannot be copied or
// compared. So this package takes the parser, the values, the operators and the
// standard library from there, and compiles control flow itself.
//
// # From text to a run
//
// [Program.Compile] turns a file to instructions for a stack machine (code.go,
// compile.go, expression.go). [Program.Exec] runs its top level, and freezes every
// value that a top-level name reaches. Once loaded, a Program does not change, and
// goroutines can share it.
//
// A [Machine] is one run of one function. It holds all of its state as data: a
// list of frames, each with a program counter, and one stack of values.
//
//	| slots of f | operands of f | slots of g | operands of g |
//	^ base of f                  ^ base of g, which f has called
//
// A function's slots are its variables. Its operands are the expressions that it
// has half evaluated and the iterators of its open loops. The functions that give
// a script its meaning, such as send and wait, are primitives: the machine hands
// them to a [Host], which may ask it to pause.
//
// # Snapshots
//
// [Machine.Snapshot] writes a paused machine as a string, and [Program.Restore]
// makes a new machine from one. The string is a node's local state, so it must
// meet two demands.
//
// It must be complete: machines with equal snapshots have the same future, or the
// checker would merge states that differ and could miss a violation. It therefore
// records which lists are shared and the order of dicts, and refuses a value that
// it cannot record exactly.
//
// It should be canonical: machines with the same future ought to have equal
// snapshots, or the state space grows. It therefore holds no address, numbers
// objects in the order in which it meets them, refers to frozen objects by index,
// and leaves out the variables that liveness analysis shows to be dead,
// unless a property watches them (watch.go).
//
// A [Deferral] uses the same means to pause a property where it reads a node, so
// that the property can be evaluated on a set of configurations.
//
// # Python's meaning
//
// Scripts read as Python, so where the library would quietly give another result
// than Python, this package gives Python's or an error: see corrections.go,
// inplace.go, division.go, strings.go, text.go, truths.go and views.go.
//
// # Limits and inspection
//
// Scripts are input, so every instruction and every call of the library is
// charged for its time and memory before it runs (limits.go, charges.go). [Reach]
// says what a function could call or read. Runs also record which lines they
// reach and which kinds of values they compare (comparisons.go), for reports.
package vm
