package model

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheDiameterIsThatOfASearchFromEveryNode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		n := 2 + random.IntN(14)
		instance := Instance{IDs: make([]int, n)}
		reach := 1 + random.IntN(n)
		for v := 1; v < n; v++ {
			instance.Graph = append(instance.Graph, Edge{v, v - 1 - random.IntN(min(v, reach))})
		}
		for range random.IntN(n) {
			instance.Graph = append(instance.Graph, Edge{random.IntN(n), random.IntN(n)})
		}
		net, err := NewNetwork(instance)
		if err != nil {
			t.Fatal(err)
		}
		want := 0
		for v := range n {
			want = max(want, slices.Max(net.distancesFrom(v)))
		}
		if net.Diameter() != want {
			t.Fatalf("%v: got %d, want %d", instance.Graph, net.Diameter(), want)
		}
	}
}
