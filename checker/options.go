package checker

import (
	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/checker/internal/verify"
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
	// MaxStates, and in a check with a Store. What [results.MethodSymbolic] cannot
	// express, such as a chance or a predicate written in Go, goes to the other method.
	Method results.Method
	Stats  results.Stats
	// Workers is the most goroutines that search at once, by default one for each core.
	// Fewer are used if Memory is too small for them all.
	Workers int
	// MaxStates limits the configurations that are listed for each instance. Zero is no limit.
	MaxStates int64
	// Memory is the budget in bytes. It defaults to [DefaultMemory].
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

	// These let tests take small instances down the paths meant for large ones.
	tune     bfs.Tuner
	diagrams *symbolic.Tuning
}

func (o Options) internal(r *reporter) verify.Options {
	return verify.Options{
		Options: config.Options{
			Properties: o.Properties, KeepGoing: o.KeepGoing, Strict: o.Strict, Workers: o.Workers,
			MaxStates: o.MaxStates, Memory: o.Memory, Store: o.Store, Note: r.note, Method: o.Method, Chances: o.Chances,
			Stats: o.Stats,
		},
		Tuning: portfolio.Tuning{Search: o.tune, Diagrams: o.diagrams}, StoreBackend: storeBackend,
	}
}

// Progress is a snapshot of a running search.
type Progress = config.Progress

// Bounds say which instances a sweep covers.
type Bounds = config.Bounds

// Simulation adjusts [Simulate].
type Simulation struct {
	// Properties replace the algorithm's claims.
	Properties []model.Property
	// Seed picks the steps, or under FIFO only the alternatives.
	Seed uint64
	// FIFO delivers pulses in the order in which they were sent, clockwise ones first.
	FIFO bool
	// MaxSteps cuts an execution off. It defaults to 100,000.
	MaxSteps int
}
