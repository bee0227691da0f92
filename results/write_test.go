package results_test

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func wantAll(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(output, part) {
			t.Errorf("%q is missing from\n%.6000s", part, output)
		}
	}
}

func TestEveryFormatAgreesWithTheExitCode(t *testing.T) {
	wordsOf := map[int]string{
		0: "HOLDS|PASSED|NO VIOLATION|GONE|BLOCKED", 1: "VIOLATED|FAILED|REPRODUCED", 3: "INCONCLUSIVE|CUT OFF",
	}
	codes := map[any]int{"holds": 0, "clean": 0, "blocked": 0, "violated": 1, "inconclusive": 3, "cut-off": 3}
	for _, name := range fixtureNames(t) {
		result := fixture(t, name)
		code := results.ExitCode(result)
		outputs := everyFormat(t, result)
		document := parsed(t, outputs["json"])
		if want := codes[document["verdict"]] + codes[document["outcome"]]; code != want {
			t.Errorf("%s: exit code %d, want %d", name, code, want)
		}
		for format, before := range map[string]string{"txt": "\n", "md": `\*\*`, "html": "<strong>"} {
			if !regexp.MustCompile(before + "(" + wordsOf[code] + ")").MatchString(outputs[format]) {
				t.Errorf("%s: the %s has none of %s", name, format, wordsOf[code])
			}
		}
		var junit struct {
			Tests    int `xml:"tests,attr"`
			Failures int `xml:"failures,attr"`
			Errors   int `xml:"errors,attr"`
		}
		if err := xml.Unmarshal([]byte(outputs["xml"]), &junit); err != nil {
			t.Fatal(err)
		}
		problems := junit.Failures + junit.Errors
		if junit.Tests == 0 || (junit.Failures > 0) != (code == 1) || (problems > 0) != (code != 0) {
			t.Errorf("%s: JUnit has %+v for exit code %d", name, junit, code)
		}
		if annotations := strings.Count(outputs["annotations"], "::error "); annotations != problems {
			t.Errorf("%s: %d annotations for %d problems", name, annotations, problems)
		}
	}
}

func TestAResultWithoutAVerdictIsNoPass(t *testing.T) {
	for kind, result := range emptyResults() {
		if code := results.ExitCode(result); code != 3 {
			t.Errorf("an empty %s has exit code %d", kind, code)
		}
		var junit strings.Builder
		if err := results.WriteJUnit(&junit, result); err == nil {
			wantAll(t, junit.String(), `errors="1"`)
		}
	}
}

func TestColourOnlyAddsToTheText(t *testing.T) {
	result := fixture(t, "test")
	coloured := written(t, func(w io.Writer, r results.Result) error {
		return results.WriteText(w, r, results.TextStyle{Color: true})
	}, result)
	plain := written(t, writePlain, result)
	if coloured == plain || regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured, "") != plain {
		t.Errorf("the coloured text is\n%s", coloured)
	}
}

func TestEachLimitHasItsCauseAndCure(t *testing.T) {
	for stop, want := range map[results.Stop][]string{
		results.StopMaxStates: {"reached --max-states", "raise --max-states"},
		results.StopMemory:    {"used up its memory", "raise --memory", "--store"},
		results.StopTimeout:   {"ran out of time", "raise --timeout"},
		results.StopInterrupt: {"was interrupted", "Run it again"},
	} {
		check := fixture(t, "check-inconclusive").(*results.Check)
		check.Stop = stop
		sweep := fixture(t, "sweep-inconclusive").(*results.Sweep)
		sweep.Stop = stop
		sweep.Undecided = nil
		wantAll(t, written(t, writePlain, results.Result(check)), want...)
		wantAll(t, written(t, writePlain, results.Result(sweep)), want...)
	}
}

