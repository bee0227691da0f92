package symbolic

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// This file has the examiner's answer to each [claims.Kind] of violation.

// fairLoops is [cycleFinder.fair], also for a space without cycles.
func (e *examiner) fairLoops(within, visit *diagram.Set) *diagram.Set {
	finder := e.cycleFinder()
	if finder == nil {
		return e.space.system.forest.Empty()
	}
	e.announce("looking for fair cycles")
	return finder.fair(within, visit)
}

// judgeIdleEndings holds the idle endings to a property's Finally.
func (e *examiner) judgeIdleEndings(index int) judgement {
	wrong, broken := e.space.system.judge(e.space.idle, e.claims.Properties[index].Finally)
	return judgement{wrong: wrong, broken: broken}
}

// badIdleEndings is [claims.Set.JudgeIdleEnding] for all idle endings. It also records where the Finally fails.
func (e *examiner) badIdleEndings(index int) *diagram.Set {
	if index == e.claims.NoError {
		broken := e.space.system.forest.Empty()
		for i := range e.records {
			broken = broken.Union(e.records[i].onIdleEndings().broken)
		}
		return broken
	}
	record := &e.records[index]
	judged := record.onIdleEndings()
	record.failing = record.failing.Union(e.space.instancesOf(judged.broken))
	wrong := judged.wrong
	for _, part := range record.misses {
		if part.tense == claims.Stably {
			wrong = wrong.Union(e.space.idle.Intersect(part.set).Subtract(judged.broken))
		}
	}
	return wrong
}

// A miss is the configurations that a temporal part of a property rejects.
type miss struct {
	tense claims.Tense
	set   *diagram.Set
}

// reachedUnmet works out [record.unmet] for a property that has an Eventually, which is the first of the tenses.
func (e *examiner) reachedUnmet(index int) *diagram.Set {
	rejected := e.records[index].misses[0].set
	return e.space.initial.Intersect(rejected).Saturate(e.space.system.steps(forward, nil), rejected)
}

func (e *examiner) unmetAtEnding(index int, part miss) violation {
	space := e.space
	found := violation{kind: claims.UnmetAtEnding}
	switch part.tense {
	case claims.Eventually:
		found.within = e.records[index].unmet()
		idling := space.system.idleCycles(space.idle.Intersect(found.within))
		found.shownBy = found.within.Intersect(space.final).Union(idling)
	case claims.Repeatedly:
		// A final configuration that the predicate rejects is a violation by itself, which its level has shown.
		found.shownBy = space.system.idleCycles(space.idle.Intersect(part.set))
	case claims.Stably:
		found.shownBy = space.system.forest.Empty()
	}
	return found
}

func (e *examiner) badLoop(index int, part miss) violation {
	found := violation{kind: claims.BadLoop}
	switch part.tense {
	case claims.Eventually:
		found.within = e.records[index].unmet()
		found.shownBy = e.fairLoops(found.within, nil)
	case claims.Repeatedly:
		found.shownBy = e.fairLoops(part.set, nil)
	case claims.Stably:
		found.visit = part.set
		found.shownBy = e.fairLoops(e.space.running, part.set)
	}
	return found
}

// A boundedSet is some configurations whose instances have the same bound on pulses.
type boundedSet struct {
	configurations *diagram.Set
	pulses         int
}

// excessByStates returns the configurations whose local states show that more pulses were sent than
// a property's bound. It is empty if the pulses depend on the way to a configuration.
func (e *examiner) excessByStates(index int) *diagram.Set {
	excess := e.space.system.forest.Empty()
	sent := e.space.system.sentByStates()
	if sent == nil || e.space.running.IsEmpty() {
		return excess
	}
	for _, bounded := range e.boundsOf(index) {
		excess = excess.Union(sendingMore(bounded.configurations, sent, bounded.pulses))
	}
	return excess
}

// excessPulses returns a set with configurations of exactly the instances on which an execution exceeds the bound.
func (e *examiner) excessPulses(index int) *diagram.Set {
	system := e.space.system
	// The levels have shown every excess by states, unless a failing predicate made them stop asking.
	levelsSuffice := !system.anyTable(sentVaries) && e.records[index].broken.IsEmpty()
	if levelsSuffice || e.space.running.IsEmpty() {
		return system.forest.Empty()
	}
	totals := e.pulseTotals()
	excess := totals.unbounded
	if totals.saved == nil {
		return excess
	}
	savedByStates := system.costs(func(l *local) int { return mostPulses.onFirstWay(l) - openingSends(l) })
	for _, bounded := range e.boundsOf(index) {
		measured := totals.saved.on(bounded.configurations)
		excess = excess.Union(bounded.configurations.Intersect(measured.Below(savedByStates, -bounded.pulses)))
	}
	return excess
}
