// Package lint finds code that is legal Starlark and cannot be what its author meant. A check of such code would say
// nothing about the algorithm, and would most likely pass.
//
// The package only reads. It looks at the syntax of a script whose top level has run, and nothing here changes what a
// script means. A mistake that is certain is an error:
//
//	x <- x + 1          a statement that does nothing (statements.go)
//	while not recv_cw:  a function that is not called (uncalled.go)
//	recv(0) == 1        a poll that is compared with a number (polls.go)
//	def alwayz_ok(net)  a name that is close to one with a meaning (unused.go, nearmiss.go)
//
// Code that might be meant gets a warning:
//
//	def safe(net)                 a function that nothing uses (unused.go)
//	2^k                           an exclusive or that looks like a power (xors.go)
//	if wait_cw():                 a condition that always comes out the same (conditions.go, truth.go)
//	def eventually_always_x(net)  a name that promises more than its prefix checks (prefixes.go)
//	keys = table.keys()           a copy that would follow later changes in Python (copies.go)
//
// The rules share what the text says about each variable (names.go), about the type of an expression (types.go), and
// about which assignments reach a place (flow.go).
package lint

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// A File is a file of a script whose top level has run.
type File struct {
	Tree   *syntax.File
	Module *vm.Module
}

// A Vocabulary has the names to which the script language gives a meaning.
type Vocabulary struct {
	Primitives map[string]Primitive
	// Constants are the predeclared names that are not functions, such as None and LEADER.
	Constants starlark.StringDict
	// Prefixes begin the names of properties and chances. They are in alphabetical order.
	Prefixes []string
	// ReservedPrefixes are those that cannot also begin the name of a subroutine.
	ReservedPrefixes []string
	NetFields        []string
}

// A Primitive is a function that only a node can call, such as send.
type Primitive struct {
	Gives Result
	// Parameter names the argument that a call must have, if there is one.
	Parameter string
	// Port is the port that a name such as wait_cw implies. It is negative for other names.
	Port int
}

// A Result is what a [Primitive] returns.
type Result uint8

// The results of primitives. The zero value stands for a function that is no primitive.
const (
	// Nothing is the None of send, output and orient.
	Nothing Result = iota + 1
	// Port is the result of wait.
	Port
	// PollResult is the True or False of recv.
	PollResult
	// Total is the result of sent and received.
	Total
	// Choice is the result of choose.
	Choice
)

// A Warning is a remark on a place in a file.
type Warning struct {
	Pos     syntax.Position
	Message string
}

// A Linter looks at one script.
type Linter struct {
	vocabulary Vocabulary
	files      []File
	main       *vm.Module
	// variables has the variables of all files, each under its first mention.
	variables map[*syntax.Ident]*variable
}

// New returns a linter for a script. Each of the files must come after those that it loads.
func New(files []File, main *vm.Module, vocabulary Vocabulary) *Linter {
	l := &Linter{vocabulary: vocabulary, files: files, main: main, variables: map[*syntax.Ident]*variable{}}
	for _, file := range files {
		l.addVariables(file)
	}
	return l
}

// FirstMistake returns an error for the first statement or expression that cannot be what was meant, or nil.
func (l *Linter) FirstMistake() error {
	calls := l.newCallChecker()
	var first error
	l.walkFiles(func(node syntax.Node, ancestors []syntax.Node) {
		if first != nil {
			return
		}
		switch node := node.(type) {
		case *syntax.ExprStmt:
			first = l.checkStatement(node)
		case *syntax.Ident:
			first = calls.checkName(node, ancestors)
		case *syntax.CallExpr:
			first = calls.checkResult(node, ancestors)
		case *syntax.BinaryExpr:
			first = l.checkPollComparison(node, ancestors)
		}
	})
	return first
}

// Misleading returns a warning for each place that does not mean what it seems to.
// Checked has the names of the functions that the checker calls.
func (l *Linter) Misleading(checked []string) []Warning {
	warnings := l.fixedConditions()
	warnings = append(warnings, l.staleCopies()...)
	return append(warnings, l.doublePrefixes(checked)...)
}

func (l *Linter) walkFiles(visit func(node syntax.Node, ancestors []syntax.Node)) {
	for _, file := range l.files {
		walk(file.Tree, visit)
	}
}
