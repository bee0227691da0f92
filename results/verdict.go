// Package results has verdicts, traces and reports as data, and every way of
// writing and reading them. Text, JSON and exit code all come from one verdict.
package results

import (
	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/model"
)

// Format is the version of every JSON document in this package. Fields may be
// added within a version; none is removed or changes its meaning.
const Format = 1

// Kind says what a JSON document is.
type Kind string

// The kinds of document.
const (
	KindCheck     Kind = "check"
	KindSweep     Kind = "sweep"
	KindHunt      Kind = "hunt"
	KindTrace     Kind = "trace"
	KindReplay    Kind = "replay"
	KindSuite     Kind = "test"
	KindSolitude  Kind = "solitude"
	KindAnonymous Kind = "anonymous"
)

// A Header opens every JSON document.
type Header struct {
	Format int  `json:"format"`
	Kind   Kind `json:"kind"`
	// Rules is the revision of the rules by which a result was worked out. It rises with each release that
	// corrects wrong answers. It is zero before release 1.2, and in a trace, which a replay judges anew.
	Rules int `json:"rules,omitempty"`
}

// NewHeader returns the header of a document in the current format.
func NewHeader(kind Kind) Header {
	header := Header{Format: Format, Kind: kind}
	if kind != KindTrace {
		header.Rules = int(revision.Current)
	}
	return header
}

// A Verdict is the answer to a whole question.
type Verdict string

// The verdicts. Holds is given only after a complete, exact search.
const (
	Holds        Verdict = "holds"
	Violated     Verdict = "violated"
	Inconclusive Verdict = "inconclusive"
)

// Status is the answer for one property.
type Status string

// The statuses.
const (
	StatusHolds    Status = "holds"
	StatusViolated Status = "violated"
	StatusUnknown  Status = "unknown"
)

// A Property is the outcome for one property.
type Property struct {
	Name    string `json:"name"`
	Summary string `json:"summary,omitempty"`
	Status  Status `json:"status"`
	// Reason says why the status is unknown.
	Reason string `json:"reason,omitempty"`
	// Vacuous says that the property speaks of final configurations, and held
	// where there was none.
	Vacuous bool `json:"vacuous,omitempty"`
	// VacuousOn is, in a sweep, the smallest instance on which it was vacuous.
	VacuousOn *model.Instance `json:"vacuous_on,omitempty"`
	// Trace is the counterexample of a violated property.
	Trace *Trace `json:"trace,omitempty"`
}

// VerdictOf returns Violated if any property is, Holds if there are properties
// and all hold, and Inconclusive otherwise.
func VerdictOf(properties []Property) Verdict {
	verdict := Holds
	if len(properties) == 0 {
		verdict = Inconclusive
	}
	for _, property := range properties {
		if property.Status == StatusViolated {
			return Violated
		}
		if property.Status != StatusHolds {
			verdict = Inconclusive
		}
	}
	return verdict
}

// Stop says why a search ended before it was complete.
type Stop string

// The reasons to stop. An empty Stop means that the search was complete.
const (
	StopViolation Stop = "violation"
	StopMaxStates Stop = "max-states"
	StopMemory    Stop = "memory"
	StopTimeout   Stop = "timeout"
	StopInterrupt Stop = "interrupt"
)
