package checker_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

func scriptLoader(text string) func(map[string]string) (*model.Algorithm, error) {
	return func(params map[string]string) (*model.Algorithm, error) {
		files := []model.SourceFile{{Path: "s.star", Text: text}}
		return algorithms.FromSource(model.Source{Name: "s.star", Files: files, Params: params})
	}
}

func sweepText(t *testing.T, text string, bounds checker.Bounds, options checker.Options) *results.Sweep {
	t.Helper()
	bounds.Load = scriptLoader(text)
	algorithm, err := bounds.Load(nil)
	if err != nil {
		t.Fatal(err, "\n", text)
	}
	result, err := checker.Sweep(t.Context(), algorithm, bounds, options)
	if err != nil {
		t.Fatal(err, "\n", text)
	}
	return result
}

// sweepInShards passes each shard through JSON, as the command does.
func sweepInShards(
	t *testing.T, text string, bounds checker.Bounds, options checker.Options, count int,
) *results.Sweep {
	t.Helper()
	var parts []results.Part
	for index := count; index >= 1; index-- {
		bounds.Shard = &results.Shard{Index: index, Count: count}
		encoded, err := json.Marshal(sweepText(t, text, bounds, options))
		part := results.Part{Sweep: &results.Sweep{}}
		if err != nil || json.Unmarshal(encoded, part.Sweep) != nil {
			t.Fatalf("shard %d does not survive JSON: %v", index, err)
		}
		parts = append(parts, part)
	}
	merged, err := results.Merge(parts)
	if err != nil {
		t.Fatal(err)
	}
	return merged
}

// findings spells all that neither symmetry, nor the method, nor shards may change.
func findings(s *results.Sweep) string {
	found := []any{s.Verdict, s.Graphs, s.Exact().Instances, s.Exact().Violating}
	for _, variant := range s.Variants {
		for _, size := range variant.Sizes {
			found = append(found, variant.Values, size.Instances, size.Violating)
		}
	}
	for _, property := range s.Properties {
		found = append(found, property.Name, property.Status)
		if property.Trace != nil {
			found = append(found, property.Trace.Instance, property.Trace.Algorithm.Params)
		}
	}
	encoded, _ := json.Marshal(found)
	return string(encoded)
}

// randomNetworkScript makes what the nodes do depend on their ports, and on some of what they may know.
// Its properties and assumption may or may not look at the nodes' numbers.
func randomNetworkScript(random *rand.Rand, network string) (text string, readsIDs bool) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	known := pick("id", "leader", "input", "leader, input", "id, leader", "diameter, edges")
	asSum := strings.NewReplacer("leader", "int(leader)", "edges", "edges[-1][0] if edges else 0", ",", " +")
	key := asSum.Replace(known)
	claim := pick("termination", "quiescence", "no-delivery-after-termination", "unique-outcome", "orientation")
	text = fmt.Sprintf("network = %q\nclaims = [%q]\nK = 0\n", network, claim)
	if strings.Contains(known, "input") {
		text += "inputs = [1, 0]\n"
	}
	text += fmt.Sprintf(`def node(degree, %s):
    key = K + (%s)
    if degree == 0:
        return 0
    orient(key %% degree)
    send(%s %% degree)
    if key %% 2:
        send(0)
    return %s
`, known, key, pick("key", "1", "degree - 1"), pick("wait()", "wait(key % degree)", "wait(0)"))
	label := "degree"
	if first, _, _ := strings.Cut(known, ","); first != "diameter" {
		label = first
	}
	return text + pick("",
		"symmetric = True\ndef finally_agree(net):\n    return len(set([v.output for v in net.nodes])) == 1\n",
		"symmetric = True\ndef assume(net):\n    return net.n < 3 or len(net.edges) % 2 == K\n",
		"def stably_first(net):\n    return net.nodes[0].output != 1\n",
		"def finally_first(net):\n    return net.nodes[0].output != 1\n",
		"def assume(net):\n    return int(net.nodes[0]."+label+") <= int(net.nodes[-1]."+label+")\n",
		"def pulses(net):\n    return net.n + int(net.nodes[-1]."+label+")\n",
		"def pulses(net):\n    return net.n + 1\n",
	), strings.Contains(known, "id")
}

