package checker

import (
	"slices"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/results"
)

func TestWorkersDoNotChangeWhichMethodASweepNames(t *testing.T) {
	t.Parallel()
	// On these bounds a diagram costs about as much as the instances one by one.
	bounds := Bounds{MinNodes: 3, MaxNodes: 3, MaxID: 10}
	want := timeless(t, mustSweep(t, algorithms.Orienting(), bounds, Options{Workers: 1}))
	if got := timeless(t, mustSweep(t, algorithms.Orienting(), bounds, Options{Workers: 16})); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnEarlyViolationDoesNotWaitForACostlySet(t *testing.T) {
	t.Parallel()
	// The predicate tells all orders of the IDs apart, and divides by zero on the second ring.
	algorithm := script(t, `
claims = []
def node(id):
    send_cw()
    wait_cw()
def finally_x(net):
    return all([6 // (net.nodes[i].id - net.nodes[i - 1].id + 1) != 7 for i in range(net.n)])
`)
	got := mustSweep(t, algorithm, Bounds{MinNodes: 12, MaxNodes: 12, MaxID: 12}, Options{})
	second := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 11}
	if got.Verdict != results.Violated || !slices.Equal(got.Counterexample.Instance.IDs, second) {
		t.Error(timeless(t, got))
	}
}

func TestMaxStatesLimitsWhatADiagramHandsOver(t *testing.T) {
	t.Parallel()
	got := mustCheck(t, algorithms.Renaming(), ring(1, 2, 3), Options{Method: results.MethodSymbolic, MaxStates: 5})
	const why = "they need every configuration listed, and there are more than --max-states allows"
	if got.Verdict != results.Holds || len(got.Chances) > 0 || got.ChancesUnknown != why {
		t.Error(timeless(t, got))
	}
}
