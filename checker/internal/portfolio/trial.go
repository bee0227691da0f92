package portfolio

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/results"
)

// A Favourite is the method that has won a trial, and is therefore likely to win on similar instances. The zero
// value favours none.
type Favourite struct {
	name results.Method
	// work is about what it needed.
	work int64
}

// IsSet reports whether a method other than the first of the list is favoured.
func (f Favourite) IsSet() bool { return f.name != "" }

// Trial races the chosen methods on one instance of a sweep, to find the favourite for those like it.
func (s *Scheduler) Trial(ctx context.Context, problem method.Problem) Favourite {
	provers := keep(s.portfolio.chosen, func(entry Entry) bool { return entry.Proves })
	return s.trial(ctx, provers, problem, longestTrial)
}

// trial returns no favourite if the first method wins, or if none has after so much work.
func (s *Scheduler) trial(ctx context.Context, entries []Entry, problem method.Problem, mostWork int64) Favourite {
	if len(entries) < 2 {
		return Favourite{}
	}
	// The trial's states are not part of any result.
	apart := s.portfolio.NewScheduler(method.Resources{Workers: 1, Memory: s.freshBudget(), Meter: &progress.Meter{}})
	known := &knowledge{problem: problem, order: s.portfolio.all}
	runners := apart.runnersFor(entries, Task{Problem: problem, Tables: problem.NewTables()})
	timing := timing{headStart: trialHeadStart, shortestRound: trialHeadStart / 2, end: mostWork}
	// An error comes up again when it matters.
	if err := apart.race(ctx, runners, known, timing); err != nil {
		return Favourite{}
	}
	outcome := known.outcome()
	if !known.decides(outcome) || outcome.Method == entries[0].Name {
		return Favourite{}
	}
	winner := runners[slices.IndexFunc(runners, func(r *runner) bool { return r.Name == outcome.Method })]
	return Favourite{name: winner.Name, work: winner.allowance}
}

// arrange puts the favourite first, and gives it a head start in which it should finish an instance like its trial's.
func (f Favourite) arrange(entries []Entry) ([]Entry, timing) {
	usual := timing{headStart: headStart, shortestRound: shortestRound}
	if !f.IsSet() {
		return entries, usual
	}
	usual.headStart += favouriteHeadStartFactor * f.work
	first := keep(entries, func(entry Entry) bool { return entry.Name == f.name })
	rest := keep(entries, func(entry Entry) bool { return entry.Name != f.name })
	return append(first, rest...), usual
}