// randomNetworkSweep returns a script and its bounds. Seven rounds in a row have seven kinds of network.
func randomNetworkSweep(random *rand.Rand, round int) (string, checker.Bounds) {
	bounds := []checker.Bounds{
		{Graphs: "trees", MaxNodes: 4},
		{Graphs: "connected", MaxNodes: 3},
		{Graphs: "bridgeless", MaxNodes: 4, Numberings: "one"},
		{Graph6: []string{"Cl", "A_"}},
		{Graph: []model.Edge{{2, 1}, {0, 2}, {1, 0}}, Numberings: "all"},
		{Graph: []model.Edge{{0, 1}, {1, 0}}, Numberings: "all"},
		{MaxNodes: 3},
	}[round%7]
	isList := bounds.Graph6 != nil
	network := "graph"
	if bounds.Graphs == "" && bounds.Graph == nil && !isList {
		network = "ring"
	}
	text, readsIDs := randomNetworkScript(random, network)
	if readsIDs || random.IntN(4) == 0 {
		bounds.MaxID = 2
		bounds.Duplicates = true
		if bounds.Graphs != "trees" && !isList && random.IntN(2) == 0 {
			bounds.MaxID = 3
			bounds.Duplicates = false
		}
	}
	// The assumption that compares the number of edges with K must leave some instance.
	countsEdges := strings.Contains(text, "% 2 == K")
	if random.IntN(3) == 0 {
		bounds.Vary = []results.Constant{{Name: "K", Values: []string{"1", "0"}}}
	} else if countsEdges {
		text = strings.Replace(text, "K = 0", "K = 1", 1)
	}
	if countsEdges && isList {
		bounds.Graph6 = append(bounds.Graph6, "Bw")
	}
	return text, bounds
}

// compareNetworkSweeps holds every way to sweep against the levels without symmetry. It returns the sweep by the
// levels with symmetry.
func compareNetworkSweeps(t *testing.T, text string, bounds checker.Bounds, shards int) *results.Sweep {
	levels := checker.Options{KeepGoing: true, Method: results.MethodBFS}
	diagrams := checker.Options{KeepGoing: true, Method: results.MethodSymbolic}
	plain := bounds
	plain.NoSymmetry = true
	want := sweepText(t, text, plain, levels)
	if want.Checked != want.Instances {
		t.Fatalf("%+v: without symmetry, %d of %d are checked\n%s", bounds, want.Checked, want.Instances, text)
	}
	withSymmetry := sweepText(t, text, bounds, levels)
	for name, other := range map[string]*results.Sweep{
		"symmetry":                  withSymmetry,
		"shards":                    sweepInShards(t, text, bounds, levels, shards),
		"shards without symmetry":   sweepInShards(t, text, plain, levels, shards),
		"diagrams":                  sweepText(t, text, bounds, diagrams),
		"diagrams without symmetry": sweepText(t, text, plain, diagrams),
		"diagrams in shards":        sweepInShards(t, text, bounds, diagrams, shards),
	} {
		if findings(other) != findings(want) {
			t.Fatalf("%+v, with %s:\n%s\nwant\n%s\n%s", bounds, name, findings(other), findings(want), text)
		}
	}
	whole := sweepText(t, text, bounds, checker.Options{})
	merged := sweepInShards(t, text, bounds, checker.Options{}, shards)
	if findings(whole) != findings(merged) {
		t.Fatalf("%+v stops at\n%s\nbut in shards at\n%s\n%s", bounds, findings(whole), findings(merged), text)
	}
	smallest := want.Counterexample
	if smallest != nil && want.Scope.Compare(whole.Counterexample.Instance, smallest.Instance) != 0 {
		t.Fatalf("%+v stops at %v, want %v\n%s", bounds, whole.Counterexample.Instance, smallest.Instance, text)
	}
	return withSymmetry
}

