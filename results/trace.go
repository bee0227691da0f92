package results

import (
	"encoding/json"

	"github.com/cocheck/cocheck/model"
)

// A Trace is one execution with all that is needed to show it or run it again.
type Trace struct {
	Header
	Algorithm model.Source   `json:"algorithm"`
	Instance  model.Instance `json:"instance"`
	// Property and Violation are set if the execution is a counterexample.
	Property  string           `json:"property,omitempty"`
	Violation *model.Violation `json:"violation,omitempty"`

	// Opening has each node's opening action, as a step that consumes nothing.
	Opening []Step `json:"opening"`
	Steps   []Step `json:"steps"`
	// Loop is set on a lasso: the steps from this index on repeat for ever.
	Loop *int `json:"loop,omitempty"`
	// Grows says that each round of the loop leaves more pulses in flight.
	Grows bool `json:"grows,omitempty"`
	// Final says that no step can change the last configuration.
	Final bool `json:"final,omitempty"`
	// Unmerged says that every failed poll is a step of its own. A loop that
	// starves a port can be shown only in that way.
	Unmerged bool `json:"unmerged,omitempty"`
	// Unwitnessed says that the property is violated by what no execution does.
	// There are then no steps.
	Unwitnessed bool `json:"unwitnessed,omitempty"`
	// Other is set if the violation is that a second execution ends with other outputs.
	Other *OtherExecution `json:"other,omitempty"`
}

// An OtherExecution is the second execution of a [Trace], and has the same opening
// actions. Its fields mean what those of a Trace do.
type OtherExecution struct {
	Steps []Step `json:"steps"`
	Final bool   `json:"final,omitempty"`
}

// OtherTrace returns the second execution as a trace of its own, or nil if there is none.
func (t *Trace) OtherTrace() *Trace {
	if t == nil || t.Other == nil {
		return nil
	}
	other := *t
	other.Steps = t.Other.Steps
	other.Final = t.Other.Final
	other.Loop = nil
	other.Other = nil
	return &other
}

// SharedSteps counts the steps with which the trace and its second execution
// both begin. It is zero if there is no second execution.
func (t *Trace) SharedSteps() (shared int) {
	if t.Other == nil {
		return 0
	}
	for ; shared < min(len(t.Steps), len(t.Other.Steps)); shared++ {
		a, b := t.Steps[shared], t.Other.Steps[shared]
		if a.Node != b.Node || a.Port != b.Port || a.Choice != b.Choice {
			break
		}
	}
	return shared
}

// A Step is one move of one node, with the local state that it leads to.
type Step struct {
	Node int  `json:"node"`
	Port Port `json:"port"`
	// Choice is the index of the move among its alternatives.
	Choice int `json:"choice,omitempty"`
	// Sent counts the pulses sent on each port.
	Sent []int `json:"sent"`

	Output     model.Value `json:"output,omitempty"`
	Terminated bool        `json:"terminated,omitempty"`
	// Clockwise is the port that the node has named clockwise, if any.
	Clockwise *int             `json:"clockwise,omitempty"`
	Failure   string           `json:"failure,omitempty"`
	Variables []model.Variable `json:"variables,omitempty"`
	// Position is the script line at which the step stopped.
	Position *model.Position `json:"position,omitempty"`
}

// A Port is where a step consumed its pulse. In JSON, [model.NoPort] is null.
type Port int

// MarshalJSON implements [json.Marshaler].
func (p Port) MarshalJSON() ([]byte, error) {
	if p == model.NoPort {
		return []byte("null"), nil
	}
	return json.Marshal(int(p))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Port) UnmarshalJSON(data []byte) error {
	port := model.NoPort
	err := json.Unmarshal(data, &port)
	*p = Port(port)
	return err
}

// A Schedule is the bare steps of an execution.
type Schedule struct {
	Steps []model.Step
	// Loop and Unmerged are as in [Trace].
	Loop     *int
	Unmerged bool
	// Other has the steps of a second execution, as in [Trace].
	Other *Schedule `json:",omitempty"`
}

// Schedule returns the trace's bare steps.
func (t *Trace) Schedule() Schedule {
	steps := make([]model.Step, len(t.Steps))
	for i, step := range t.Steps {
		steps[i] = model.Step{Node: step.Node, Port: int(step.Port), Choice: step.Choice}
	}
	schedule := Schedule{Steps: steps, Loop: t.Loop, Unmerged: t.Unmerged}
	if t.Other != nil {
		schedule.Other = new(t.OtherTrace().Schedule())
	}
	return schedule
}

// A Replay is the result of running one schedule on the plain model.
type Replay struct {
	Header
	Outcome Outcome `json:"outcome"`
	// Expected is the property that the schedule was recorded as violating.
	Expected string `json:"expected,omitempty"`
	// Changed says that the algorithm differs from the recorded one.
	Changed bool `json:"changed,omitempty"`
	// Reason explains an outcome other than OutcomeViolated, where there is more to say.
	Reason string `json:"reason,omitempty"`
	// Seed is set in a simulation, and FIFO in one that kept the order of sending.
	Seed *uint64 `json:"seed,omitempty"`
	FIFO bool    `json:"fifo,omitempty"`
	// GraphFile is set if the graph came from a file.
	GraphFile *GraphFile `json:"graph_file,omitempty"`
	// Trace has the steps that were possible.
	Trace    *Trace    `json:"trace"`
	Warnings []Warning `json:"warnings,omitzero"`
}

// Outcome says how a replay or a simulation ended.
type Outcome string

// The outcomes.
const (
	// OutcomeViolated: the execution violates Trace.Property.
	OutcomeViolated Outcome = "violated"
	// OutcomeClean: every step was possible, and nothing was violated.
	OutcomeClean Outcome = "clean"
	// OutcomeBlocked: the step after the last in Trace is not possible.
	OutcomeBlocked Outcome = "blocked"
	// OutcomeCutOff: a limit ended a simulation that could have gone on.
	OutcomeCutOff Outcome = "cut-off"
)
