// Package method is the seam between the ways of exploring a state space and all
// that is built on them. A [Method] gets a [Problem] and [Resources], and returns
// an [Outcome]. It makes no verdict and no trace: package verify does, for every method alike.
package method

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Method is one way to explore every configuration of an instance exactly. One
// value solves one problem at a time, and may keep memory, but no findings, for the next.
type Method interface {
	// Solve treats a limit or a cancelled context as no error: the Outcome says what
	// was found until then. An error is an I/O failure or [ErrInexpressible].
	Solve(ctx context.Context, problem Problem, resources Resources) (Outcome, error)
}

// A Problem is an algorithm on one network, with the properties to decide.
type Problem struct {
	Algorithm *model.Algorithm
	Net       *model.Network
	Claims    *claims.Set
	// KeepGoing asks for every property to be decided, and not only the first that is violated.
	KeepGoing bool
	Detail    Detail
	// Quick says that figures and shortest traces are wanted only as far as [QuickWork] allows.
	Quick bool
	// Rechecked says that the second pass has been taken already: see [Problem.LimitsFigures].
	Rechecked bool
	// OnlyPulses says that of all figures only the range of pulses is needed, unless a violation ends the search.
	OnlyPulses bool
	// Strict says that the comparison warnings must not be left in doubt: see [Outcome.WarningsInDoubt].
	Strict bool
}

// QuickWork returns the further work that a quick problem allows for figures, once its verdict has taken so much.
// That is half as much again, but at least what takes about two thirds of a second.
func QuickWork(workForVerdict int64) int64 { return max(workForVerdict/2, 1<<24) }

// LimitsFigures reports whether figures get only [QuickWork]. That is also so for the many instances of a sweep,
// and in a first pass that needs a second, since the verdict comes first. If such a pass leaves some out, the
// problem is posed again afterwards as Rechecked.
func (p Problem) LimitsFigures(needsSecondPass bool) bool {
	return p.Quick || p.Detail == Statuses || needsSecondPass && !p.Rechecked
}

// Detail says how much an Outcome has to tell. Each level includes those before it.
type Detail int

const (
	// Statuses is all that a sweep needs of most of its instances, with the count of states.
	Statuses Detail = iota
	// Schedules adds the schedule of each refuted property.
	Schedules
	// AllFigures adds the range of pulses and the probabilities.
	AllFigures
	// CostlyFigures insists on the range of pulses where a method would set [Outcome.PulsesLeftOut].
	CostlyFigures
)

// NewTables returns a table for each node that knows only its opening action.
func (p Problem) NewTables() []table.Node {
	return table.NewLibrary(p.Algorithm, p.Claims.ReadsTotals()).Nodes(p.Net)
}

// Resources are what a method may use, and how far it may go.
type Resources struct {
	// These four are the same in all calls to one Method. Disk is nil without a store.
	Workers int
	Memory  *budget.Budget
	Disk    store.Store
	Meter   *progress.Meter

	// Tables has each node's automaton. They may know moves from earlier problems,
	// which this one never makes, and the method adds what it needs.
	Tables []table.Node
	// MaxStates limits the configurations that are listed one by one. Zero is no limit.
	MaxStates int64
	// Pace, if set, is called now and then, at the same points in every run. It may
	// block while another method has its turn, and an error from it ends the call.
	Pace func(Effort) error

	// Checkpoint, if not nil, is what an earlier call gave to Commit. Tables must then be new.
	Checkpoint json.RawMessage
	// Commit makes the content of Disk durable, together with a checkpoint.
	Commit func(checkpoint json.RawMessage) error
}

// An Effort says how far a method has got, in figures that do not depend on the machine or on workers.
type Effort struct {
	// Work is in units of about 40 ns on two cores. It includes what the method is about to do.
	Work int64
	// OnTables is the part of Work that ran the algorithm's code. A similar problem after this one needs little of it.
	OnTables int64
	// Bytes estimates the memory that this needs.
	Bytes int64
	// States is a number of configurations that the space is known to reach.
	States float64
	// Infinite says that it is known to have no end.
	Infinite bool
}

// ErrInexpressible says that a problem has to go to another method.
var ErrInexpressible = errors.New("the method cannot express the problem")

// StopFor tells the errors that only limit the work from those that spoil it.
func StopFor(ctx context.Context, err error) (results.Stop, error) {
	switch {
	case errors.Is(err, budget.ErrExhausted):
		return results.StopMemory, nil
	case !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded):
		return "", err
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return results.StopTimeout, nil
	}
	return results.StopInterrupt, nil
}
