package part

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// allInstances lists those of a scope with some nodes, the slow and obvious way.
func allInstances(scope results.Scope, nodes int) (all []model.Instance) {
	var extend func(ids, flips, inputs []int)
	extend = func(ids, flips, inputs []int) {
		if len(ids) == nodes {
			all = append(all, Instance(scope, ids, flips, inputs))
			return
		}
		for id := scope.MinID; id <= scope.MaxID; id++ {
			for rest := 0; rest < 4 && (scope.Duplicates || !slices.Contains(ids, id)); rest++ {
				extend(append(ids, id), append(flips, rest%2), append(inputs, rest/2))
			}
		}
	}
	extend(nil, nil, nil)
	return all
}

func TestHalvesDivideAPartExactlyAndEndAtSingleInstances(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 0))
		nodes := 1 + random.IntN(3)
		scope := results.Scope{MinID: random.IntN(2), MaxID: 3 + random.IntN(3), Duplicates: seed%2 == 0, Flips: true}
		scope.Inputs = []model.Value{"a", "b"}
		domain := Domain{IDs: Range(scope.MinID, scope.MaxID), Flips: Range(0, 1), Inputs: Range(0, 1)}
		p := Part{Nodes: slices.Repeat([]Domain{domain}, nodes), Top: random.IntN(nodes)}
		members := allInstances(scope, nodes)
		for a, b, ok := p.Halves(scope); ok; a, b, ok = p.Halves(scope) {
			var inA, inB []model.Instance
			for _, instance := range members {
				switch hasA, hasB := a.Contains(scope, instance), b.Contains(scope, instance); {
				case hasA == hasB:
					t.Fatalf("seed %d: %+v is in both or neither of %+v and %+v", seed, instance, a, b)
				case hasA:
					inA = append(inA, instance)
				default:
					inB = append(inB, instance)
				}
			}
			if a.IsVoid() && inA != nil || b.IsVoid() && inB != nil {
				t.Fatalf("seed %d: a void half of %+v has an instance", seed, p)
			}
			p, members = a, inA
			if inA == nil || inB != nil && random.IntN(2) == 0 {
				p, members = b, inB
			}
		}
		whole := slices.DeleteFunc(allInstances(scope, nodes), func(i model.Instance) bool {
			return !p.Contains(scope, i)
		})
		if len(members) != 1 || len(whole) != 1 {
			t.Errorf("seed %d: %+v cannot be halved, but has %d instances, of which %d were in every part before it",
				seed, p, len(whole), len(members))
		}
	}
}
