package checker_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// These tests hold sweeps that take all port numberings at once against sweeps that take them one by one.

var (
	path3    = []model.Edge{{0, 1}, {1, 2}}
	triangle = []model.Edge{{2, 1}, {0, 2}, {1, 0}}
	star4    = []model.Edge{{0, 1}, {0, 2}, {0, 3}}
)

func everyNumberingOf(edges []model.Edge) checker.Bounds {
	return checker.Bounds{Graph: edges, Numberings: "all"}
}

// findingsAndWarnings adds to [findings] what a strict run would depend on.
func findingsAndWarnings(s *results.Sweep) string {
	found := findings(s)
	for _, warning := range s.Warnings {
		found += "\n" + warning.Message
	}
	return found
}

// sweepApart uses automorphisms, but has a property in Go, which might read ports.
func sweepApart(t *testing.T, text string, bounds checker.Bounds) *results.Sweep {
	t.Helper()
	algorithm := testscript.Load(t, text)
	algorithm.Claims = append(algorithm.Claims, model.Property{
		Name: "anything", Symmetry: model.Automorphisms, IgnoresIDs: true,
		Always: func(*model.Configuration) (*model.Violation, error) { return nil, nil },
	})
	result, err := checker.Sweep(t.Context(), algorithm, bounds, checker.Options{Method: results.MethodBFS})
	if err != nil {
		t.Fatal(err, "\n", text)
	}
	return result
}

// compareWithEachNumbering returns the sweep that keeps going.
func compareWithEachNumbering(t *testing.T, text string, bounds checker.Bounds, method results.Method) *results.Sweep {
	t.Helper()
	plain := bounds
	plain.NoSymmetry = true
	want := sweepText(t, text, plain, checker.Options{KeepGoing: true, Strict: true, Method: results.MethodBFS})
	options := checker.Options{KeepGoing: true, Strict: true, Method: method}
	got := sweepText(t, text, bounds, options)
	for _, other := range []*results.Sweep{got, sweepInShards(t, text, bounds, options, 2)} {
		if findingsAndWarnings(other) != findingsAndWarnings(want) {
			t.Fatalf("%+v by %s:\n%s\nwant\n%s\n%s",
				bounds, method, findingsAndWarnings(other), findingsAndWarnings(want), text)
		}
	}
	for _, line := range got.Unreached {
		if !slices.Contains(want.Unreached, line) {
			t.Fatalf("%+v by %s: some numbering does reach %v\n%s", bounds, method, line, text)
		}
	}
	if want.Counterexample != nil {
		stopped := sweepText(t, text, bounds, checker.Options{Method: method})
		apart := sweepApart(t, text, bounds)
		isSame := want.Scope.Compare(stopped.Counterexample.Instance, want.Counterexample.Instance) == 0
		if !isSame || stopped.Instances != apart.Instances || stopped.Violating != apart.Violating {
			t.Fatalf("%+v by %s stops at\n%s\nwant\n%s\n%s", bounds, method, findings(stopped), findings(apart), text)
		}
	}
	return got
}

func randomClaims(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	builtIn := pick("", "", "", "'termination'", "'quiescence'", "'no-delivery-after-termination'", "'unique-outcome'")
	quantifier := pick("always", "finally", "sometimes", "eventually", "repeatedly", "stably")
	condition := pick(
		"net.nodes[0].output != 1", "net.nodes[-1].output == 1", "net.nodes[1].terminated",
		"len([v for v in net.nodes if v.output == 1]) < 2", "net.nodes[0].output != 2",
		"net.nodes[1].inbox[0] == 0", "net.nodes[0].received[0] < 2", "net.nodes[1].local.p != 0",
	)
	own := fmt.Sprintf("def %s_own(net):\n    return %s\n", quantifier, condition)
	bound := fmt.Sprintf("def pulses(net):\n    return %d * len(net.edges) + 1\n", 1+random.IntN(4))
	assumption := "def assume(net):\n    return not net.nodes[0].leader\n"
	return fmt.Sprintf("network = 'graph'\nclaims = [%s]\n", builtIn) + pick("", own, own, own, bound, assumption+own)
}

