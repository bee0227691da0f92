// Package examples_test runs every example.
package examples_test

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func load(t *testing.T, name string) *model.Algorithm {
	t.Helper()
	algorithm, err := algorithms.Load(name, nil)
	if err != nil {
		t.Fatal(err)
	}
	return algorithm
}

func check(t *testing.T, algorithm *model.Algorithm, instance model.Instance, keepGoing bool) *results.Check {
	t.Helper()
	result, err := checker.Check(t.Context(), algorithm, instance, checker.Options{KeepGoing: keepGoing, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// violations names the properties that have a counterexample.
func violations(properties []results.Property) string {
	var names []string
	for _, property := range properties {
		if property.Trace != nil {
			names = append(names, property.Name)
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

var (
	rings       = checker.Bounds{MinNodes: 1, MaxNodes: 3, MaxID: 4}
	smallGraphs = checker.Bounds{Graphs: "connected", MinNodes: 2, MaxNodes: 3}
)

// swept are checked on all instances within their bounds.
var swept = []struct {
	file   string
	bounds checker.Bounds
	want   string
}{
	{"stabilizing.star", rings, "holds on 40 instances, 256 states"},
	{"terminating.star", rings, "holds on 40 instances, 576 states"},
	{"orienting.star", rings, "holds on 248 instances, 26873 states"},
	{"orienting_polling.star", rings, "holds on 248 instances, 35377 states"},
	{"unoriented.star", rings, "holds on 248 instances, 7272 states"},
	{"or.star", rings, "holds on 170 instances, 942 states"},
	{"compose.star", checker.Bounds{MinNodes: 1, MaxNodes: 4, MaxID: 5}, "holds on 2490 instances, 103460 states"},
	{
		"echo.star", checker.Bounds{MaxID: 4, Graph: []model.Edge{{0, 1}, {1, 2}, {2, 0}, {2, 3}}},
		"holds on 24 instances, 900 states",
	},
	{"wave.star", checker.Bounds{Graphs: "connected", MaxNodes: 4}, "holds on 5993 instances, 1440 states"},
	{"or_leader.star", checker.Bounds{MaxNodes: 4}, "holds on 98 instances, 180 states"},
	{"gallery/token.star", checker.Bounds{MaxNodes: 4}, "holds on 426 instances, 6965 states"},
	{
		"gallery/bridgeless.star", checker.Bounds{Graphs: "bridgeless", MaxNodes: 3, MaxID: 3},
		"holds on 51 instances, 2213 states",
	},
	{"gallery/bounded_ring.star", checker.Bounds{MaxNodes: 4, MaxID: 5}, "holds on 205 instances, 26090 states"},
	{
		"gallery/tree.star", checker.Bounds{Graphs: "trees", MaxNodes: 5, MaxID: 5},
		"holds on 6625 instances, 16175 states",
	},
	{"centre.star", checker.Bounds{Graphs: "trees", MaxNodes: 5}, "holds on 41 instances, 78 states"},
	{"gallery/counting.star", checker.Bounds{MaxNodes: 12}, "holds on 78 instances, 3482 states"},
	{
		"gallery/robbins.star", checker.Bounds{Graphs: "bridgeless", MinNodes: 3, MaxNodes: 4, Numberings: "one"},
		"holds on 56 instances, 18935 states",
	},
	{"gallery/log_ring.star", checker.Bounds{MaxNodes: 4, MaxID: 5}, "holds on 205 instances, 60602 states"},
	{"gallery/min_finding.star", checker.Bounds{MaxNodes: 3}, "holds on 1134 instances, 12927 states"},
	{"gallery/sandpile.star", smallGraphs, "holds on 32 instances, 56 states"},
	{"gallery/spanning.star", smallGraphs, "holds on 32 instances, 51 states"},
	{"gallery/rotor.star", smallGraphs, "holds on 32 instances, 58 states"},
	{"broken/hasty.star", smallGraphs, "leader-last on 28 of 32 instances, 56 states"},
	{"broken/patient.star", checker.Bounds{MaxNodes: 3}, "no-error on 6 of 6 instances, 852 states"},
	{"tutorial/tell.star", rings, "holds on 543 instances, 4185 states"},
	{
		"tutorial/draft.star", rings,
		"no-delivery-after-termination quiescence termination told on 360 of 543 instances, 8199 states",
	},
	{"tutorial/greedy.star", rings, "served on 6 of 25 instances, 148 states"},
	{"tutorial/fair.star", rings, "holds on 25 instances, 190 states"},
	{"tokens.star", checker.Bounds{MaxNodes: 4}, "holds on 4 instances, 147 states"},
	{
		"broken/eager.star", rings,
		"no-delivery-after-termination quiescence single-leader termination on 39 of 40 instances, 2937 states",
	},
	{"broken/early.star", rings, "leader-last on 36 of 40 instances, 662 states"},
	{"broken/leftover.star", rings, "no-delivery-after-termination quiescence on 40 of 40 instances, 576 states"},
	{
		"broken/compose_early.star", rings,
		"agreement no-delivery-after-termination quiescence termination on 96 of 248 instances, 5140 states",
	},
	{
		"broken/compose_leftover.star", rings,
		"agreement no-delivery-after-termination quiescence termination on 248 of 248 instances, 4926 states",
	},
	{"broken/impatient.star", rings, "no-delivery-after-termination quiescence on 40 of 40 instances, 282 states"},
	{"broken/chatty.star", rings, "no-error on 40 of 40 instances, 18 states"},
}

func TestSweeps(t *testing.T) {
	for _, c := range swept {
		result, err := checker.Sweep(t.Context(), load(t, c.file), c.bounds, checker.Options{KeepGoing: true})
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%s on %d of %d instances, %d states",
			violations(result.Properties), result.Violating, result.Instances, result.States)
		if result.Verdict == results.Holds {
			got = fmt.Sprintf("holds on %d instances, %d states", result.Instances, result.States)
		}
		if got != c.want || len(result.Unreached) > 0 {
			t.Errorf("%s: got %q, want %q; unreached: %v", c.file, got, c.want, result.Unreached)
		}
	}
}

// endless have infinite executions on IDs 1,2.
var endless = map[string]results.Verdict{
	"relay.star": results.Violated, "flood.star": results.Violated, "starved.star": results.Holds,
}

func TestEndlessExecutions(t *testing.T) {
	for file, want := range endless {
		result := check(t, load(t, file), model.Instance{IDs: []int{1, 2}}, false)
		lasso := result.Properties[0].Trace != nil && result.Properties[0].Trace.Loop != nil
		if result.Verdict != want || lasso != (want == results.Violated) || result.Pulses.Max != nil {
			t.Errorf("%s: %s, lasso %v, at most %v pulses", file, result.Verdict, lasso, result.Pulses.Max)
		}
	}
}

func TestEveryScriptIsRun(t *testing.T) {
	run := map[string]bool{}
	for _, c := range swept {
		run[c.file] = true
	}
	err := fs.WalkDir(os.DirFS("."), ".", func(file string, _ fs.DirEntry, err error) error {
		if path.Ext(file) == ".star" && !run[file] && endless[file] == "" && quoted[file].page == "" {
			t.Errorf("no test runs %s", file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// instances lists the rings of up to 3 nodes with IDs up to 3, repeats included.
func instances(flips bool) []model.Instance {
	var all []model.Instance
	for ofOneSize := []model.Instance{{}}; len(ofOneSize[0].IDs) < 3; {
		var next []model.Instance
		for _, shorter := range ofOneSize {
			for id := 1; id <= 3; id++ {
				ids := append(slices.Clone(shorter.IDs), id)
				next = append(next, model.Instance{IDs: ids, Flips: shorter.Flips + "0"})
				if flips && len(ids) > 1 {
					next = append(next, model.Instance{IDs: ids, Flips: shorter.Flips + "1"})
				}
			}
		}
		all = append(all, next...)
		ofOneSize = next
	}
	return all
}

// outcomes returns what can be seen of each final configuration.
func outcomes(t *testing.T, algorithm *model.Algorithm, instance model.Instance) map[string]bool {
	net, err := model.NewNetwork(instance)
	if err != nil {
		t.Fatal(err)
	}
	type key struct {
		states  [3]model.State
		visible string
	}
	finals := map[string]bool{}
	seen := map[key]bool{}
	for queue := []*model.Configuration{model.Initial(algorithm, net)}; len(queue) > 0; queue = queue[1:] {
		var k key
		for v, node := range queue[0].Nodes {
			k.states[v] = node.State
			k.visible += fmt.Sprint(node.Status, node.Inbox, node.Sent)
		}
		if seen[k] {
			continue
		}
		seen[k] = true
		steps := queue[0].Steps()
		if len(steps) == 0 {
			finals[k.visible] = true
		}
		for _, step := range steps {
			next := queue[0].Clone()
			if _, err := next.Apply(step); err != nil {
				t.Fatal(err)
			}
			queue = append(queue, next)
		}
	}
	return finals
}

func TestScriptsAgreeWithTheBuiltins(t *testing.T) {
	for _, c := range []struct {
		script, builtin string
		sameStates      bool
	}{
		{"stabilizing.star", "stabilizing", true},
		{"terminating.star", "terminating", true},
		{"orienting.star", "orienting", true},
		{"orienting_polling.star", "orienting", false},
	} {
		script, builtin := load(t, c.script), load(t, c.builtin)
		for i, instance := range instances(builtin.Topology == model.AnyRing) {
			// There are many non-oriented rings, so a quick run takes every fourth.
			if builtin.Topology == model.AnyRing && i%4 != 0 && !testlength.Full() {
				continue
			}
			got, want := check(t, script, instance, true), check(t, builtin, instance, true)
			gotNames, wantNames := violations(got.Properties), violations(want.Properties)
			if gotNames != wantNames || !reflect.DeepEqual(got.Pulses, want.Pulses) {
				t.Fatalf("%s on %v violates %q, and the built-in %q", c.script, instance, gotNames, wantNames)
			}
			if c.sameStates && (got.States != want.States || got.Transitions != want.Transitions) {
				t.Fatalf("%s on %v has %d states, and the built-in %d", c.script, instance, got.States, want.States)
			}
			// The plain search is slow on the many states of non-oriented rings, so it takes a sample.
			if builtin.Topology == model.AnyRing && i%13 != 0 {
				continue
			}
			gotEnds, wantEnds := outcomes(t, script, instance), outcomes(t, builtin, instance)
			if !reflect.DeepEqual(gotEnds, wantEnds) {
				t.Fatalf("%s on %v ends in %v, and the built-in in %v", c.script, instance, gotEnds, wantEnds)
			}
		}
	}
}

func TestTheTutorialShowsItsFiles(t *testing.T) {
	read := func(file string) string {
		content, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(content), "\r", "")
	}
	files := ""
	for _, name := range []string{"draft.star", "tell.star", "cocheck.toml", "greedy.star", "fair.star"} {
		files += read("tutorial/" + name)
	}
	fenced := regexp.MustCompile("(?s)```(?:python|toml)\n(.*?)```")
	blocks := fenced.FindAllStringSubmatch(read("../docs/tutorial.md"), -1)
	if len(blocks) == 0 {
		t.Error("the tutorial shows no code")
	}
	for _, block := range blocks {
		if !strings.Contains(files, block[1]) {
			t.Errorf("no file has this:\n%s", block[1])
		}
	}
}

func TestGoModule(t *testing.T) {
	if !testlength.Full() {
		t.Skip("it compiles cocheck again for another module: set COCHECK_FULL_TESTS to run it")
	}
	command := exec.CommandContext(t.Context(), "go", "test", "-v", "./...")
	command.Dir = "gomodule"
	command.Env = append(os.Environ(), "GOWORK=off")
	output, err := command.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "HOLDS") {
		t.Errorf("%v\n%s", err, output)
	}
}
