package results_test

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestOnlyWhatTheCommandCanLoadGetsACommand(t *testing.T) {
	textFor := func(source model.Source) string {
		sweep := fixture(t, "sweep-violated").(*results.Sweep)
		sweep.Algorithm = source
		return written(t, writePlain, results.Result(sweep))
	}
	for _, builtin := range algorithms.Builtins() {
		if got := textFor(builtin.Source); !strings.Contains(got, "cocheck check "+builtin.Name) {
			t.Errorf("%s has no command:\n%s", builtin.Name, got)
		}
	}
	for _, source := range []model.Source{{Name: "mine"}, {Name: "terminating", Revision: "mine"}} {
		got := textFor(source)
		if strings.Contains(got, "cocheck check") || !strings.Contains(got, "model.Instance{IDs: "+
			"[]int{1, 2}, Inputs: ") {
			t.Errorf("%v gives:\n%s", source, got)
		}
	}
}
