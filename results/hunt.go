package results

import (
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/gate"
)

// A Hunt is the result of random runs. It can show a violation, and never that there is none.
type Hunt struct {
	Header
	// Outcome is OutcomeViolated or OutcomeClean. A clean hunt may still have a [Hunt.Doubt].
	Outcome   Outcome      `json:"outcome"`
	Algorithm model.Source `json:"algorithm"`
	// Scope has the bounds within which instances were drawn. It is nil if there was just one Instance.
	Scope    *Scope          `json:"scope,omitempty"`
	Instance *model.Instance `json:"instance,omitempty"`
	Seed     uint64          `json:"seed"`
	// GraphFile is set if the graph came from a file.
	GraphFile *GraphFile `json:"graph_file,omitempty"`
	// Uniform says that every step was drawn uniformly.
	Uniform bool `json:"uniform,omitempty"`
	// Stop is empty if the hunt made all the runs that were asked for.
	Stop Stop `json:"stop,omitempty"`

	// Runs and Steps count up to the violation, and leave out the shrinking.
	Runs  int64 `json:"runs"`
	Steps int64 `json:"steps"`
	// Looped counts the runs that closed a fair loop which violates nothing, and CutOff those that reached their
	// limit on steps without either ending or doing that.
	Looped int64 `json:"looped"`
	CutOff int64 `json:"cut_off"`
	// Rejected counts the instances that were drawn, and that the algorithm's assumption left out.
	Rejected int64 `json:"rejected"`
	// Sizes has an entry for each number of nodes that had a run, in ascending order.
	Sizes []HuntedSize `json:"sizes"`

	// Properties have the status violated or unknown.
	Properties []Property `json:"properties"`
	// Counterexample is the check of the shrunk instance, and Found says what it was shrunk from.
	Counterexample *Check        `json:"counterexample,omitempty"`
	Found          *ViolatingRun `json:"found,omitempty"`
	// NotTested and Unreached say, in a clean hunt, which claims and which lines of node code no run has tried.
	NotTested []UntestedClaim  `json:"not_tested,omitempty"`
	Unreached []model.Position `json:"unreached,omitempty"`
	Warnings  []Warning        `json:"warnings"`
	// Strict says that a clean hunt with a warning counts as inconclusive.
	Strict  bool    `json:"strict,omitempty"`
	Seconds float64 `json:"seconds"`
}

// A HuntedSize counts the runs on one number of nodes.
type HuntedSize struct {
	Nodes  int   `json:"nodes"`
	Runs   int64 `json:"runs"`
	CutOff int64 `json:"cut_off"`
	// MostPulsesSeen is the most that a run sent which ended, or nil if none did. Other executions may send more.
	MostPulsesSeen *int `json:"most_pulses_seen"`
}

// A ViolatingRun is the size of one before it was shrunk.
type ViolatingRun struct {
	Nodes int `json:"nodes"`
	Steps int `json:"steps"`
}

// An UntestedClaim names a property or a chance of which the runs say nothing, or nothing about some part of it.
type UntestedClaim struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Doubt says why a hunt without a violation must not pass a gate, or is empty.
func (h *Hunt) Doubt() string {
	switch {
	case h.Outcome == OutcomeViolated:
		return ""
	case h.Stop == StopInterrupt:
		return "the hunt was interrupted"
	case h.Outcome != OutcomeClean || h.Runs <= h.CutOff:
		return "no run was completed"
	case h.Strict && len(h.Warnings) > 0:
		return "--strict accepts no hunt with a warning"
	}
	return ""
}

// verdict decides the exit code and the colours. No report of a hunt may spell it out.
func (h *Hunt) verdict() Verdict {
	switch {
	case h.Outcome == OutcomeViolated:
		return Violated
	case h.Doubt() != "":
		return Inconclusive
	}
	return Holds
}

func (h *Hunt) trace() *Trace { return h.Counterexample.trace() }

// whyNotTested returns the reason for a property, or "" if it was tested.
func (h *Hunt) whyNotTested(name string) string {
	place := slices.IndexFunc(h.NotTested, func(entry UntestedClaim) bool { return entry.Name == name })
	if place < 0 {
		return ""
	}
	return h.NotTested[place].Reason
}

// findings has one for each property. One that was not tested is skipped, so that it does not show as passed.
func (h *Hunt) findings(whole gate.Finding) []gate.Finding {
	findings := propertyFindings(h.Algorithm, h.Properties, whole)
	for i := range findings {
		reason := h.whyNotTested(findings[i].Name)
		switch {
		case whole.Outcome != gate.Passed:
		case reason != "":
			findings[i].Outcome = gate.Skipped
			findings[i].Message = because("not tested", reason)
		default:
			findings[i].Outcome = gate.Passed
		}
	}
	return findings
}
