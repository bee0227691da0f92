package properties

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// randomNetwork returns a ring of up to three nodes with close IDs, or now and then a graph.
func randomNetwork(t *testing.T, r *rand.Rand) *model.Network {
	t.Helper()
	var instance model.Instance
	mayFlip := r.IntN(2)
	leastID := 1 + r.IntN(2)
	for range 1 + r.IntN(3) {
		instance.IDs = append(instance.IDs, leastID+r.IntN(2))
		instance.Flips += fmt.Sprint(mayFlip * r.IntN(2))
	}
	n := len(instance.IDs)
	if n > 1 && r.IntN(10) == 0 {
		instance.Flips = ""
		instance.Graph = []model.Edge{{0, 1}, {0, n - 1}}
	}
	net, err := model.NewNetwork(instance)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// randomConfiguration keeps most counts at or near the largest ID, where the lemmas change their answers.
func randomConfiguration(t *testing.T, r *rand.Rand) *model.Configuration {
	t.Helper()
	net := randomNetwork(t, r)
	mostlyZero := func() int { return []int{1, -1, 2, -2, 0, 0, 0, 0, 0, 0, 0, 0}[r.IntN(12)] }
	nearLargestID := func() int { return net.MaxID() + r.IntN(2)*r.IntN(2) }
	usualSent := [2]int{nearLargestID(), nearLargestID()}
	c := &model.Configuration{Network: net}
	for v, id := range net.Instance().IDs {
		node := model.Node{ID: id, Status: model.Status{
			Output:     []model.Value{model.Leader, model.NonLeader, model.NonLeader, ""}[r.IntN(4)],
			Terminated: r.IntN(4) == 0,
			Oriented:   r.IntN(8) > 0,
			Clockwise:  1 - mostlyZero(),
		}}
		for port := range net.Degree(v) {
			node.Inbox = append(node.Inbox, max(mostlyZero(), 0))
			node.Sent = append(node.Sent, usualSent[port%2]+mostlyZero())
			node.Received = append(node.Received, usualSent[1-port%2]+mostlyZero())
		}
		c.Nodes = append(c.Nodes, node)
	}
	return c
}

func TestFoldsAgreeWithPredicates(t *testing.T) {
	t.Parallel()
	all := slices.Concat(
		Standard(), TerminatingLemmas(), StabilizingLemmas(), OrientingLemmas(), OrientingDoubledLemmas())
	for i, property := range all {
		for _, predicate := range []model.Predicate{property.Always, property.Finally} {
			if predicate != nil && property.Name != NoErrorName {
				compareWithFold(t, property.Name, predicate, rand.New(rand.NewPCG(uint64(i), 0)))
			}
		}
	}
}

func compareWithFold(t *testing.T, name string, predicate model.Predicate, r *rand.Rand) {
	t.Helper()
	answers := map[int]int{}
	for range 6000 {
		c := randomConfiguration(t, r)
		got, err := stepwise.Evaluate(stepwise.Of(predicate), c, true)
		if errors.Is(err, stepwise.ErrUndecided) {
			continue
		}
		violation, wantErr := predicate(c)
		accepted, wantAccepted := got == 1, violation == nil
		if err != nil || wantErr != nil || accepted != wantAccepted {
			t.Fatalf("%s on %+v and %+v: the fold gives %d, %v and the predicate %v, %v",
				name, c.Network.Instance(), c.Nodes, got, err, violation, wantErr)
		}
		answers[got]++
	}
	if answers[0] == 0 || answers[1] == 0 {
		t.Errorf("%s gave only the answers %v", name, answers)
	}
}

func TestWrappedPredicateHasNoFold(t *testing.T) {
	t.Parallel()
	inner := SingleLeader().Always
	var wrapper model.Predicate = func(c *model.Configuration) (*model.Violation, error) { return inner(c) }
	if stepwise.Of(inner) == nil || stepwise.Of(wrapper) != nil {
		t.Error("a fold must be found in the predicate itself, and in no wrapper")
	}
}
