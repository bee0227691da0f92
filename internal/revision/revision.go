// Package revision knows which answers of earlier releases could be wrong. Stores, Slurm
// folders and the merging of shards all ask it, so they agree on what can be trusted.
//
// The rules by which answers are worked out have a number, which every store and result
// records. When a released answer turns out to be wrong, add a number, make it [Current],
// add a row to the table in faults.go, and describe the fault in docs/upgrading.md.
package revision

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Number is a revision of the rules.
type Number int

// The revisions, each named after the first release that had it.
const (
	Release10 Number = iota
	Release11
	Release12

	Current = Release12
)

// OfResult returns the revision of a result, given the number that it states. Neither release
// 1.0 nor 1.1 stated one, but only the results of 1.1 have a list of warnings.
func OfResult(stated int, hasWarnings bool) Number {
	if stated == 0 && hasWarnings {
		return Release11
	}
	return Number(stated)
}

// ErrNewer is the cause of the error for a revision after [Current].
var ErrNewer = errors.New("a later cocheck wrote it")

// Validate refuses a revision that this release does not know. It cannot tell what the answers of such a one mean.
func (n Number) Validate() error {
	switch {
	case n > Current:
		return fmt.Errorf("%w (revision %d of the rules, and this one has %d): upgrade cocheck", ErrNewer, n, Current)
	case n < Release10:
		return fmt.Errorf("there is no revision %d of the rules", n)
	}
	return nil
}

// Work describes a stored check, sweep, shard or checkpoint, as far as that decides whether it can be trusted.
type Work struct {
	Revision  Number
	Algorithm model.Source
	// PropertyNames are those of the properties that were checked.
	PropertyNames []string
	// Properties are their definitions. A result file has none. The worst is then assumed
	// of each property that is not built in.
	Properties []model.Property
	// HasZeroID says that some node may have had the ID 0.
	HasZeroID bool
	// SweptByDiagram says that a decision diagram covered some instances of a sweep.
	SweptByDiagram bool
	// PastViolation says that a search may have gone on after it found a violation.
	PastViolation bool
}

// A Doubt is something that may be wrong in stored work.
type Doubt int

const (
	// Answers is everything: verdicts, statuses, counts, traces and checkpoints.
	Answers Doubt = iota
	// Warnings may be missing from a finished check or a sweep, so that it passes strictly and should not.
	Warnings
	// Undecided is the instances of a sweep that a limit cut short. They may have had a violation to report.
	Undecided
	// Chances is every probability, if the work has any.
	Chances
	// PropertyList is which properties a script defines, and so whether a sweep may use symmetry.
	PropertyList
	// InferredScope is whether a script reads the IDs or the leader, and so which instances a command covers.
	InferredScope
)

// Doubts reports whether the work may be wrong in any of these respects.
func (w Work) Doubts(respects ...Doubt) bool {
	for _, fault := range faults {
		if w.Revision <= fault.lastIn && slices.Contains(respects, fault.spoils) && fault.affects(w) {
			return true
		}
	}
	return false
}

// ChancesUnknown is the reason that a result gives for leaving out the probabilities that are in doubt.
const ChancesUnknown = "an earlier cocheck worked them out, and could get them wrong; run it again to get them"
