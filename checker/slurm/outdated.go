package slurm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/results"
)

// This file deals with the folders of earlier releases. Package revision says what can be trusted.

var errOutdated = errors.New("an earlier cocheck wrote its result, and could give a wrong answer on this sweep")

func revisionOf(shard *results.Sweep) revision.Number {
	return revision.OfResult(shard.Rules, shard.Warnings != nil)
}

// needsClasses reports whether the missing shards must be dealt single classes, and not parts for
// diagrams. Release 1.0 knew only classes, and so does a task that has resumed one of its stores.
func (f *folder) needsClasses() bool {
	var byClasses, byParts bool
	for shard := 1; shard <= f.manifest.Tasks; shard++ {
		result, err := f.result(shard)
		switch {
		case err != nil:
		case revisionOf(result) == revision.Release10:
			return true
		case result.ByParts:
			byParts = true
		default:
			byClasses = true
		}
	}
	return byClasses && byParts
}

// needsJoining reports whether some shards took all port numberings at once, while release 1.1 dealt them out one by
// one to others. No task can be made to do the latter, so those have to run again, and without their old stores.
func (f *folder) needsJoining() bool {
	var joined, apart bool
	for shard := 1; shard <= f.manifest.Tasks; shard++ {
		if result, err := f.read(shard); err == nil {
			joined = joined || result.JoinsNumberings
			apart = apart || !result.JoinsNumberings
		}
	}
	return joined && apart
}

// restoreWarnings adds the warnings about assumptions, which the shards of release 1.0
// lack. They follow from the bounds alone, so the unstarted sweep has them.
func restoreWarnings(merged, unstarted *results.Sweep) {
	for _, warning := range unstarted.Warnings {
		if warning.Kind == results.WarningAssumption && !slices.Contains(merged.Warnings, warning) {
			merged.Warnings = append(merged.Warnings, warning)
		}
	}
}

// misreadEarlier reports whether the manifest found may differ from this sweep's only because
// an earlier release misread the script. None of the folder's results can then be kept.
func (f *folder) misreadEarlier(found manifest) bool {
	work := revision.Work{Revision: f.latestRevision(), Algorithm: found.Algorithm}
	wanted := f.manifest
	if work.Doubts(revision.PropertyList) {
		found.Properties = wanted.Properties
		found.Scope.Rotations = wanted.Scope.Rotations
		found.Scope.Reflections = wanted.Scope.Reflections
	}
	if work.Doubts(revision.InferredScope) {
		found.Scope.FixedIDs = wanted.Scope.FixedIDs
		found.Scope.EquivalentIDs = wanted.Scope.EquivalentIDs
		found.Scope.Leader = wanted.Scope.Leader
	}
	return found.difference(wanted) == ""
}

// latestRevision returns the latest revision among the folder's results. A manifest states none, because
// its digest names the default folder and the job, and a later release has to find both.
func (f *folder) latestRevision() revision.Number {
	latest := revision.Release10
	for shard := 1; shard <= f.manifest.Tasks; shard++ {
		if result, err := f.read(shard); err == nil {
			latest = max(latest, revisionOf(result))
		}
	}
	return latest
}

// refuseNewerResults keeps a later release's results from being taken for damaged ones, and replaced.
func (f *folder) refuseNewerResults() error {
	for shard := 1; shard <= f.manifest.Tasks; shard++ {
		_, err := f.read(shard)
		if errors.Is(err, revision.ErrNewer) {
			return fmt.Errorf("%s: %w", f.resultPath(shard), errors.Unwrap(err))
		}
	}
	return nil
}