func TestAllNumberingsAtOnceAgreeWithEachByItself(t *testing.T) {
	networks := []checker.Bounds{
		everyNumberingOf(path3), everyNumberingOf(star4), {Graphs: "trees", MinNodes: 2, MaxNodes: 3},
		everyNumberingOf([]model.Edge{{0, 1}, {1, 0}}), everyNumberingOf(triangle),
	}
	methods := append(results.Methods(), results.MethodAuto)
	rounds := testlength.Cases(60, 900)
	var joined, mixed int
	for round := range rounds {
		random := rand.New(rand.NewPCG(25, uint64(round)))
		text := randomClaims(random) + testscript.RandomNodeOnGraph(random, round%3)
		if strings.Contains(text, "received") {
			// An endless echo would make the totals, and so the space, infinite.
			text = strings.Replace(text, "send(wait())", "wait()", 1)
			// Polls would make the table slow to build.
			text = strings.ReplaceAll(text, "recv(q)", "wait() == q")
		}
		bounds := networks[random.IntN(len(networks))]
		got := compareWithEachNumbering(t, text, bounds, methods[random.IntN(len(methods))])
		if got.Checked <= int64(got.Scope.MaxNodes) {
			joined++
		}
		if got.Violating > 0 && got.Violating < got.Instances {
			mixed++
		}
	}
	if joined < rounds/4 || mixed < rounds/15 {
		t.Errorf("of %d rounds, only %d took all numberings at once, and %d had both verdicts", rounds, joined, mixed)
	}
}

// A predicate that reads v.neighbours is asked anew about each configuration.
func TestRememberedAnswersOfPredicatesChangeNothing(t *testing.T) {
	conditions := []string{
		"net.nodes[1].inbox[0] == int(net.nodes[0].leader)", "net.nodes[1].sent[0] > net.nodes[0].received[0]",
		"net.nodes[0].terminated or sum(net.nodes[1].inbox) < net.nodes[0].degree",
		"net.nodes[0].output == 1 or net.nodes[1].inbox[-1] < net.nodes[0].id",
	}
	for round := range testlength.Cases(12, 120) {
		random := rand.New(rand.NewPCG(26, uint64(round)))
		node := strings.Replace(testscript.RandomNodeOnGraph(random, 1), "send(wait())", "wait()", 1)
		head := "def " + []string{"always", "finally", "eventually"}[round%3] + "_x(net):\n    "
		answer := "return " + conditions[round%len(conditions)]
		bounds := checker.Bounds{Graphs: "trees", MinNodes: 2, MaxNodes: 3, MaxID: 3}
		options := checker.Options{KeepGoing: true, Method: results.MethodBFS}
		got := sweepText(t, graphScript("", node, head+answer), bounds, options)
		want := sweepText(t, graphScript("", node, head+"_ = net.nodes[0].neighbours\n    "+answer), bounds, options)
		if findings(got) != findings(want) {
			t.Fatalf("got\n%s\nwant\n%s\n%s%s", findings(got), findings(want), node, head+answer)
		}
	}
}

func graphScript(claims string, lines ...string) string {
	return fmt.Sprintf("network = 'graph'\nclaims = [%s]\n%s\n", claims, strings.Join(lines, "\n"))
}

