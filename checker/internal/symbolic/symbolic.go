// Package symbolic is the method that holds all configurations in one decision
// diagram, which is often tiny next to their number.
//
// A configuration is a vector with an entry for each node's local state and each
// link's count (system.go, order.go). Saturation builds the reachable ones, and
// runs the algorithm's code only for the local moves that it meets (relation.go).
// All else is a question to that set: properties (judgement.go, predicate.go), fair
// cycles (cycles.go, lasso.go), distances and traces (distance.go), and pulses (pulses.go).
//
// Two independent directions of a ring are explored apart (product.go).
// The same code serves a whole family of instances at once (family.go).
package symbolic

import (
	"context"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Method keeps nothing from one problem to the next.
type Method struct {
	// Tuning, if set, replaces the default.
	Tuning *Tuning
}

// Tuning has the sizes that never affect a verdict. Tests shrink them to take
// small instances down every path.
type Tuning struct {
	// ListAtOnce is the size up to which a set is judged one configuration at a
	// time, and ListAtMost the size up to which that is the last resort.
	ListAtOnce, ListAtMost int64
	// Evaluations limits the distinct states of a stepwise function.
	Evaluations int
	// CollectFrom is as in [diagram.Forest].
	CollectFrom int64
	// In a space of more than AlwaysExact configurations, a figure that no verdict
	// depends on may take FigureWork, or FigureFactor times the work for the space if that is more.
	AlwaysExact, FigureWork, FigureFactor int64
}

// Listable is safely more than the configurations that can be listed in a minute.
const Listable = 1 << 32

func (m Method) tuning() Tuning {
	if m.Tuning != nil {
		return *m.Tuning
	}
	return Tuning{
		ListAtOnce: 64, ListAtMost: 1 << 18, Evaluations: 1 << 21, CollectFrom: 48 << 20,
		AlwaysExact: Listable, FigureWork: 1 << 27, FigureFactor: 8,
	}
}

// Solve implements [method.Method]. It works out no probabilities.
func (m Method) Solve(ctx context.Context, problem method.Problem, resources method.Resources) (method.Outcome, error) {
	solver := newInstanceSolver(problem, resources, m.tuning())
	err := solver.solve(ctx)
	if errors.Is(err, diagram.ErrTooLarge) {
		err = method.ErrInexpressible
	}
	solver.outcome.Method = results.MethodSymbolic
	return solver.outcome, err
}

// mostDistinct returns the node that is likeliest to set the pace for the others.
func mostDistinct(net *model.Network) int {
	if leader := net.Instance().Leader; leader != nil {
		return *leader
	}
	return slices.Index(net.Instance().IDs, net.MaxID())
}

// pace reports the progress, and returns the reason to stop if there is one.
func (s *system) pace(ctx context.Context, resources method.Resources) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	resources.Meter.Known.Store(s.knownStates())
	if resources.Pace == nil {
		return nil
	}
	return resources.Pace(method.Effort{Work: s.forest.Work(), Bytes: s.forest.Bytes() + s.tableBytes, States: s.forest.MostPaths()})
}

// knownStates rounds down, so that it is never more than the space has.
func (s *system) knownStates() int64 {
	const rounding, most = 0.99, 1e18
	return int64(min(rounding*s.forest.MostPaths(), most))
}
