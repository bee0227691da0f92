package results

import "github.com/cocheck/cocheck/model"

// A Solitude is the result of the lower-bound argument for one algorithm.
type Solitude struct {
	Header
	// Verdict is Holds if the patterns differ and the schedule forces the bound.
	Verdict   Verdict      `json:"verdict"`
	Algorithm model.Source `json:"algorithm"`
	Nodes     int          `json:"nodes"`
	MaxID     int          `json:"max_id"`
	// Reason explains any verdict but Holds.
	Reason string `json:"reason,omitempty"`
	// Patterns has, for each ID, the pulses that it receives alone on a ring:
	// 0 for a clockwise one and 1 for a counterclockwise one.
	Patterns map[int]string `json:"patterns"`
	// LowerBound is n·⌊log₂(k/n)⌋ for n = Nodes and k = MaxID. At least one
	// assignment of IDs forces that many pulses, but others may need fewer.
	LowerBound int `json:"lower_bound"`
	// IDs has one ID for each node, chosen so that their patterns share the longest
	// prefix, which is Prefix. If two IDs have the same pattern, IDs has just those
	// two, and Prefix is their pattern.
	IDs    []int  `json:"ids,omitempty"`
	Prefix string `json:"prefix"`
	// Forced is how many pulses are sent in Trace, and Cost how many are once
	// the same schedule has run to its end, if it has one.
	Forced int  `json:"forced"`
	Cost   *int `json:"cost"`
	// Trace is the schedule that forces the bound, or else the counterexample.
	Trace    *Trace    `json:"trace,omitempty"`
	Warnings []Warning `json:"warnings,omitzero"`
	Seconds  float64   `json:"seconds"`
}

// An Anonymous is the result of running an election on randomly sampled IDs.
type Anonymous struct {
	Header
	// Verdict says whether a unique largest ID always gives a correct election,
	// over all ID vectors up to MaxID and all flips.
	Verdict   Verdict      `json:"verdict"`
	Algorithm model.Source `json:"algorithm"`
	Nodes     int          `json:"nodes"`
	C         float64      `json:"c"`
	MaxID     int          `json:"max_id"`
	// Sampling is "printed", whose IDs start at 0, or "shifted", which adds 1.
	Sampling string `json:"sampling"`
	// CoveredProbability is that of sampling no ID above MaxID.
	CoveredProbability float64 `json:"covered_probability"`
	// SuccessProbability is that of a unique largest ID and no ID 0, over the
	// whole distribution. It is exact to within ProbabilityError.
	SuccessProbability float64 `json:"success_probability"`
	ProbabilityError   float64 `json:"probability_error"`
	// Note says, if the algorithm is a script, that the probabilities are not its own.
	Note string `json:"note,omitempty"`
	// Sweep is the exhaustive part, over the vectors with a unique largest ID.
	Sweep *Sweep `json:"sweep"`
	// Warnings are those of the sweep.
	Warnings []Warning `json:"warnings,omitzero"`
}
