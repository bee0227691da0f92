package search

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
)

// A plan is what stays fixed while one level is expanded.
type plan struct {
	depth, workers int
	// stride is the distance between sampled records, or zero if none are.
	stride int
	// The tables' facts as they were when the level was made, except for fails, which is kept current.
	spontaneous, sentVaries, fails bool
	openingSends                   int

	// open has the properties not yet decided, and unscreened those of them
	// that have to see every configuration.
	open, unscreened     []int
	judgeAll, statusOnly bool
	// bound is the lowest open bound on pulses. withinBound says that no record of
	// the level can exceed it, so that their pulses need not be added up.
	bound       int
	withinBound bool
}

// A judgement is a worker's scratch space and findings for properties.
type judgement struct {
	unpacked *model.Configuration
	possible []uint32
	// notes has an entry for each property that the current level says something about.
	notes map[int]*note
	// harmless has the vectors of statuses on which the unscreened properties found nothing.
	harmless map[string]struct{}
	key      []byte
}

type note struct {
	broken, witnessed bool
	// targets has the local states in violating configurations.
	targets map[localState]struct{}
}

type localState struct{ node, state int32 }

func (s *Search) planLevel() {
	s.plan.depth, s.plan.workers = s.Depth+1, 1
	s.plan.spontaneous, s.plan.sentVaries, s.plan.fails = s.facts()
	s.plan.withinBound = s.mostSent() <= s.plan.bound
}

// mostSent is at least what [worker.sent] returns for any record of the next level.
func (s *Search) mostSent() int {
	m, most := s.Machine, s.plan.openingSends
	if !s.plan.sentVaries {
		for v := range m.Nodes {
			most += m.Nodes[v].MostSent
		}
		return most
	}
	most = s.plan.depth
	for c := range m.Channels {
		most += int(m.Channels[c].Count.Mask)
	}
	return most
}

// screen works out which configurations the undecided properties need to see.
func (s *Search) screen() {
	p := &s.plan
	p.open, p.unscreened, p.statusOnly, p.bound = nil, nil, true, math.MaxInt
	var suspects []func(model.Status, bool) bool
	for i, property := range s.claims.Properties {
		finding := s.Findings[i]
		onlySometimes := property.Always == nil && property.Finally == nil && property.Bound == nil
		if finding.Violated || finding.Broken || finding.Witnessed && onlySometimes {
			continue
		}
		p.open = append(p.open, i)
		if property.Bound != nil {
			p.bound = min(p.bound, s.claims.Bounds[i])
		}
		if property.Always != nil && property.Suspect == nil || property.Sometimes != nil && !finding.Witnessed {
			p.unscreened, p.statusOnly = append(p.unscreened, i), p.statusOnly && property.ReadsStatusOnly
		} else if property.Always != nil {
			suspects = append(suspects, property.Suspect)
		}
	}
	p.judgeAll = len(p.unscreened) > 0
	s.Machine.Screen(func(status model.Status, pending bool) bool {
		return slices.ContainsFunc(suspects, func(suspect func(model.Status, bool) bool) bool { return suspect(status, pending) })
	})
}

// judge is the slow path, which shows a record to the properties. A routine
// record is not final, and only the unscreened properties can object to it.
func (w *worker) judge(record []uint64, sent int, routine bool) {
	m, watched, final := w.Machine, w.plan.unscreened, false
	if !routine {
		w.possible = m.Possible(w.possible[:0], record)
		if watched, final = w.plan.open, m.Final(record, w.possible); final {
			w.tally.addFinals(1, sent, sent)
		}
	}
	remember := routine && w.plan.statusOnly
	// Predicates may be so slow that finishing the partition would delay a stop.
	if remember && w.knownHarmless(record) || w.pause() != nil {
		return
	}
	if w.unpacked == nil {
		w.unpacked = m.NewConfiguration()
	}
	m.Unpack(w.unpacked, record)
	for _, index := range watched {
		finding := w.claims.Judge(index, w.unpacked, final)
		finding.Witness = finding.Witness && !w.Findings[index].Witnessed
		if finding.Violation == nil && w.claims.Exceeds(index, sent) && !w.unpacked.Failed() {
			finding.Violation = &model.Violation{}
		}
		if finding.Violation != nil || finding.Err != nil || finding.Witness {
			w.take(index, finding, record)
			remember = false
		}
	}
	if remember {
		w.harmless[string(w.key)] = struct{}{}
	}
}

func (w *worker) knownHarmless(record []uint64) bool {
	const mostRemembered = 1 << 14
	if w.harmless == nil || len(w.harmless) >= mostRemembered {
		w.harmless = map[string]struct{}{}
	}
	w.key = w.key[:0]
	for v := range w.Machine.Nodes {
		node := &w.Machine.Nodes[v]
		w.key = binary.AppendUvarint(w.key, uint64(node.States[node.State.Get(record)].Status))
	}
	_, known := w.harmless[string(w.key)]
	return known
}

func (w *worker) take(index int, finding claims.Finding, record []uint64) {
	n := w.noteOn(index)
	n.witnessed = n.witnessed || finding.Witness
	if finding.Err != nil {
		n.broken, n = true, w.noteOn(w.claims.NoError)
	}
	if finding.Violation != nil || finding.Err != nil {
		for v := range w.Machine.Nodes {
			n.targets[localState{int32(v), int32(w.Machine.Nodes[v].State.Get(record))}] = struct{}{}
		}
	}
}

func (w *worker) noteOn(index int) *note {
	if w.notes == nil {
		w.notes = map[int]*note{}
	}
	if w.notes[index] == nil {
		w.notes[index] = &note{targets: map[localState]struct{}{}}
	}
	return w.notes[index]
}

// gatherFindings decides the properties that the finished level speaks about.
func (s *Search) gatherFindings() {
	first := s.engine.workers[0]
	for _, w := range s.active()[1:] {
		for index, n := range w.notes {
			merged := first.noteOn(index)
			merged.broken, merged.witnessed = merged.broken || n.broken, merged.witnessed || n.witnessed
			maps.Copy(merged.targets, n.targets)
		}
		w.notes = nil
	}
	if first.notes == nil {
		return
	}
	for index, n := range first.notes {
		finding := &s.Findings[index]
		finding.Broken, finding.Witnessed = finding.Broken || n.broken, finding.Witnessed || n.witnessed
		if len(n.targets) == 0 || finding.Violated {
			continue
		}
		finding.Violated, finding.Depth, finding.Targets = true, s.plan.depth, make([][]int32, len(s.Machine.Nodes))
		for target := range n.targets {
			finding.Targets[target.node] = append(finding.Targets[target.node], target.state)
		}
	}
	first.notes = nil
	s.screen()
}
