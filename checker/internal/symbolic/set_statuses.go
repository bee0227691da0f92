package symbolic

import (
	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/method"
)

// A setStatus has the instances on which a property is proved, and those on which it is violated.
// On the rest, a run-time error has left it unknown.
type setStatus struct{ proved, violated *diagram.Set }

// An evidenceGroup is some instances on which the same has been seen of a property.
type evidenceGroup struct {
	instances *diagram.Set
	evidence  method.Evidence
}

// statuses returns one for each property. It divides the instances into groups with equal
// evidence, so that each gets the status that a check of it alone would.
func (e *examiner) statuses() (statuses []setStatus) {
	space := e.space
	nodeFails := space.instancesOf(space.failed)
	for i, property := range e.claims.Properties {
		record := &e.records[i]
		seen := method.Evidence{SawAllConfigurations: true, SawAllExecutions: record.answered}
		groups := []evidenceGroup{{space.instances, seen}}
		groups = divide(groups, record.violators, func(seen *method.Evidence) { seen.Violated = true })
		groups = divide(groups, record.failing, func(seen *method.Evidence) { seen.PredicateFailed = true })
		groups = divide(groups, nodeFails, func(seen *method.Evidence) { seen.NodeFailed = true })
		witnessed := space.instancesOf(record.witnesses)
		groups = divide(groups, witnessed, func(seen *method.Evidence) { seen.Witnessed = true })

		status := setStatus{space.system.forest.Empty(), space.system.forest.Empty()}
		for _, group := range groups {
			switch group.evidence.Finding(property).Status {
			case method.Proved:
				status.proved = status.proved.Union(group.instances)
			case method.Refuted, method.Unwitnessed:
				status.violated = status.violated.Union(group.instances)
			case method.Unknown:
			}
		}
		statuses = append(statuses, status)
	}
	return statuses
}

// divide splits each group into the instances that have some fact, whose evidence is told of it, and the others.
func divide(groups []evidenceGroup, withFact *diagram.Set, tell func(*method.Evidence)) (divided []evidenceGroup) {
	for _, group := range groups {
		with := evidenceGroup{group.instances.Intersect(withFact), group.evidence}
		tell(&with.evidence)
		without := evidenceGroup{group.instances.Subtract(withFact), group.evidence}
		for _, half := range []evidenceGroup{with, without} {
			if !half.instances.IsEmpty() {
				divided = append(divided, half)
			}
		}
	}
	return divided
}

// provedOnMergedPolls lists the properties that need a second pass on some of the instances where they are proved.
func (e *examiner) provedOnMergedPolls(statuses []setStatus) []int {
	findings := make([]method.Finding, len(statuses))
	for i, status := range statuses {
		if !status.proved.IsEmpty() {
			findings[i].Status = method.Proved
		}
	}
	indexes, _ := e.claimsToRecheck(findings)
	return indexes
}

// hasUnconfirmedErrors reports whether a predicate was undecided on too many configurations to
// ask it about each. Most of those are run-time errors, but not all need be: see [system.judge].
func (e *examiner) hasUnconfirmedErrors() bool {
	listable := e.space.system.tuning.ListAtMost
	for i := range e.records {
		record := &e.records[i]
		if record.broken.Exceeds(listable) && !record.failing.IsEmpty() {
			return true
		}
		if record.onIdleEndings().broken.Exceeds(listable) {
			return true
		}
	}
	return false
}
