package results

import "github.com/cocheck/cocheck/model"

// A Check is the result of exploring one instance.
type Check struct {
	Header
	Verdict   Verdict        `json:"verdict"`
	Algorithm model.Source   `json:"algorithm"`
	Instance  model.Instance `json:"instance"`
	Stop      Stop           `json:"stop,omitempty"`
	// Method is the one that gave the result. Older results name none.
	Method Method `json:"method,omitempty"`

	// States counts configurations, and Transitions the steps possible in them. A
	// count that does not fit is the largest int64: see [Check.Exact].
	States      int64 `json:"states"`
	Transitions int64 `json:"transitions"`
	// Depth is the last level explored. The first is 0.
	Depth       int   `json:"depth"`
	FinalStates int64 `json:"final_states"`
	// Missing names those of the three counts that were not worked out. They are then zero.
	Missing []Figure `json:"missing,omitempty"`
	// Partial says that the method had to visit only some of the configurations. States, Transitions and Depth
	// speak of those.
	Partial bool `json:"partial,omitempty"`
	// LeftOut says that some figure or a shortest trace was not waited for, as [StatsFull] would have done.
	LeftOut bool `json:"left_out,omitempty"`
	// FiguresStop names the limit or the interrupt that ended the work on figures, after the verdict was known.
	FiguresStop Stop `json:"figures_stop,omitempty"`
	// DepthAtLeast says that Depth is only a lower bound, as working it out cost too much.
	DepthAtLeast bool `json:"depth_at_least,omitempty"`
	// Shortest points to false if a finite trace may not be a shortest one, as finding
	// that cost too much. Otherwise it is nil.
	Shortest *bool `json:"shortest,omitempty"`
	// Infinite says that there were shown to be infinitely many configurations.
	Infinite bool `json:"infinite,omitempty"`

	Pulses Pulses `json:"pulses"`
	// PulsesUnbounded says why Pulses.Max is nil: executions can send ever more.
	PulsesUnbounded bool `json:"pulses_unbounded,omitempty"`
	// Bound is what the algorithm states, if that was checked.
	Bound *Bound `json:"bound,omitempty"`

	Properties []Property `json:"properties"`
	Chances    []Chance   `json:"chances,omitempty"`
	// ChancesUnknown says why some of the algorithm's chances are missing.
	ChancesUnknown string `json:"chances_unknown,omitempty"`
	// GraphFile is set if the graph came from a file.
	GraphFile *GraphFile `json:"graph_file,omitempty"`
	// Warnings is nil only in a result of release 1.0, which did not look for any.
	Warnings []Warning `json:"warnings,omitzero"`
	// Strict says that a pass with a warning counts as inconclusive.
	Strict bool `json:"strict,omitempty"`
	// Unreached lists, after a pass, the lines of node code that never ran.
	Unreached []model.Position `json:"unreached,omitempty"`
	Seconds   float64          `json:"seconds"`

	large [3]digits
}

// Pulses is the range of pulses sent over complete executions. An end is nil
// where it is unbounded or unknown.
type Pulses struct {
	Min *int `json:"min"`
	Max *int `json:"max"`
}

// A Bound is the most pulses that an algorithm claims to send on an instance.
type Bound struct {
	Formula string `json:"formula,omitempty"`
	Pulses  int    `json:"pulses"`
}
