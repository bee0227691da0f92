package portfolio

import (
	"context"
	"math"

	"github.com/cocheck/cocheck/checker/internal/method"
)

// A runner is one method at work on one problem.
type runner struct {
	Entry
	solve solver
	// isFallback says that the runner cannot end the race, since it lacks figures that will be waited for.
	isFallback bool
	// joins, if set, says whether the runner is to start, given the race's clock and the states known to exist.
	joins func(clock int64, knownStates float64) bool

	// The scheduler writes these. Cancel is nil until the runner has started. Allowance is the work that it may do
	// from its start to the end of this round, and room the bytes that it may hold meanwhile.
	cancel    context.CancelFunc
	allowance int64
	room      int64
	withdrawn bool
	reported  bool

	// The runner's goroutine writes these. Effort is its latest report, and announced is the work that it has
	// done or is doing. They differ while it waits for room.
	effort       method.Effort
	announced    int64
	waitsForRoom bool
	returned     bool
	outcome      method.Outcome
	err          error
}

const unlimitedRoom = math.MaxInt64

func (r *runner) proves() bool     { return r.Proves }
func (r *runner) hasStarted() bool { return r.cancel != nil }

// isBusy reports whether the round has to wait for the runner.
func (r *runner) isBusy() bool {
	return r.hasStarted() && !r.returned && !r.waitsForRoom && r.announced <= r.allowance
}

// hasFinished reports whether the runner's outcome counts in this round.
func (r *runner) hasFinished() bool { return r.returned && r.announced <= r.allowance }