// In each case the first numbering, or all of them together, would pass where some numbering does not.
func TestWhatDoesNotCarryOverToEachNumbering(t *testing.T) {
	const callsPortZero = "def node(degree):\n  if degree > 1: send(0)\n  else: wait()\n"
	const firstLeafCalls = "def node(id, degree):\n  if id == 1: send(0)\n  if degree > 1: p = wait()\n"
	firstIDs := "def assume(net): return [v.id for v in net.nodes] == [1, 2, 3]"
	cases := map[string]string{
		"a witness": graphScript("", "def node(degree):", "  if degree > 1: send(0)", "  wait()",
			"def sometimes_x(net): return net.nodes[0].terminated"),
		"an inbox": graphScript("", firstLeafCalls, firstIDs, "def always_x(net): return not net.nodes[1].inbox[1]"),
		"totals":   graphScript("", firstLeafCalls, firstIDs, "def finally_x(net): return net.nodes[1].received[0]"),
		"a local":  graphScript("", firstLeafCalls, firstIDs, "def finally_x(net): return net.nodes[1].local.p == 0"),
		"getattr": graphScript("", firstLeafCalls, firstIDs,
			"def always_x(net): return not getattr(net.nodes[1], 'in' + 'box')[1]"),
		"an ending": graphScript("'unique-outcome'", "def node(id, degree):", "  if degree > 1: send(0)",
			"  while id < 3: send(wait())", firstIDs),
		"an opening that terminates": graphScript("", callsPortZero,
			"def eventually_x(net): return not net.nodes[1].terminated"),
		"the pulses of such an opening": graphScript("", callsPortZero,
			"def always_x(net): return not net.nodes[2].terminated"),
		"a comparison": graphScript("", firstLeafCalls+"  if degree > 1 and p == 1: p = id == 'one'", firstIDs),
		"a bound": graphScript("", "def node():\n  send(0)\n  wait()",
			"def pulses(net): return 3 if net.nodes[1].neighbours[0] == 0 else 0"),
		"an assumption": graphScript("'termination'", "def node(id, degree):\n  if degree > 1 and id == 1: wait()",
			"def assume(net): return net.nodes[1].id > 1 or net.nodes[1].neighbours[0] == 2"),
		"a later ID": graphScript("", "def node(id, degree):", "  if id == 3 and degree > 1: send(0)", "  wait()",
			"def always_x(net): return not net.nodes[2].terminated"),
		"a later input": graphScript("", "inputs = [0, 1]", "def node(input, degree):",
			"  if input and degree > 1: send(0)", "  wait()", "def always_x(net): return not net.nodes[2].terminated"),
		"the leader": graphScript("", "def node(leader, degree):", "  if leader and degree > 1: send(0)", "  wait()",
			"def always_x(net): return not net.nodes[2].terminated"),
		"a choice that is put off": graphScript("", "def node():", "  while choose([0, 1]): pass",
			"def eventually_x(net): return net.nodes[0].terminated"),
		"a choice that one port puts off": graphScript("", firstLeafCalls+"  else: return",
			"  again = p == 1", "  while choose([False, again]): pass",
			"def eventually_x(net): return net.nodes[1].terminated", firstIDs),
		"a comparison among many": graphScript("", firstLeafCalls+"  else: return",
			"  if p == 1: p = id == 'one'", "  while True: wait()", "def always_x(net): return net.nodes[0].id > 0",
			"def assume(net): return net.nodes[0].id == 1"),
		"a starved port": graphScript("'quiescence'", "def node(id, degree):", "  if degree == 1:", "    send(0)",
			"    while wait() == 0 and id == 3: send(0)", "    return",
			"  while True:", "    for p in range(2):", "      if recv(p):", "        send(p)", "        break",
			firstIDs),
	}
	for name, text := range cases {
		t.Run(name, func(t *testing.T) {
			bounds := everyNumberingOf(path3)
			bounds.MaxID = 3
			for _, method := range results.Methods() {
				if compareWithEachNumbering(t, text, bounds, method).Verdict == results.Holds {
					t.Errorf("it holds by %s", method)
				}
			}
		})
	}
}

