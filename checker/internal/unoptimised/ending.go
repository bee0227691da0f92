package unoptimised

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// These are for a caller that takes the steps by faster means, and leaves the rules to this package.

// HasEnded reports whether a configuration is final or an idle ending.
func HasEnded(c *model.Configuration) bool { return hasEnded(c) }

// ViolatedAtEnding returns the index of the first property that is violated if an execution which has sent so many
// pulses ends in a configuration, or -1 if there is none. An Eventually counts as not met before.
func ViolatedAtEnding(set *claims.Set, c *model.Configuration, sent int) int {
	run := &Run{Now: c, Trace: &results.Trace{}, Sent: sent, initial: c}
	if !run.Violates(set, Everything(set), true) {
		return -1
	}
	return slices.IndexFunc(set.Properties, func(p model.Property) bool { return p.Name == run.Trace.Property })
}

// Record adds a step to the trace that the caller has taken in Now. Only the node that moved has to be up to date.
func (r *Run) Record(step model.Step, sent []int) {
	r.Trace.Steps = append(r.Trace.Steps, r.record(step, sent))
}
