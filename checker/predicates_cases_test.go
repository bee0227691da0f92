package checker

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

// twoRounds is a node that has an output before it terminates.
const twoRounds = `claims = []
def node(id):
    send_cw()
    wait_cw()
    output(id)
    send_cw()
    wait_cw()
`

// waitsThenLeads is a node whose output is a string at first, and LEADER in the end.
const waitsThenLeads = `claims = []
def node(id):
    output("waiting")
    send_cw()
    wait_cw()
    return LEADER
`

// hardPredicates are scripts with their verdict under Strict, in a check of the IDs 3, 2, 1
// and in a sweep of three nodes. Each would mislead a shortcut that was taken without care.
var hardPredicates = []struct {
	name, text string
	want       results.Verdict
}{
	{"an item changes after it is put in a folded list", twoRounds + `
def always_no_fault(net):
    faults = {"big": [], "negative": []}
    lists = [faults[kind] for kind in faults]
    if net.nodes[0].output == 3:
        faults["big"].append(3)
    return not any(lists)
`, results.Violated},
	{"searching a list that a summary would shorten takes too long", twoRounds + `
def always_quick(net):
    long = ["x" * 1000 for _ in range(100)]
    for _ in range(200):
        found = "y" in long
    return True
`, results.Violated},
	{"a comparison could be meaningful only on values that never occur together", waitsThenLeads + `
def always_nobody_ends_as_leader(net):
    return not any([v.terminated and v.output == "LEADER" for v in net.nodes])
`, results.Inconclusive},
	{"a comparison runs only on values that never occur together", twoRounds + `
def always_x(net):
    v = net.nodes[0]
    if v.terminated and v.output == None:
        return v.terminated == 1
    return True
`, results.Holds},
	{"a comparison is meaningful only after the first witness", waitsThenLeads + `
def sometimes_no_leader(net):
    return net.nodes[0].output != LEADER
`, results.Holds},
	{"a witness does not excuse an error while the property is undecided", twoRounds + `
def finally_x(net):
    return True
def sometimes_x(net):
    v = net.nodes[0]
    return v.output == None or v.terminated or fail("reached")
`, results.Violated},
	{"assume and pulses compare only on IDs that no instance has", twoRounds + `
def odd(net):
    return net.nodes[0].id == net.nodes[1].id and net.n == "3"
def assume(net):
    return not odd(net)
def pulses(net):
    return 7 if odd(net) else 6
`, results.Holds},
	{"a comparison runs only with one of the nodes first", twoRounds + `
symmetric = True
def always_x(net):
    for v in net.nodes:
        if v.id != 3 or v.terminated == "yes":
            break
        return True
    return True
`, results.Inconclusive},
}

func TestHardPredicates(t *testing.T) {
	t.Parallel()
	bounds := Bounds{MinNodes: 3, MaxNodes: 3, MaxID: 3}
	for _, c := range hardPredicates {
		for _, method := range methodsForPredicates {
			options := strictOptions(method, false)
			if got := mustCheck(t, script(t, c.text), ring(3, 2, 1), options); got.Verdict != c.want {
				t.Errorf("%s: a check by %s gives %s with %v", c.name, method, got.Verdict, got.Warnings)
			}
			if got := mustSweep(t, script(t, c.text), bounds, options); got.Verdict != c.want {
				t.Errorf("%s: a sweep by %s gives %s with %v", c.name, method, got.Verdict, got.Warnings)
			}
		}
	}
}

func TestAnIDThatIsReadThroughAConditionCounts(t *testing.T) {
	const text = `network = "graph"
claims = []
def node(n):
    id = 0
def finally_x(net):
    v = net.nodes[0]
    return (v if net.n > 1 else v.local).id != 4
`
	bounds := Bounds{MinNodes: 2, MaxNodes: 2, MaxID: 4, Graphs: "trees"}
	for _, method := range methodsForPredicates {
		got := mustSweep(t, script(t, text), bounds, strictOptions(method, true))
		if got.Instances != 12 || got.Violating != 3 {
			t.Errorf("%s: %d of %d instances violate, want 3 of 12", method, got.Violating, got.Instances)
		}
	}
}

func TestComparisonsCountOnTheImagesOfAGraph(t *testing.T) {
	const text = `network = "graph"
claims = []
symmetric = True
def node(id):
    return id
def finally_x(net):
    return net.nodes[0].id < net.nodes[1].id or net.nodes[0].output != "2"
`
	bounds := Bounds{MinNodes: 2, MaxNodes: 2, MaxID: 2, Graphs: "trees"}
	for _, method := range methodsForPredicates {
		got := mustSweep(t, script(t, text), bounds, strictOptions(method, false))
		if !got.Scope.Automorphisms || len(comparisonMessages(got.Warnings)) != 1 {
			t.Errorf("%s: %s with %v in %+v", method, got.Verdict, got.Warnings, got.Scope)
		}
	}
}

func TestAMeaningfulComparisonInOneShardExcusesNoOtherOnItsLine(t *testing.T) {
	const text = `claims = []
def node(id, n):
    return n == 1 if id < 2 else id == "2"
`
	bounds := Bounds{MaxNodes: 1, MaxID: 2}
	var parts []results.Part
	for index := 1; index <= 2; index++ {
		bounds.Shard = &results.Shard{Index: index, Count: 2}
		parts = append(parts, results.Part{Sweep: mustSweep(t, script(t, text), bounds, Options{})})
	}
	merged, err := results.Merge(parts)
	if err != nil {
		t.Fatal(err)
	}
	if got := comparisonMessages(merged.Warnings); len(got) != 1 || !strings.Contains(got[0], `a number with "2"`) {
		t.Errorf("the warnings are %q", got)
	}
}
