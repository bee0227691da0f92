package method

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/results"
)

// An Outcome is what a method has found out. Its zero value claims nothing, so a
// field that a method forgets to set cannot turn into a pass.
type Outcome struct {
	// Findings is indexed like the properties of the problem. Missing ones are unknown.
	Findings []Finding
	// Stop says why the method gave up with some property still undecided.
	Stop results.Stop
	// Limited says that a limit cut some work short, if only that on a figure, so
	// that more resources might give a fuller outcome.
	Limited bool
	// NoCycles says that no cycle of configurations, fair or not, has a step that is
	// not idle. Without it, a proof on merged polls about infinite executions is not enough.
	NoCycles bool
	// Tables, if set, has every reaction that an execution can trigger. They may show that merging hid nothing.
	Tables []table.Node
	// EndsIdly says that some fair execution ends in idle steps. It is needed only
	// where there is no final configuration and a property with Finally or UniqueOutcome is proved.
	EndsIdly bool

	// WarningsInDoubt says that the method has not run all code that an execution can reach, and that
	// the comparisons which it has recorded may therefore give other warnings than all of them would.
	WarningsInDoubt bool
	// SkipsCode says that a line which the method has not run may still be reachable.
	SkipsCode bool

	// These figures are those of [results.Check].
	Method                    results.Method
	Counts                    results.ExactCounts
	Partial, LeftOut          bool
	FiguresStop               results.Stop
	DepthAtLeast, NotShortest bool
	Depth                     int
	Infinite, PulsesUnbounded bool
	Pulses                    results.Pulses
	Chances                   []results.Chance
	// PulsesLeftOut says that the range of pulses, and whether it has a bound, is still to be worked out.
	PulsesLeftOut bool
	// HandsOverFigures says that some figure or shortest trace is beyond the method, whatever its resources.
	HandsOverFigures bool
	// WhyNoChance may say why a probability is missing.
	WhyNoChance string
}

// Refutes reports whether some property is violated.
func (o *Outcome) Refutes() bool {
	return slices.ContainsFunc(o.Findings, func(f Finding) bool {
		return f.Status == Refuted || f.Status == Unwitnessed
	})
}

// KnowsEndings reports whether the outcome tells if any execution ends. A missing count does not.
func (o *Outcome) KnowsEndings() bool { return o.EndsIdly || o.Counts.FinalStates != nil }

// NothingEnds reports whether the outcome shows that no execution ends.
func (o *Outcome) NothingEnds() bool {
	return !o.EndsIdly && o.Counts.FinalStates != nil && o.Counts.FinalStates.Sign() == 0
}

// A Finding is what is known of one property.
type Finding struct {
	Status Status
	// Reason says why the status is Unknown.
	Reason Reason
	// Schedule shows a Refuted property's violation. It ends in the violating
	// configuration, final or idle as the property needs, or it is a lasso. For a
	// UniqueOutcome it has a second execution.
	Schedule *results.Schedule
}

// IsOpen reports whether more work might still decide the property. After a run-time error, none may.
func (f Finding) IsOpen() bool {
	return f.Status == Unknown && f.Reason != NotEvaluated && f.Reason != NodeFailed
}

// Status says whether a property is decided.
type Status int

const (
	Unknown Status = iota
	// Proved rests on every configuration, and on no execution meeting a node's run-time error.
	Proved
	Refuted
	// Unwitnessed is as certain as Proved: no configuration satisfies the property's Sometimes.
	Unwitnessed
)

// Reason says why a property is not decided.
type Reason int

const (
	// Incomplete: a limit ended the exploration.
	Incomplete Reason = iota
	// StoppedAtViolation: another property was violated first.
	StoppedAtViolation
	// NotEvaluated: one of the property's predicates failed.
	NotEvaluated
	// NodeFailed: a node's run-time error hides the rest of some executions.
	NodeFailed
	// AnalysisTooLarge and AnalysisIncomplete: every configuration was seen, but
	// memory or time ran out on a question about whole executions.
	AnalysisTooLarge
	AnalysisIncomplete
)
