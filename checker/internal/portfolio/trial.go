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
//
// An earlier favourite stays unless another method is clearly quicker. One instance may happen to be easy, and a
// method that has overtaken listing usually gains more on the hard ones than it loses there.
func (s *Scheduler) Trial(ctx context.Context, problem method.Problem, earlier Favourite) Favourite {
	provers, _ := earlier.arrange(keep(s.portfolio.chosen, proves))
	count := func(name results.Method, effort method.Effort) int64 {
		work := effort.Work - effort.OnTables + effort.OnTables/tableWorkDivisor
		if name == earlier.name {
			return work / favouriteWorkDivisor
		}
		return work
	}
	winner, isDecided := s.winnerOf(ctx, provers, problem, longestTrial, count)
	if !isDecided && earlier.IsSet() {
		return Favourite{name: earlier.name, work: longestTrial * favouriteWorkDivisor}
	}
	return s.unlessFirst(winner)
}

// trial returns no favourite if the first method wins, or if none has after so much work.
func (s *Scheduler) trial(ctx context.Context, entries []Entry, problem method.Problem, mostWork int64) Favourite {
	allWork := func(_ results.Method, effort method.Effort) int64 { return effort.Work }
	winner, _ := s.winnerOf(ctx, entries, problem, mostWork, allWork)
	return s.unlessFirst(winner)
}

func (s *Scheduler) unlessFirst(winner Favourite) Favourite {
	if winner.name == s.portfolio.chosen[0].Name {
		return Favourite{}
	}
	return winner
}

// A counting says how much of a method's effort counts in a trial.
type counting func(results.Method, method.Effort) int64

// winnerOf races some methods for at most so much work.
func (s *Scheduler) winnerOf(
	ctx context.Context, entries []Entry, problem method.Problem, mostWork int64, count counting,
) (_ Favourite, isDecided bool) {
	if len(entries) < 2 {
		return Favourite{}, false
	}
	// The trial's states are not part of any result.
	apart := s.portfolio.NewScheduler(method.Resources{Workers: 1, Memory: s.freshBudget(), Meter: &progress.Meter{}})
	known := &knowledge{problem: problem, order: s.portfolio.all}
	runners := apart.runnersFor(entries, Task{Problem: problem})
	uncounted := make([]int64, len(runners))
	for i, r := range runners {
		r.solve = recounting(r, count, &uncounted[i])
	}
	timing := timing{headStart: trialHeadStart, shortestRound: trialHeadStart / 2, end: mostWork}
	// An error comes up again when it matters.
	if err := apart.race(ctx, runners, known, timing); err != nil {
		return Favourite{}, false
	}
	outcome := known.outcome()
	if !known.decides(outcome) {
		return Favourite{}, false
	}
	winner := slices.IndexFunc(runners, func(r *runner) bool { return r.Name == outcome.Method })
	return Favourite{name: outcome.Method, work: runners[winner].allowance + uncounted[winner]}, true
}

// recounting has a runner report its work as count does, and notes how much that leaves out.
func recounting(r *runner, count counting, uncounted *int64) solver {
	solve := r.solve
	return func(ctx context.Context, pace pacer) (method.Outcome, error) {
		return solve(ctx, func(effort method.Effort) error {
			*uncounted = effort.Work - count(r.Name, effort)
			effort.Work -= *uncounted
			return pace(effort)
		})
	}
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
