package checker

import (
	"context"
	"flag"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/bfs/search"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

func TestDiskEqualsMemory(t *testing.T) {
	t.Parallel()
	everyLevel := func(memory int64, workers int) search.Tuning {
		tuning := tinyTuning(memory, workers)
		tuning.CheckpointEvery = 0
		return tuning
	}
	for seed, compared := 0, 0; compared < int(seeds(30)); seed++ {
		algorithm, instance := randomCase(uint64(seed))
		options := tuned{Options: Options{KeepGoing: seed%4 > 0, MaxStates: 600}}
		want := mustCheck(t, algorithm, instance, options)
		if want.States < 40 || want.Depth > 30 {
			continue
		}
		compared++
		options.Store = t.TempDir()
		options.Search = tinyTuning
		if compared%10 == 0 {
			options.Search = everyLevel
		}
		// Each limit ends a run, and the next resumes it with other workers.
		var got *results.Check
		for i, limit := range []int64{want.States / 3, want.States * 2 / 3, 600} {
			options.MaxStates = limit
			options.Workers = 1 + (i+seed)%3
			// With room to spare, only checkpoints write to the store.
			options.Memory = []int64{1, 1, 1 << 30}[(i+compared)%3]
			got = mustCheck(t, algorithm, instance, options)
		}
		if timeless(t, got) != timeless(t, want) {
			t.Fatalf("seed %d: on disk\n%s\nin memory\n%s", seed, timeless(t, got), timeless(t, want))
		}
	}
}

func TestResumeJustBeforeRepacking(t *testing.T) {
	t.Parallel()
	// Piles grow into spare bits, which a large send then takes for itself.
	algorithm := script(t, `
claims = ["quiescence"]
def node(id):
    for _ in range(12):
        if id == 1:
            send(1)
        wait(0)
        send(0)
        if id == 2:
            send(1)
    if id == 1:
        send(1, 1 << 30)
    else:
        send(1, 1 << 7)
`)
	piles := model.Property{Name: "piles", Finally: func(c *model.Configuration) (*model.Violation, error) {
		if c.InFlight() != 24+1<<30+1<<7 {
			return &model.Violation{}, nil
		}
		return nil, nil
	}}
	for limit := int64(21); limit <= 24; limit++ {
		options := Options{Properties: []model.Property{piles}, Store: t.TempDir(), MaxStates: limit}
		mustCheck(t, algorithm, ring(1, 2), options)
		options.MaxStates = 0
		got := mustCheck(t, algorithm, ring(1, 2), options)
		if got.Verdict != results.Holds || got.FinalStates != 1 {
			t.Errorf("resumed after %d states: %s", limit, timeless(t, got))
		}
	}
}

// counted makes an algorithm count the configurations that it is judged on.
func counted(algorithm *model.Algorithm, calls *atomic.Int64, then func(calls int64)) *model.Algorithm {
	algorithm.Claims = append(algorithm.Claims, model.Property{
		Name: "counted", Symmetry: model.Reflections,
		Always: func(*model.Configuration) (*model.Violation, error) {
			then(calls.Add(1))
			return nil, nil
		},
	})
	return algorithm
}

func TestSweepResumesFromAnyMoment(t *testing.T) {
	t.Parallel()
	var calls atomic.Int64
	bounds := Bounds{MaxNodes: 3, MaxID: 2, Duplicates: true}
	options := Options{KeepGoing: true, Workers: 1}
	want := timeless(t, mustSweep(t, counted(algorithms.Terminating(), &calls, func(int64) {}), bounds, options))
	whole := calls.Load()
	for moment := int64(1); moment < whole-1; moment += 7 {
		calls.Store(0)
		options.Store = t.TempDir()
		ctx, interrupt := context.WithCancel(t.Context())
		algorithm := counted(algorithms.Terminating(), &calls, func(calls int64) {
			if calls == moment {
				interrupt()
			}
		})
		if first, err := Sweep(ctx, algorithm, bounds, options); err != nil || first.Stop != results.StopInterrupt {
			t.Fatalf("at %d: got %+v, %v", moment, first, err)
		}
		interrupt()
		// The resume may repeat about one class, and a finished store nothing.
		for _, allowed := range []int64{whole - moment + whole/3, 0} {
			before := calls.Load()
			got := timeless(t, mustSweep(t, algorithm, bounds, options))
			repeated := calls.Load() - before
			if got != want || repeated > allowed {
				t.Fatalf("at %d, after %d more calls of %d: got %s, want %s", moment, repeated, whole, got, want)
			}
		}
	}
}

func TestSweepGoesBackForWhatALimitLeftOpen(t *testing.T) {
	t.Parallel()
	bounds := Bounds{MaxNodes: 3, MaxID: 4}
	options := Options{Store: t.TempDir(), MaxStates: 42}
	if got := mustSweep(t, algorithms.Terminating(), bounds, options); got.Verdict != results.Inconclusive {
		t.Fatalf("got %s", got.Verdict)
	}
	options.MaxStates = 0
	want := timeless(t, mustSweep(t, algorithms.Terminating(), bounds, Options{}))
	if got := timeless(t, mustSweep(t, algorithms.Terminating(), bounds, options)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFinishedCheckAnswersWithoutSearching(t *testing.T) {
	var calls atomic.Int64
	algorithm := counted(algorithms.Terminating(), &calls, func(int64) {})
	options := Options{Store: t.TempDir()}
	want := timeless(t, mustCheck(t, algorithm, ring(1, 1, 2), options))
	calls.Store(0)
	got := timeless(t, mustCheck(t, algorithm, ring(1, 1, 2), options))
	if got != want || calls.Load() > 0 || len(readTree(t, options.Store)) != 2 {
		t.Errorf("after %d calls: %s", calls.Load(), got)
	}
}

func readTree(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(filepath.Join(dir, path))
			files[path] = string(content)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	copied := t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	return copied
}

func TestOtherQuestionsAreRefusedAndLeaveNoMark(t *testing.T) {
	const source = `
LAPS = 9
claims = ["quiescence"]
def node():
    for _ in range(LAPS):
        send(1)
        wait(0)
`
	made := script(t, source)
	dir := t.TempDir()
	mustCheck(t, made, ring(1, 2), Options{Store: dir, MaxStates: 5})
	before := readTree(t, dir)

	withParameter := script(t, source)
	withParameter.Params = map[string]string{"LAPS": "8"}
	withLibrary := script(t, source)
	withLibrary.Files = append(withLibrary.Files, model.SourceFile{Path: "lib.star"})
	withOtherMoves := script(t, source)
	withOtherMoves.Start = script(t, strings.Replace(source, "9", "2", 1)).Start
	ids := []int{1, 2}
	termination := []model.Property{properties.Termination()}
	for want, c := range map[string]struct {
		algorithm *model.Algorithm
		instance  model.Instance
		options   Options
	}{
		`ids: "1,2" then, "2,1" now`: {made, ring(2, 1), Options{}},
		"flips":                      {made, model.Instance{IDs: ids, Flips: "01"}, Options{}},
		"inputs":                     {made, model.Instance{IDs: ids, Inputs: []model.Value{"0", "1"}}, Options{}},
		"graph":                      {made, model.Instance{IDs: ids, Graph: []model.Edge{{0, 1}, {0, 1}}}, Options{}},
		"properties":                 {made, ring(1, 2), Options{Properties: termination}},
		"keep-going":                 {made, ring(1, 2), Options{KeepGoing: true}},
		"algorithm":                  {algorithms.Terminating(), ring(1, 2), Options{}},
		"script text":                {script(t, source+"# edited\n"), ring(1, 2), Options{}},
		"parameter LAPS":             {withParameter, ring(1, 2), Options{}},
		"loaded file lib.star":       {withLibrary, ring(1, 2), Options{}},
		"moves differently":          {withOtherMoves, ring(1, 2), Options{}},
	} {
		c.options.Store = dir
		_, err := Check(t.Context(), c.algorithm, c.instance, c.options)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	_, err := Sweep(t.Context(), made, Bounds{MaxNodes: 2, MaxID: 2}, Options{Store: dir})
	if err == nil || !strings.Contains(err.Error(), "command") {
		t.Errorf("a sweep: got %v", err)
	}
	if !maps.Equal(readTree(t, dir), before) {
		t.Error("the store has changed")
	}
}

func TestForeignAndBusyFoldersAreRefused(t *testing.T) {
	foreign, busy := t.TempDir(), t.TempDir()
	if err := os.WriteFile(filepath.Join(foreign, "thesis.tex"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	holder, err := storeBackend.Open(busy, store.Question{}, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	for dir, want := range map[string]string{foreign: "thesis.tex", busy: "in use"} {
		before := readTree(t, dir)
		_, err := Check(t.Context(), algorithms.Terminating(), ring(1), Options{Store: dir})
		if err == nil || !strings.Contains(err.Error(), want) || !maps.Equal(readTree(t, dir), before) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if err := holder.Close(); err != nil {
		t.Error(err)
	}
}

func TestDamageNeverChangesAVerdict(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	algorithm := script(t, carousel)
	instance := ring(1, 1, 1, 1)
	want := timeless(t, mustCheck(t, algorithm, instance, Options{}))
	for _, limit := range []int64{300, 0} {
		healthy := t.TempDir()
		mustCheck(t, algorithm, instance, Options{Store: healthy, MaxStates: limit})
		files := readTree(t, healthy)
		for _, name := range slices.Sorted(maps.Keys(files)) {
			for round := 0; round < 30 && files[name] != ""; round++ {
				dir := copyOf(t, healthy)
				content := []byte(files[name])
				at := random.IntN(len(content))
				if round%3 == 0 {
					content = content[:at]
				} else {
					content[at] ^= 1 << random.IntN(8)
				}
				err := os.WriteFile(filepath.Join(dir, name), content, 0o600)
				if round == 0 {
					err = os.Remove(filepath.Join(dir, name))
				}
				if err != nil {
					t.Fatal(err)
				}
				got, err := Check(t.Context(), algorithm, instance, Options{Store: dir})
				if err == nil && timeless(t, got) != want {
					t.Fatalf("%s, round %d: got %+v", name, round, got)
				}
				if err != nil && !strings.Contains(err.Error(), "damaged") && !strings.Contains(err.Error(), "format") {
					t.Fatalf("%s, round %d: %v", name, round, err)
				}
			}
		}
	}
}

var addFixtures = flag.Bool("add-fixtures", false, "write the stores that testdata lacks")

// TestReleasedStoresOpen opens the stores of every released format. They are
// never rewritten: a new format adds its own.
func TestReleasedStoresOpen(t *testing.T) {
	t.Parallel()
	check := func(algorithm *model.Algorithm, instance model.Instance) func(tuned) string {
		return func(options tuned) string { return timeless(t, mustCheck(t, algorithm, instance, options)) }
	}
	sweep := func(options tuned) string {
		options.KeepGoing = true
		bounds := Bounds{MaxNodes: 3, MaxID: 3, Duplicates: true}
		return timeless(t, mustSweep(t, algorithms.Terminating(), bounds, options))
	}
	for name, c := range map[string]struct {
		run   func(tuned) string
		limit int64
	}{
		"one-level":  {check(algorithms.Orienting(), model.Instance{IDs: []int{3, 1, 4, 2}, Flips: "0110"}), 3000},
		"all-levels": {check(script(t, carousel), ring(1, 1, 1, 1)), 300},
		"finished":   {check(algorithms.Terminating(), ring(1, 1, 2)), 0},
		"sweep":      {sweep, 35},
	} {
		fixture := filepath.Join("testdata", "store-1-"+name)
		if _, err := os.Stat(fixture); err != nil && *addFixtures {
			c.run(withSearch(Options{Store: fixture, MaxStates: c.limit}, tinyTuning))
		}
		dir := copyOf(t, fixture)
		if name == "all-levels" {
			dir = copyUnderRules(t, fixture, revision.Current)
		}
		// Nothing in these is in doubt, so only a limited sweep goes back.
		note := func(message string) {
			if name != "sweep" {
				t.Errorf("%s: %s", name, message)
			}
		}
		got := c.run(tuned{Options: Options{Store: dir, Note: note}})
		want := c.run(tuned{})
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
