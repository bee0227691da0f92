package portfolio

import (
	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/random"
	"github.com/cocheck/cocheck/checker/internal/reduced"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/results"
)

// An Entry is one method in a portfolio.
type Entry struct {
	Name results.Method
	Abilities
	// New returns the method, ready for its first problem. If that is a [method.SetMethod], it can take sets.
	New func() method.Method
}

// Abilities say what a method can do besides refuting a property, which every method can.
type Abilities struct {
	// Proves says that it can show that a property holds.
	Proves bool
	// FullFigures says that it covers every configuration. Its counts, depth and pulses are then those of the
	// whole space, and its finite traces are shortest ones.
	FullFigures bool
	// Chances says that it works out probabilities.
	Chances bool
	// Lists says that it visits the configurations one by one, nearest first. Such a method obeys a limit on
	// states, finds a shallow violation even in an infinite space, and cannot finish a space that is very large.
	Lists bool
	// Resumes says that it keeps its work in a store, and can go on from a checkpoint.
	Resumes bool
	// FixedMemory says that it has to know its memory from the start, and cannot pause until more is free.
	FixedMemory bool
	// OwnTables says that it has no use for those of its resources.
	OwnTables bool
}

// Tuning lets tests take small instances down the paths that are meant for large ones. Its zero value changes nothing.
type Tuning struct {
	Search    bfs.Tuner
	Diagrams  *symbolic.Tuning
	Reduction *reduced.Tuning
}

// methods returns the list. The first entry has a head start, and an earlier one wins a tie.
func methods(tuning Tuning) []Entry {
	return []Entry{
		{
			Name:      results.MethodBFS,
			Abilities: Abilities{Proves: true, FullFigures: true, Chances: true, Lists: true, Resumes: true},
			New:       func() method.Method { return &bfs.Method{Tune: tuning.Search} },
		},
		{
			Name:      results.MethodSymbolic,
			Abilities: Abilities{Proves: true, FullFigures: true, FixedMemory: true},
			New:       func() method.Method { return symbolic.Method{Tuning: tuning.Diagrams} },
		},
		{
			Name:      results.MethodReduced,
			Abilities: Abilities{Proves: true, OwnTables: true},
			New:       func() method.Method { return &reduced.Method{Tuning: tuning.Reduction} },
		},
		{
			Name: results.MethodRandom,
			New:  func() method.Method { return random.Method{} },
		},
	}
}
