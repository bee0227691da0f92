package main

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/options"

	"github.com/cocheck/cocheck/results"
)

// A reference is a result of a separate, naive checker.
type reference struct {
	Args   string
	Exit   int
	Stderr string
	Expect map[string]json.RawMessage
	// Violated has every violated property with its trace: a length, "lasso", or null for any.
	Violated map[string]json.RawMessage
}

func TestReferenceResults(t *testing.T) {
	for line := range strings.Lines(read(t, "testdata/reference.jsonl")) {
		var want reference
		must(t, json.Unmarshal([]byte(line), &want))
		t.Run(want.Args, func(t *testing.T) {
			t.Chdir("../../examples")
			got := cocheck(t, want.Exit, want.Args+" --json").says(want.Stderr)
			for name, value := range want.Expect {
				if !sameValue(got.field(name), string(value)) {
					t.Errorf("%s is %s, want %s", name, got.field(name), value)
				}
			}
			if want.Violated != nil {
				compareTraces(t, got.stdout, want.Violated)
			}
		})
	}
}

func sameValue(got, want string) bool {
	a, errA := strconv.ParseFloat(got, 64)
	b, errB := strconv.ParseFloat(want, 64)
	return got == want || errA == nil && errB == nil && math.Abs(a-b) < 1e-4
}

func compareTraces(t *testing.T, output string, want map[string]json.RawMessage) {
	var check results.Check
	must(t, json.Unmarshal([]byte(output), &check))
	got := map[string]string{}
	for _, property := range check.Properties {
		switch {
		case property.Status != results.StatusViolated:
		case property.Trace.Loop != nil:
			got[property.Name] = `"lasso"`
		default:
			got[property.Name] = strconv.Itoa(len(property.Trace.Steps))
		}
	}
	matches := func(got string, want json.RawMessage) bool { return got == string(want) || string(want) == "null" }
	if !maps.EqualFunc(got, want, matches) {
		t.Errorf("the traces are %v, want %s", got, want)
	}
}

func TestEveryExampleInTheHelpRuns(t *testing.T) {
	inStarter(t)
	write(t, "schedule.txt", "0 0\n1 0\n")
	for _, shard := range []string{"1", "2"} {
		result := cocheck(t, 0, "sweep alg2 --nodes 1-3 --max-id 3 --json --shard "+shard+"/2")
		write(t, "shard-"+shard+".json", result.stdout)
	}
	for _, command := range new(call).rootCommand().Commands() {
		cocheck(t, 0, command.Name()+" --help").prints("Usage:", command.Example).quietly()
		for line := range strings.Lines(command.Example) {
			example := strings.TrimPrefix(strings.TrimSpace(line), "cocheck ")
			exit := 0
			for _, failing := range []string{"bug.json", "--duplicates", "printed"} {
				if strings.Contains(example, failing) {
					exit = 1
				}
			}
			if example == "init" {
				t.Chdir(t.TempDir())
			}
			// The explorer runs until it is interrupted, and has tests of its own.
			if !strings.Contains(example, "--slurm") && command.Name() != "explore" {
				cocheck(t, exit, example)
			}
		}
	}
}

func TestEveryFlagIsDocumentedAndEveryKeyFlagIsAKey(t *testing.T) {
	page := read(t, "../../docs/commands.md")
	suite := filepath.Join(t.TempDir(), "cocheck.toml")
	for _, command := range new(call).rootCommand().Commands() {
		wantParts(t, "docs/commands.md", page, "cocheck "+command.Name())
		for _, flag := range options.Of(command.Name()) {
			wantParts(t, "docs/commands.md", page, "`--"+flag.Name)
			if flag.IsKey() && (command.Name() == "check" || command.Name() == "sweep") {
				must(t, os.WriteFile(suite, []byte("[["+command.Name()+"]]\n"+flag.Name+" = ''\n"), 0o666))
				cocheck(t, 2, "test "+suite).says(":2: " + flag.Name + ": ")
			}
		}
	}
}