func TestSymmetryMethodsAndShardsLeaveSweepsOfNetworksAlone(t *testing.T) {
	rounds := testlength.Cases(7, 42)
	var saved, mixed int
	for round := range rounds {
		t.Run(fmt.Sprint("round ", round), func(t *testing.T) {
			random := rand.New(rand.NewPCG(16, uint64(round)))
			text, bounds := randomNetworkSweep(random, round)
			got := compareNetworkSweeps(t, text, bounds, 1+random.IntN(7))
			if got.Checked < got.Instances {
				saved++
			}
			if got.Violating > 0 && got.Violating < got.Instances {
				mixed++
			}
		})
	}
	if saved < rounds/4 || mixed < rounds/4 {
		t.Errorf("of %d rounds, symmetry saved work in only %d, and only %d had both verdicts", rounds, saved, mixed)
	}
}

// alignedPorts number a triangle so that every port 1 leads to a port 0.
var alignedPorts = [][2]int{{1, 0}, {1, 0}, {1, 0}}

// portsScript ends only where every node's port 1 leads to a port 0.
const portsScript = "network = 'graph'\nclaims = ['termination']\ndef node():\n    send(1)\n    wait(0)\n"

func TestSweepsCountEveryNumbering(t *testing.T) {
	const idle = "network = 'graph'\nclaims = ['termination']\ndef node(leader):\n    pass\n"
	var star []model.Edge
	for leaf := 1; leaf <= 22; leaf++ {
		star = append(star, model.Edge{0, leaf})
	}
	triangle := []model.Edge{{0, 1}, {1, 2}, {2, 0}}
	for _, c := range []struct {
		text   string
		bounds checker.Bounds
		want   string
	}{
		{
			portsScript, checker.Bounds{Graphs: "bridgeless", MinNodes: 3, MaxNodes: 4},
			"4 graphs, 1452 of 1464, 105 checked",
		},
		{portsScript, checker.Bounds{Graph: triangle, Numberings: "all"}, "1 graphs, 6 of 8, 2 checked"},
		{
			portsScript, checker.Bounds{Graph: triangle, Numberings: "all", MaxID: 10},
			"1 graphs, 4320 of 5760, 2 checked",
		},
		{portsScript, checker.Bounds{Graph: triangle}, "1 graphs, 1 of 1, 1 checked"},
		{portsScript, checker.Bounds{Graph: triangle, Ports: alignedPorts}, "1 graphs, 0 of 1, 1 checked"},
		{idle, checker.Bounds{Graphs: "connected", MaxNodes: 4}, "10 graphs, 0 of 5993, 16 checked"},
		{idle, checker.Bounds{Graph6: []string{"Bg", "BW", "Bo"}}, "1 graphs, 0 of 6, 2 checked"},
		{idle, checker.Bounds{Graph: star, Numberings: "all"}, "1 graphs, 0 of 25852016738884976640000, 2 checked"},
	} {
		s := sweepText(t, c.text, c.bounds, checker.Options{KeepGoing: true, Method: results.MethodBFS})
		got := fmt.Sprintf("%d graphs, %d of %v, %d checked", s.Graphs, s.Violating, s.Exact().Instances, s.Checked)
		if got != c.want {
			t.Errorf("%+v: got %s, want %s", c.bounds, got, c.want)
		}
	}
}

