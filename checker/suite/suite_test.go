package suite_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/suite"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func load(name string, params map[string]string) (*model.Algorithm, error) {
	if name != "crashing" {
		return algorithms.Load(name, params)
	}
	crashing := algorithms.Terminating()
	crashing.Start = func(model.Knowledge) model.Move { panic("a slip") }
	return crashing, nil
}

// read takes "|" for a line end.
func read(t *testing.T, content string) (*suite.Suite, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "cocheck.toml")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(content, "|", "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
	return suite.Read(path, load)
}

func run(ctx context.Context, t *testing.T, content string) *results.Suite {
	t.Helper()
	s, err := read(t, content)
	if err != nil {
		t.Fatal(err)
	}
	report, err := s.Run(ctx, nil)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

const (
	good    = `[[check]]|algorithm = "terminating"|ids = [3, 1, 2]|`
	bad     = `[[check]]|algorithm = "terminating"|ids = "1,1,2"|`
	crashes = `[[check]]|algorithm = "crashing"|ids = 1|`
	sweep   = `[[sweep]]|algorithm = "terminating"|nodes = "1-3"|max-id = 3|`
)

func TestExpectations(t *testing.T) {
	for _, c := range []struct {
		content string
		verdict results.Verdict
		reason  string
	}{
		{good, results.Holds, ""},
		{bad, results.Violated, "expected holds, got violated (single-leader"},
		{good + `expect = "violated"`, results.Violated, "expected violated, got holds"},
		{bad + `expect = "Violated"`, results.Holds, ""},
		{bad + `violates = ["Single_Leader", "termination"]`, results.Holds, ""},
		{bad + `violates = "pulse-bound"`, results.Violated, "expected a violation of pulse-bound"},
		{good + `violates = "orientation"`, results.Holds, ""},
		{good + `max-states = 5`, results.Inconclusive, "expected holds, got inconclusive (max-states)"},
		{good + `max-states = 5|expect = "inconclusive"`, results.Holds, ""},
		{good + `max-states = 5|violates = "quiescence"`, results.Inconclusive, "expected a violation of quiescence"},
		{good + `max-states = 5|` + bad + good + `max-states = 5`, results.Violated, "inconclusive"},
		{crashes + `expect = "violated"`, results.Violated, "only a run-time error"},
		{crashes + `violates = "single-leader"`, results.Violated, "got violated (no-error)"},
		{crashes + `violates = "no-error"`, results.Holds, ""},
		{sweep, results.Holds, ""},
		{sweep + `duplicates = true|violates = ["single-leader", "termination"]`, results.Holds, ""},
	} {
		report := run(t.Context(), t, c.content)
		first := report.Cases[0]
		wantPass := c.reason == ""
		if report.Verdict != c.verdict || first.Passed != wantPass || !strings.Contains(first.Reason, c.reason) {
			t.Errorf("%s\ngot %s, %q; want %s, %q", c.content, report.Verdict, first.Reason, c.verdict, c.reason)
		}
	}
}

func TestInterruptIsNoExpectedInconclusive(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	report := run(ctx, t, good+`expect = "inconclusive"|`+sweep)
	if report.Verdict != results.Inconclusive || len(report.Cases) != 2 || report.Cases[0].Passed {
		t.Errorf("got %+v", report)
	}
}

func TestCasesKeepTheirOrderAndGetNames(t *testing.T) {
	var got []string
	for _, c := range run(t.Context(), t, sweep+`No_Symmetry = true|`+good+sweep+`name = "Zoë's"`).Cases {
		got = append(got, fmt.Sprint(c.Line, " ", c.Name))
	}
	want := []string{
		"1 sweep terminating --nodes 1-3 --max-id 3 --no-symmetry", "6 check terminating --ids 3,1,2", "9 Zoë's",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMistakesNameFileAndLine(t *testing.T) {
	for content, want := range map[string]string{
		"":                               ": there is nothing to run",
		good + "keep-goin = true":        `:4: unknown key "keep-goin" (did you mean "keep-going"?)`,
		good + "max-id = 3":              `:4: unknown key "max-id"`,
		good + "[[chek]]":                `:4: unknown table "chek" (did you mean "check"?)`,
		"[check]":                        ":1: [check] has single brackets",
		"workers = 2|" + good:            `:1: unknown key "workers" outside a table`,
		"format = 2|" + good:             ":1: this cocheck reads format 1",
		good + "ids = 1":                 ":4: ",
		good + "IDS = 1":                 ":4: ids is already set on line 3",
		good + "flips = 010":             `"straight quotes"`,
		good + "flips = '01'":            ":1: there are 2 flips for 3 ids",
		good + "timeout = 'soon'":        ":4: timeout: ",
		good + "lemmas = 3":              ":4: lemmas: ",
		good + "workers = {a = 1}":       ":4: workers: this takes a value",
		good + "expect = 'hold'":         `:4: expect: unknown verdict "hold" (did you mean "holds"?)`,
		good + "property = 'quiesence'":  `:4: unknown property "quiesence"`,
		good + "violates = 'quiesence'":  `:4: unknown property "quiesence"`,
		good + "graph = 'missing.txt'":   ":4: graph: cannot read",
		good + "html = 'cocheck.toml'":   "would be overwritten",
		good + "html = 'no/such.html'":   ":1: cannot write",
		good + "[[check]]|ids = 1":       ":4: the algorithm is missing",
		"[[check]]|algorithm = 'alg2'":   ":1: --ids is missing",
		"[[check]]||algorithm = 'algo2'": ":3: unknown algorithm",

		good + "expect = 'holds'|violates = 'quiescence'":          ":5: violates contradicts",
		good + "trace = 't'|" + good + "trace = 't'":               "would be written twice",
		good + "[[sweep]]|algorithm = 'alg2'|nodes = 4|max-id = 3": ":4: ",
	} {
		_, err := read(t, content)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "cocheck.toml") {
			t.Errorf("%s\ngot %v, want %s", content, err, want)
		}
	}
}

// The fixture has every key of format 1, and names files beside it.
func TestFormat1StillOpensWithPathsRelativeToTheFile(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/format-1")); err != nil {
		t.Fatal(err)
	}
	s, err := suite.Read(filepath.Join(folder, "cocheck.toml"), algorithms.Load)
	if err != nil {
		t.Fatal(err)
	}
	report, err := s.Run(t.Context(), nil)
	if err != nil || report.Verdict != results.Holds || len(report.Cases) != 5 {
		t.Fatalf("got %+v, %v", report, err)
	}
	for _, name := range []string{"bug.json", "bug.html", "bug.xml", "store"} {
		if _, err := os.Stat(filepath.Join(folder, name)); err != nil {
			t.Error(err)
		}
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{
		good + "param = ['A=1']",
		bad + "violates = 'quiescence'",
		sweep + "graph = [[0, 1]]",
		good + "inputs = [1, 'a', true]",
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if strings.ContainsAny(content, `/\`) {
			t.Skip("paths could lead out of the test's folder")
		}
		s, err := read(t, content)
		accepted := s != nil && err == nil
		refused := s == nil && err != nil && strings.Contains(err.Error(), "cocheck.toml")
		if !accepted && !refused {
			t.Errorf("got %v, %v", s, err)
		}
	})
}

func ExampleJob() {
	var job suite.Job
	for key, value := range map[string]string{"algorithm": "alg2", "ids": "[2, 2, 1]", "memory": "1G"} {
		if err := job.Set(key, value); err != nil {
			panic(err)
		}
	}
	if err := job.Prepare(results.KindCheck, algorithms.Load); err != nil {
		panic(err)
	}
	fmt.Println(job.Instance.IDs, job.Options.Memory, job.Warnings)
	// Output: [2 2 1] 1073741824 [terminating assumes distinct IDs, but some are repeated]
}
