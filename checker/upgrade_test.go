package checker

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// Release 1.1 wrote the files in this folder. Never rewrite them.
const release11 = "testdata/release-1.1"

func loadOf11(t *testing.T, name string) *model.Algorithm {
	t.Helper()
	algorithm, err := algorithms.Load(filepath.Join(release11, name+".star"), nil)
	if err != nil {
		t.Fatal(err)
	}
	return algorithm
}

func textOf11(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(release11, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// A storedRun is the call that made a store. It returns the result without its times.
type storedRun func(t *testing.T, options Options) string

func storedCheck(algorithm *model.Algorithm, ids ...int) storedRun {
	return func(t *testing.T, options Options) string {
		return timeless(t, mustCheck(t, algorithm, ring(ids...), options))
	}
}

func storedSweep(algorithm *model.Algorithm, bounds Bounds) storedRun {
	return func(t *testing.T, options Options) string {
		return timeless(t, mustSweep(t, algorithm, bounds, options))
	}
}

func TestStoresOfRelease11GiveTodaysAnswers(t *testing.T) {
	t.Parallel()
	rings := Bounds{MinNodes: 5, MaxNodes: 5, MaxID: 6}
	paths := Bounds{Graph: []model.Edge{{0, 1}, {1, 2}}, Numberings: "all", MaxID: 4}
	oneNode := Bounds{MaxNodes: 1}
	triangles := Bounds{MinNodes: 3, MaxNodes: 3, MaxID: 4}
	varied := Bounds{MaxNodes: 1, MaxID: 3, Vary: []results.Constant{{Name: "DIVISOR", Values: []string{"1", "2"}}}}
	varied.Load = func(params map[string]string) (*model.Algorithm, error) {
		return algorithms.Load(filepath.Join(release11, "varied.star"), params)
	}
	const violated, holds, inconclusive = `"verdict":"violated"`, `"verdict":"holds"`, `"verdict":"inconclusive"`
	keepGoing := Options{KeepGoing: true}
	strict := Options{Strict: true}
	byDiagram := Options{Method: results.MethodSymbolic}
	renaming := algorithms.Renaming()
	for name, c := range map[string]struct {
		run     storedRun
		options Options
		// want is a part of the right result, and notes counts the stores that are worked out again.
		want  string
		notes int
	}{
		"fold":                {storedSweep(loadOf11(t, "fold_mutable"), rings), keepGoing, `"violating":120`, 1},
		"id-read":             {storedSweep(loadOf11(t, "id_read"), paths), keepGoing, `"violating":12`, 1},
		"unmerged":            {storedSweep(loadOf11(t, "unmerged_final"), oneNode), byDiagram, violated, 1},
		"lost-warning":        {storedSweep(loadOf11(t, "lost_warning"), rings), strict, inconclusive, 1},
		"varied":              {storedSweep(loadOf11(t, "varied"), varied), Options{}, violated, 2},
		"set":                 {storedCheck(loadOf11(t, "set_in_place"), 1), Options{}, violated, 1},
		"set-checkpoint":      {storedCheck(loadOf11(t, "set_in_place"), 1, 2, 3), Options{}, violated, 1},
		"idle":                {storedCheck(loadOf11(t, "idle_local"), 1), Options{}, holds, 1},
		"chance":              {storedCheck(loadOf11(t, "chance_opening"), 1), Options{}, `"min_exact":"2/3"`, 1},
		"built-in-chance":     {storedCheck(renaming, 1, 4, 2), Options{}, `_exact"`, 1},
		"built-in-checkpoint": {storedCheck(renaming, 1, 4, 2), Options{}, `_exact"`, 0},
		"built-in-chances":    {storedSweep(renaming, triangles), Options{Chances: true}, `_exact"`, 1},
	} {
		t.Run(name, func(t *testing.T) {
			options := c.options
			options.Workers = 1
			options.Store = t.TempDir()
			want := c.run(t, options)
			if !strings.Contains(want, c.want) {
				t.Fatalf("a new store gives %s, without %s", want, c.want)
			}
			notes := 0
			options.Note = countRedoNotes(&notes)
			options.Store = copyOf(t, filepath.Join(release11, "store-"+name))
			for range 2 {
				if got := c.run(t, options); got != want || notes != c.notes {
					t.Errorf("after %d notes got %s, want %s", notes, got, want)
				}
			}
		})
	}
}

// withoutRunning fails the test if any node of the algorithm is started.
func withoutRunning(t *testing.T, algorithm *model.Algorithm) *model.Algorithm {
	var starts atomic.Int64
	start := algorithm.Start
	algorithm.Start = func(known model.Knowledge) model.Move {
		starts.Add(1)
		return start(known)
	}
	t.Cleanup(func() {
		if starts.Load() > 0 {
			t.Errorf("%s was run again", algorithm.Name)
		}
	})
	return algorithm
}

func TestBuiltInStoresOfRelease11AreNotRedone(t *testing.T) {
	t.Parallel()
	from := func(name string) Options {
		dir := copyOf(t, filepath.Join(release11, "store-built-in-"+name))
		return Options{Store: dir, Note: func(note string) { t.Errorf("%s: %s", name, note) }}
	}
	terminating := withoutRunning(t, algorithms.Terminating())

	options := from("sweep")
	options.Properties, _ = properties.Select(terminating, nil, true)
	sweep := mustSweep(t, terminating, Bounds{MaxNodes: 5, MaxID: 6}, options)
	if sweep.Verdict != results.Holds || sweep.Instances != 6+30+120+360+720 {
		t.Errorf("got %s", timeless(t, sweep))
	}

	options = from("check")
	options.KeepGoing = true
	got := timeless(t, mustCheck(t, terminating, ring(1, 1, 2), options))
	afresh := Options{KeepGoing: true, Method: results.MethodBFS}
	if want := timeless(t, mustCheck(t, algorithms.Terminating(), ring(1, 1, 2), afresh)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	renaming := withoutRunning(t, algorithms.Renaming())
	sweep = mustSweep(t, renaming, Bounds{MaxNodes: 3, MaxID: 3, Duplicates: true}, from("violated"))
	if shown := sweep.Counterexample; shown == nil || shown.Chances != nil || shown.ChancesUnknown == "" {
		t.Errorf("the counterexample must stay, without its rounded probability: %s", timeless(t, sweep))
	}
}

func TestAnOldStoreStillRefusesAnotherQuestion(t *testing.T) {
	t.Parallel()
	options := Options{Store: copyOf(t, filepath.Join(release11, "store-set"))}
	options.Properties = []model.Property{properties.Termination()}
	_, err := Check(t.Context(), loadOf11(t, "set_in_place"), ring(1), options)
	if err == nil || !strings.Contains(err.Error(), "different question") {
		t.Errorf("got %v", err)
	}
}

// copyUnderRules copies a store, and has the copy claim another revision of the rules. With
// the current one, a script's old checkpoint is resumed, which tests how checkpoints are read.
func copyUnderRules(t *testing.T, fixture string, rules revision.Number) string {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := copyOf(t, fixture)
	path := filepath.Join(dir, "cocheck-store.json")
	encoded, err := os.ReadFile(path)
	must(err)
	var file struct{ Content json.RawMessage }
	must(json.Unmarshal(encoded, &file))
	content := strings.Replace(string(file.Content), `"rules":1,`, "", 1)
	content = strings.Replace(content, `"state":{`, fmt.Sprintf(`"state":{"rules":%d,`, rules), 1)
	encoded = fmt.Appendf(nil, `{"format":1,"sha256":%q,"content":%s}`, store.Digest([]byte(content)), content)
	must(os.WriteFile(path, encoded, 0o666))
	return dir
}

func TestAStoreOfLaterRulesIsRefusedAndLeftAlone(t *testing.T) {
	t.Parallel()
	dir := copyUnderRules(t, filepath.Join(release11, "store-set"), revision.Current+1)
	before := fmt.Sprint(readTree(t, dir))
	_, err := Check(t.Context(), loadOf11(t, "set_in_place"), ring(1), Options{Store: dir})
	if err == nil || !strings.Contains(err.Error(), "upgrade cocheck") || fmt.Sprint(readTree(t, dir)) != before {
		t.Errorf("got %v, or the store has changed", err)
	}
}

func shardOf11(t *testing.T, name string, index int) results.Part {
	t.Helper()
	shard, err := results.ReadSweep(textOf11(t, fmt.Sprintf("shard-%s-%d.json", name, index)))
	if err != nil {
		t.Fatal(err)
	}
	return results.Part{Name: name, Sweep: shard}
}

// mergeAndReread also checks that the merged result is a valid file, and returns its report.
func mergeAndReread(t *testing.T, parts ...results.Part) (*results.Sweep, string) {
	t.Helper()
	merged, err := results.Merge(parts)
	if err != nil {
		t.Fatal(err)
	}
	var file, report strings.Builder
	if err := results.WriteJSON(&file, merged); err != nil {
		t.Fatal(err)
	}
	if _, err := results.ReadSweep(file.String()); err != nil {
		t.Fatal(err)
	}
	if err := results.WriteText(&report, merged, results.TextStyle{}); err != nil {
		t.Fatal(err)
	}
	return merged, report.String()
}

func TestAMergeGivesNoPassThatRestsOnADoubtfulShard(t *testing.T) {
	t.Parallel()
	first := shardOf11(t, "fold", 1)
	second := shardOf11(t, "fold", 2)
	if first.Sweep.Verdict != results.Holds || second.Sweep.Verdict != results.Holds {
		t.Fatal("the fixtures must hold the wrong pass")
	}
	merged, report := mergeAndReread(t, first, second)
	if merged.Verdict != results.Inconclusive || !strings.Contains(report, "Run the outdated shards again") {
		t.Errorf("got %s", report)
	}
	first.Sweep.Header = results.NewHeader(results.KindSweep)
	merged, report = mergeAndReread(t, first, second)
	if merged.Verdict != results.Inconclusive || !strings.Contains(report, "wrote shard 2,") {
		t.Errorf("with one shard of today, got %s", report)
	}
	second.Sweep.Rules = int(revision.Current + 1)
	_, err := results.Merge([]results.Part{first, second})
	if err == nil || !strings.Contains(err.Error(), "upgrade cocheck") {
		t.Errorf("with a shard of later rules, got %v", err)
	}
}

// If today's shards were dealt other instances than those of release 1.1, a mixed merge would leave some out.
func TestBuiltInShardsOfRelease11JoinThoseOfToday(t *testing.T) {
	t.Parallel()
	today := shardsOf(t, algorithms.Terminating(), Bounds{MaxNodes: 6, MaxID: 7}, Options{}, 2)
	for _, parts := range [][]results.Part{
		{shardOf11(t, "built-in", 1), shardOf11(t, "built-in", 2)},
		{shardOf11(t, "built-in", 1), shardNumber(today, 2)},
		{shardOf11(t, "built-in", 2), shardNumber(today, 1)},
	} {
		merged, report := mergeAndReread(t, parts...)
		const instances = 7 + 42 + 210 + 840 + 2520 + 5040
		if merged.Verdict != results.Holds || merged.Instances != instances || len(merged.Warnings) > 0 {
			t.Errorf("got %s", report)
		}
	}
}

func shardNumber(parts []results.Part, index int) results.Part {
	for _, part := range parts {
		if part.Sweep.Shard.Index == index {
			return part
		}
	}
	return results.Part{}
}

func TestAMergeLeavesOutTheChancesOfRelease11(t *testing.T) {
	t.Parallel()
	merged, report := mergeAndReread(t, shardOf11(t, "chances", 1), shardOf11(t, "chances", 2))
	if merged.Verdict != results.Holds || merged.Chances != nil || merged.ChancesUnknown != revision.ChancesUnknown {
		t.Errorf("got %s", report)
	}
}

func TestTracesOfRelease11AreJudgedAnew(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]results.Outcome{"lasso": results.OutcomeViolated, "idle": results.OutcomeClean} {
		trace, err := results.ReadTrace(textOf11(t, "trace-"+name+".json"))
		if err != nil {
			t.Fatal(err)
		}
		algorithm, err := algorithms.FromSource(trace.Algorithm)
		if err != nil {
			t.Fatal(err)
		}
		replay, err := Replay(algorithm, trace)
		if err != nil || replay.Outcome != want {
			t.Errorf("%s: got %+v, %v", name, replay, err)
		}
	}
}