func TestASweepSaysWhatItCovered(t *testing.T) {
	sweep := fixture(t, "sweep-holds").(*results.Sweep)
	sweep.Scope.Flips = false
	sweep.Scope.Duplicates = true
	sweep.Scope.Graph = []model.Edge{{0, 1}, {1, 2}}
	sweep.Checked = sweep.Instances
	wantAll(t, written(t, writePlain, results.Result(sweep)),
		"hold on the graph 0-1,1-2 with every assignment of IDs from 1 to 3 (repeats included). "+
			"That is 78 instances, each explored in full.")
}

func TestTheCommandThatReproducesAViolation(t *testing.T) {
	sweep := fixture(t, "sweep-violated").(*results.Sweep)
	sweep.Algorithm.Name = "-my $cript.star"
	sweep.Algorithm.Params = map[string]string{"B": "it's", "A": "1"}
	check := sweep.Counterexample
	check.Instance = model.Instance{IDs: []int{1, 2}, Flips: "01", Inputs: []model.Value{`"a b"`, "(1, 2)"}}
	wantAll(t, written(t, writePlain, results.Result(sweep)),
		`cocheck check './-my $cript.star' --ids 1,2 --flips 01 --inputs '"a b",(1, 2)' `+
			`--param A=1 --param 'B=it'\''s' --property agreement`+"\n")

	// The error may lie in the code of a property that is not violated.
	check.Instance = model.Instance{IDs: []int{1, 2}, Graph: []model.Edge{{0, 1}, {1, 1}}}
	check.Properties = []results.Property{
		{Name: "own", Status: results.StatusUnknown}, {Name: "no-error", Status: results.StatusViolated},
	}
	wantAll(t, written(t, writePlain, results.Result(sweep)), "--ids 1,2 --graph 0-1,1-1 ", " --property own "+
		"--property no-error\n")
}

func TestALongTraceLosesItsMiddleExceptInAReplay(t *testing.T) {
	instance := model.Instance{IDs: []int{3001, 1}}
	replay, err := checker.Simulate(t.Context(), algorithms.Stabilizing(), instance, checker.Simulation{})
	if err != nil {
		t.Fatal(err)
	}
	if rows := strings.Count(written(t, writePlain, results.Result(replay)), "cw from"); rows != 6002 {
		t.Errorf("the replay shows %d of 6002 steps", rows)
	}
	replay.Trace.Loop = new(3000)
	outputs := everyFormat(t, &results.Check{Verdict: results.Violated, Properties: []results.Property{
		{Name: "quiescence", Status: results.StatusViolated, Trace: replay.Trace},
	}})
	wantAll(t, outputs["txt"], "2,980 steps left out", "cocheck replay FILE", "steps 3001 to 6002 repeat",
		"\n   3020  ", "2,962 steps left out", "\n   6002  ")
	wantAll(t, outputs["svg"], "1,002 steps left out", ">2500<", ">3503<", ">6002<", "steps 3001 to 6002 repeat")
	wantAll(t, outputs["tex"], "5,602 steps left out")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWritersReportWhatWentWrong(t *testing.T) {
	result := fixture(t, "check-lasso")
	for format, write := range resultWriters {
		if err := write(fullDisk{}, result); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s on a full disk: %v", format, err)
		}
	}
	for format, write := range traceWriters {
		if err := write(fullDisk{}, results.TraceOf(result)); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s on a full disk: %v", format, err)
		}
		if write(io.Discard, nil) == nil {
			t.Errorf("%s of no trace gives no error", format)
		}
	}
	results.TraceOf(result).Steps[0].Node = 9
	for format, write := range resultWriters {
		if err := write(io.Discard, result); err == nil && format != "json" {
			t.Errorf("%s of a damaged trace gives no error", format)
		}
	}
}

func TestALimitAfterTheLastStateIsNotBlamedOnTheStates(t *testing.T) {
	check := fixture(t, "check-inconclusive").(*results.Check)
	check.Stop = results.StopMemory
	check.Properties[0].Reason = "the search for a loop that starves a port was not complete"
	got := written(t, writePlain, results.Result(check))
	if !strings.Contains(got, "then the check used up its memory, so the search for a loop") ||
		strings.Contains(got, "when the search stopped") || strings.Contains(got, "counter") {
		t.Error(got)
	}
}
