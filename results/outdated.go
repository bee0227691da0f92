package results

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// This file deals with the results of earlier releases. Package revision says what can be trusted.

// IsOutdated reports whether an earlier release wrote the result, and may have got something
// in it wrong. Such a sweep should be run again. Properties are those that it checked. They
// may be nil, and the worst is then assumed of each that is not built in.
func (s *Sweep) IsOutdated(properties []model.Property) bool {
	work := s.work(properties)
	return s.mayLackFindings(work) || s.Scope.Chances && work.Doubts(revision.Chances)
}

func (s *Sweep) revision() revision.Number { return revision.OfResult(s.Rules, s.Warnings != nil) }

func (s *Sweep) work(properties []model.Property) revision.Work {
	work := revision.Work{
		Revision:       s.revision(),
		Algorithm:      s.Algorithm,
		Properties:     properties,
		HasZeroID:      s.Scope.MinID == 0,
		SweptByDiagram: s.Method == MethodSymbolic,
		PastViolation:  s.Scope.KeepGoing && s.Counterexample != nil,
	}
	for _, property := range s.Properties {
		work.PropertyNames = append(work.PropertyNames, property.Name)
	}
	return work
}

// mayLackFindings reports whether today's rules may find other violations or warnings.
func (s *Sweep) mayLackFindings(work revision.Work) bool {
	return work.Doubts(revision.Answers, revision.Warnings) || s.Undecided != nil && work.Doubts(revision.Undecided)
}

const restsOnOutdatedShard = "it rests on a shard of an earlier cocheck"

// withdrawDoubtful takes out of a merged result what rests on a shard that may be wrong, since a
// merge cannot run that shard again. A violation stays, because replaying its trace can confirm it.
func (s *Sweep) withdrawDoubtful(shards []*Sweep, properties []model.Property) {
	var outdated []int
	for _, shard := range shards {
		work := shard.work(properties)
		if shard.mayLackFindings(work) {
			outdated = append(outdated, shard.Shard.Index)
		}
		if work.Doubts(revision.Answers) {
			s.withdrawPasses()
		}
		if work.Doubts(revision.Chances) {
			s.withdrawChances(shard)
		}
	}
	if len(outdated) > 0 {
		s.Warnings = append(s.Warnings, outdatedWarning(outdated))
	}
}

func (s *Sweep) withdrawPasses() {
	s.Unreached = nil
	for i, p := range s.Properties {
		if p.Status == StatusHolds {
			s.Properties[i] = Property{
				Name: p.Name, Summary: p.Summary, Status: StatusUnknown, Reason: restsOnOutdatedShard,
			}
		}
	}
}

// withdrawChances leaves out the probabilities that come from a shard.
func (s *Sweep) withdrawChances(shard *Sweep) {
	if s.Scope.Chances {
		s.Chances = nil
		s.ChancesUnknown = revision.ChancesUnknown
	}
	if s.Counterexample == shard.Counterexample {
		s.Counterexample = withoutChances(s.Counterexample)
	}
	if s.Undecided == shard.Undecided {
		s.Undecided = withoutChances(s.Undecided)
	}
}

// withoutChances changes a copy, since the check belongs to the caller's shard.
func withoutChances(check *Check) *Check {
	if check == nil || len(check.Chances) == 0 {
		return check
	}
	changed := *check
	changed.Chances = nil
	changed.ChancesUnknown = revision.ChancesUnknown
	return &changed
}

// outdatedWarning names shards, which must be in ascending order.
func outdatedWarning(shards []int) Warning {
	count := len(shards)
	message := fmt.Sprintf("an earlier cocheck wrote %s %s, and could give a wrong answer on this sweep: run %s again",
		words.Agree(count, "shard", "shards"), spans(shards), words.Agree(count, "it", "them"))
	return Warning{WarningOutdated, message}
}

// hasWithdrawnPasses reports whether the sweep is a merge that could not trust the passes of some shard.
func (s *Sweep) hasWithdrawnPasses() bool {
	return slices.ContainsFunc(s.Properties, func(p Property) bool { return p.Reason == restsOnOutdatedShard })
}