func TestAGraphWithALoopKeepsItsNumberingsApart(t *testing.T) {
	text := graphScript("'termination'", "def node():", "  while True: wait()")
	got := sweepText(t, text, everyNumberingOf([]model.Edge{{0, 0}, {0, 1}}), checker.Options{KeepGoing: true})
	if got.Checked != 6 {
		t.Errorf("%d of 6 numberings are checked", got.Checked)
	}
}

func TestProbabilitiesAreWorkedOutOnEachNumbering(t *testing.T) {
	text := graphScript("", "def node(degree):", "  if degree > 1: send(choose([0, 0, 1]))", "  else: wait()",
		"def chance_x(net): return net.nodes[0].terminated")
	got := sweepText(t, text, everyNumberingOf(path3), checker.Options{Chances: true})
	if len(got.Chances) != 1 || got.Chances[0].Min > 0.4 || got.Chances[0].Max < 0.6 {
		t.Errorf("got %+v", got.Chances)
	}
}

func TestANodeThatTheAssumptionRulesOutComparesNothing(t *testing.T) {
	text := graphScript("'termination'", "def node(id, degree):", "  if id == 4: output(degree == 'one')",
		"def assume(net): return net.max_id < 4")
	bounds := everyNumberingOf(path3)
	bounds.MaxID = 4
	if got := compareWithEachNumbering(t, text, bounds, results.MethodBFS); got.Verdict != results.Holds {
		t.Errorf("got %v", got.Warnings)
	}
}

// The joint algorithm fails at once, since the middle node terminates in an opening that tells its ports apart.
// Its table has the last line, which no execution reaches.
func TestAFailedSearchOfAllNumberingsLeavesNoDoubt(t *testing.T) {
	text := graphScript("", "def node(degree):", "  if degree > 1:", "    send(0)", "    return",
		"  wait()", "  output(1)", "  wait()", "  output(degree == 'one')",
		"def always_x(net): return len([v for v in net.nodes if v.output == 1]) < 2")
	for _, method := range results.Methods() {
		if got := compareWithEachNumbering(t, text, everyNumberingOf(path3), method); got.Verdict != results.Holds {
			t.Errorf("by %s: got %v", method, got.Warnings)
		}
	}
}

func TestOrientationIsJudgedOnEachNumbering(t *testing.T) {
	text := graphScript("'orientation'", "def node():\n  orient(0)")
	square := everyNumberingOf([]model.Edge{{0, 1}, {1, 2}, {2, 3}, {3, 0}})
	if got := compareWithEachNumbering(t, text, square, results.MethodBFS); got.Violating != 14 {
		t.Errorf("%d numberings violate it, want 14", got.Violating)
	}
}

func TestAdviceIsWorkedOutOnEachNumbering(t *testing.T) {
	algorithm := testscript.Load(t, graphScript("'termination'", "def node():\n  pass"))
	algorithm.Advice = func(net *model.Network) ([]model.Value, error) { return make([]model.Value, net.Size()), nil }
	got, err := checker.Sweep(t.Context(), algorithm, everyNumberingOf(triangle), checker.Options{})
	if err != nil || got.Checked != 8 {
		t.Errorf("got %+v and %v, want all 8 numberings checked", got, err)
	}
}

func TestLinesThatOnlyAnotherNumberingReachesAreReached(t *testing.T) {
	text := graphScript("'termination'", "def node(id, degree):", "  if id == 1: send(0)", "  if degree == 1: return",
		"  if wait() == 1:", "    return 0", "  if id > 5:", "    fail('never')", "  return 0",
		"def assume(net): return net.nodes[0].id == 1")
	bounds := everyNumberingOf(path3)
	bounds.MaxID = 3
	got := compareWithEachNumbering(t, text, bounds, results.MethodBFS)
	if got.Checked != 2 || len(got.Unreached) != 1 {
		t.Errorf("checked %d, and did not reach %v", got.Checked, got.Unreached)
	}
}

const waveNode = `def node(leader, degree):
    parent = None if leader else wait()
    for port in range(degree):
        if port != parent:
            send(port)
    for _ in range(degree if leader else degree - 1):
        wait()
    if not leader:
        send(parent)
`