func TestAGoBoundThatSeesPortsGetsNoSymmetry(t *testing.T) {
	algorithm, _ := scriptLoader("network = 'graph'\nclaims = ['termination']\ndef node():\n    send(0)\n")(nil)
	byFirstPeer := func(net *model.Network) (int, error) { return 1 + net.Peer(0, 0).Node, nil }
	algorithm.Claims = []model.Property{{Name: "b", IgnoresIDs: true, Bound: byFirstPeer}}
	triangle := checker.Bounds{Graph6: []string{"Bw"}}
	s, err := checker.Sweep(t.Context(), algorithm, triangle, checker.Options{KeepGoing: true})
	if err != nil || s.Violating != 4 || s.Instances != 8 {
		t.Errorf("got %+v, %v; want 4 of 8", s, err)
	}
}

func TestIDsCountOnceAGoClaimReadsThem(t *testing.T) {
	const text = "network = 'graph'\nclaims = []\ndef node(leader):\n    return LEADER if leader else 0\n"
	small := model.Property{Name: "termination", Always: func(c *model.Configuration) (*model.Violation, error) {
		if c.Network.MaxID() > 2 {
			return &model.Violation{Message: "an ID is large"}, nil
		}
		return nil, nil
	}}
	for _, c := range []struct {
		claim     model.Property
		violating int64
	}{{properties.MaxIDWins(), 6}, {small, 8}} {
		algorithm, _ := scriptLoader(text)(nil)
		algorithm.Claims = append(algorithm.Claims, c.claim)
		bounds := checker.Bounds{Graph6: []string{"A_"}, MaxID: 3}
		s, err := checker.Sweep(t.Context(), algorithm, bounds, checker.Options{KeepGoing: true})
		if err != nil || s.Violating != c.violating || s.Instances != 12 || s.Scope.EquivalentIDs {
			t.Errorf("%s: got %+v, %v; want %d of 12", c.claim.Name, s, err, c.violating)
		}
		bounds.MaxID = 0
		if _, err := checker.Sweep(t.Context(), algorithm, bounds, checker.Options{}); err == nil {
			t.Errorf("%s was swept without IDs", c.claim.Name)
		}
	}
}

