package search

import (
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
)

// A plan has what stays the same while the workers expand one level.
type plan struct {
	// depth is the number of the level, and workers is how many workers have taken part in it.
	depth, workers int
	// sampleStride is the distance between sampled records, or zero if none are sampled.
	sampleStride int
	// facts are as they were when the level's records were made. Only facts.fails is kept up to date.
	facts tableFacts
	// openingSends is the number of pulses in the initial configuration.
	openingSends int

	// undecided has the indexes of the properties that are not decided yet. Most need to see only
	// final configurations and those with a suspect local state. The others are also in seeAll.
	undecided, seeAll []int
	// judgeAll says that seeAll is not empty, and statusOnly that its properties read nothing but the nodes' statuses.
	judgeAll, statusOnly bool
	// bound is the lowest undecided bound on pulses. withinBound says that no record of
	// the level can exceed it, so that their pulses need not be added up.
	bound       int
	withinBound bool
}

func (s *Search) planLevel() {
	s.plan.depth = s.Summary.Depth + 1
	s.plan.workers = 1
	s.plan.facts = s.tableFacts()
	s.plan.withinBound = s.mostSent() <= s.plan.bound
}

// mostSent is at least what [worker.sent] returns for any record of the level.
func (s *Search) mostSent() int {
	m := s.Machine
	if !s.plan.facts.sentVaries {
		most := s.plan.openingSends
		for v := range m.Nodes {
			most += m.Nodes[v].MostSent
		}
		return most
	}
	most := s.plan.depth
	for c := range m.Channels {
		most += int(m.Channels[c].Count.Mask)
	}
	return most
}

// watchUndecided works out which configurations the undecided properties need to see.
func (s *Search) watchUndecided() {
	p := &s.plan
	p.undecided = nil
	p.seeAll = nil
	p.statusOnly = true
	p.bound = math.MaxInt
	var suspects []func(model.Status, bool) bool
	for i, property := range s.claims.Properties {
		finding := s.Summary.Findings[i]
		isProved := finding.Witnessed && claims.NeedsOnlyWitness(property)
		if finding.isViolatedOnLevel() || finding.Broken || isProved {
			continue
		}
		p.undecided = append(p.undecided, i)
		if property.Bound != nil {
			p.bound = min(p.bound, s.claims.Bounds[i])
		}
		switch {
		case needsEveryConfiguration(property, finding):
			p.seeAll = append(p.seeAll, i)
			p.statusOnly = p.statusOnly && property.ReadsStatusOnly
		case property.Always != nil:
			suspects = append(suspects, property.Suspect)
		}
	}
	p.judgeAll = len(p.seeAll) > 0
	s.Machine.FlagSuspects(func(status model.Status, pending bool) bool {
		return slices.ContainsFunc(suspects, func(isSuspect func(model.Status, bool) bool) bool {
			return isSuspect(status, pending)
		})
	})
}

func needsEveryConfiguration(property model.Property, finding Finding) bool {
	mayFailAnywhere := property.Always != nil && property.Suspect == nil
	lacksWitness := property.Sometimes != nil && !finding.Witnessed
	return mayFailAnywhere || lacksWitness || claims.IsTemporal(property)
}
