package symbolic

import (
	"errors"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// This file turns what the examiner finds on a single instance into schedules.

// A refutation is the counterexample to one property, as far as one is known.
type refutation struct {
	// schedule is nil without one. It is called at the end, since most of the work is wasted if a
	// nearer violation turns up, and only if the problem asks for schedules.
	schedule func() *results.Schedule
	// level is the first on which the property is violated, or never if no level shows the violation.
	level int
	// failsAt is the first level on which one of the property's predicates fails, or never.
	failsAt int
}

func (solver *instanceSolver) isRefuted(index int) bool {
	return solver.refutations[index].schedule != nil
}

func (solver *instanceSolver) refutesAny() bool {
	return slices.ContainsFunc(solver.refutations, func(known refutation) bool { return known.schedule != nil })
}

// shortenTraces finds the counterexamples again, now by exact distances if those can be had. It reports whether
// the check stops at its first violation. If a limit ends it, the counterexamples of the verdict stand.
func (solver *instanceSolver) shortenTraces() (stops bool) {
	ofVerdict := solver.refutations
	err := solver.system.forest.Run(func() {
		solver.explainLevels()
		stops = solver.stopAtFirstViolation()
		if !stops {
			solver.explainExecutionsAgain(ofVerdict)
		}
	})
	if err != nil {
		solver.refutations = ofVerdict
		diagram.Abort(err)
	}
	if !stops && !solver.executionsAreJudged {
		solver.judgeExecutions()
	}
	return stops
}

func (solver *instanceSolver) explainExecutionsAgain(ofVerdict []refutation) {
	for i := range solver.refutations {
		found, isFound := solver.byExecutions[i]
		switch {
		case !isFound || solver.isRefuted(i):
		case found.kind == claims.EndlessLoop, found.kind == claims.BadLoop, found.kind == claims.ExcessPulses:
			// Distances have no say in which of these is found.
			solver.refutations[i] = ofVerdict[i]
		default:
			solver.explain(i, found)
		}
	}
	if solver.executionsAreJudged {
		solver.judgeChances()
	}
	// No violation may get lost on the way.
	for i, known := range ofVerdict {
		if !solver.isRefuted(i) {
			solver.refutations[i] = known
		}
	}
}

// refuteOnLevel records a counterexample, unless one is known that is no longer.
func (solver *instanceSolver) refuteOnLevel(index, level int, schedule func() *results.Schedule) {
	if known := &solver.refutations[index]; level < known.level {
		known.level = level
		known.schedule = schedule
	}
}

// refuteByNearest offers the way to the nearest of some violating configurations as a counterexample.
func (solver *instanceSolver) refuteByNearest(index int, wrong *diagram.Set) {
	if wrong.IsEmpty() {
		return
	}
	end, level := solver.nearest(wrong)
	steps := solver.distances()
	solver.refuteOnLevel(index, level, func() *results.Schedule {
		return scheduleOf(solver.shortestWayTo(end, steps), nil)
	})
}

// refuteByOutcomes offers two executions as a counterexample, if some endings differ in their outputs.
// The first leads to the nearest ending whose outputs differ from those of the nearest of all.
func (solver *instanceSolver) refuteByOutcomes(index int, endings *diagram.Set) {
	if endings.IsEmpty() {
		return
	}
	nearest, _ := solver.nearest(endings)
	differing := solver.system.withOtherOutputs(endings, nearest)
	if differing.IsEmpty() {
		return
	}
	end, level := solver.nearest(differing)
	steps := solver.distances()
	solver.refuteOnLevel(index, level, func() *results.Schedule {
		way := solver.shortestWayTo(end, steps)
		var other []*move
		partsLate := solver.optional(func() {
			other = solver.space.lastBranch(way, solver.system.withOtherOutputs(endings, end))
		})
		if !partsLate {
			other = solver.shortestWayTo(nearest, steps)
		}
		both := scheduleOf(way, nil)
		both.Other = scheduleOf(other, nil)
		return both
	})
}

// explainLevels gives a counterexample to each violation that [examiner.judgeLevels] has found.
func (solver *instanceSolver) explainLevels() {
	set := solver.problem.Claims
	solver.refutations = slices.Repeat([]refutation{{level: never, failsAt: never}}, len(set.Properties))
	for i, property := range set.Properties {
		record := &solver.examiner.records[i]
		if _, byExecutions := solver.byExecutions[i]; !byExecutions && !record.violators.IsEmpty() {
			solver.refuteByNearest(i, record.wrong)
			if property.UniqueOutcome {
				solver.refuteByOutcomes(i, solver.space.final)
			}
		}
		if property.Bound != nil {
			solver.refuteByPulsesOnLevels(i)
		}
	}
	for i := range set.Properties {
		record := &solver.examiner.records[i]
		if !record.failsOnLevels {
			continue
		}
		nearest, level := solver.nearest(record.broken)
		requireRealError(set.Judge(i, solver.system.configuration(nearest), true).Err != nil)
		solver.refutations[i].failsAt = level
		solver.refuteByNearest(set.NoError, record.broken)
	}
}

// requireRealError hands the problem over if a predicate that was undecided on a set does not fail
// when it is asked about one configuration of it: see [system.judge].
func requireRealError(fails bool) {
	if !fails {
		diagram.Abort(method.ErrInexpressible)
	}
}

// refuteByPulsesOnLevels finds the level at which a search by levels would stop for a bound, where local states
// do not give the pulses sent. If every step consumes a pulse, they are the level plus those in flight.
func (solver *instanceSolver) refuteByPulsesOnLevels(index int) {
	system := solver.system
	if solver.problem.KeepGoing || !system.anyTable(sentVaries) || system.anyTable(isSpontaneous) {
		return
	}
	steps := solver.distances()
	if !steps.isExact() {
		return
	}
	excess := solver.space.excessOnShortestWays(steps, solver.problem.Claims.Bounds[index])
	if excess.IsEmpty() {
		return
	}
	end, level := solver.nearest(excess)
	schedule := func() *results.Schedule { return scheduleOf(solver.shortestWayTo(end, steps), nil) }
	if system.anyTable(stepsVary) {
		// A longer way to a nearer configuration may exceed the bound in fewer steps.
		schedule = solver.shortestExcessOr(index, schedule)
	}
	solver.refuteOnLevel(index, level, schedule)
	solver.examiner.records[index].violators = solver.space.instances
}

// stopAtFirstViolation forgets what lies beyond the first level with a violation, as a search by levels would
// never have seen it. It reports whether there is anything beyond, so that the check stops there.
func (solver *instanceSolver) stopAtFirstViolation() bool {
	first := never
	for _, known := range solver.refutations {
		first = min(first, known.level)
	}
	if solver.problem.KeepGoing || first == never {
		return false
	}
	steps := solver.distances()
	if !steps.isExact() {
		solver.outcome.Stop = results.StopViolation
		solver.outcome.DepthAtLeast = true
		return true
	}
	withMoves := solver.system.whereNotEveryNode(solver.space.running, hasNoMove)
	if steps.on(withMoves).Above(steps.costs, first-1).IsEmpty() {
		return false
	}
	for i := range solver.refutations {
		solver.examiner.records[i].answered = false
		known := &solver.refutations[i]
		if known.level > first {
			known.schedule = nil
		}
		if known.failsAt > first {
			solver.examiner.records[i].failing = solver.system.forest.Empty()
		}
	}
	solver.outcome.Stop = results.StopViolation
	solver.outcome.Depth = first
	solver.optional(func() { solver.count(solver.space.all.Intersect(steps.upTo(solver.space.all, first))) })
	return true
}

// explain gives a counterexample to a violation that [examiner.judgeExecutions] has found.
// What may take long is done at once, while the limits still apply.
func (solver *instanceSolver) explain(index int, found violation) {
	known := &solver.refutations[index]
	if found.kind == claims.BadIdleEnding && index == solver.problem.Claims.NoError {
		nearest, _ := solver.nearest(found.shownBy)
		finding := solver.problem.Claims.JudgeIdleEnding(index, solver.system.configuration(nearest))
		requireRealError(finding.Violation != nil)
	}
	if solver.problem.Detail < method.Schedules {
		known.schedule = func() *results.Schedule { return nil }
		return
	}
	switch found.kind {
	case claims.EndlessLoop:
		known.schedule = solver.endlessLasso()
	case claims.BadIdleEnding:
		solver.refuteByNearest(index, found.shownBy)
	case claims.SecondOutcome:
		solver.refuteByOutcomes(index, solver.space.endings())
	case claims.UnmetAtEnding:
		known.schedule = solver.unmetEnding(found)
	case claims.BadLoop:
		known.schedule = solver.lasso(found)
	case claims.ExcessPulses:
		known.schedule = solver.excess(index)
	}
	// A violation must never be dropped for lack of a schedule.
	if known.schedule == nil {
		diagram.Abort(errNoWayBack)
	}
}

func (solver *instanceSolver) unmetEnding(found violation) func() *results.Schedule {
	steps := solver.distancesWithin(found.within)
	var end []int
	if found.shownBy.Intersect(solver.space.idle).IsEmpty() {
		solver.despiteLimits(func() { end, _ = steps.nearest(found.shownBy) })
	} else {
		end = solver.space.nearestEnding(found.shownBy, steps)
	}
	return func() *results.Schedule { return scheduleOf(solver.shortestWayTo(end, steps), nil) }
}

func (solver *instanceSolver) lasso(found violation) func() *results.Schedule {
	finder := solver.examiner.cycleFinder()
	fair := found.shownBy
	// A loop is easier to believe if every node that can move does.
	if solver.system.anyTable((*table.Table).MayIdle) {
		if plainer := finder.urgent().fair(fair, found.visit); !plainer.IsEmpty() {
			finder = finder.urgent()
			fair = plainer
		}
	}
	// A lasso need not be a shortest one, so the verdict does not wait for distances to choose its loop.
	steps := solver.system.estimatedSteps(found.within)
	var entry []int
	solver.despiteLimits(func() { entry, _ = steps.nearest(fair) })
	component := finder.sourceComponent(fair, entry)
	solver.despiteLimits(func() { entry, _ = steps.nearest(component) })
	loop := finder.fairLoop(component, entry, found.visit)
	return func() *results.Schedule {
		return scheduleOf(solver.wayTo(entry, solver.distancesWithin(found.within)), loop)
	}
}

// excess returns what gives an execution that sends more pulses than a property's bound.
func (solver *instanceSolver) excess(index int) func() *results.Schedule {
	saved := solver.examiner.pulseTotals().saved
	if saved == nil {
		schedule := solver.shortestExcess(index)
		return func() *results.Schedule { return schedule }
	}
	afterMostPulses, _ := saved.measured.Lightest(saved.costs)
	return solver.shortestExcessOr(index, func() *results.Schedule {
		return scheduleOf(solver.wayTo(afterMostPulses, saved), nil)
	})
}

func (solver *instanceSolver) shortestExcess(index int) *results.Schedule {
	return scheduleOf(solver.space.shortestExcess(solver.problem.Claims.Bounds[index]-solver.openingSends()), nil)
}

// shortestExcessOr returns what gives a shortest schedule that exceeds a bound, or another if that costs too much.
func (solver *instanceSolver) shortestExcessOr(index int, another func() *results.Schedule) func() *results.Schedule {
	return func() (schedule *results.Schedule) {
		if solver.optional(func() { schedule = solver.shortestExcess(index) }) {
			return schedule
		}
		solver.outcome.NotShortest = true
		return another()
	}
}

// nearest returns a configuration of a set that takes the fewest steps to reach, and their number.
func (solver *instanceSolver) nearest(set *diagram.Set) (vector []int, level int) {
	steps := solver.distances()
	solver.despiteLimits(func() { vector, level = steps.nearest(set) })
	return vector, level
}

func (solver *instanceSolver) wayTo(vector []int, by *metric) (moves []*move) {
	if by.isExact() {
		solver.despiteLimits(func() { moves = by.pathTo(vector) })
		return moves
	}
	goal := destination{within: by.measured, vector: keyOf(vector)}
	if _, isKnown := solver.ways[goal]; !isKnown {
		solver.ways[goal] = solver.anyWayTo(vector, by)
	}
	return solver.ways[goal]
}

// A destination is the end of a way, with the set that the way stays in.
type destination struct {
	within *diagram.Set
	vector string
}

// anyWayTo follows an estimate. That can stray through much of the space, as among circling tokens, whose
// local states tell nothing of the steps. The way then needs exact distances after all, and a limit may end that.
func (solver *instanceSolver) anyWayTo(vector []int, estimate *metric) (moves []*move) {
	// The search keeps up to 32 bytes for each unit of work.
	const searchWork = 1 << 21
	var err error
	solver.despiteLimits(func() {
		err = solver.system.forest.RunFor(searchWork, func() { moves = estimate.pathTo(vector) })
	})
	switch {
	case err == nil:
		return moves
	case !errors.Is(err, diagram.ErrOutOfWork):
		diagram.Abort(err)
	case estimate.measured == solver.space.all:
		return solver.wayTo(vector, solver.examiner.distances())
	}
	return solver.wayTo(vector, solver.space.measure(stepsTaken, estimate.measured))
}

// secureTraces finds the way to each violation while only an estimate is at hand, since a verdict needs its traces.
func (solver *instanceSolver) secureTraces() {
	if solver.problem.Detail < method.Schedules || !solver.refutesAny() || solver.distances().isExact() {
		return
	}
	for _, known := range solver.refutations {
		if known.schedule != nil {
			known.schedule()
		}
	}
	// Only the traces that are reported in the end count for this.
	solver.outcome.NotShortest = false
}

// shortestWayTo notes in the outcome if the steps are only estimated, so that the way may not be a shortest one.
func (solver *instanceSolver) shortestWayTo(vector []int, steps *metric) []*move {
	if !steps.isExact() {
		solver.outcome.NotShortest = true
	}
	return solver.wayTo(vector, steps)
}

// scheduleOf returns a finite schedule if the loop is nil, and otherwise a lasso.
func scheduleOf(stem, loop []*move) *results.Schedule {
	schedule := &results.Schedule{}
	for _, m := range slices.Concat(stem, loop) {
		schedule.Steps = append(schedule.Steps, m.step())
	}
	if loop != nil {
		schedule.Loop = new(len(stem))
	}
	return schedule
}
