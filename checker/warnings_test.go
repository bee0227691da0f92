package checker

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func kindsOf(warnings []results.Warning) string {
	kinds := make([]string, len(warnings))
	for i, warning := range warnings {
		kinds[i] = string(warning.Kind)
	}
	return strings.Join(kinds, " ")
}

// comparing returns an election whose line 1 compares sensibly only at the node
// with ID 3, and whose line 2 runs only at the node with ID 2 and never does.
func comparing() *model.Algorithm {
	algorithm := algorithms.Terminating()
	var seen sync.Map
	start := algorithm.Start
	algorithm.Start = func(known model.Knowledge) model.Move {
		seen.Store(known.ID, true)
		return start(known)
	}
	algorithm.Unused = []string{"a.star:9: check is never used"}
	algorithm.Comparisons = func() []model.Comparison {
		lines := []model.Comparison{{Position: model.Position{File: "a.star", Line: 1}, Mismatch: "one"}}
		if _, ran := seen.Load(3); ran {
			lines[0].Mismatch = ""
		}
		if _, ran := seen.Load(2); ran {
			lines = append(lines, model.Comparison{Position: model.Position{File: "a.star", Line: 2}, Mismatch: "two"})
		}
		return lines
	}
	return algorithm
}

func TestStrictMayChangeBetweenResumes(t *testing.T) {
	store := t.TempDir()
	for _, strict := range []bool{true, false, true} {
		result := mustCheck(t, comparing(), ring(2, 3), Options{Store: store, Strict: strict})
		inconclusive := result.Verdict == results.Inconclusive
		if inconclusive != strict || kindsOf(result.Warnings) != "unused comparison" {
			t.Errorf("strict %v: %s with %v", strict, result.Verdict, result.Warnings)
		}
	}
	clean := mustCheck(t, algorithms.Terminating(), ring(1, 2), Options{Strict: true})
	if clean.Verdict != results.Holds || clean.Warnings == nil || len(clean.Warnings) > 0 {
		t.Errorf("without a warning: %s with %#v", clean.Verdict, clean.Warnings)
	}
	violated := mustCheck(t, algorithms.Terminating(), ring(1, 1), Options{Strict: true})
	if violated.Verdict != results.Violated || kindsOf(violated.Warnings) != "assumption" {
		t.Errorf("on repeated IDs: %s with %v", violated.Verdict, violated.Warnings)
	}
}

func TestWarningsDoNotDependOnShardsOrAStore(t *testing.T) {
	bounds := Bounds{MaxNodes: 1, MaxID: 3}
	options := Options{Strict: true}
	whole := mustSweep(t, comparing(), bounds, options)
	warnsOfLineTwo := kindsOf(whole.Warnings) == "unused comparison" && whole.Warnings[1].Message == "a.star:2: two"
	if !warnsOfLineTwo || whole.Verdict != results.Inconclusive {
		t.Fatalf("%s with %v", whole.Verdict, whole.Warnings)
	}
	var parts []results.Part
	for index := 1; index <= 4; index++ {
		bounds.Shard = &results.Shard{Index: index, Count: 4}
		options.Store = t.TempDir()
		mustSweep(t, comparing(), bounds, Options{Store: options.Store})
		parts = append(parts, results.Part{Sweep: mustSweep(t, comparing(), bounds, options)})
	}
	merged, err := results.Merge(parts)
	if err != nil || timeless(t, merged) != timeless(t, whole) {
		t.Errorf("merged: %+v, %v", merged, err)
	}
}

func TestSweepsWarnOfTheirBounds(t *testing.T) {
	plain := algorithms.Terminating()
	notTwo := algorithms.Terminating()
	notTwo.Assume = func(net *model.Network) (bool, error) { return net.Size() != 2, nil }
	for _, c := range []struct {
		algorithm *model.Algorithm
		bounds    Bounds
		want      []string
	}{
		{plain, Bounds{MaxNodes: 3, MaxID: 1}, []string{"no instance has 2 to 3 nodes: there is only 1 distinct ID"}},
		{
			notTwo, Bounds{MaxNodes: 4, MaxID: 3},
			[]string{"no instance has 2 nodes: the assumption", "no instance has 4 nodes"},
		},
		{plain, Bounds{MaxNodes: 1, MaxID: 2, Duplicates: true}, nil},
		{plain, Bounds{MaxNodes: 2, MaxID: 2, Duplicates: true}, []string{"terminating assumes distinct IDs"}},
		{plain, Bounds{MaxNodes: 2, MaxID: 2, ZeroID: true}, []string{"terminating assumes positive IDs"}},
	} {
		got := mustSweep(t, c.algorithm, c.bounds, Options{}).Warnings
		beginsWith := func(w results.Warning, start string) bool { return strings.HasPrefix(w.Message, start) }
		if !slices.EqualFunc(got, c.want, beginsWith) {
			t.Errorf("%+v: %v", c.bounds, got)
		}
		merged, err := results.Merge(shardsOf(t, c.algorithm, c.bounds, Options{}, 5))
		if err != nil || !reflect.DeepEqual(merged.Warnings, got) {
			t.Errorf("%+v in shards: %+v, %v", c.bounds, merged, err)
		}
	}
}
