package explore

import (
	"encoding/json"
	"slices"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/results"
)

// A state is all that the page shows.
type state struct {
	Version int `json:"version"`
	// Scene is left out for a page that already has the one numbered SceneVersion.
	SceneVersion int             `json:"sceneVersion"`
	Scene        json.RawMessage `json:"scene,omitempty"`
	Time         int             `json:"time"`

	Settings []Setting `json:"settings"`
	Mistake  *mistake  `json:"mistake"`
	Blocked  string    `json:"blocked"`
	Unmerged bool      `json:"unmerged"`

	Here     markState    `json:"here"`
	Offers   []offerState `json:"offers"`
	Unlisted int          `json:"unlisted"`

	Branches  []branchState   `json:"branches"`
	Violation *violationState `json:"violation"`
	Verdicts  verdictState    `json:"verdicts"`
}

type markState struct {
	// Kind is violated (already), reachable, safe, searching or unknown.
	Kind string `json:"kind"`
	// Property, Steps and Lasso describe the shortest way to a violation.
	Property string `json:"property,omitempty"`
	Steps    int    `json:"steps"`
	Lasso    bool   `json:"lasso,omitempty"`
	// Pair says that the violation takes two executions, which end with different outputs.
	Pair   bool   `json:"pair,omitempty"`
	Reason string `json:"reason,omitempty"`
}

type offerState struct {
	Step step      `json:"step"`
	Mark markState `json:"mark"`
	// Redo says that the current branch goes on with this step.
	Redo bool `json:"redo,omitempty"`
}

type branchState struct {
	Steps   int  `json:"steps"`
	Current bool `json:"current,omitempty"`
	// Shared counts the steps that it has in common with the current branch.
	Shared int `json:"shared"`
}

type violationState struct {
	Property string `json:"property"`
	Time     int    `json:"time"`
	Lasso    bool   `json:"lasso,omitempty"`
	// Turn is searching, unknown or known. If it is known, Avoidable is the time of the [lookahead.Turn].
	Turn      string `json:"turn"`
	Avoidable int    `json:"avoidable"`
}

type verdictState struct {
	// Verdict is empty until there is one.
	Verdict results.Verdict `json:"verdict"`
	Done    bool            `json:"done"`
	// Progress is in words, since a count of states may be too large for JavaScript's numbers.
	Progress   string          `json:"progress"`
	Reason     string          `json:"reason,omitempty"`
	Properties []propertyState `json:"properties"`
	Warnings   []string        `json:"warnings,omitempty"`
	Unreached  []string        `json:"unreached,omitempty"`
}

type propertyState struct {
	Name    string         `json:"name"`
	Summary string         `json:"summary"`
	Status  results.Status `json:"status"`
	Note    string         `json:"note,omitempty"`
	// Steps is the length of the counterexample, if there is one to show.
	Steps *int `json:"steps,omitempty"`
}

// stateFor describes the session to a page, which already has the scene of the given version.
func (s *Session) stateFor(sceneVersion int) state {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	p := s.place
	e := s.execution
	time := p.time()
	now := state{
		Version:      s.version,
		SceneVersion: p.version,
		Time:         time,
		Settings:     s.subject.settings,
		Mistake:      s.mistake,
		Blocked:      e.blocked,
		Unmerged:     e.schedule.Unmerged,
		Here:         s.markState(p.here),
		Offers:       []offerState{},
		Unlisted:     p.unlisted,
		Violation:    e.violationState(),
		Verdicts:     s.verdictState(),
	}
	if sceneVersion != p.version {
		now.Scene = p.scene
	}
	for _, o := range p.offers {
		redo := time < len(e.schedule.Steps) && e.schedule.Steps[time] == o.step
		now.Offers = append(now.Offers, offerState{step(o.step), s.markState(o.mark), redo})
	}
	for i, b := range s.branches.all {
		now.Branches = append(now.Branches, branchState{
			Steps:   len(b.Steps),
			Current: i == s.branches.current,
			Shared:  sharedSteps(b.Schedule, e.schedule),
		})
	}
	return now
}

func (s *Session) markState(m *mark) markState {
	switch {
	case s.execution.violatedBy(s.place.time()):
		return markState{Kind: "violated", Property: s.execution.violation.Property}
	case m.Answer == lookahead.Reachable:
		return markState{
			Kind:     "reachable",
			Property: m.Property,
			Steps:    len(m.Way.Steps),
			Lasso:    m.Way.Loop != nil,
			Pair:     m.OtherWay != nil,
		}
	case m.Answer == lookahead.Safe:
		return markState{Kind: "safe"}
	case m.settled:
		return markState{Kind: "unknown", Reason: m.Reason}
	}
	return markState{Kind: "searching"}
}

func (e *execution) violationState() *violationState {
	if e.violation == nil {
		return nil
	}
	v := &violationState{
		Property: e.violation.Property,
		Time:     len(e.violation.Steps),
		Lasso:    e.violation.Loop != nil,
		Turn:     "unknown",
	}
	if e.turn == nil {
		v.Turn = "searching"
	} else if e.turn.Known {
		v.Turn = "known"
		v.Avoidable = e.turn.Time
	}
	return v
}

func (s *Session) verdictState() verdictState {
	found := s.verdicts
	v := verdictState{Done: found.done, Warnings: slices.Clone(s.subject.warnings)}
	if !found.done && found.states > 0 {
		v.Progress = found.phase + ": " + words.Count(found.states, "state") + " so far"
	}
	if found.err != nil {
		v.Verdict = results.Inconclusive
		v.Reason = found.err.Error()
	}
	if found.check == nil {
		for _, property := range s.subject.Properties {
			unknown := propertyState{Name: property.Name, Summary: property.Summary, Status: results.StatusUnknown}
			v.Properties = append(v.Properties, unknown)
		}
		return v
	}
	check := found.check
	v.Verdict = check.Verdict
	if found.done {
		v.Progress = words.Count(check.Exact().States, "state")
	}
	if found.done && found.err == nil && decided(check) < len(check.Properties) {
		v.Reason = lookahead.WhyUndecided(check)
	}
	for _, property := range check.Properties {
		v.Properties = append(v.Properties, propertyStateOf(property))
	}
	for _, warning := range check.Warnings {
		if !slices.Contains(v.Warnings, warning.Message) {
			v.Warnings = append(v.Warnings, warning.Message)
		}
	}
	for _, position := range check.Unreached {
		v.Unreached = append(v.Unreached, position.String())
	}
	return v
}

func propertyStateOf(property results.Property) propertyState {
	p := propertyState{Name: property.Name, Summary: property.Summary, Status: property.Status}
	switch {
	case property.Vacuous:
		p.Note = "vacuous"
	case property.Trace != nil && property.Trace.Unwitnessed:
		p.Note = "never true"
	case property.Trace != nil:
		p.Steps = new(len(property.Trace.Steps))
	}
	return p
}
