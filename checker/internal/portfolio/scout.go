package portfolio

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/results"
)

// A scout is the listing method, cut off after the first levels, of which only a violation counts. A forced method
// that does not list gets one, so that the user's choice of a method does not change the result in two cases:
//
//   - The space is infinite and has a shallow violation. No other method would ever finish it.
//   - There is a lasso as well as a violation on a later level. A search by levels stops at the lasso, while a method
//     that sees the whole space at once would name the other property.

// scoutFor returns the scout of a portfolio, or nil if it needs none.
func (s *Scheduler) scoutFor(portfolio Portfolio, problem method.Problem) *runner {
	lister, found := portfolio.lister()
	if !found || slices.ContainsFunc(portfolio.chosen, lists) {
		return nil
	}
	scout := &runner{Entry: lister}
	scout.Proves = false
	scout.joins = func(clock int64, knownStates float64) bool {
		return clock >= scoutLate || clock >= scoutEarly && knownStates < float64(clock)
	}
	bytes := int64((1 - fixedMemoryFraction) * float64(s.means.Memory.Left()))
	scout.solve = func(ctx context.Context, pace pacer) (method.Outcome, error) {
		resources := s.ownResources(problem, bytes)
		resources.Workers = 1
		resources.Meter = &progress.Meter{}
		resources.MaxStates = scoutStates
		resources.Pace = pace
		outcome, err := lister.New().Solve(ctx, problem, resources)
		isConclusive := outcome.Refutes() && (outcome.Infinite || outcome.Stop == results.StopViolation)
		if err != nil || !isConclusive {
			// This error leaves the scheduler without a report, and does not end the race.
			return method.Outcome{}, method.ErrInexpressible
		}
		return outcome, nil
	}
	return scout
}

// askScoutAfterwards lets the scout look if the forced method ran out of memory or stopped at a violation before
// the scout had finished. The scout's report replaces the other only if it [stopsElsewhere].
func (s *Scheduler) askScoutAfterwards(ctx context.Context, scout *runner, known *knowledge) error {
	if scout == nil || scout.reported {
		return nil
	}
	forced := known.outcome()
	stoppedAtViolation := forced.Refutes() && !known.problem.KeepGoing
	if !stoppedAtViolation && forced.Stop != results.StopMemory {
		return nil
	}
	scouted := &knowledge{problem: known.problem, order: known.order}
	outcome, err := scout.solve(ctx, nil)
	if err := scouted.add(scout.Entry, outcome, err); err != nil {
		return err
	}
	if len(scouted.reports) > 0 && stopsElsewhere(scouted.outcome(), forced) {
		*known = *scouted
	}
	return nil
}

// stopsElsewhere reports whether the scout names other properties as violated than the forced method, or has
// stopped at a violation after another number of states, which would change the figures and perhaps the traces.
func stopsElsewhere(scouted, forced method.Outcome) bool {
	equallyRefuted := func(a, b method.Finding) bool {
		return (a.Status == method.Refuted) == (b.Status == method.Refuted)
	}
	if !slices.EqualFunc(scouted.Findings, forced.Findings, equallyRefuted) {
		return true
	}
	return scouted.Stop == results.StopViolation && compareStates(scouted, forced) != 0
}
