package checker_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// drawing makes the probability depend on the IDs, on a constant and on the schedule.
const drawing = `network = "ring"
claims = ["termination"]
SIDES = 1
def node(id):
    send(0)
    send(1)
    first = wait()
    wait()
    return choose(range(SIDES + id + first))
def chance_event(net):
    return %s
%s`

func rangesOf(s *results.Sweep) string {
	encoded, _ := json.Marshal([]any{s.Chances, s.ChancesUnknown})
	return string(encoded)
}

func TestSweptChancesAreTheExtremesOfTheChecks(t *testing.T) {
	t.Parallel()
	// The first event names a node, so that a rotation changes its probability.
	text := fmt.Sprintf(drawing, "net.nodes[0].output == 0", "")
	algorithm, _ := scriptLoader(text)(nil)
	got := sweepText(t, text, checker.Bounds{MinNodes: 2, MaxNodes: 2, MaxID: 2}, checker.Options{Chances: true})
	for _, ids := range [][]int{{1, 2}, {2, 1}} {
		check, err := checker.Check(t.Context(), algorithm, model.Instance{IDs: ids}, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		swept, alone := got.Chances[0], check.Chances[0]
		if ids[0] == 1 && (swept.Max != 0.5 || alone.Max != 0.5 || swept.MaxOn.IDs[0] != 1) ||
			ids[0] == 2 && (swept.Min != 0.25 || alone.Min != 0.25 || swept.MinOn.IDs[0] != 2) {
			t.Errorf("the sweep has %+v, and the check of %v has %+v", swept, ids, alone)
		}
	}
	without := sweepText(t, text, checker.Bounds{MaxNodes: 2, MaxID: 2}, checker.Options{})
	if rangesOf(without) != `[null,""]` {
		t.Errorf("a sweep that was not asked has %s", rangesOf(without))
	}
}

func TestSymmetryShardsAndStoresLeaveSweptChancesAlone(t *testing.T) {
	t.Parallel()
	events := []string{
		"all([v.output == 0 for v in net.nodes])",
		"len(set([v.output for v in net.nodes])) == net.n",
		"any([v.output == v.id for v in net.nodes])",
	}
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 4))
		text := fmt.Sprintf(drawing, events[r.IntN(len(events))], "symmetric = True\n")
		bounds := checker.Bounds{MaxNodes: 2, MaxID: 3, Duplicates: r.IntN(2) == 0, NoSymmetry: true}
		if seed%2 == 0 {
			bounds.Vary = []results.Constant{{Name: "SIDES", Values: []string{"2", "0"}}}
		}
		whole := sweepText(t, text, bounds, checker.Options{Chances: true, Workers: 1})
		if len(whole.Chances) != 2*max(1, 2*len(bounds.Vary)) {
			t.Fatalf("seed %d: got %s", seed, rangesOf(whole))
		}
		bounds.NoSymmetry = false
		method := []results.Method{"", results.MethodSymbolic}[r.IntN(2)]
		options := checker.Options{Chances: true, Workers: 3, Method: method}
		merged := sweepInShards(t, text, bounds, options, 2+r.IntN(5))
		options.Store = t.TempDir()
		options.MaxStates = 20
		if limited := sweepText(t, text, bounds, options); limited.Chances != nil || limited.ChancesUnknown == "" {
			t.Errorf("seed %d: a sweep with undecided instances has %s", seed, rangesOf(limited))
		}
		options.MaxStates = 0
		for _, got := range []*results.Sweep{merged, sweepText(t, text, bounds, options)} {
			if rangesOf(got) != rangesOf(whole) || got.Checked >= whole.Checked {
				t.Errorf("seed %d: %d checked give %s, want %s", seed, got.Checked, rangesOf(got), rangesOf(whole))
			}
		}
	}
}

func TestAStoreOfSweptChancesOpens(t *testing.T) {
	t.Parallel()
	text := fmt.Sprintf(drawing, "net.nodes[0].output == 0", "")
	bounds := checker.Bounds{MaxNodes: 2, MaxID: 2}
	store := t.TempDir()
	if err := os.CopyFS(store, os.DirFS(filepath.Join("testdata", "store-chances"))); err != nil {
		t.Fatal(err)
	}
	notes := 0
	options := checker.Options{Chances: true, Store: store, Note: func(string) { notes++ }}
	got := sweepText(t, text, bounds, options)
	want := sweepText(t, text, bounds, checker.Options{Chances: true})
	if rangesOf(got) != rangesOf(want) || notes != 1 {
		t.Errorf("after %d notes got %s, want %s", notes, rangesOf(got), rangesOf(want))
	}
	algorithm, _ := scriptLoader(text)(nil)
	_, err := checker.Sweep(t.Context(), algorithm, bounds, checker.Options{Store: store})
	if err == nil || !strings.Contains(err.Error(), "chances") {
		t.Errorf("a sweep without chances gets %v from that store", err)
	}
}

