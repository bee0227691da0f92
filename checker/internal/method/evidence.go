package method

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Evidence is what a method has seen of one property on one instance. Every method turns it into a
// [Finding] here, so they cannot differ on when a property is proved. Its zero value proves nothing.
type Evidence struct {
	// Violated says that a violation was found, and Witnessed that a configuration satisfies the Sometimes.
	Violated, Witnessed bool
	// PredicateFailed says that one of the property's predicates met a run-time error, and
	// NodeFailed that some node's code did.
	PredicateFailed, NodeFailed bool
	// Stop says why the method gave up, if it did.
	Stop results.Stop
	// SawAllConfigurations says that the whole space was explored, and SawAllExecutions that every
	// kind of violation in [claims.Set.KindsOf] was looked for in it.
	SawAllConfigurations, SawAllExecutions bool
	// GraphTooLarge says that the latter was left undone because a listed graph did not fit in memory.
	GraphTooLarge bool
}

// Finding returns what the evidence shows, without a schedule.
func (e Evidence) Finding(property model.Property) Finding {
	switch {
	case e.Violated:
		return Finding{Status: Refuted}
	case e.PredicateFailed:
		return Finding{Reason: NotEvaluated}
	case e.Stop == results.StopViolation:
		return Finding{Reason: StoppedAtViolation}
	case !e.SawAllConfigurations:
		return Finding{Reason: Incomplete}
	case e.NodeFailed:
		return Finding{Reason: NodeFailed}
	case !e.SawAllExecutions && e.GraphTooLarge:
		return Finding{Reason: AnalysisTooLarge}
	case !e.SawAllExecutions:
		return Finding{Reason: AnalysisIncomplete}
	case property.Sometimes != nil && !e.Witnessed:
		return Finding{Status: Unwitnessed}
	}
	return Finding{Status: Proved}
}
