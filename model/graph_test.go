package model_test

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func TestExplicitPortsAreWired(t *testing.T) {
	net, err := model.NewNetwork(model.Instance{
		IDs:   []int{1, 2},
		Graph: []model.Edge{{0, 1}, {1, 1}},
		Ports: [][2]int{{0, 2}, {1, 0}},
	})
	if err != nil {
		t.Fatal(err)
	}
	got := [2]model.Endpoint{net.Peer(0, 0), net.Peer(1, 0)}
	want := [2]model.Endpoint{{Node: 1, Port: 2}, {Node: 1, Port: 1}}
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadPortsLeadersAndNamesAreRefused(t *testing.T) {
	path := []model.Edge{{0, 1}, {1, 2}}
	for want, instance := range map[string]model.Instance{
		"ports for 1 of 2 edges":     {Graph: path, Ports: [][2]int{{0, 0}}},
		"ports for 1 of 0 edges":     {Ports: [][2]int{{0, 0}}},
		"node 1 cannot have port 0":  {Graph: path, Ports: [][2]int{{0, 0}, {0, 0}}},
		"node 2 cannot have port 1":  {Graph: path, Ports: [][2]int{{0, 0}, {1, 1}}},
		"the leader 3 is not a node": {Leader: new(3)},
		"for 1 named nodes":          {Graph: path, Names: []string{"a"}},
		"the graph of one node":      {Isolated: true},
	} {
		instance.IDs = []int{1, 2, 3}
		if _, err := model.NewNetwork(instance); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
