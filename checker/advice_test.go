package checker_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// randomAdvisedScript returns a script that tells apart instances which a symmetry would take as equal. It does so
// through advice, or else in a function that reads v.neighbours.
func randomAdvisedScript(random *rand.Rand, network string, hasAdvice bool) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	text := fmt.Sprintf("network = %q\nclaims = [\"termination\"]\ninputs = [0, 1]\nsymmetric = True\n", network)
	neighbour := pick("net.nodes[0].neighbours[0]", "net.nodes[-1].neighbours[-1]")
	if !hasAdvice {
		return text + "def node(degree, input):\n    send(0, input)\n    return input\n" + pick(
			"def finally_near(net):\n    return net.nodes["+neighbour+"].output == 0\n",
			"def assume(net):\n    return net.nodes["+neighbour+"].input == 0\n",
			"def pulses(net):\n    return 1 + "+neighbour+" % 2\n")
	}
	key := pick("me", "v.neighbours[0]", "net.nodes[v.neighbours[-1]].input", "net.nodes[0].input + me",
		"net.nodes["+neighbour+"].input", "net.nodes[v.neighbours[0]].id", "int(net.nodes[me - 1].leader)")
	return text + fmt.Sprintf(`def advice(net):
    return [[%s] for me, v in enumerate(net.nodes)]
def node(degree, input, advice):
    advice.append(input)
    for port in range(degree):
        if port > 0 or sum(advice) != 2:
            send(port)
    return %s
`, key, pick("wait()", "wait(advice[0] % degree)", "wait(0)"))
}

// wirings lists every ring, or every port numbering of the graph, that the bounds cover.
func wirings(bounds checker.Bounds, network string) (all []model.Instance) {
	if bounds.Graph == nil {
		all = []model.Instance{{}}
		for flips := 1; flips < 8 && network == "ring"; flips++ {
			all = append(all, model.Instance{Flips: fmt.Sprintf("%03b", flips)})
		}
		return all
	}
	if bounds.Numberings != "all" {
		return []model.Instance{{Graph: bounds.Graph}}
	}
	for numbering := range graphs.FromEdges(bounds.Graph).Numberings(false) {
		all = append(all, model.Instance{Graph: bounds.Graph, Ports: numbering.Ports})
	}
	return all
}

// labellingsOfThree lists the ways to give IDs, inputs and a leader to a network of three nodes.
func labellingsOfThree(wiring model.Instance, algorithm *model.Algorithm) (all []model.Instance) {
	assignments := [][]int{{1, 2, 3}, {1, 3, 2}, {2, 1, 3}, {2, 3, 1}, {3, 1, 2}, {3, 2, 1}}
	if algorithm.IgnoresIDs {
		assignments = assignments[:1]
	}
	leaders := []*int{nil}
	if algorithm.NeedsLeader {
		leaders = []*int{new(0), new(1), new(2)}
	}
	for _, ids := range assignments {
		for _, leader := range leaders {
			for bits := range 8 {
				instance := wiring
				instance.IDs = ids
				instance.Leader = leader
				instance.Inputs = []model.Value{model.Int(bits & 1), model.Int(bits >> 1 & 1), model.Int(bits >> 2)}
				all = append(all, instance)
			}
		}
	}
	return all
}

// checkOneByOne counts the instances that meet the assumption, and those of them that violate a claim.
func checkOneByOne(t *testing.T, algorithm *model.Algorithm, wirings []model.Instance) (instances, violating int64) {
	methods := []results.Method{results.MethodBFS, results.MethodSymbolic, results.MethodReduced}
	for _, wiring := range wirings {
		for i, instance := range labellingsOfThree(wiring, algorithm) {
			options := checker.Options{Workers: 1, Method: methods[i%len(methods)]}
			check, err := checker.Check(t.Context(), algorithm, instance, options)
			if err != nil {
				t.Fatal(err)
			}
			isUnmet := func(w results.Warning) bool { return strings.Contains(w.Message, "assume(net) is false") }
			if slices.ContainsFunc(check.Warnings, isUnmet) {
				continue
			}
			instances++
			if check.Verdict == results.Violated {
				violating++
			}
		}
	}
	return instances, violating
}

