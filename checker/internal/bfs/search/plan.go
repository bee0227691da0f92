package search

import (
	"math"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/stepwise"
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
	// statusOnly says that the properties of seeAll read nothing but the nodes' statuses.
	statusOnly bool
	// comparing has the decided properties that are still asked, because a script's warnings rest on
	// what it compares in all configurations. Their answers are ignored. The list depends on what other
	// goroutines have compared, so it must not count toward the search's work.
	comparing []int
	// judgeAll says that some property of seeAll or comparing needs every configuration, and
	// cacheByStatus that all of those read nothing but statuses.
	judgeAll, cacheByStatus bool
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
	s.planComparing()
}

// planComparing completes the plan of [Search.watchUndecided] with the decided properties that are still asked.
func (s *Search) planComparing() {
	p := &s.plan
	p.comparing = nil
	p.judgeAll = len(p.seeAll) > 0
	p.cacheByStatus = p.statusOnly
	for i, property := range s.claims.Properties {
		decided := !slices.Contains(p.undecided, i)
		if !decided || !slices.ContainsFunc(claims.Predicates(property), stepwise.MayCompareMore) {
			continue
		}
		p.comparing = append(p.comparing, i)
		if needsEveryConfiguration(property) {
			p.judgeAll = true
			p.cacheByStatus = p.cacheByStatus && property.ReadsStatusOnly
		}
	}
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
		case needsEveryConfiguration(property):
			p.seeAll = append(p.seeAll, i)
			p.statusOnly = p.statusOnly && property.ReadsStatusOnly
		case property.Always != nil:
			suspects = append(suspects, property.Suspect)
		}
	}
	s.planComparing()
	s.Machine.FlagSuspects(func(status model.Status, pending bool) bool {
		return slices.ContainsFunc(suspects, func(isSuspect func(model.Status, bool) bool) bool {
			return isSuspect(status, pending)
		})
	})
}

// needsEveryConfiguration is true of a Sometimes even once it has a witness, since an
// error in it counts for as long as the rest of its property is undecided.
func needsEveryConfiguration(property model.Property) bool {
	mayFailAnywhere := property.Always != nil && property.Suspect == nil
	return mayFailAnywhere || property.Sometimes != nil || claims.IsTemporal(property)
}
