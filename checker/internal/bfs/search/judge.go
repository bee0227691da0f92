package search

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
)

// An evaluation has a worker's scratch space and findings for the properties.
type evaluation struct {
	unpacked      *model.Configuration
	possibleMoves []uint32
	// findings has an entry for each property that the current level says something about.
	findings map[int]*levelFinding
	// accepted has the vectors of statuses in which the properties of [plan.seeAll] found nothing.
	// An entry never goes stale, because within one search that list only gets shorter.
	accepted map[string]struct{}
	// statusKey is the key in accepted of the record that is being judged.
	statusKey []byte
}

// A levelFinding is what one level says about one property.
type levelFinding struct {
	broken, witnessed bool
	// targets has the local states that occur in violating configurations.
	targets map[localState]struct{}
	// outcomes has the distinct outputs of final configurations. Two are enough to see that they differ.
	outcomes []string
}

type localState struct{ node, state int32 }

func (f *levelFinding) addOutcomes(outcomes ...string) {
	for _, outcome := range outcomes {
		if outcome != "" && len(f.outcomes) < 2 && !slices.Contains(f.outcomes, outcome) {
			f.outcomes = append(f.outcomes, outcome)
		}
	}
}

func (f *levelFinding) merge(other *levelFinding) {
	f.broken = f.broken || other.broken
	f.witnessed = f.witnessed || other.witnessed
	maps.Copy(f.targets, other.targets)
	f.addOutcomes(other.outcomes...)
}

// judge shows a record to the undecided properties. It is slow, so most records never come here.
//
// A routine record is not final, has no suspect local state and is within every bound.
// Only the properties of [plan.seeAll] have to see it.
func (w *worker) judge(record []uint64, sent int, routine bool) {
	m, plan := w.search.Machine, &w.search.plan
	evaluation := &w.evaluation
	properties := plan.seeAll
	final := false
	if !routine {
		properties = plan.undecided
		evaluation.possibleMoves = m.Possible(evaluation.possibleMoves[:0], record)
		final = m.Final(record, evaluation.possibleMoves)
	}
	if final {
		w.expansion.tally.addFinals(1, sent, sent)
	}
	cacheable := routine && plan.cacheByStatus
	if cacheable && w.wasAccepted(record) {
		return
	}
	// Predicates may be so slow that finishing the partition would delay a stop.
	if w.reasonToStop() != nil {
		return
	}

	if evaluation.unpacked == nil {
		evaluation.unpacked = m.NewConfiguration()
	}
	m.Unpack(evaluation.unpacked, record)
	for _, index := range properties {
		finding := w.judgeProperty(index, sent, final)
		if finding.Violation != nil || finding.Err != nil || finding.Witness {
			w.noteFinding(index, finding, record)
			cacheable = false
		}
		if final && w.search.claims.Properties[index].UniqueOutcome {
			w.findingOn(index).addOutcomes(claims.Outcome(evaluation.unpacked))
		}
	}
	for _, index := range plan.comparing {
		w.search.claims.Judge(index, evaluation.unpacked, final)
	}
	if cacheable {
		evaluation.accepted[string(evaluation.statusKey)] = struct{}{}
	}
}

// judgeProperty returns what is new about a property in the unpacked configuration.
func (w *worker) judgeProperty(index, sent int, final bool) claims.Finding {
	s, unpacked := w.search, w.evaluation.unpacked
	finding := s.claims.Judge(index, unpacked, final)
	if s.Summary.Findings[index].Witnessed {
		finding.Witness = false
	}
	if finding.Violation == nil && s.claims.Exceeds(index, sent) && !unpacked.Failed() {
		finding.Violation = &model.Violation{}
	}
	return finding
}

// wasAccepted reports whether a record with the same statuses has been accepted. It sets [evaluation.statusKey].
func (w *worker) wasAccepted(record []uint64) bool {
	const mostRemembered = 1 << 14
	evaluation := &w.evaluation
	if evaluation.accepted == nil || len(evaluation.accepted) >= mostRemembered {
		evaluation.accepted = map[string]struct{}{}
	}
	evaluation.statusKey = evaluation.statusKey[:0]
	for v := range w.search.Machine.Nodes {
		node := &w.search.Machine.Nodes[v]
		status := node.States[node.State.Get(record)].Status
		evaluation.statusKey = binary.AppendUvarint(evaluation.statusKey, uint64(status))
	}
	_, known := evaluation.accepted[string(evaluation.statusKey)]
	return known
}

// noteFinding adds what one record says about a property to what the level says.
func (w *worker) noteFinding(index int, finding claims.Finding, record []uint64) {
	found := w.findingOn(index)
	found.witnessed = found.witnessed || finding.Witness
	switch {
	case finding.Err != nil:
		// A predicate that fails leaves its own property unknown, and violates no-error.
		found.broken = true
		w.addTargets(w.findingOn(w.search.claims.NoError), record)
	case finding.Violation != nil:
		w.addTargets(found, record)
	}
}

func (w *worker) addTargets(found *levelFinding, record []uint64) {
	nodes := w.search.Machine.Nodes
	for v := range nodes {
		found.targets[localState{node: int32(v), state: int32(nodes[v].State.Get(record))}] = struct{}{}
	}
}

// findingOn returns the worker's finding on a property for this level, and creates it if there is none.
func (w *worker) findingOn(index int) *levelFinding {
	if w.evaluation.findings == nil {
		w.evaluation.findings = map[int]*levelFinding{}
	}
	if w.evaluation.findings[index] == nil {
		w.evaluation.findings[index] = &levelFinding{targets: map[localState]struct{}{}}
	}
	return w.evaluation.findings[index]
}

// gatherFindings adds what the workers have found out about the properties on a finished level to the summary.
func (s *Search) gatherFindings() {
	first := s.engine.workers[0]
	for _, w := range s.activeWorkers()[1:] {
		for index, found := range w.evaluation.findings {
			first.findingOn(index).merge(found)
		}
		w.evaluation.findings = nil
	}
	if first.evaluation.findings == nil {
		return
	}
	for index, found := range first.evaluation.findings {
		s.updateFinding(&s.Summary.Findings[index], found)
	}
	first.evaluation.findings = nil
	s.watchUndecided()
}

// updateFinding adds what the finished level says about a property to what is known of it.
func (s *Search) updateFinding(known *Finding, found *levelFinding) {
	known.Broken = known.Broken || found.broken
	known.Witnessed = known.Witnessed || found.witnessed
	found.addOutcomes(known.Outcome)
	if len(found.outcomes) == 1 {
		known.Outcome = found.outcomes[0]
	}
	switch {
	case known.isViolatedOnLevel():
		// The first violation stays, since its trace is the shortest.
	case len(found.targets) > 0:
		known.Violated = true
		known.Schedule = nil
		known.Depth = s.plan.depth
		known.Targets = make([][]int32, len(s.Machine.Nodes))
		for target := range found.targets {
			known.Targets[target.node] = append(known.Targets[target.node], target.state)
		}
	case len(found.outcomes) > 1:
		known.Violated = true
		known.Schedule = nil
		known.Depth = s.plan.depth
		known.Diverges = true
	}
}
