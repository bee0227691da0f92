package checker_test

import (
	"reflect"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Each worker needs memory of its own. Under a small budget, that must not be taken from the search.
func TestMoreWorkersDoNotExhaustASmallMemory(t *testing.T) {
	t.Parallel()
	instance := model.Instance{IDs: []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}
	check := func(memory int64, workers int) *results.Check {
		options := checker.Options{Method: results.MethodBFS, Memory: memory, Workers: workers}
		result, err := checker.Check(t.Context(), algorithms.Terminating(), instance, options)
		if err != nil {
			t.Fatal(err)
		}
		result.Seconds = 0
		return result
	}
	for memory, verdict := range map[int64]results.Verdict{4 << 20: results.Holds, 1 << 20: results.Inconclusive} {
		want := check(memory, 1)
		if want.Verdict != verdict {
			t.Errorf("%d bytes and one worker give %s, want %s", memory, want.Verdict, verdict)
		}
		for _, workers := range []int{8, 4096} {
			got := check(memory, workers)
			if !reflect.DeepEqual(got, want) {
				t.Errorf("%d bytes and %d workers give %+v, want %+v", memory, workers, got, want)
			}
		}
	}
}
