package random

import (
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// noViolation stands for the index of the violated property where there is none.
const noViolation = -1

// A judge finds the first configuration of an execution that violates a property. Package claims says whether one
// does, which takes a look at every node. So the judge asks only when none of these lets it skip a property:
//
//   - Its Suspect is false of every node.
//   - Its predicate is a fold, whose tally is kept up to date node by node, and accepts.
//   - It reads only statuses, and the step has changed none.
type judge struct {
	*execution
	set      *claims.Set
	monitors []monitor
	// leastBound is the least of the bounds on pulses.
	leastBound int
	// seesEveryStep says that some monitor has to be told of each step, and not only of a change of status.
	seesEveryStep bool
	// pulseMatters has, for each node, whether some Suspect depends on a pulse being on its way there.
	pulseMatters           []bool
	nodesWherePulsesMatter int
	// touched has the nodes whose state or inbox the latest step has changed.
	touched []int
}

// A monitor is what the judge keeps of one property that speaks of every configuration.
type monitor struct {
	index    int
	property *model.Property
	// hasOnlyAlways says that no other predicate of the property has to see the configurations on the way.
	hasOnlyAlways bool
	// isSuspect has the answer of Suspect for each node, and suspects counts those that are true. It is nil if
	// the property has to be judged without any suspect.
	isSuspect []bool
	suspects  int
	// tally is nil while it is not kept up to date.
	tally *stepwise.Tally
	// isMet says that the Eventually has been true, and isWitnessed that the Sometimes has.
	isMet, isWitnessed bool
}

func (m *monitor) isActive() bool { return m.isSuspect == nil || m.suspects > 0 }

func newJudge(e *execution, set *claims.Set) *judge {
	j := &judge{execution: e, set: set, leastBound: math.MaxInt, pulseMatters: make([]bool, len(e.nodes))}
	for i := range set.Properties {
		property := &set.Properties[i]
		if property.Bound != nil {
			j.leastBound = min(j.leastBound, set.Bounds[i])
		}
		hasOthers := property.Sometimes != nil || claims.IsTemporal(*property)
		if property.Always == nil && !hasOthers {
			continue
		}
		added := monitor{index: i, property: property, hasOnlyAlways: !hasOthers}
		if property.Suspect != nil && !hasOthers {
			added.isSuspect = make([]bool, len(e.nodes))
		}
		j.monitors = append(j.monitors, added)
	}
	return j
}

// atStart judges the initial configuration.
func (j *judge) atStart() (violated int) {
	for v := range j.nodes {
		j.updateSuspects(v)
	}
	return j.judgeTouched(true)
}

// mayMindStep is a quick test. If it is false, [judge.afterStep] would find nothing and need not be called.
func (j *judge) mayMindStep() bool {
	return j.latest.changedStatus || j.seesEveryStep || j.nodesWherePulsesMatter > 0 || j.sent > j.leastBound
}

// afterStep judges the configuration that the latest step has led to.
func (j *judge) afterStep() (violated int) {
	v := int(j.latest.node)
	if j.latest.changedStatus || j.pulseMatters[v] {
		j.updateSuspects(v)
	}
	j.touched = append(j.touched[:0], v)
	for _, c := range j.latest.arrivals {
		receiver := int(j.channels[c].node)
		j.touched = append(j.touched, receiver)
		if j.pulseMatters[receiver] {
			j.updateSuspects(receiver)
		}
	}
	return j.judgeTouched(j.latest.changedStatus)
}

func (j *judge) judgeTouched(changesStatus bool) (violated int) {
	j.cache.work++
	j.seesEveryStep = false
	for i := range j.monitors {
		m := &j.monitors[i]
		if !m.isActive() {
			m.tally = nil
			continue
		}
		// A Suspect may depend on pulses, so with one the property may become active without a change of status.
		needsChange := m.property.ReadsStatusOnly && m.isSuspect == nil
		j.seesEveryStep = j.seesEveryStep || !needsChange
		if needsChange && !changesStatus || j.tallyAccepts(m) {
			continue
		}
		violated = j.ask(m)
		if violated != noViolation {
			return violated
		}
	}
	if j.sent <= j.leastBound {
		return noViolation
	}
	return slices.IndexFunc(unoptimised.Everything(j.set), func(index int) bool { return j.set.Exceeds(index, j.sent) })
}

func (j *judge) updateSuspects(v int) {
	status := *j.statusOf(v)
	isPending := slices.ContainsFunc(j.inboxOf(v), func(pulses int) bool { return pulses > 0 })
	pulseMatters := false
	for i := range j.monitors {
		m := &j.monitors[i]
		if m.isSuspect == nil {
			continue
		}
		isSuspect := m.property.Suspect(status, isPending)
		pulseMatters = pulseMatters || isSuspect != m.property.Suspect(status, !isPending)
		setCounted(&m.isSuspect[v], isSuspect, &m.suspects)
	}
	setCounted(&j.pulseMatters[v], pulseMatters, &j.nodesWherePulsesMatter)
}

// setCounted sets one of some flags, and keeps the count of those that are true.
func setCounted(flag *bool, value bool, count *int) {
	if *flag {
		*count--
	}
	if value {
		*count++
	}
	*flag = value
}

// tallyAccepts brings a monitor's tally up to date, and reports whether it has one that accepts the configuration.
func (j *judge) tallyAccepts(m *monitor) bool {
	if !m.hasOnlyAlways {
		return false
	}
	if m.tally == nil {
		m.tally = stepwise.NewTally(m.property.Always, j.configuration())
		return m.tally.Accepts()
	}
	if m.tally.HasFolds() {
		for _, v := range j.touched {
			j.showNode(v)
			m.tally.Update(&j.view, v)
		}
	}
	return m.tally.Accepts()
}

// ask has package claims judge the whole configuration.
func (j *judge) ask(m *monitor) (violated int) {
	now := j.configuration()
	j.cache.work += workToReadNode * int64(len(j.nodes))
	finding := j.set.Judge(m.index, now, false)
	switch {
	case finding.Violation != nil:
		return m.index
	case finding.Err != nil:
		return j.set.NoError
	}
	m.isWitnessed = m.isWitnessed || finding.Witness
	if m.property.Eventually != nil && !m.isMet {
		eventually := claims.Temporal{Tense: claims.Eventually, Predicate: m.property.Eventually}
		m.isMet = eventually.Rejects(now) == nil
	}
	return noViolation
}

// atEnding judges a configuration in which the execution can end, be it final or idle.
func (j *judge) atEnding() (violated int) {
	// Package unoptimised is shown only the last configuration, so it must not wait for what has been met before.
	remaining := *j.set
	for _, m := range j.monitors {
		if m.isMet {
			remaining.Properties = slices.Clone(remaining.Properties)
			remaining.Properties[m.index].Eventually = nil
		}
	}
	j.cache.work += workPerNode * int64(len(j.nodes))
	return unoptimised.ViolatedAtEnding(&remaining, j.configuration(), j.sent)
}

// witnessed lists the properties whose Sometimes has been true.
func (j *judge) witnessed() (indexes []int) {
	for _, m := range j.monitors {
		if m.isWitnessed {
			indexes = append(indexes, m.index)
		}
	}
	return indexes
}
