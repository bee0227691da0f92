// Package config declares the options and the bounds of a search. Package checker
// has them under the same names, so a program need not import this one.
package config

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Options adjust a search. The zero value is a good default.
type Options struct {
	// Properties replace the algorithm's claims.
	Properties []model.Property
	// KeepGoing explores everything instead of stopping at the first violation.
	KeepGoing bool
	// Strict turns a pass with a warning into an inconclusive result.
	Strict bool
	// Chances has a sweep work out the algorithm's probabilities, as a check always
	// does. It then lists the configurations of each instance, whatever the Method.
	Chances bool
	// Method defaults to [results.MethodAuto], which means [results.MethodBFS] under
	// MaxStates, and in a check with a Store. Any other method hands over what it
	// cannot decide, such as a chance or a predicate written in Go.
	Method results.Method
	// Stats says how long a check goes on once its verdict is known. It defaults to
	// [results.StatsFull]. In a sweep it applies to the checks of counterexamples.
	Stats results.Stats
	// Workers is the most goroutines that search at once, by default one for each core.
	// Fewer are used if Memory is too small for them all.
	Workers int
	// MaxStates limits the configurations that are listed for each instance, also for
	// what another method hands over. Zero is no limit.
	MaxStates int64
	// Memory is the budget in bytes. It defaults to half of what the machine, the container or the batch job has.
	Memory int64
	// Store is a folder that holds what does not fit in Memory, and from which
	// the same call resumes. A program that is built for WebAssembly, or with the
	// tag cocheck_nostore, has no database linked in, and Store is an error there.
	Store string
	// Progress is called a few times a second, from one goroutine at a time.
	Progress func(Progress)
	// Note is told, in one sentence, of what the user should know and is no part
	// of the result, such as that an older store's answers are worked out again.
	// It never runs at the same time as Progress.
	Note func(string)
}

// MaxWorkers is the most that [Options.Workers] may be.
const MaxWorkers = 4096

// Progress is a snapshot of a running search.
type Progress struct {
	// Phase says what is being done, such as "exploring".
	Phase  string
	States int64
	// VerdictKnown says that only figures are still being worked out. Ending the
	// context then keeps the verdict.
	VerdictKnown bool
	// Depth is the level being explored. It is zero in a sweep.
	Depth int
	// Done of Total units of the phase are finished. Total is zero if unknown.
	Done, Total int64
	// Runs and Steps count those of a hunt, which has no States.
	Runs, Steps int64
}
