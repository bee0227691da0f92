package script

import (
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/model"
)

func TestWhatAScriptNeeds(t *testing.T) {
	const anonymous = "def node(): pass\n"
	const ownVariables = "def node():\n    id, leader = 1, 2\n    wait()\n"
	const aboutV = "def always_p(net):\n    v = net.nodes[0]\n    return "
	for _, c := range [][2]string{
		{anonymous, ""},
		{"def node(id): pass", ""},
		{"def node(id = 0): return id", "IDs"},
		{"def node(id): return (lambda: id)()", "IDs"},
		{"def node(leader): return leader", "leader"},
		{anonymous + "claims = ['max-id-wins']", "max-id-wins"},
		{anonymous + "def pulses(c): return c.n", ""},
		{anonymous + "def pulses(net): return net.max_id", "pulse-bound"},
		{anonymous + "def assume(net): return net.min_id", "IDs"},
		{anonymous + "def f(v): return v.id\ndef chance_p(net): return f(net.nodes[0])", "IDs"},
		{anonymous + "def stably_p(net): return getattr(net.nodes[0], 'i' + 'd')", "p"},
		{anonymous + "def always_p_q(net): return net.max_id\ndef finally_p_q(net): return 1\n" +
			"def always_r(net): return 1", "p_q"},
		{anonymous + "def always_p(net): return net.nodes[0].leader", "leader"},
		{"def node(id): pass\ndef always_p(net): return [v.local for v in net.nodes] != 0", ""},
		{"def node(id): pass\ndef always_p(net): return net.nodes[0].local.id", "IDs"},
		{ownVariables + "def always_p(net): return net.nodes[0].local.id < net.nodes[0].local.leader", ""},
		{ownVariables + aboutV + "v.local.id == v.id and v.local.leader == v.leader", "p leader"},
		{ownVariables + "def always_p(net): return (net.nodes[0].local).id", ""},
		{ownVariables + aboutV + "(v if net.n > 1 else v.local).id", "p"},
		{ownVariables + aboutV + "(v or v.local).leader", "leader"},
		{"def node():\n    f = lambda v: v.id\ndef always_p(net): return net.nodes[0].local.f(net.nodes[0])", "p"},
	} {
		algorithm := mustLoad(t, c[0])
		var needs []string
		if !algorithm.IgnoresIDs {
			needs = append(needs, "IDs")
		}
		for _, claim := range algorithm.Claims {
			if !claim.IgnoresIDs {
				needs = append(needs, claim.Name)
			}
		}
		if algorithm.NeedsLeader {
			needs = append(needs, "leader")
		}
		if got := strings.Join(needs, " "); got != c[1] {
			t.Errorf("%s\nneeds %q, want %q", c[0], got, c[1])
		}
	}
}

func TestKnowledgeThatNoNodeGetsHasAWarning(t *testing.T) {
	for _, c := range []struct {
		content string
		want    []string
	}{
		{"def node(leader = False): pass", []string{":1: leader has a default, so a sweep places no leader"}},
		{
			"def node(diameter = 1,\n         edges = []): pass",
			[]string{":1: diameter has a default", ":2: edges has a default"},
		},
		{"def node(leader, diameter, n = 1, limit = 2): pass", nil},
		{"def node(leader = False): pass\ndef assume(net): return net.nodes[0].leader", nil},
		{
			"def node(id): return LEADER\ndef finally_one(net): return sum([int(v.leader) for v in net.nodes]) == 1",
			[]string{":2: v.leader marks a leader that is given"},
		},
		{"def node(leader): pass\ndef finally_one(net): return net.nodes[0].leader", nil},
		{"def node():\n    leader = wait()\ndef finally_one(net): return net.nodes[0].local.leader", nil},
	} {
		if got := mustLoad(t, c.content).Unused; !slices.EqualFunc(got, c.want, strings.Contains) {
			t.Errorf("%s: got %q, want %q", c.content, got, c.want)
		}
	}
}

func TestALeaderThatWasNotPlacedCannotBeRead(t *testing.T) {
	hidden := mustLoad(t, "claims = []\ndef node(): pass\n"+
		"def finally_none(net): return not getattr(net.nodes[0], 'leader')\n")
	if got := violated(check(t, hidden, 1)); !slices.Equal(got, []string{"no-error"}) {
		t.Errorf("violated are %v", got)
	}
}

func TestAFunctionInAVariableOfTheNodeCountsAsPartOfAProperty(t *testing.T) {
	algorithm := mustLoad(t, `claims = []
def node():
    count = lambda v: sum(v.sent)
    send(1)
    wait()
def always_silent(net):
    v = net.nodes[0]
    return v.local.count(v) == 0
`)
	if got := violated(check(t, algorithm, 1)); !slices.Equal(got, []string{"silent"}) {
		t.Errorf("violated are %v", got)
	}
}

func TestAnUnforeseenReadIsAnError(t *testing.T) {
	network, err := model.NewNetwork(model.Instance{IDs: []int{1}})
	if err != nil {
		t.Fatal(err)
	}
	net := &netValue{network: network, running: true}
	node := &nodeValue{net: net}
	for owner, fields := range map[starlark.HasAttrs][]string{
		net:  {"min_id", "max_id"},
		node: {"id", "sent", "received", "inbox", "local"},
	} {
		for _, field := range fields {
			if value, err := owner.Attr(field); err == nil {
				t.Errorf("%s.%s gives %v", owner, field, value)
			}
		}
	}
}
