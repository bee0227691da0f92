package results_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

// A damage replaces the first occurrence of a text, and must be refused with a cause.
type damage struct{ old, with, cause string }

func wantRefusals[T any](t *testing.T, read func(string) (T, error), name string, damages []damage) {
	t.Helper()
	original := fixtureText(t, name)
	for _, d := range damages {
		_, err := read(strings.Replace(original, d.old, d.with, 1))
		if err == nil || !strings.Contains(err.Error(), d.cause) {
			t.Errorf("%s with %s for %s: got %v, want %q", name, d.with, d.old, err, d.cause)
		}
	}
	for end := 1; end < len(strings.TrimSpace(original)); end += 7 {
		if _, err := read(original[:end]); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Fatalf("%s cut after %d bytes: %v", name, end, err)
		}
	}
}

func TestReadTraceNamesTheCause(t *testing.T) {
	const step = `{"node": 0, "port": 0, "sent": [0, 1]`
	wantRefusals(t, results.ReadTrace, "trace", []damage{
		{`"format": 1`, `"format": 2, "steps": "new"`, "upgrade cocheck"},
		{`"format": 1`, `"format": 0`, "no format 0"},
		{`"format": 1,`, ``, "format is missing"},
		{`"kind": "trace"`, `"kind": "poem"`, `"poem" is unknown`},
		{`{`, `[`, "not a JSON object"},
		{`"kind": "trace",`, `"kind": "trace"`, "line 4 is not valid JSON"},
		{`"loop": 2`, `"loop": 2} {`, "not valid JSON"},
		{`"name": "scripts/relay.star"`, `"name": ""`, "no name"},
		{`"ids": [1, 2]`, `"ids": []`, "no ids"},
		{`"ids": [1, 2]`, `"ids": [1, null]`, "instance.ids[1] is missing"},
		{`"ids": [1, 2]`, `"ids": [1, 2, 3]`, "2 opening actions for 3 nodes"},
		{`"ids": [1, 2]`, `"ids": [1, 2], "graph": [[1]]`, "instance.graph[0][1] is missing"},
		{`"ids": [1, 2]`, `"ids": "1,2"`, "instance.ids must be a list"},
		{`"steps"`, `"stops"`, "steps is missing"},
		{`"steps"`, `"steps": null, "stops"`, "steps is missing"},
		{`"property": "quiescence",`, ``, "property is missing"},
		{`"nodes": [0, 1]`, `"nodes": [2]`, "violation names node 2"},
		{`"loop": 2`, `"loop": 4`, "loop starts at index 4"},
		{`"loop": 2`, `"loop": -1`, "loop starts at index -1"},
		{`"loop": 2`, `"grows": true`, "no loop"},
		{`"loop": 2`, `"unwitnessed": true`, "no steps"},
		{`"port": null`, `"port": 0`, "opening[0] must have"},
		{step, `{"node": 0, "sent": [0, 1]`, "steps[0].port is missing"},
		{step, `{"node": null, "port": 0, "sent": [0, 1]`, "steps[0].node is missing"},
		{step, `{"node": 0.5, "port": 0, "sent": [0, 1]`, "must be a whole number"},
		{step, `{"node": 2, "port": 0, "sent": [0, 1]`, "step 1: there is no node 2"},
		{step, `{"node": 0, "port": 2, "sent": [0, 1]`, "step 1: node 0 has no port 2"},
		{step, `{"node": 0, "port": 1, "sent": [0, 1]`, "no earlier step sent"},
		{step, `{"node": 0, "port": 0, "sent": [1]`, "2 ports, and has 1"},
		{step, `{"node": 0, "port": 0, "sent": [0, -1]`, "count outside"},
		{step, step + `, "choice": -1`, "choice -1"},
	})
	if _, err := results.ReadTrace(" \n"); err == nil || !strings.Contains(err.Error(), "empty") {
		t.Errorf("an empty file: %v", err)
	}
}