func TestAVariedSweepDropsNoClaim(t *testing.T) {
	load := scriptLoader("claims = ['termination']\nK = 0\ndef node():\n    send(K)\n")
	algorithm, _ := load(nil)
	algorithm.Claims = append(algorithm.Claims, properties.Quiescence())
	constants := []results.Constant{{Name: "K", Values: []string{"0", "1"}}}
	bounds := checker.Bounds{MaxNodes: 2, Vary: constants, Load: load}
	s, err := checker.Sweep(t.Context(), algorithm, bounds, checker.Options{})
	if err == nil || !strings.Contains(err.Error(), "does not claim quiescence") {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestAVariedSweepOfGraphsResumesFromItsStore(t *testing.T) {
	const text = `
network = "graph"
claims = ["termination"]
P = 0
def node(degree, leader):
    send(P % degree)
    return leader or wait()
`
	constants := []results.Constant{{Name: "P", Values: []string{"0", "1"}}}
	bounds := checker.Bounds{Graphs: "connected", MinNodes: 2, MaxNodes: 3, Vary: constants}
	want := sweepText(t, text, bounds, checker.Options{KeepGoing: true})
	options := checker.Options{KeepGoing: true, Store: t.TempDir(), Workers: 1}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupting := bounds
	interrupting.Load = func(params map[string]string) (*model.Algorithm, error) {
		algorithm, err := scriptLoader(text)(params)
		start := algorithm.Start
		algorithm.Start = func(known model.Knowledge) model.Move {
			if len(known.Edges.List()) == 3 {
				cancel()
			}
			return start(known)
		}
		return algorithm, err
	}
	algorithm, _ := scriptLoader(text)(nil)
	stopped, err := checker.Sweep(ctx, algorithm, interrupting, options)
	if err != nil || stopped.Stop != results.StopInterrupt {
		t.Fatalf("got %+v, %v; want an interrupted sweep", stopped, err)
	}
	for range 2 {
		if got := sweepText(t, text, bounds, options); findings(got) != findings(want) || got.Tally != want.Tally {
			t.Errorf("got %s, want %s", findings(got), findings(want))
		}
	}
}

func TestAStoreTellsNetworksApart(t *testing.T) {
	algorithm, _ := scriptLoader(portsScript)(nil)
	// The first question makes the store, which must refuse the others.
	options := checker.Options{Store: t.TempDir()}
	for i, instance := range []model.Instance{{Ports: alignedPorts}, {}, {Ports: alignedPorts, Leader: new(0)}} {
		instance.IDs = []int{1, 2, 3}
		instance.Graph = []model.Edge{{0, 1}, {1, 2}, {2, 0}}
		_, err := checker.Check(t.Context(), algorithm, instance, options)
		if i == 0 && err != nil || i > 0 && err == nil {
			t.Errorf("instance %d: %v", i, err)
		}
	}
	options.Store = t.TempDir()
	for i, bounds := range []checker.Bounds{
		{Graph6: []string{"Bw"}},
		{Graph6: []string{"BW"}},
		{Graph6: []string{"Bw"}, Numberings: "one"},
	} {
		_, err := checker.Sweep(t.Context(), algorithm, bounds, options)
		if i == 0 && err != nil || i > 0 && err == nil {
			t.Errorf("bounds %d: %v", i, err)
		}
	}
}

func TestTheGraphOfOneNode(t *testing.T) {
	for body, want := range map[string]results.Verdict{
		"return degree":         results.Holds,
		"return choose([1, 2])": results.Holds,
		"wait()":                results.Violated,
		"send(0)":               results.Violated,
		"while True:\n        output(choose([1, 2]))": results.Violated,
	} {
		const head = "network = 'graph'\nclaims = ['termination']\ndef node(degree):\n    "
		algorithm, _ := scriptLoader(head + body + "\n")(nil)
		alone := model.Instance{IDs: []int{1}, Isolated: true}
		for _, method := range []results.Method{results.MethodAuto, results.MethodBFS, results.MethodSymbolic} {
			check, err := checker.Check(t.Context(), algorithm, alone, checker.Options{Method: method})
			if err != nil || check.Verdict != want {
				t.Errorf("%q by %s: got %+v, %v; want %s", body, method, check, err, want)
			}
		}
	}
}

func TestBadBoundsOnNetworksAreRefused(t *testing.T) {
	const text = "network = 'graph'\nK = 0\nclaims = ['termination'] + ['quiescence'] * K\ndef node():\n    pass\n"
	edge := []model.Edge{{0, 1}}
	vary := func(values ...string) checker.Bounds {
		constants := []results.Constant{{Name: "K", Values: values}}
		return checker.Bounds{Graph: edge, Vary: constants, Load: scriptLoader(text)}
	}
	cases := map[string]checker.Bounds{
		"use trees":                {Graphs: "forests", MaxNodes: 3},
		"generated up to 10":       {Graphs: "connected", MaxNodes: 11},
		"no graph of such a size":  {Graphs: "bridgeless", MinNodes: 2, MaxNodes: 2},
		"leave out one":            {Graphs: "trees", Graph: edge},
		"not simple and connected": {Graph6: []string{"B?"}},
		"no graph of the list":     {Graph6: []string{"Bw"}, MaxNodes: 2},
		"use all or one":           {Graph: edge, Numberings: "some"},
		"cannot have port 1":       {Graph: edge, Ports: [][2]int{{0, 1}}},
		"is for any graph":         {MaxNodes: 2},
		"needs Load":               {Graph: edge, Vary: []results.Constant{{Name: "K", Values: []string{"0"}}}},
		"only once":                vary("0", "0"),
		"change which properties":  vary("0", "1"),
	}
	algorithm, _ := scriptLoader(text)(nil)
	for _, want := range slices.Sorted(maps.Keys(cases)) {
		_, err := checker.Sweep(t.Context(), algorithm, cases[want], checker.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