func TestALargeDegreeCostsNothingExtra(t *testing.T) {
	const leaves = 20
	var star []model.Edge
	for leaf := range leaves {
		star = append(star, model.Edge{0, leaf + 1})
	}
	got := sweepText(t, graphScript("'termination'", waveNode), everyNumberingOf(star), checker.Options{})
	want := new(big.Int).MulRange(1, leaves+1)
	if got.Verdict != results.Holds || got.Checked != 2 || got.Exact().Instances.Cmp(want) != 0 {
		t.Errorf("%s after %d checks, on %v instances", got.Verdict, got.Checked, got.Exact().Instances)
	}
}

func TestViolationsOfAScriptThatTreatsPortsAlikeAreCountedAtOnce(t *testing.T) {
	text := graphScript("", waveNode, "def pulses(net): return 19")
	bounds := checker.Bounds{Graphs: "connected", MinNodes: 5, MaxNodes: 5}
	got := sweepText(t, text, bounds, checker.Options{KeepGoing: true})
	// Only K5 has ten edges. It has 24 numberings at each node, and five leaders.
	if want := int64(5 * 24 * 24 * 24 * 24 * 24); got.Violating != want {
		t.Errorf("%d instances violate it, want %d", got.Violating, want)
	}
}

func TestSetsOfLabelsTakeAllNumberings(t *testing.T) {
	for _, last := range []string{"send(p)", "send(0)"} {
		text := graphScript("'quiescence'", "def node(id, degree):", "  if id == 7:", "    send(choose(range(degree)))",
			"  p = wait()", "  if id % 2 == 0:", "    "+last, "  while id != 3: wait()")
		bounds := everyNumberingOf(path3)
		bounds.MaxID = 8
		compareWithEachNumbering(t, text, bounds, results.MethodSymbolic)
	}
}

func TestAStoreResumesAmongNumberingsThatAreCheckedOneByOne(t *testing.T) {
	bounds := checker.Bounds{Graphs: "bridgeless", MinNodes: 3, MaxNodes: 4}
	options := checker.Options{KeepGoing: true, Workers: 1}
	want := sweepText(t, portsScript, bounds, options)
	options.Store = t.TempDir()
	wasApart := false
	// A sweep asks for the unreached lines whenever it saves. Every third run is interrupted one such time later.
	for run := int64(0); ; run++ {
		ctx, interrupt := context.WithCancel(t.Context())
		algorithm := testscript.Load(t, portsScript)
		var saves atomic.Int64
		algorithm.Unreached = func() []model.Position {
			if saves.Add(1) > run/3 {
				interrupt()
			}
			return nil
		}
		got, err := checker.Sweep(ctx, algorithm, bounds, options)
		interrupt()
		if err != nil {
			t.Fatal(err)
		}
		if got.Stop != "" {
			wasApart = wasApart || got.Instances > 0
			continue
		}
		if !wasApart || got.Tally != want.Tally {
			t.Errorf("got %+v, want %+v", got.Tally, want.Tally)
		}
		return
	}
}

// An own property turns automorphisms off in both shards, so that their scopes are the same.
func TestShardsThatWereDealtNumberingsDifferentlyDoNotMerge(t *testing.T) {
	text := graphScript("", waveNode, "def finally_x(net): return net.nodes[0].terminated")
	var parts []results.Part
	for index := 1; index <= 2; index++ {
		bounds := everyNumberingOf(triangle)
		bounds.Shard = &results.Shard{Index: index, Count: 2}
		bounds.NoSymmetry = index == 2
		parts = append(parts, results.Part{Sweep: sweepText(t, text, bounds, checker.Options{})})
	}
	if _, err := results.Merge(parts); err == nil || !strings.Contains(err.Error(), "give --no-symmetry to all") {
		t.Errorf("got %v", err)
	}
}