func TestReadTraceIgnoresFieldsOfLaterReleases(t *testing.T) {
	want, _ := results.ReadTrace(fixtureText(t, "trace"))
	later := strings.ReplaceAll(fixtureText(t, "trace"), `"sent"`, `"mood": [{"a": null}], "sent"`)
	got, err := results.ReadTrace(later)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestReadSweepNamesTheCause(t *testing.T) {
	wantRefusals(t, results.ReadSweep, "sweep-shard1", []damage{
		{`"kind": "sweep"`, `"kind": "check"`, `not "sweep"`},
		{`"verdict": "holds"`, `"verdict": "fine"`, `"fine" is unknown`},
		{`"verdict": "holds"`, `"verdict": "violated"`, "violating is 0"},
		{`"verdict": "holds"`, `"verdict": "holds", "stop": "timeout"`, "not every instance was decided"},
		{`"status": "holds"`, `"status": "unknown"`, "the properties make it inconclusive"},
		{`"status": "holds"`, `"status": "violated"`, "a trace must come with violated"},
		{`"status": "holds"`, `"status": "good"`, `"good"`},
		{`"violating": 0,`, ``, "violating is missing"},
		{`"instances": `, `"instances": 1`, "not the sums"},
		{`"index": 1`, `"index": 3`, "no shard 3/2"},
		{`"min_nodes": 1`, `"min_nodes": 0`, "no sweep covers"},
		{`"max_id": 3`, `"max_id": 0`, "no sweep covers"},
		{`"max_nodes": 3`, `"max_nodes": 4`, "each of 1 to 4 nodes"},
		{`"nodes": 2`, `"nodes": 3`, "sizes[1] is for 3 nodes"},
		{`      "checked": `, `"checked": 99`, "contradict"},
	})
	wantRefusals(t, results.ReadSweep, "sweep-violated", []damage{
		{`"verdict": "violated"`, `"verdict": "holds"`, "the verdict is holds, but violating is"},
		{`"counterexample"`, `"example"`, "a counterexample must come"},
		{`    "verdict": "violated"`, `"verdict": "holds"`, "counterexample: its verdict"},
		{`"port": 0`, `"port": 5`, `the trace of "agreement"`},
	})
}

func TestReadSweepTakesEverythingThatTheCheckerWrites(t *testing.T) {
	const shards = 5
	for _, options := range []checker.Options{{}, {KeepGoing: true}, {MaxStates: 8}, {KeepGoing: true, MaxStates: 12}} {
		for _, duplicates := range []bool{false, true} {
			var parts []results.Part
			for index := 1; index <= shards; index++ {
				shard := &results.Shard{Index: index, Count: shards}
				bounds := checker.Bounds{MinNodes: 1, MaxNodes: 3, MaxID: 2, Duplicates: duplicates, Shard: shard}
				sweep, err := checker.Sweep(t.Context(), algorithms.Terminating(), bounds, options)
				if err != nil {
					t.Fatal(err)
				}
				parts = append(parts, results.Part{Sweep: reread(t, sweep)})
			}
			merged, err := results.Merge(parts)
			if err != nil {
				t.Fatal(err)
			}
			reread(t, merged)
		}
	}
}

func reread(t *testing.T, sweep *results.Sweep) *results.Sweep {
	t.Helper()
	document := everyFormat(t, sweep)["json"]
	read, err := results.ReadSweep(document)
	if err != nil {
		t.Fatalf("%v\n%s", err, document)
	}
	return read
}

func FuzzReadTrace(f *testing.F) {
	seeds := []string{"trace", "check-graph", "check-error", "check-lasso", "replay-simulation", "solitude-violated"}
	for _, name := range seeds {
		f.Add(fixtureText(f, name))
	}
	f.Fuzz(func(t *testing.T, document string) {
		trace, err := results.ReadTrace(document)
		if err != nil || trace.Unwitnessed {
			return
		}
		outputs := everyFormat(t, &results.Replay{Outcome: results.OutcomeViolated, Trace: trace})
		checkEscaping(t, outputs)
		if _, err := results.ReadTrace(outputs["trace"]); err != nil {
			t.Errorf("the trace cannot be read once written: %v", err)
		}
	})
}

func FuzzReadSweep(f *testing.F) {
	seeds := []string{"sweep-holds", "sweep-shard1", "sweep-keep-going", "sweep-inconclusive", "sweep-graphs1"}
	for _, name := range seeds {
		f.Add(fixtureText(f, name))
	}
	f.Fuzz(func(t *testing.T, document string) {
		if sweep, err := results.ReadSweep(document); err == nil {
			checkEscaping(t, everyFormat(t, reread(t, sweep)))
		}
	})
}
