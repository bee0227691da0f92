package explore

import (
	"slices"
	"testing"
)

// Each node greets the neighbour that its advice names. Node 0 fails if the greeting of node 2 comes first.
const advisedGreeting = `
network = "graph"
claims = []

def advice(net):
    return [v.neighbours.index(0) if 0 in v.neighbours else None for v in net.nodes]

def node(advice):
    if advice != None:
        send(advice)
    elif wait() == 1:
        fail("too early")
`

func TestThePageTakesAdviceAndGraphsByName(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "s.star", advisedGreeting)
	s := mustOpen(t, Launch{Algorithm: "s.star", Settings: []Setting{{"graph", "path:2"}}})
	mustAct(t, s, action{Do: "set", Settings: []Setting{{"graph", "complete:3"}}})
	if kinds := kindsOf(settled(s)); len(kinds) != 2 || slices.Index(kinds, "safe") != 0 || kinds[1] == "safe" {
		t.Errorf("the marks are %v", kinds)
	}
	save(t, "petersen", "0 1\n")
	if err := s.act(action{Do: "set", Settings: []Setting{{"graph", "petersen"}}}); err == nil {
		t.Error("the page has had a file read")
	}
}
