package checker

import (
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// lap sends one pulse round the ring from the leader.
const lap = `
claims = ["termination"]
def node(leader):
    if leader:
        send(1)
    wait(0)
    if not leader:
        send(1)
`

func TestDiagramsTakeMoreThan64Nodes(t *testing.T) {
	t.Parallel()
	algorithm := script(t, lap+"symmetric = True\ndef always_small(net):\n    return net.n != 65\n")
	bounds := Bounds{MinNodes: 61, MaxNodes: 66}
	for _, keepGoing := range []bool{true, false} {
		want := mustSweep(t, algorithm, bounds, Options{KeepGoing: keepGoing, Method: results.MethodBFS})
		got := mustSweep(t, algorithm, bounds, Options{KeepGoing: keepGoing, Method: results.MethodSymbolic})
		if sweepEssence(got) != sweepEssence(want) || want.Violating != 65 || got.Method != results.MethodSymbolic {
			t.Errorf("diagrams give\n%s\nand the levels\n%s", sweepEssence(got), sweepEssence(want))
		}
	}
}

func TestDiagramsTakeMoreThan64IDsAndInputs(t *testing.T) {
	t.Parallel()
	const body = "    send(0, 1 if x % 32 == 1 and x > 60 else 0)\n"
	for text, bounds := range map[string]Bounds{
		"def node(id):\n    x = id\n":                                 {MinNodes: 2, MaxNodes: 2, MaxID: 67},
		"inputs = list(range(70))\ndef node(input):\n    x = input\n": {MinNodes: 2, MaxNodes: 2},
	} {
		algorithm := script(t, "claims = ['quiescence']\n"+text+body)
		want := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodBFS})
		got := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodSymbolic})
		if sweepEssence(got) != sweepEssence(want) || want.Violating == 0 || got.Method != results.MethodSymbolic {
			t.Errorf("diagrams give\n%s\nand the levels\n%s", sweepEssence(got), sweepEssence(want))
		}
	}
}

func TestAShardOfSuchASweepIsNotEmpty(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `
claims = ["termination"]
inputs = [0, 1]
def node(input):
    pass
def always_small(net):
    return net.n < 9
`)
	bounds := Bounds{MinNodes: 8, MaxNodes: 70, Shard: &results.Shard{Index: 1, Count: 1}}
	got := mustSweep(t, algorithm, bounds, Options{})
	if got.Verdict != results.Violated || got.Instances != 256+1 {
		t.Errorf("got\n%s", sweepEssence(got))
	}
}

func TestBoundsAreComparedOnDiagramsWhereverTheLeaderIs(t *testing.T) {
	t.Parallel()
	const node = "inputs = [0, 1]\nclaims = ['no-error']\ndef node(leader, input):\n    send(0)\n"
	path := []model.Edge{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {7, 8}, {8, 9}}
	// Each bound is one too small on some instances. All but the first tell nodes apart by their numbers.
	for i, short := range []string{
		"any([v.leader and v.input for v in net.nodes])",
		"net.nodes[5].leader",
		"net.nodes[5].leader and net.nodes[6].input",
		"net.nodes[5].input and not net.nodes[6].input",
	} {
		for network, bounds := range map[string]Bounds{
			"oriented-ring": {MinNodes: 10, MaxNodes: 10},
			"graph":         {Graph: path, Numberings: "all"},
		} {
			bound := "def pulses(net):\n    return net.n - (1 if " + short + " else 0)\n"
			got := mustSweep(t, script(t, "network = '"+network+"'\n"+node+bound), bounds, Options{})
			// The sweep stops at the first violation, and counts that instance's whole class.
			usesSymmetry := got.Violating > 1
			isSymmetric := i == 0
			if got.Verdict != results.Violated || usesSymmetry != isSymmetric {
				t.Errorf("%s on a %s: got\n%s", short, network, sweepEssence(got))
			}
		}
	}
}

func TestALeaderAndABoundDoNotMakeASweepListItsInstances(t *testing.T) {
	t.Parallel()
	withInput := strings.Replace(lap, "(leader)", "(leader, input)", 1)
	algorithm := script(t, withInput+"inputs = [0, 1]\ndef pulses(net):\n    return net.n\n")
	got := mustSweep(t, algorithm, Bounds{MinNodes: 40, MaxNodes: 40}, Options{})
	if got.Verdict != results.Holds || got.Instances != 40<<40 || got.Checked != 1<<40 {
		t.Errorf("got %+v", got.Tally)
	}
}

