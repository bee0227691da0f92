package sweep

import (
	"testing"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/model"
)

func TestProgressKnowsTheGraphsThatItHasNotGenerated(t *testing.T) {
	algorithm := &model.Algorithm{Topology: model.AnyGraph, IgnoresIDs: true}
	family, err := newFamily(algorithm, config.Bounds{Graphs: "trees", MaxNodes: 18, Numberings: "one"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if small, large := family.Count(7), family.Count(18); small != 11 || large != 123867 {
		t.Errorf("got %v and %v trees", small, large)
	}
}
