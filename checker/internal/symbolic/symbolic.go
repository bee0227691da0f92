package symbolic

import (
	"context"
	"errors"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
)

// A Method keeps nothing from one problem to the next.
type Method struct {
	// Tuning, if set, replaces the default.
	Tuning *Tuning
}

// Solve implements [method.Method]. It works out no probabilities.
func (m Method) Solve(ctx context.Context, problem method.Problem, resources method.Resources) (method.Outcome, error) {
	solver := newInstanceSolver(problem, resources, m.tuning())
	err := solver.solve(ctx)
	return solver.outcome, handOverIfTooLarge(err)
}

// handOverIfTooLarge leaves a problem to another method if it has a number that does not fit a diagram.
func handOverIfTooLarge(err error) error {
	if errors.Is(err, diagram.ErrTooLarge) {
		return method.ErrInexpressible
	}
	return err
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
	return resources.Pace(method.Effort{
		Work:   s.forest.Work() * s.workPerEdge(),
		Bytes:  s.forest.Bytes() + s.tableBytes,
		States: s.forest.MostPaths(),
	})
}

// workPerEdge puts the forest's work into the units of [method.Effort]. Where nodes have more than two links, a
// move spans more layers and misses the caches more often: an edge was measured to take three times as long on a
// grid as on a ring, and up to four times on a complete graph. The allowance of a set was fitted without this.
func (s *system) workPerEdge() int64 {
	const most = 4
	if s.varies {
		return 1
	}
	nodes := len(s.processes)
	links := len(s.processAt) - nodes
	meanDegree := (links + nodes/2) / nodes
	return int64(min(max(meanDegree-1, 1), most))
}

// knownStates returns a number of configurations that the space is known to have.
func (s *system) knownStates() int64 {
	// The forest counts in floats, which may have been rounded up, and may not fit an int64.
	const safeFraction, most = 0.99, 1e18
	return int64(min(safeFraction*s.forest.MostPaths(), most))
}