func TestOneDiagramTellsEndlessPulsesFromTooMany(t *testing.T) {
	t.Parallel()
	// The pulse circles for ever if every input is 1.
	algorithm := script(t, `
claims = ["no-error"]
inputs = [0, 1]
def node(leader, input):
    if leader:
        send(1)
    while True:
        wait(0)
        if input:
            send(1)
def pulses(net):
    return 4 if net.nodes[0].input else 99
`)
	small := Bounds{MaxNodes: 6}
	want := mustSweep(t, algorithm, small, Options{KeepGoing: true, Method: results.MethodBFS})
	got := mustSweep(t, algorithm, small, Options{KeepGoing: true, Method: results.MethodSymbolic})
	if sweepEssence(got) != sweepEssence(want) {
		t.Errorf("diagrams give\n%s\nand the levels\n%s", sweepEssence(got), sweepEssence(want))
	}
	// Here half of all instances are endless, so halving would end only at single ones.
	algorithm = script(t, `
claims = ["no-error"]
inputs = [0, 1]
symmetric = True
def node(leader, input):
    if leader:
        send(1)
    while True:
        wait(0)
        if input or not leader:
            send(1)
def pulses(net):
    return net.n
`)
	got = mustSweep(t, algorithm, Bounds{MinNodes: 18, MaxNodes: 18}, Options{KeepGoing: true})
	if got.Instances != 18<<18 || got.Violating != 18<<17 || got.Method != results.MethodSymbolic {
		t.Errorf("got %+v", got.Tally)
	}
}

func TestASweepOfNetworksStopsAtItsFirstViolation(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `
network = "graph"
claims = ["termination"]
inputs = [0, 1]
def node(leader, input, n):
    if n == 6 and leader and input:
        wait()
`)
	var largest atomic.Int64
	start := algorithm.Start
	algorithm.Start = func(known model.Knowledge) model.Move {
		if known.N > 7 {
			largest.Store(int64(known.N))
		}
		return start(known)
	}
	bounds := Bounds{MinNodes: 6, MaxNodes: 8, Graphs: "trees", Numberings: "one"}
	// One worker does not run ahead.
	got := mustSweep(t, algorithm, bounds, Options{Workers: 1})
	if got.Verdict != results.Violated || got.Method != results.MethodSymbolic || largest.Load() != 0 {
		t.Errorf("went on to %d nodes, and got by %s\n%s", largest.Load(), got.Method, sweepEssence(got))
	}
}

func TestAnAssumptionThatRemembersEveryIDIsListed(t *testing.T) {
	t.Parallel()
	// Step by step it would be run on all 7^7 vectors of a part's IDs, of which 7! are instances.
	algorithm := script(t, "claims = ['termination']\ndef node(id):\n    return id\n"+
		"def assume(net):\n    ids = [v.id for v in net.nodes]\n    return ids == sorted(ids)\n")
	got := mustSweep(t, algorithm, Bounds{MinNodes: 8, MaxNodes: 8, MaxID: 8}, Options{Workers: 1})
	if got.Instances != 1 || got.Method != results.MethodSymbolic {
		t.Errorf("got %+v by %s", got.Tally, got.Method)
	}
}

func TestARareInfiniteInstanceDoesNotHoldUpASweepByDiagrams(t *testing.T) {
	t.Parallel()
	// Only if every input is 1 does the pulse go round, and the counts grow, for ever.
	algorithm := script(t, `
claims = ["no-error"]
inputs = [0, 1]
def node(leader, input):
    if leader:
        send(1)
    count = 0
    while True:
        wait(0)
        count += 1
        if input:
            send(1)
def always_few(net):
    return sum([v.local.count for v in net.nodes]) < 2
symmetric = True
`)
	options := Options{Method: results.MethodSymbolic, Workers: 1}
	got := mustSweep(t, algorithm, Bounds{MinNodes: 5, MaxNodes: 5}, options)
	if got.Verdict != results.Violated || got.Violating != 5 {
		t.Errorf("got\n%s", sweepEssence(got))
	}
}