// Rings of this size, and graphs, would go to a diagram if nobody asked for probabilities.
func TestEveryMethodSweepsTheSameChances(t *testing.T) {
	t.Parallel()
	const anywhere = `network = "%s"
claims = ["termination"]
def node(id, degree):
    return choose(range(1 + (id + degree) %% 3))
def chance_zero(net):
    return all([v.output == 0 for v in net.nodes])
`
	for network, bounds := range map[string]checker.Bounds{
		"oriented-ring": {MinNodes: 4, MaxNodes: 4, MaxID: 7},
		"graph":         {Graphs: "trees", MinNodes: 2, MaxNodes: 4, MaxID: 4},
	} {
		text := fmt.Sprintf(anywhere, network)
		want := sweepText(t, text, bounds, checker.Options{Chances: true, Method: results.MethodBFS})
		for _, method := range []results.Method{results.MethodAuto, results.MethodSymbolic} {
			got := sweepText(t, text, bounds, checker.Options{Chances: true, Method: method})
			if got.Chances == nil || rangesOf(got) != rangesOf(want) {
				t.Errorf("%s gives %s, want %s", method, rangesOf(got), rangesOf(want))
			}
		}
	}
}

// The instance that violates a claim is checked alone, as a large one would be.
func TestASweepCallsAnEventOnlyIfAsked(t *testing.T) {
	t.Parallel()
	text := fmt.Sprintf(drawing, "1 // net.nodes[0].output == 1", "def finally_never(net):\n    return False\n")
	for _, asked := range []bool{false, true} {
		options := checker.Options{Chances: asked, KeepGoing: true}
		got := sweepText(t, text, checker.Bounds{MaxNodes: 1, MaxID: 1}, options)
		failed := slices.ContainsFunc(got.Properties, func(p results.Property) bool {
			return p.Name == "no-error" && p.Status == results.StatusViolated
		})
		if failed != asked || got.Chances != nil {
			t.Errorf("asked %v: got %+v", asked, got.Properties)
		}
	}
}

// The instance violates a claim, so it is checked twice: beside others, and then alone for its trace.
func TestAnInterruptLeavesNoGapInStoredChances(t *testing.T) {
	t.Parallel()
	const sides = 4000
	text := fmt.Sprintf("claims = ['single-leader']\ndef node():\n    return choose(range(%d))\n", sides)
	algorithm, _ := scriptLoader(text)(nil)
	for _, moment := range []int{1, sides + 1} {
		ctx, interrupt := context.WithCancel(t.Context())
		calls := 0
		algorithm.Chances = []model.Chance{{Name: "zero", Occurs: func(c *model.Configuration) bool {
			calls++
			if calls == moment {
				interrupt()
			}
			return c.Nodes[0].Output == "0"
		}}}
		bounds := checker.Bounds{MaxNodes: 1, MaxID: 1}
		options := checker.Options{Chances: true, KeepGoing: true, Workers: 1, Store: t.TempDir()}
		got, err := checker.Sweep(ctx, algorithm, bounds, options)
		if err != nil || got.Stop != results.StopInterrupt || got.Chances != nil {
			t.Errorf("interrupted at call %d: got %+v, %v", moment, got, err)
		}
		got, err = checker.Sweep(t.Context(), algorithm, bounds, options)
		if err != nil || len(got.Chances) != 1 || got.Chances[0].Min != 1.0/sides {
			t.Errorf("resumed after call %d: got %+v, %v", moment, got, err)
		}
		interrupt()
	}
}

func TestASweepThatStopsAtAViolationHasNoChances(t *testing.T) {
	t.Parallel()
	// Only the whole space shows this violation, so its instance has probabilities.
	text := fmt.Sprintf(drawing, "net.nodes[0].output == 0", "def eventually_never(net):\n    return False\n")
	got := sweepText(t, text, checker.Bounds{MaxNodes: 2, MaxID: 2}, checker.Options{Chances: true})
	if got.Chances != nil || got.ChancesUnknown == "" {
		t.Errorf("got %s", rangesOf(got))
	}
}
