package portfolio

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// A Scheduler solves one problem after another with the methods of a portfolio.
type Scheduler struct {
	portfolio Portfolio
	means     method.Resources
	// kept has the methods that have run, since they may keep buffers from one problem to the next.
	kept map[results.Method]method.Method
}

// NewScheduler returns a scheduler with the Workers, Memory, Disk and Meter of some resources.
func (p Portfolio) NewScheduler(means method.Resources) *Scheduler {
	return &Scheduler{portfolio: p, means: means, kept: map[results.Method]method.Method{}}
}

// A Task is a problem with what a listing method needs to begin or resume it, as described in [method.Resources].
type Task struct {
	method.Problem
	// Tables may be nil. New ones are then made, if a method that needs them starts at all.
	Tables     []table.Node
	MaxStates  int64
	Checkpoint json.RawMessage
	Commit     func(checkpoint json.RawMessage) error
	// Favourite may name a method that is to go first.
	Favourite Favourite
}

// Solve returns what the methods have found out together, with one finding for each property. As for a single
// method, a limit or a cancelled context is no error.
func (s *Scheduler) Solve(ctx context.Context, task Task) (method.Outcome, error) {
	portfolio := s.portfolio
	if task.Checkpoint != nil {
		portfolio = portfolio.only(resumes)
	}
	known := &knowledge{problem: task.Problem, order: portfolio.all}
	// A user who names a method without full figures does not want to wait for them.
	known.waitsForFigures = slices.ContainsFunc(portfolio.chosen, func(entry Entry) bool { return entry.FullFigures })
	entries, timing := task.Favourite.arrange(portfolio.chosen)
	runners := s.runnersFor(entries, task)
	if known.waitsForFigures && task.Detail >= method.AllFigures && !task.Quick && !task.OnlyPulses {
		// The first keeps its head start in any case.
		makeFallbacks(runners[1:])
	}
	scout := s.scoutFor(portfolio, task.Problem)
	if scout != nil {
		runners = append(runners, scout)
	}
	if err := s.race(ctx, runners, known, timing); err != nil {
		return method.Outcome{}, err
	}
	if err := s.askScoutAfterwards(ctx, scout, known); err != nil {
		return method.Outcome{}, err
	}
	// What a limit has left open is not handed over, since the user has chosen the method to spend the means on.
	if portfolio.forced && !known.outcome().Limited {
		others := s.runnersFor(keep(portfolio.others(), known.wants), task)
		if err := s.race(ctx, others, known, timing); err != nil {
			return method.Outcome{}, err
		}
		runners = append(runners, others...)
	}
	outcome := known.outcome()
	known.noteWhyUnfinished(ctx, &outcome, runners)
	// With more means, another method might have settled what this outcome leaves open.
	outcome.Limited = outcome.Limited || outcome.Partial && slices.ContainsFunc(known.reports, report.isLimited)
	outcome.LeftOut = outcome.LeftOut || outcome.Partial && known.hasGivenUpFigures
	s.completeFigures(ctx, task.Problem, &outcome)
	outcome.FiguresStop = known.limitOnFigures(ctx, outcome)
	return outcome, nil
}

// makeFallbacks holds back the runners that do not give the figures of the whole space.
func makeFallbacks(runners []*runner) {
	for _, runner := range runners {
		if !runner.FullFigures {
			runner.isFallback = true
			runner.joins = func(clock int64, _ float64) bool { return clock >= fallbackStart }
		}
	}
}

func (s *Scheduler) runnersFor(entries []Entry, task Task) []*runner {
	runners := make([]*runner, len(entries))
	for i, entry := range entries {
		runners[i] = &runner{Entry: entry, solve: s.solverFor(entry, task, len(entries) > 1)}
	}
	return runners
}

// A solver runs one method on one problem, and has it report its effort to a pacer.
type solver func(ctx context.Context, pace pacer) (method.Outcome, error)

type pacer = func(method.Effort) error

// solverFor gives the listing method the task's tables, store and memory. Any other method gets its own, so that
// the methods of a race share nothing that can change but the meter.
func (s *Scheduler) solverFor(entry Entry, task Task, hasRivals bool) solver {
	if s.kept[entry.Name] == nil {
		s.kept[entry.Name] = entry.New()
	}
	kept := s.kept[entry.Name]
	bytes := s.means.Memory.Left()
	if entry.FixedMemory && hasRivals {
		bytes = int64(fixedMemoryFraction * float64(bytes))
	}
	return func(ctx context.Context, pace pacer) (method.Outcome, error) {
		var resources method.Resources
		if entry.Lists {
			resources = s.taskResources(task)
		} else {
			resources = s.resourcesOf(bytes)
		}
		if resources.Tables == nil && !entry.OwnTables {
			resources.Tables = task.NewTables()
		}
		resources.Pace = pace
		return kept.Solve(ctx, task.Problem, resources)
	}
}

func (s *Scheduler) taskResources(task Task) method.Resources {
	resources := s.means
	resources.Tables = task.Tables
	resources.MaxStates = task.MaxStates
	resources.Checkpoint = task.Checkpoint
	resources.Commit = task.Commit
	return resources
}

func (s *Scheduler) ownResources(problem method.Problem, bytes int64) method.Resources {
	resources := s.resourcesOf(bytes)
	resources.Tables = problem.NewTables()
	return resources
}

func (s *Scheduler) resourcesOf(bytes int64) method.Resources {
	return method.Resources{Workers: s.means.Workers, Memory: &budget.Budget{Limit: bytes}, Meter: s.means.Meter}
}
