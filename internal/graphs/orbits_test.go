package graphs

import (
	"fmt"
	"slices"
	"testing"
)

func TestSubgroupsAreGroupsOfAutomorphisms(t *testing.T) {
	for g := range connected(5) {
		order, _ := g.Automorphisms()
		for _, most := range []int{1, 5, 120} {
			group := g.Subgroup(most)
			members := map[string]bool{}
			for _, p := range group {
				members[fmt.Sprint(p)] = true
			}
			isWhole := int64(len(members)) == order.Int64()
			if len(members) != len(group) || len(group) > most || isWhole != (order.Int64() <= int64(most)) {
				t.Fatalf("%v: %d members for at most %d of %v", g, len(group), most, order)
			}
			for _, p := range group {
				leaves := func(q Permutation) bool { return !members[fmt.Sprint(p.then(q))] }
				if slices.ContainsFunc(group, leaves) {
					t.Fatalf("%v: a product with %v is missing", g, p)
				}
			}
		}
	}
}

func TestOrbitsAreThoseOfTheWholeGroup(t *testing.T) {
	for g := range connected(5) {
		group := g.Subgroup(120)
		covered := 0
		for _, orbit := range g.Orbits() {
			var want []int
			for _, p := range group {
				want = append(want, p[orbit[0]])
			}
			slices.Sort(want)
			if !slices.Equal(orbit, slices.Compact(want)) {
				t.Fatalf("%v has the orbit %v", g, orbit)
			}
			covered += len(orbit)
		}
		if covered != g.Nodes {
			t.Fatalf("the orbits of %v have %d nodes", g, covered)
		}
	}
}
