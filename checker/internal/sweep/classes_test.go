package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// fingerprint describes a ring by following its wires from each port in turn,
// so that it is equal for two instances exactly when they are the same
// port-numbered network. Without mirrors, only walks in listing order count.
func fingerprint(t *testing.T, instance model.Instance, mirrors bool) string {
	t.Helper()
	net, err := model.NewNetwork(instance)
	if err != nil {
		t.Fatal(err)
	}
	var walks []string
	for start := range net.Size() {
		for port := range 2 {
			at := model.Endpoint{Node: start, Port: port}
			walk := ""
			for range net.Size() {
				walk += fmt.Sprint(net.Knowledge(at.Node), at.Port)
				at = net.Peer(at.Node, at.Port)
				at.Port = 1 - at.Port
			}
			if mirrors || port == net.ClockwisePort(start) {
				walks = append(walks, walk)
			}
		}
	}
	return slices.Min(walks)
}

// spelled prints the leader's place, where fmt would print its address.
func spelled(i model.Instance) string {
	return fmt.Sprint(i.IDs, i.Flips, i.Inputs, *cmp.Or(i.Leader, new(-1)))
}

func TestClassesAreExactlyTheEqualNetworks(t *testing.T) {
	for _, scope := range []results.Scope{
		{MinID: 1, MaxID: 5}, {MinID: 0, MaxID: 2, Duplicates: true}, {MinID: 1, MaxID: 4, Flips: true},
		{MinID: 1, MaxID: 2, Duplicates: true, Flips: true, Leader: true},
		{MinID: 1, MaxID: 2, Duplicates: true, Flips: true, Inputs: []model.Value{"0", "1"}},
	} {
		family := newLabellings(scope, nil)
		for n := 1; n <= 4; n++ {
			for _, symmetry := range []model.Symmetry{model.Rotations, model.Reflections} {
				mirrors := symmetry == model.Reflections
				if mirrors && !scope.Flips {
					continue
				}
				sizes := map[string]int64{}
				first := map[string]string{}
				all := map[string]bool{}
				for class := range family.classes(n, model.Asymmetric, 0, scope.MaxID) {
					key := fingerprint(t, class.Instance, mirrors)
					sizes[key]++
					if sizes[key] == 1 {
						first[key] = spelled(class.Instance)
					}
					all[spelled(class.Instance)] = true
				}
				if float64(len(all)) != countLabels(scope, n) {
					t.Fatalf("%+v, n = %d: %d instances, want %v", scope, n, len(all), countLabels(scope, n))
				}
				for class := range family.classes(n, symmetry, 0, scope.MaxID) {
					key := fingerprint(t, class.Instance, mirrors)
					found := map[string]bool{}
					for _, member := range orbit(scope, class.Instance, ringRenumberings(n, symmetry)) {
						found[spelled(member)] = fingerprint(t, member, mirrors) == key
					}
					strangers := slices.Contains(slices.Collect(maps.Values(found)), false)
					hasItsSize := class.Size.Int64() == sizes[key] && int64(len(found)) == sizes[key]
					if !hasItsSize || spelled(class.Instance) != first[key] || strangers {
						t.Fatalf("%+v: got %v with %v, want %s of size %d", scope, class, found, first[key], sizes[key])
					}
					delete(sizes, key)
				}
				if len(sizes) > 0 {
					t.Fatalf("%+v, n = %d: %d classes are missing", scope, n, len(sizes))
				}
			}
		}
	}
}

func TestClassesComeInTheOrderThatResultsAreMergedIn(t *testing.T) {
	scope := results.Scope{MinID: 1, MaxID: 3, Duplicates: true, Flips: true, Leader: true, Rotations: true}
	scope.Inputs = []model.Value{"1", "0"}
	var instances []model.Instance
	for n := 1; n <= 3; n++ {
		for class := range newLabellings(scope, nil).Classes(t.Context(), n) {
			instances = append(instances, class.Instance)
		}
	}
	if len(instances) < 100 || !slices.IsSortedFunc(instances, scope.Compare) {
		t.Errorf("the %d classes are out of order", len(instances))
	}
}
