// Package progress lets long work publish how far it has got.
package progress

import "sync/atomic"

// A Meter has the current figures. The workers write them, and another goroutine may read them at any time.
type Meter struct {
	// States counts the configurations listed so far, and Depth is the level being explored.
	States, Depth atomic.Int64
	// Done of Total units of the current phase are finished. Total is zero if it is unknown.
	Done, Total atomic.Int64
	// Known is a number of states that a decision diagram has shown to exist.
	Known atomic.Int64
	// VerdictKnown says that all further work is on figures, so that an interruption would keep the verdict.
	VerdictKnown atomic.Bool
	phase        atomic.Pointer[string]
}

// Begin starts a phase of total units, or of an unknown number if that is zero.
func (m *Meter) Begin(phase string, total int64) {
	m.phase.Store(&phase)
	m.Done.Store(0)
	m.Total.Store(total)
}

// Phase returns the current phase's name.
func (m *Meter) Phase() string {
	if phase := m.phase.Load(); phase != nil {
		return *phase
	}
	return "starting"
}
