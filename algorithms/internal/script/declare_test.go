package script

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func TestParamsReachLoadedFiles(t *testing.T) {
	const library = "\n== b.star\nK = 1\nclaims = []\nTWICE = 2 * K"
	for _, c := range []struct{ main, param, want string }{
		{"load('b.star', 'TWICE')\ndef node(): return TWICE", "K", "10"},
		{"load('b.star', 'K', 'TWICE')\ndef node(): return K, TWICE", "K", "(5, 10)"},
		{"load('b.star', 'TWICE')\ndef node(): return TWICE", "TWICE", "5"},
		{"load('b.star', 'TWICE')\nK = 3\ndef node(): return K, TWICE", "K", "(5, 2)"},
		{
			"load('b.star', 'K')\ndef node(): return K", "claims",
			"a.star:1:1: the script has no constant claims to set; it has K",
		},
	} {
		source := filesOf(c.main + library)
		source.Params = map[string]string{c.param: "5"}
		algorithm, err := FromSource(source)
		got := fmt.Sprint(err)
		if err == nil {
			got = string(opening(algorithm, 1).Status().Output)
		}
		if got != c.want {
			t.Errorf("%s with %s=5: got %s, want %s", c.main, c.param, got, c.want)
		}
	}
}

func TestKnowledge(t *testing.T) {
	path := model.Instance{IDs: []int{1, 2, 3}, Graph: []model.Edge{{0, 1}, {1, 2}}, Leader: new(1)}
	net, err := model.NewNetwork(path)
	if err != nil {
		t.Fatal(err)
	}
	for params, want := range map[string]string{
		"leader, diameter, edges":                  "(False, 2, [(0, 1), (1, 2)]) (True, 2, [(0, 1), (1, 2)])",
		"leader = 0, diameter = 9, edges = 'mine'": `(0, 9, "mine") (True, 9, "mine")`,
	} {
		algorithm := mustLoad(t, "claims = []\ndef node("+params+"): return leader, diameter, edges\n"+
			"def assume(net): return (net.diameter, [(v.leader, v.degree) for v in net.nodes]) == "+
			"(2, [(False, 1), (True, 2), (False, 1)])")
		c := model.Initial(algorithm, net)
		if got := fmt.Sprint(c.Nodes[0].Output, " ", c.Nodes[1].Output); got != want {
			t.Errorf("%s: got %s, want %s", params, got, want)
		}
		if holds, err := algorithm.Assume(net); !holds {
			t.Errorf("assume is false: %v", err)
		}
	}
}

func TestANodeWithoutPorts(t *testing.T) {
	failure := mustLoad(t, nodeOf("send(0)")).Opening(model.Knowledge{ID: 1, N: 1}).Next.Status().Failure
	if !strings.Contains(failure, "has no ports") {
		t.Errorf("got %q", failure)
	}
}

func TestTemporalPropertiesAndChances(t *testing.T) {
	algorithm := mustLoad(t, `claims = []
chance_percent = 5
def repeatedly_send(port): send(port)
def stably_sorted(items): return sorted(items)
def chance_of(a, b): return a / b
def change_state(x): return x
def node():
    x = 1
    repeatedly_send(1)
def eventually_a(net): return stably_sorted([2, 1]) == [1, 2]
def repeatedly_a(net): return not eventually_a(net)
def stably_b(c): return c.nodes[0].local.x == 1
def chance_a(net): return net.nodes[0].sent[1] == 2
`)
	net, _ := model.NewNetwork(model.Instance{IDs: []int{1}})
	c := model.Initial(algorithm, net)
	var got []string
	describe := func(name string, predicate model.Predicate) {
		if predicate != nil {
			violation, err := predicate(c)
			got = append(got, fmt.Sprint(name, "=", violation == nil && err == nil))
		}
	}
	for _, p := range algorithm.Claims {
		describe("eventually "+p.Name, p.Eventually)
		describe("repeatedly "+p.Name, p.Repeatedly)
		describe("stably "+p.Name, p.Stably)
	}
	for _, chance := range algorithm.Chances {
		describe("chance "+chance.Name, chance.Event)
	}
	if want := "eventually a=true, repeatedly a=false, stably b=true, chance a=false"; strings.Join(got, ", ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
	claims := algorithm.Claims
	if !claims[0].ReadsStatusOnly || claims[1].ReadsStatusOnly || !algorithm.Chances[0].ReadsTotals {
		t.Error("what the functions read is declared wrongly")
	}
	if len(algorithm.Unused) != 1 || !strings.Contains(algorithm.Unused[0], "chance_of") {
		t.Errorf("unused: %q, want chance_of", algorithm.Unused)
	}
}
