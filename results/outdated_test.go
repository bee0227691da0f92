package results_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

// Release 1.1 wrote these files. Never rewrite them.
func TestResultsOfRelease11OpenWhole(t *testing.T) {
	paths, err := filepath.Glob("testdata/release-1.1/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %v, %v", paths, err)
	}
	for _, path := range paths {
		original := readFile(t, path)
		kind, _, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".json"), "-")
		result := emptyResults()[kind]
		if err := json.Unmarshal([]byte(original), result); err != nil {
			t.Fatal(err)
		}
		rewritten := everyFormat(t, result)["json"]
		if !keeps(parsed(t, rewritten), parsed(t, original)) {
			t.Errorf("%s: a field was lost or changed", path)
		}
		if strings.Contains(rewritten, `"rules"`) {
			t.Errorf("%s: writing it again must not vouch for it", path)
		}
	}
}

func TestAMergeKeepsAShardsDoubtAboutComparisons(t *testing.T) {
	var parts []results.Part
	for _, name := range []string{"sweep-shard1", "sweep-shard2"} {
		shard := fixture(t, name).(*results.Sweep)
		shard.Header = results.NewHeader(results.KindSweep)
		parts = append(parts, results.Part{Sweep: shard})
	}
	unsettled := parts[1].Sweep
	unsettled.Warnings = []results.Warning{{Kind: results.WarningComparison, Message: "a limit ended the search"}}
	unsettled.Conclude(true)
	merged, err := results.Merge(parts)
	if err != nil || merged.Verdict != results.Inconclusive {
		t.Errorf("got %+v, %v", merged, err)
	}
}
