// Package script turns a Starlark file into a [model.Algorithm].
//
// Loading reads the files with package paste, runs their top levels in the VM
// (files.go, params.go), and reads the top-level names that have a meaning
// (declare.go, claims.go, advice.go). Package lint then has its say on code that cannot be
// what was meant (linting.go), and package hints adds a cure to each error
// (places.go). None of those three packages gives a script any meaning.
//
// The node function then becomes an automaton that is built on demand. Each
// place at which it pauses, with the VM's snapshot, is a point (point.go), and
// running on to the next one is a transition, whose effects primitives.go
// collects. A point is normally one local state (state.go). Points between which
// only failed polls lie are merged into one (polling.go, closure.go), and can be
// taken apart again where fairness needs it (unmerged.go).
//
// A property is a function that the VM runs to its end (predicate.go) on a view
// of a configuration (net.go), or one read at a time (stepwise.go). needs.go works
// out what it can read.
package script
