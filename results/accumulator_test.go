package results_test

import (
	"slices"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestASweepPassesOnlyWhatEveryPartHasProved(t *testing.T) {
	scope := results.Scope{MinNodes: 1, MaxNodes: 1, KeepGoing: true}
	part := func(instances int64, proved ...string) *results.Sweep {
		sweep := &results.Sweep{Scope: scope}
		sweep.Sizes = []results.Size{{Nodes: 1, Tally: results.Tally{Instances: instances}}}
		for _, name := range proved {
			sweep.Properties = append(sweep.Properties, results.Property{Name: name, Status: results.StatusHolds})
		}
		return sweep
	}
	var sum results.Accumulator
	sum.Add(part(0))
	sum.Add(part(2, "always", "at first"))
	sum.Add(part(3, "always", "at last"))
	result := &results.Sweep{Scope: scope}
	for _, name := range []string{"always", "at first", "at last", "never"} {
		result.Properties = append(result.Properties, results.Property{Name: name})
	}
	sum.Fill(result)
	for _, property := range result.Properties {
		if (property.Status == results.StatusHolds) != (property.Name == "always") {
			t.Errorf("%s: %s", property.Name, property.Status)
		}
	}
}

func TestACountThatIsMissingIsNamed(t *testing.T) {
	var check results.Check
	counts := check.Exact()
	counts.FinalStates = nil
	check.SetExact(counts)
	if !slices.Equal(check.Missing, []results.Figure{results.FigureFinalStates}) || check.Lacks(results.FigureStates) {
		t.Errorf("got %v", check.Missing)
	}
}
