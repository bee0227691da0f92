package resume

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// This file brings the state of an earlier release up to date. Package revision says what can be trusted.

// doubtfulKeys has the keys of a question in which the same command may differ from an earlier release's.
var doubtfulKeys = map[revision.Doubt][]string{
	revision.PropertyList:  {"properties", "symmetry"},
	revision.InferredScope: {"no IDs", "equivalent IDs", "every leader", "leader"},
}

// askedBefore returns the question as the store in a folder may have it. The two differ only if an
// earlier release may have misread the script, and then none of the store's answers is kept.
func askedBefore(backend store.Backend, dir string, source model.Source, asked store.Question) store.Question {
	stored, encoded := backend.Peek(dir)
	rules, err := revisionOf(encoded)
	if err != nil {
		return asked // There is no store, or it has no checkpoint, or opening it will report the damage.
	}
	work := revision.Work{Revision: rules, Algorithm: source}
	before := maps.Clone(asked)
	for doubt, keys := range doubtfulKeys {
		if !work.Doubts(doubt) {
			continue
		}
		for _, key := range keys {
			before[key] = stored[key]
		}
	}
	return before
}

// upgrade forgets whatever earlier rules may have got wrong, and reports whether any of it will be worked out again.
func (s *State) upgrade(source model.Source, properties []model.Property, question store.Question) (redoes bool) {
	work := s.describeWork(source, properties, question)
	hasResults := s.Check != nil || s.Sweep != nil
	switch {
	case work.Doubts(revision.Answers),
		work.Doubts(revision.Warnings) && hasResults,
		s.dividedOtherwise(question),
		work.Doubts(revision.Chances) && s.hasChances(question):
		s.forgetAll()
		return true
	case work.Doubts(revision.Undecided) && s.BeforeLimit != nil:
		beforeLimit := s.BeforeLimit
		s.forgetAll()
		s.Sweep = beforeLimit
		redoes = true
	}
	s.Sweep.restoreProofs(properties)
	s.BeforeLimit.restoreProofs(properties)
	for _, check := range s.checks() {
		upgradeCheck(check, work)
	}
	return redoes
}

// dividedOtherwise reports whether the state is of an unfinished sweep that release 1.1 divided into parts only up
// to 63 nodes. Where it stands in a larger size means something else now that every size is divided.
func (s *State) dividedOtherwise(question store.Question) bool {
	const mostNodesInParts = 63
	_, largestSize, _ := strings.Cut(question["nodes"], "-")
	nodes, _ := strconv.Atoi(largestSize)
	isUnderWay := s.Sweep != nil && (!s.Sweep.Finished || s.BeforeLimit != nil)
	return s.Rules < revision.Release12 && isUnderWay && s.Sweep.InBlocks && nodes > mostNodesInParts
}

func (s *State) describeWork(source model.Source, properties []model.Property, question store.Question) revision.Work {
	isViolated := func(check *results.Check) bool { return check.Verdict == results.Violated }
	// Only its method can read a checkpoint, so any may hold a violation.
	mayBeViolated := s.Search != nil || slices.ContainsFunc(s.checks(), isViolated)
	// A check lists its IDs, as in "2,0,1". A sweep has their range, as in "0-5".
	ids := strings.FieldsFunc(question["ids"], func(r rune) bool { return r == ',' || r == '-' })
	return revision.Work{
		Revision:       s.Rules,
		Algorithm:      source,
		PropertyNames:  namesOf(properties),
		Properties:     properties,
		HasZeroID:      slices.Contains(ids, "0"),
		SweptByDiagram: s.Sweep != nil && s.Sweep.Symbolic,
		PastViolation:  question["keep-going"] == "true" && mayBeViolated,
	}
}

// checks returns every result of a single instance that the state holds.
func (s *State) checks() []*results.Check {
	checks := []*results.Check{s.Check}
	if s.Merged != nil {
		checks = append(checks, s.Merged.Check)
	}
	for _, record := range []*SweepRecord{s.Sweep, s.BeforeLimit} {
		if record != nil {
			checks = append(checks, record.Counterexample, record.Undecided)
		}
	}
	return slices.DeleteFunc(checks, func(check *results.Check) bool { return check == nil })
}

// hasChances reports whether the state holds probabilities that the question asks for. A checkpoint
// has none, since they are worked out after the search.
func (s *State) hasChances(question store.Question) bool {
	if s.Sweep != nil {
		return question["chances"] == "true"
	}
	return slices.ContainsFunc(s.checks(), func(check *results.Check) bool {
		return len(check.Chances) > 0 || check.ChancesUnknown != ""
	})
}

func (s *State) forgetAll() {
	s.DropSearch()
	s.Check = nil
	s.Sweep = nil
	s.BeforeLimit = nil
	s.Comparisons = nil
}

// upgradeCheck makes a check that is kept read as one of today's.
func upgradeCheck(check *results.Check, work revision.Work) {
	check.Header = results.NewHeader(results.KindCheck)
	if check.Method == "" {
		check.Method = results.MethodBFS // Release 1.0 had no other.
	}
	// The probabilities of a sweep's counterexample were not asked for, and are not worth doing the sweep again.
	if work.Doubts(revision.Chances) && len(check.Chances) > 0 {
		check.Chances = nil
		check.ChancesUnknown = revision.ChancesUnknown
	}
}

// restoreProofs completes a record of release 1.0 or 1.1, which named only the properties that had not held.
func (r *SweepRecord) restoreProofs(properties []model.Property) {
	if r == nil || r.Proved != nil {
		return
	}
	for _, property := range properties {
		if _, hasFailed := r.Properties[property.Name]; !hasFailed {
			r.Proved = append(r.Proved, property.Name)
		}
	}
}
