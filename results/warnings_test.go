package results_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestEveryReportShowsWarnings(t *testing.T) {
	for _, strict := range []bool{false, true} {
		check := fixture(t, "check-unreached").(*results.Check)
		check.Properties[0].Vacuous = true
		message := check.Algorithm.Files[0].Path + ":3: forgotten"
		check.Warnings = []results.Warning{{Kind: results.WarningUnused, Message: message}}
		check.Conclude(!strict)
		check.Conclude(strict)
		outputs := everyFormat(t, check)
		for format, output := range outputs {
			if !strings.Contains(output, "forgotten") || !strings.Contains(output, "speaks of final configurations") {
				t.Errorf("%s lacks a warning:\n%s", format, output)
			}
		}
		if len(check.Warnings) != 2 || !strings.Contains(outputs["annotations"], "line=3,title=cocheck%3A unused::") {
			t.Errorf("%v gives\n%s", check.Warnings, outputs["annotations"])
		}
		for sign, shown := range map[string]bool{
			"exit code 3":       results.ExitCode(check) == 3,
			"an error in JUnit": strings.Contains(outputs["xml"], "<error"),
			"INCONCLUSIVE":      strings.Contains(outputs["txt"], "INCONCLUSIVE"),
			"no vacuous pass":   !strings.Contains(outputs["txt"], "only vacuously"),
		} {
			if shown != strict {
				t.Errorf("with strict %v, %q is %v:\n%s%s", strict, sign, shown, outputs["txt"], outputs["xml"])
			}
		}
	}
}

func TestMergeNamesTheSmallestVacuousInstance(t *testing.T) {
	var parts []results.Part
	for name, ids := range map[string][]int{"sweep-shard1": {1, 3}, "sweep-shard2": {1, 2}} {
		shard := fixture(t, name).(*results.Sweep)
		shard.Header = results.NewHeader(results.KindSweep)
		shard.Properties[0].Vacuous = true
		shard.Properties[0].VacuousOn = &model.Instance{IDs: ids}
		shard.Conclude(true)
		parts = append(parts, results.Part{Sweep: reread(t, shard)})
	}
	merged, err := results.Merge(parts)
	if err != nil {
		t.Fatal(err)
	}
	if merged.Verdict != results.Inconclusive || !strings.Contains(merged.Warnings[0].Message, "IDs 1,2") {
		t.Errorf("%+v", merged)
	}
}

func TestMergeWarnsOfShardsOfTheFirstRelease(t *testing.T) {
	verdicts := map[string]results.Verdict{"terminating": results.Holds, "mine.star": results.Inconclusive}
	for name, want := range verdicts {
		old := fixture(t, "sweep-shard1").(*results.Sweep)
		old.Algorithm = model.Source{Name: name}
		current := fixture(t, "sweep-shard2").(*results.Sweep)
		current.Algorithm = old.Algorithm
		// Only the standard properties of the fixture stay.
		isOwn := func(p results.Property) bool { return p.Name == "agreement" }
		old.Properties = slices.DeleteFunc(old.Properties, isOwn)
		current.Properties = slices.DeleteFunc(current.Properties, isOwn)
		current.Header = results.NewHeader(results.KindSweep)
		current.Conclude(true)
		merged, err := results.Merge([]results.Part{{Sweep: old}, {Sweep: current}})
		if err != nil || merged.Verdict != want {
			t.Fatalf("%s: %+v, %v", name, merged, err)
		}
		if want != results.Holds && !strings.Contains(merged.Warnings[0].Message, "wrote shard 1,") {
			t.Errorf("%s: %+v", name, merged.Warnings)
		}
	}
}

func TestHeadingNamesTheSizesCovered(t *testing.T) {
	sweep := fixture(t, "sweep-shard1").(*results.Sweep)
	for i, instances := range []int64{1, 0, 1} {
		sweep.Sizes[i].Instances = instances
	}
	heading, _, _ := strings.Cut(written(t, writePlain, results.Result(sweep)), "\n")
	if !strings.Contains(heading, "of 1 and 3 nodes") {
		t.Error(heading)
	}
}
