package model_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func TestWiring(t *testing.T) {
	for want, instance := range map[string]model.Instance{
		"[{0 1} {0 0}]":                         {IDs: []int{1}},
		"[{1 1} {1 0} {0 1} {0 0}]":             {IDs: []int{1, 2}},
		"[{1 0} {1 1} {0 0} {0 1}]":             {IDs: []int{1, 2}, Flips: "01"},
		"[{2 1} {1 1} {2 0} {0 1} {1 0} {0 0}]": {IDs: []int{1, 2, 3}, Flips: "010"},
		"[{1 0} {2 1} {0 0} {2 0} {1 1} {0 1}]": {IDs: []int{1, 2, 3}, Graph: []model.Edge{{0, 1}, {1, 2}, {2, 0}}},
	} {
		net, err := model.NewNetwork(instance)
		if err != nil {
			t.Fatal(err)
		}
		var peers []model.Endpoint
		for node := range net.Size() {
			for port := range net.Degree(node) {
				peers = append(peers, net.Peer(node, port))
			}
		}
		if got := fmt.Sprint(peers); got != want {
			t.Errorf("%+v: got %s, want %s", instance, got, want)
		}
	}
}

func TestBadInstancesNameTheCause(t *testing.T) {
	for want, instance := range map[string]model.Instance{
		"no ids":         {},
		"too many":       {IDs: make([]int, model.MaxNodes+1)},
		"negative":       {IDs: []int{-1}},
		"too large":      {IDs: []int{model.MaxID + 1}},
		"not all 0 or 1": {IDs: []int{1, 2, 3}, Flips: "0x0"},
		"2 flips for 1":  {IDs: []int{1}, Flips: "00"},
		"rings only":     {IDs: []int{1}, Flips: "0", Graph: []model.Edge{{0, 0}}},
		"1 inputs for 2": {IDs: []int{1, 2}, Inputs: []model.Value{"0"}},
		"names node 2":   {IDs: []int{1, 2}, Graph: []model.Edge{{1, 2}}},
		"to node 2":      {IDs: []int{1, 2, 3}, Graph: []model.Edge{{0, 1}}},
	} {
		if _, err := model.NewNetwork(instance); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// A moody state has whatever moves its function gives.
type moody struct{ moves *func() []model.Move }

func (m moody) Moves(int) []model.Move { return (*m.moves)() }
func (moody) Status() model.Status     { return model.Status{} }

type uncomparable struct {
	moody
	history []int
}

func TestMalformedMovesAreFailuresNotPanics(t *testing.T) {
	for want, move := range map[string]func() model.Move{
		"panic: oops":   func() model.Move { panic("oops") },
		"<nil>":         func() model.Move { return model.Move{} },
		"*model_test":   func() model.Move { return model.MoveTo(&moody{}) },
		"uncomparable":  func() model.Move { return model.MoveTo(uncomparable{history: []int{1}}) },
		"port 2":        func() model.Move { return model.MoveTo(moody{}, 2) },
		"port -1":       func() model.Move { return model.MoveTo(moody{}, -1) },
		"sends -3 puls": func() model.Move { return model.Move{Next: moody{}, Sent: []int{-3}} },
	} {
		moves := model.MovesOf(moody{new(func() []model.Move { return []model.Move{move()} })}, 2, 0)
		if len(moves) != 1 {
			t.Fatalf("want one move that fails with %q, got %v", want, moves)
		}
		failure := moves[0].Next.Status().Failure
		if !strings.Contains(failure, want) || !slices.Equal(moves[0].Sent, []int{0, 0}) {
			t.Errorf("want %q, got %v", want, moves)
		}
	}
}

func TestAPollThatChangesNothingIsNoStep(t *testing.T) {
	var idle moody
	idle.moves = new(func() []model.Move { return []model.Move{model.MoveTo(idle)} })
	polls := model.MovesOf(idle, 2, model.NoPort)
	deliveries := model.MovesOf(idle, 2, 0)
	if len(polls) != 0 || len(deliveries) != 1 {
		t.Errorf("got %v and %v", polls, deliveries)
	}
}

func TestWarnings(t *testing.T) {
	algorithm := &model.Algorithm{NeedsDistinctIDs: true}
	for want, instance := range map[string]model.Instance{
		"":         {IDs: []int{2, 1}, Flips: "00"},
		"positive": {IDs: []int{0, 1}},
		"distinct": {IDs: []int{1, 2, 1}},
		"oriented": {IDs: []int{2, 1}, Flips: "10"},
		"a graph":  {IDs: []int{2, 1}, Graph: []model.Edge{{0, 1}}},
	} {
		net, err := model.NewNetwork(instance)
		if err != nil {
			t.Fatal(err)
		}
		got := algorithm.Warnings(net)
		wantCount := min(len(want), 1)
		if len(got) != wantCount || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("want %q, got %q", want, got)
		}
	}
}
