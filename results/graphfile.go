package results

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/internal/words"
)

// A GraphFile says how the file with a result's graph was understood.
type GraphFile struct {
	Name string `json:"name"`
	// Format completes the sentence "The file was read as …".
	Format string `json:"format"`
	Nodes  int    `json:"nodes"`
	Edges  int    `json:"edges"`
}

func (f *GraphFile) sentence() string {
	return fmt.Sprintf("Read %s as %s: %s and %s.",
		f.Name, f.Format, words.Count(f.Nodes, "node"), words.Count(f.Edges, "edge"))
}

func graphFileOf(result Result) *GraphFile {
	switch result := result.(type) {
	case *Check:
		return result.GraphFile
	case *Sweep:
		return result.GraphFile
	case *Hunt:
		return result.GraphFile
	case *Replay:
		return result.GraphFile
	}
	return nil
}

// DescribeGraph adds to a result what was learnt in reading its graph, of which a search knows nothing: the file,
// which may be nil, and warnings of the kind [WarningGraph]. Those make a strict pass inconclusive.
func DescribeGraph(result Result, file *GraphFile, warnings []string) {
	if file == nil && len(warnings) == 0 {
		return
	}
	switch result := result.(type) {
	case *Check:
		result.GraphFile = file
		result.Warnings = withGraphWarnings(result.Warnings, warnings)
		result.Conclude(result.Strict)
	case *Sweep:
		result.GraphFile = file
		result.Warnings = withGraphWarnings(result.Warnings, warnings)
		result.Conclude(result.Strict)
	case *Hunt:
		result.GraphFile = file
		result.Warnings = withGraphWarnings(result.Warnings, warnings)
	case *Replay:
		result.GraphFile = file
		result.Warnings = withGraphWarnings(result.Warnings, warnings)
	}
}

// withGraphWarnings leaves out those that are already there, as they are after a merge of Slurm's tasks.
func withGraphWarnings(warnings []Warning, messages []string) []Warning {
	for _, message := range messages {
		if warning := (Warning{WarningGraph, message}); !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}