func TestSweepsWithAdviceOrNeighboursAgreeWithChecksOneByOne(t *testing.T) {
	triangle := []model.Edge{{0, 1}, {0, 2}, {1, 2}}
	kinds := []struct {
		network string
		bounds  checker.Bounds
	}{
		{"oriented-ring", checker.Bounds{MinNodes: 3, MaxNodes: 3}},
		{"ring", checker.Bounds{MinNodes: 3, MaxNodes: 3}},
		{"graph", checker.Bounds{Graph: triangle, Numberings: "all"}},
		{"graph", checker.Bounds{Graph: triangle[:2], Numberings: "all"}},
		{"graph", checker.Bounds{Graph: triangle}},
	}
	mixed := 0
	rounds := testlength.Cases(13, 90)
	for round := range rounds {
		random := rand.New(rand.NewPCG(25, uint64(round)))
		kind := kinds[round%len(kinds)]
		text := randomAdvisedScript(random, kind.network, round%3 != 0)
		algorithm, err := scriptLoader(text)(nil)
		if err != nil {
			t.Fatal(err, "\n", text)
		}
		if strings.Contains(text, ".id") {
			kind.bounds.MaxID = 3
		}
		got := compareNetworkSweeps(t, text, kind.bounds, 2)
		instances, violating := checkOneByOne(t, algorithm, wirings(kind.bounds, kind.network))
		if got.Instances != instances || got.Violating != violating {
			t.Fatalf("%+v: %d of %d violate, but one by one %d of %d\n%s",
				kind.bounds, got.Violating, got.Instances, violating, instances, text)
		}
		if violating > 0 && violating < instances {
			mixed++
		}
	}
	if mixed < rounds/3 {
		t.Errorf("only %d of %d sweeps have both verdicts", mixed, rounds)
	}
}

func TestAdviceThatReadsIDsNeedsThem(t *testing.T) {
	const node = "claims = []\ndef node(advice):\n    return advice\ndef advice(net):\n    return "
	for advice, want := range map[string]bool{"[v.degree for v in net.nodes]": true, "[net.min_id] * net.n": false} {
		algorithm, err := scriptLoader(node + advice)(nil)
		if err != nil || algorithm.IgnoresIDs != want {
			t.Errorf("%s: whether it ignores IDs is not %v: %v", advice, want, err)
		}
	}
}

// adviceShown is a node that does nothing but show its advice.
type adviceShown model.Value

func (adviceShown) Moves(int) []model.Move { return nil }

func (a adviceShown) Status() model.Status {
	return model.Status{Output: model.Value(a), Terminated: true}
}

func TestAdviceInGo(t *testing.T) {
	net, _ := model.NewNetwork(model.Instance{IDs: []int{1, 2}})
	for want, advice := range map[string]func(*model.Network) ([]model.Value, error){
		"":                        func(*model.Network) ([]model.Value, error) { return []model.Value{"a", "b"}, nil },
		"one value for each node": func(*model.Network) ([]model.Value, error) { return nil, nil },
		"--ids 1,2: no tree":      func(*model.Network) ([]model.Value, error) { return nil, errors.New("no tree") },
		"panic: oops":             func(*model.Network) ([]model.Value, error) { panic("oops") },
	} {
		algorithm := &model.Algorithm{
			Advice: advice,
			Start:  func(known model.Knowledge) model.Move { return model.MoveTo(adviceShown(known.Advice)) },
			Claims: []model.Property{{Name: "ends", Ends: true}},
		}
		_, err := checker.Check(t.Context(), algorithm, net.Instance(), checker.Options{})
		initial := model.Initial(algorithm, net)
		if want == "" && (err != nil || initial.Nodes[1].Output != "b") {
			t.Errorf("node 1 shows %q: %v", initial.Nodes[1].Output, err)
		}
		if want != "" && (!strings.Contains(fmt.Sprint(err), want) || !initial.Failed()) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
