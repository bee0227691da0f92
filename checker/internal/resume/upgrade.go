package resume

import (
	"encoding/json"
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/model"
)

// currentRules is raised whenever a verdict that a store may hold turns out to
// have been wrong. Under revision 0, fairness was too generous to nodes that poll
// or choose, a search that started again kept stale judgements, a sweep could
// lose a class's last probe, and a script's identifiers were not normalised.
const currentRules = 1

// pulseDriven names the built-ins of revision 0. They take no step without a
// pulse, so their verdicts owed nothing to its fairness.
var pulseDriven = []string{"stabilizing", "terminating", "orienting", "orienting-doubled", "renaming"}

// upgrade forgets whatever older rules may have got wrong.
func (s *State) upgrade(source model.Source, properties []model.Property) {
	certain := len(source.Files) == 0 && slices.Contains(pulseDriven, source.Name) && !slices.ContainsFunc(properties, claims.IsCached)
	switch before := s.BeforeLimit; {
	case s.Rules >= currentRules, certain && before == nil:
	case certain:
		s.DiscardOutdated()
		s.Sweep = before
	case s.Search == nil || s.Sweep != nil || readsDifferently(source):
		s.DiscardOutdated()
	default:
		s.Outdated = true
	}
}

// DiscardOutdated forgets everything, and tells the user why.
func (s *State) DiscardOutdated() {
	s.DropSearch()
	s.Check, s.Sweep, s.BeforeLimit, s.Comparisons = nil, nil, nil, nil
	s.note("the store " + s.Disk.Dir() + " is from an earlier cocheck, some of whose answers were wrong: what could be affected is worked out again")
}

// readsDifferently reports whether normalising its identifiers may change a script.
func readsDifferently(source model.Source) bool {
	return slices.ContainsFunc(source.Files, func(file model.SourceFile) bool { return !norm.NFKC.IsNormalString(file.Text) })
}

// askedBefore returns the question as a store of revision 0 may have it, since
// normalising can add to a script's properties or rename them.
func askedBefore(backend store.Backend, source model.Source, dir string, asked store.Question) store.Question {
	if !readsDifferently(source) {
		return asked
	}
	stored, state := backend.Peek(dir)
	var old struct{ Rules int }
	if json.Unmarshal(state, &old) != nil || old.Rules >= currentRules {
		return asked
	}
	before := maps.Clone(asked)
	before["properties"], before["symmetry"] = stored["properties"], stored["symmetry"]
	return before
}
