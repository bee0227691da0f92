package lookahead

import (
	"context"
	"slices"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Turn is the last point of a counterexample at which the violation could still be
// avoided. To avoid it means to go on to a complete, fair execution that violates nothing.
type Turn struct {
	// Known is false if the searches could not tell. The other fields are then unset.
	Known bool
	// Time counts the steps after which it was last avoidable, so the next step
	// is the one that decided it. It is -1 if it never was, and the
	// counterexample's length if it still is: see [Problem.Irrevocable].
	Time int
	// Escape is a whole execution that shares those steps and violates nothing.
	Escape results.Schedule
}

// avoidance says whether a violation can be avoided. The zero value says that it is not known.
type avoidance int

const (
	undecided avoidance = iota
	avoidable
	unavoidable
)

// Irrevocable reports whether a counterexample stays one however it goes on. A
// lasso does not, and nor does an execution that ends only if its nodes keep idling.
func (p *Problem) Irrevocable(counterexample *results.Trace) bool {
	end, err := p.At(counterexample.Schedule())
	return err == nil && counterexample.Loop == nil && (counterexample.Final || p.violatedAt(end))
}

// LastTurn finds the turn of a counterexample that ends at its first violation.
// Each position that it tries gets so much time.
func (p *Problem) LastTurn(ctx context.Context, counterexample *results.Trace, patience time.Duration) Turn {
	// What is unavoidable stays so, which allows a binary search for lost, the first time
	// at which it is unavoidable. After a position that cannot be decided, the search
	// goes on with later ones, since those have less ahead of them and are easier.
	turn := Turn{Known: true, Time: -1}
	lost := len(counterexample.Steps)
	if !p.Irrevocable(counterexample) {
		lost++
	}
	for turn.Time+1 < lost {
		middle := (turn.Time + lost + 1) / 2
		attempt, cancel := context.WithTimeout(ctx, patience)
		answer, escape := p.avoid(attempt, Prefix(counterexample.Schedule(), middle))
		cancel()
		if answer == unavoidable {
			lost = middle
		} else {
			turn = Turn{Known: answer == avoidable, Time: middle, Escape: escape}
		}
	}
	if !turn.Known {
		return Turn{}
	}
	return turn
}

// avoid looks for a way to complete a path without a violation. It tries the cheapest means first.
func (p *Problem) avoid(ctx context.Context, path results.Schedule) (avoidance, results.Schedule) {
	at, err := p.At(path)
	if err != nil {
		return undecided, results.Schedule{}
	}
	a := &avoider{problem: p, path: path, from: at, keys: p.NewKeys()}
	for _, means := range []func(context.Context) avoidance{a.byFairWalk, a.byEndings, a.bySearch} {
		if answer := means(ctx); answer != undecided {
			return answer, a.escape
		}
	}
	return undecided, results.Schedule{}
}

// An avoider looks for an escape from one position.
type avoider struct {
	problem *Problem
	path    results.Schedule
	from    Position
	keys    *Keys
	escape  results.Schedule
}

// accept keeps a continuation as the escape if the checker confirms that it is one.
func (a *avoider) accept(ctx context.Context, rest results.Schedule) bool {
	p := a.problem
	whole, err := p.Join(a.path, rest)
	if err != nil {
		return false
	}
	replay, err := checker.ReplaySchedule(p.Algorithm, p.Net.Instance(), whole, p.Properties)
	if err != nil || replay.Outcome != results.OutcomeClean || replay.Reason != "" {
		return false
	}
	end, err := p.At(whole)
	if err != nil {
		return false
	}
	if rest.Loop == nil {
		if p.Outlook(ctx, end).Answer != Safe {
			return false
		}
	} else {
		// One round of the loop stands for all only if the properties see no difference between its start and its end.
		start, err := p.At(Prefix(whole, *whole.Loop))
		if err != nil || replay.Trace.Loop == nil || a.keys.Of(start) != a.keys.Of(end) {
			return false
		}
	}
	a.escape = whole
	return true
}

// byEndings has the checker look for a final configuration that violates
// nothing. If all executions end and there is none, each has a violation.
func (a *avoider) byEndings(ctx context.Context) avoidance {
	endsBadly := model.Property{
		Name: "ends-badly", Ends: true, ReadsTotals: a.keys.readsTotals,
		Finally: func(c *model.Configuration) (*model.Violation, error) {
			if a.problem.rejects(c, true) {
				return nil, nil
			}
			return &model.Violation{Message: "an execution ends well"}, nil
		},
	}
	result, err := a.problem.checkFrom(ctx, a.from, []model.Property{endsBadly})
	if err != nil {
		return undecided
	}
	if result.Verdict == results.Holds {
		return unavoidable
	}
	if trace := result.Properties[0].Trace; trace != nil && a.accept(ctx, trace.Schedule()) {
		return avoidable
	}
	return undecided
}

// rejects reports whether a configuration violates a property by itself, or by being one of an ending.
func (p *Problem) rejects(c *model.Configuration, ended bool) bool {
	breaks := func(predicate model.Predicate) bool { return predicate != nil && fails(onlyEvaluated(predicate), c) }
	rejectsBy := func(q model.Property) bool {
		if fails(q.Always, c) {
			return true
		}
		// These need not accept this configuration, but failing to evaluate on it is a run-time error.
		if slices.ContainsFunc([]model.Predicate{q.Sometimes, q.Eventually, q.Repeatedly, q.Stably}, breaks) {
			return true
		}
		if !ended {
			return false
		}
		// An idle ending may meet a Repeatedly in another of its configurations, which have the same statuses.
		consumesNothing := func(step model.Step) bool { return step.Port == model.NoPort }
		staysAsItIs := q.ReadsStatusOnly || !slices.ContainsFunc(c.Steps(), consumesNothing)
		return fails(q.Finally, c) || fails(q.Stably, c) || staysAsItIs && fails(q.Repeatedly, c)
	}
	return c.Failed() || slices.ContainsFunc(p.Properties, rejectsBy)
}

// mayEndAt reports whether an execution that ends at a position violates nothing by doing so.
func (p *Problem) mayEndAt(at Position) bool {
	isOwed := func(q model.Property) bool { return q.Eventually != nil && !slices.Contains(at.met, q.Name) }
	return !p.rejects(at.Now, true) && !slices.ContainsFunc(p.Properties, isOwed)
}

// violatedAt reports whether an execution has a violation on reaching a position, even if it goes on.
func (p *Problem) violatedAt(at Position) bool {
	return p.rejects(at.Now, false) || slices.ContainsFunc(p.Properties, func(property model.Property) bool {
		if property.Bound == nil {
			return false
		}
		bound, err := property.Bound(p.Net)
		return err == nil && at.consumed()+at.Now.InFlight() > bound
	})
}
