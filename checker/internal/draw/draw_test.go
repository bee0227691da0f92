package draw

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func requireWithin(t *testing.T, space Space, instance model.Instance) {
	t.Helper()
	_, err := model.NewNetwork(instance)
	isSimple := graphs.FromEdges(instance.Graph).IsSimple()
	hasLabels := (instance.Flips != "") == space.Scope.Flips && (instance.Leader != nil) == space.Scope.Leader
	if err != nil || !isSimple || !hasLabels || !space.Has(instance) {
		t.Fatalf("%+v is not within %+v: %v", instance, space.Scope, err)
	}
}

func TestDrawnAndSimplifiedInstancesAreWithinTheBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 240 {
		scope := results.Scope{
			MinNodes:   1 + random.IntN(4),
			MaxNodes:   4 + random.IntN(10),
			MinID:      random.IntN(2),
			MaxID:      []int{5, 30, model.MaxID}[random.IntN(3)],
			Duplicates: random.IntN(2) == 0,
			Leader:     random.IntN(2) == 0,
			Inputs:     []model.Value{"0", "1", "2"}[:random.IntN(4)],
			Graphs:     []string{"", "trees", "bridgeless", "connected"}[round%4],
		}
		scope.Flips = scope.Graphs == "" && random.IntN(2) == 0
		scope.AllPorts = scope.Graphs != "" && random.IntN(2) == 0
		if scope.Graphs == "bridgeless" {
			scope.NoGraphs = []int{2}
		}
		space := Within(scope, nil)
		instance := space.Instance(random, int64(round))
		requireWithin(t, space, instance)
		for _, simplification := range space.Simplifications() {
			for change := range simplification(instance) {
				requireWithin(t, space, change.Instance)
			}
		}
	}
}

func TestTheLargestGraphsCanBeDrawn(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, family := range graphs.Families() {
		scope := results.Scope{MinNodes: 1, MaxNodes: model.MaxNodes, MinID: 1, MaxID: model.MaxID, Graphs: family.Name}
		scope.AllPorts = true
		space := Within(scope, nil)
		requireWithin(t, space, space.OfSize(random, model.MaxNodes))
	}
}

func TestEveryInstanceOfSmallBoundsComesUp(t *testing.T) {
	const edgeSetsOfBridgeless4 = 10
	random := rand.New(rand.NewPCG(3, 3))
	for _, c := range []struct {
		scope results.Scope
		want  int
	}{
		{results.Scope{MinNodes: 1, MaxNodes: 3, MinID: 1, MaxID: 4, Flips: true}, 4*2 + 12*4 + 24*8},
		{results.Scope{MinNodes: 3, MaxNodes: 3, MaxID: 2, Duplicates: true, Leader: true}, 27 * 3},
		{results.Scope{MinNodes: 4, MaxNodes: 4, MinID: 1, MaxID: 4, FixedIDs: true, Graphs: "trees"}, 16},
		{results.Scope{MinNodes: 4, MaxNodes: 4, MinID: 1, MaxID: 4, FixedIDs: true, Graphs: "connected"}, 38},
		{
			results.Scope{MinNodes: 4, MaxNodes: 4, MinID: 1, MaxID: 4, FixedIDs: true, Graphs: "bridgeless"},
			edgeSetsOfBridgeless4,
		},
	} {
		space := Within(c.scope, nil)
		seen := map[string]bool{}
		for draws := range int64(30_000) {
			instance := space.Instance(random, draws)
			leader := 0
			if instance.Leader != nil {
				leader = *instance.Leader
			}
			seen[fmt.Sprint(instance.IDs, instance.Flips, instance.Graph, leader)] = true
		}
		if len(seen) != c.want {
			t.Errorf("%+v: %d instances came up, want %d", c.scope, len(seen), c.want)
		}
	}
}
