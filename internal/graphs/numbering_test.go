package graphs

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/model"
)

func naiveAutomorphisms(g Graph) []Permutation {
	changesGraph := func(p Permutation) bool { return Compare(renumbered(g, p), g) != 0 }
	return slices.DeleteFunc(permutations(g.Nodes), changesGraph)
}

func imageOf(g Graph, ports Ports, p Permutation) Ports {
	image := make(Ports, len(ports))
	for i, edge := range g.Edges {
		if j := slices.Index(g.Edges, model.Edge{p[edge[0]], p[edge[1]]}); j >= 0 {
			image[j] = ports[i]
		} else {
			image[slices.Index(g.Edges, model.Edge{p[edge[1]], p[edge[0]]})] = [2]int{ports[i][1], ports[i][0]}
		}
	}
	return image
}

// smallGraphs has the connected graphs of up to 6 nodes, each numbered at random.
func smallGraphs() (all []Graph) {
	random := rand.New(rand.NewPCG(3, 4))
	for nodes := 1; nodes <= 6; nodes++ {
		for g := range connected(nodes) {
			all = append(all, renumbered(g, random.Perm(nodes)))
		}
	}
	return all
}

func TestAutomorphismsAgainstBruteForce(t *testing.T) {
	for _, g := range smallGraphs() {
		order, generators := g.Automorphisms()
		generated := map[string]bool{}
		for queue := []Permutation{Identity(g.Nodes)}; len(queue) > 0; queue = queue[1:] {
			if key := fmt.Sprint(queue[0]); !generated[key] && Compare(renumbered(g, queue[0]), g) == 0 {
				generated[key] = true
				for _, p := range generators {
					queue = append(queue, queue[0].then(p))
				}
			}
		}
		if want := len(naiveAutomorphisms(g)); order.Int64() != int64(want) || len(generated) != want {
			t.Errorf("%v: order %v, %d generated, want %d", g, order, len(generated), want)
		}
	}
}

func TestNumberingsAgainstBruteForce(t *testing.T) {
	for _, g := range smallGraphs() {
		if g.CountNumberings().Cmp(big.NewInt(1300)) > 0 {
			continue
		}
		group := naiveAutomorphisms(g)
		all := slices.Collect(g.Numberings(false))
		var want []string
		seen := map[string]bool{}
		for i, numbering := range all {
			if i > 0 && g.ComparePorts(all[i-1].Ports, numbering.Ports) >= 0 {
				t.Fatalf("%v: %v is out of order", g, numbering.Ports)
			}
			if !seen[fmt.Sprint(numbering.Ports)] {
				before := len(seen)
				for _, p := range group {
					seen[fmt.Sprint(imageOf(g, numbering.Ports, p))] = true
				}
				want = append(want, fmt.Sprint(numbering.Ports, len(seen)-before))
			}
		}
		var got []string
		for numbering := range g.Numberings(true) {
			got = append(got, fmt.Sprint(numbering.Ports, numbering.Size))
			fixing := slices.DeleteFunc(slices.Clone(group), func(p Permutation) bool {
				return !slices.Equal(imageOf(g, numbering.Ports, p), numbering.Ports)
			})
			sorted := func(list []Permutation) string {
				return fmt.Sprint(slices.SortedFunc(slices.Values(list), slices.Compare))
			}
			wanted := sorted(fixing)
			if sorted(numbering.Symmetries) != wanted || sorted(g.Symmetries(numbering.Ports)) != wanted {
				t.Fatalf("%v with %v has the symmetries %v, not %v", g, numbering.Ports, fixing, numbering.Symmetries)
			}
		}
		if !slices.Equal(got, want) || int64(len(all)) != g.CountNumberings().Int64() {
			t.Fatalf("%v: got %d classes, want %d, of %d numberings", g, len(got), len(want), len(all))
		}
	}
}

func TestClassesOfTreesAddUp(t *testing.T) {
	for g := range trees(9) {
		sum := new(big.Int)
		for numbering := range g.Numberings(true) {
			sum.Add(sum, numbering.Size)
		}
		if sum.Cmp(g.CountNumberings()) != 0 {
			t.Errorf("%v: the classes have %v numberings, want %v", g, sum, g.CountNumberings())
		}
	}
}

func TestALargeStarIsOneClass(t *testing.T) {
	for star := range trees(24) {
		classes := slices.Collect(star.Numberings(true))
		if len(classes) != 1 || classes[0].Size.String() != "25852016738884976640000" {
			t.Errorf("got %d classes, the first of size %v; want one of size 23!", len(classes), classes[0].Size)
		}
		break
	}
}

func TestLoopsAndParallelEdgesGetEveryNumbering(t *testing.T) {
	g := FromEdges([]model.Edge{{0, 1}, {1, 0}, {1, 1}})
	all := slices.Collect(g.Numberings(true))
	for i := 1; i < len(all); i++ {
		if g.ComparePorts(all[i-1].Ports, all[i].Ports) >= 0 {
			t.Errorf("%v is out of order", all[i].Ports)
		}
	}
	if len(all) != 2*24 {
		t.Errorf("got %d numberings", len(all))
	}
}
