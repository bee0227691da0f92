package reduced

import (
	"encoding/binary"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
)

// A judge asks the properties about configurations, for one worker.
type judge struct {
	*shared
	problem *method.Problem
	plan    *plan
	// known is what the search had found when the batch began.
	known []finding

	unpacked model.Configuration
	// zeros stands in for totals that are not kept.
	zeros []int
	// byStatuses remembers what the watched properties say of a configuration that is not final.
	byStatuses map[string][]remark
	key        []byte
	// judgedNodes counts the work, as if nothing were remembered.
	judgedNodes int64
}

// A judgement is what one configuration shows.
type judgement struct {
	isFinal, hasFailure bool
	// hasSilentEnds says that the configuration would be final but for its marks: see [rules].
	hasSilentEnds bool
	remarks       []remark
	// outcome is that of a final configuration, if some property asks for it.
	outcome string
}

// A remark is what a configuration shows about one property.
type remark struct {
	property int
	kind     remarkKind
	// node is set for violatedBeforeLastStep.
	node int
}

type remarkKind int

const (
	violated remarkKind = iota
	witnessed
	predicateFailed
	// violatedBeforeLastStep: there is a violation if the node's last step is put off until all others are done.
	violatedBeforeLastStep
	// perhapsViolated: the same, but it is not known whether the step can be put off.
	perhapsViolated
)

func (j *judge) reset(s *search) {
	j.shared = &s.shared
	j.problem = &s.problem
	j.plan = &s.plan
	j.known = s.findings
	j.unpacked.Network = s.problem.Net
	j.unpacked.Nodes = zeroed(j.unpacked.Nodes, j.nodes())
	j.zeros = zeroed(j.zeros, len(j.ends))
	j.byStatuses = nil
}

func (j *judge) examine(c *configuration, isStuck bool) judgement {
	hasSilentEnd := func(s *state) bool { return s.endedSilently }
	switch {
	case slices.ContainsFunc(c.states, func(s *state) bool { return s.hasFailure }):
		return judgement{hasFailure: true}
	case !isStuck:
		return judgement{remarks: j.watch(c)}
	case slices.ContainsFunc(c.states, hasSilentEnd):
		return judgement{hasSilentEnds: true, remarks: j.examineLastSteps(c)}
	}
	found := judgement{isFinal: true, remarks: j.examineLastSteps(c)}
	j.unpack(c)
	for i := range j.problem.Claims.Properties {
		found.remarks = j.ask(found.remarks, i, true)
		if j.problem.Claims.Properties[i].UniqueOutcome {
			found.outcome = claims.Outcome(&j.unpacked)
		}
	}
	set := j.problem.Claims
	if j.plan.judgesChances && set.FailingChance(&j.unpacked) != nil {
		found.remarks = append(found.remarks, remark{property: set.NoError, kind: violated})
	}
	return found
}

// ask adds what a property says of the unpacked configuration.
func (j *judge) ask(remarks []remark, property int, isFinal bool) []remark {
	switch answer := j.problem.Claims.Judge(property, &j.unpacked, isFinal); {
	case answer.Err != nil:
		return append(remarks, remark{property: property, kind: predicateFailed})
	case answer.Violation != nil:
		return append(remarks, remark{property: property, kind: violated})
	case answer.Witness:
		return append(remarks, remark{property: property, kind: witnessed})
	}
	return remarks
}

// examineLastSteps judges a configuration in which all nodes have terminated as it was one step earlier.
//
// A step that sent nothing can always be the last. One that sent something can be only if its pulses are still
// there, and which step has sent them is not known.
func (j *judge) examineLastSteps(c *configuration) (remarks []remark) {
	if !j.plan.marksSilentEnds || slices.ContainsFunc(c.states, func(s *state) bool { return !s.isTerminated }) {
		return nil
	}
	j.unpack(c)
	hasPulsesLeft := j.unpacked.InFlight() > 0
	for v, s := range c.states {
		if !s.endedSilently && !hasPulsesLeft {
			continue
		}
		kind := perhapsViolated
		if s.endedSilently {
			kind = violatedBeforeLastStep
		}
		j.unpacked.Nodes[v].Terminated = false
		for _, i := range j.plan.curedByLastStep {
			if violation, _ := j.problem.Claims.Properties[i].Always(&j.unpacked); violation != nil {
				remarks = append(remarks, remark{property: i, kind: kind, node: v})
			}
		}
		j.unpacked.Nodes[v].Terminated = true
	}
	return remarks
}

// watch returns what the watched properties say of a configuration that is not final.
func (j *judge) watch(c *configuration) []remark {
	const mostRememberedBytes = 1 << 20
	if !j.plan.watchesStatuses {
		return nil
	}
	j.key = j.key[:0]
	for _, s := range c.states {
		j.key = binary.AppendUvarint(j.key, uint64(s.status))
	}
	if remarks, isKnown := j.byStatuses[string(j.key)]; isKnown {
		j.judgedNodes += int64(len(c.states))
		return remarks
	}
	if j.byStatuses == nil || len(j.byStatuses)*len(j.key) > mostRememberedBytes {
		j.byStatuses = map[string][]remark{}
	}
	j.unpack(c)
	var remarks []remark
	for _, i := range j.plan.watched {
		remarks = j.ask(remarks, i, false)
	}
	j.byStatuses[string(j.key)] = remarks
	return remarks
}

// isNotable reports whether a configuration within a chain tells something new, and so has to be stored.
func (j *judge) isNotable(c *configuration) bool {
	return slices.ContainsFunc(j.watch(c), func(r remark) bool {
		known := &j.known[r.property]
		isOld := r.kind == violated && known.isViolated || r.kind == witnessed && known.isWitnessed
		return !isOld
	})
}

func (j *judge) unpack(c *configuration) {
	j.judgedNodes += int64(len(c.states))
	for v, s := range c.states {
		known := j.problem.Net.Knowledge(v)
		node := model.Node{
			Status: s.value.Status(), ID: known.ID, Input: known.Input, State: s.value,
			Inbox: c.counts[j.first[v]+1 : j.first[v+1]],
			Sent:  j.zeros[:s.degree], Received: j.zeros[:s.degree],
		}
		if j.tables.trial != nil {
			node.State = j.tables.trial.Original(s.value)
		}
		if j.plan.keepsTotals {
			totals := unpackCounts(s.totals)
			node.Sent = totals[:s.degree]
			node.Received = totals[s.degree:]
		}
		j.unpacked.Nodes[v] = node
	}
}
