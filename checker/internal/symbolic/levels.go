package symbolic

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// judgeLevels finds the violations and the errors of predicates that a search by levels would.
func (e *examiner) judgeLevels() {
	space := e.space
	e.records = make([]record, len(e.claims.Properties))
	for i, judged := range space.judgeAll(e.claims) {
		record := &e.records[i]
		record.judgement = judged
		record.onIdleEndings = lazily(func() judgement { return e.judgeIdleEndings(i) })
		record.unmet = lazily(func() *diagram.Set { return e.reachedUnmet(i) })
		if e.claims.Properties[i].Bound != nil {
			record.wrong = record.wrong.Union(e.excessByStates(i))
		}
		record.violators = e.violatorsAmong(i, record.wrong, space.final)
		record.failing = space.instancesOf(record.broken)
		if !record.failing.IsEmpty() {
			e.keepWhatComesFirst(i)
		}
		record.failsOnLevels = !record.failing.IsEmpty()
	}
	noError := &e.records[e.claims.NoError]
	for i := range e.records {
		noError.violators = noError.violators.Union(e.records[i].failing)
	}
}

// violatorsAmong returns the instances that violate a property by some wrong and some final configurations.
func (e *examiner) violatorsAmong(index int, wrong, final *diagram.Set) *diagram.Set {
	violators := e.space.instancesOf(wrong)
	if e.claims.Properties[index].UniqueOutcome {
		return violators.Union(e.space.withSeveralOutcomes(final))
	}
	return violators
}

// keepWhatComesFirst deals with the instances on which a property is both decided and meets a run-time error.
//
// A diagram has all of that at once, while a search by levels stops asking a property after the first level that
// decides it or on which it fails. For example, if an Always is false after 3 steps and divides by zero after 5,
// the property is violated and no-error holds. The other way round, no-error is violated and the property unknown.
func (e *examiner) keepWhatComesFirst(index int) {
	space := e.space
	record := &e.records[index]
	witnesses := space.system.forest.Empty()
	if claims.NeedsOnlyWitness(e.claims.Properties[index]) {
		witnesses = record.witnesses
	}
	contested := record.failing.Intersect(record.violators.Union(space.instancesOf(witnesses)))
	if contested.IsEmpty() {
		return
	}
	steps := e.distances()
	violatorsUpTo := func(level int) *diagram.Set {
		return e.violatorsAmong(index, steps.upTo(record.wrong, level), steps.upTo(space.final, level))
	}
	for level := -1; !contested.IsEmpty(); {
		_, level = steps.on(record.broken).Above(steps.costs, level).Lightest(steps.costs)
		failHere := contested.Intersect(space.instancesOf(steps.upTo(record.broken, level)))
		decidedBefore := violatorsUpTo(level - 1).Union(space.instancesOf(steps.upTo(witnesses, level-1)))
		record.failing = record.failing.Subtract(failHere.Intersect(decidedBefore))
		record.violators = record.violators.Subtract(failHere.Subtract(violatorsUpTo(level)))
		contested = contested.Subtract(failHere)
	}
}
