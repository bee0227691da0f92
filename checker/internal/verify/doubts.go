package verify

import (
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A script records the lines that it runs and the values that they compare. That record is complete only if the
// methods have run all code that some execution reaches. Doubts remembers whether they may not have, for all problems
// of one check or sweep. It is safe for concurrent use.
type Doubts struct {
	comparisons, lines atomic.Bool
}

func (d *Doubts) note(outcome method.Outcome) {
	if outcome.WarningsInDoubt {
		d.comparisons.Store(true)
	}
	if outcome.SkipsCode {
		d.lines.Store(true)
	}
}

// Add takes over the doubts about other work, whose results are kept.
func (d *Doubts) Add(other *Doubts) {
	d.note(method.Outcome{WarningsInDoubt: other.comparisons.Load(), SkipsCode: other.lines.Load()})
}

// OnComparisons reports whether the recorded comparisons are in doubt.
func (d *Doubts) OnComparisons() bool { return d.comparisons.Load() }

// RaiseOnComparisons takes over a doubt from the earlier process whose work a store has kept.
func (d *Doubts) RaiseOnComparisons() { d.comparisons.Store(true) }

// RaiseOnLines says that a line which has not run may still be reachable.
func (d *Doubts) RaiseOnLines() { d.lines.Store(true) }

// Unreached returns the lines of an algorithm that are known not to have been reached.
func (d *Doubts) Unreached(algorithm *model.Algorithm) []model.Position {
	if algorithm.Unreached == nil || d.lines.Load() {
		return nil
	}
	return algorithm.Unreached()
}

// Certain returns the comparisons, or none if the warnings that they give are in doubt.
func (d *Doubts) Certain(compared []model.Comparison) []model.Comparison {
	if d.comparisons.Load() {
		return nil
	}
	return compared
}

// Warnings returns the warning that the comparisons are in doubt, if they are although the options want them settled.
// That happens only at a limit, and keeps a strict run from passing.
func (d *Doubts) Warnings(options Options, properties []results.Property) []results.Warning {
	// Beside a violation, nothing has waited for the comparisons.
	isViolated := results.VerdictOf(properties) == results.Violated
	if isViolated || !d.comparisons.Load() || !options.NeedsCertainWarnings() {
		return nil
	}
	const message = "a line may compare values that can never be equal, and a limit ended the search that would tell"
	return []results.Warning{{Kind: results.WarningComparison, Message: message}}
}
