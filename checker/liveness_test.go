package checker

import (
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

var (
	relay = toy{opening: map[int][]int{1: {1}}, rules: []rule{{"1", 0, "1", ports(1)}}}
	flood = toy{opening: map[int][]int{1: {1}}, rules: []rule{{"1", 0, "1", ports(1, 1)}}}
	// In circling, a pulse goes round between nodes 1 and 2 until node 1 is stopped.
	circling = []rule{{"1", 0, "1", ports(1)}, {"2", 0, "2", ports(1)}, {"stopped", 0, "stopped", nil}}
)

func TestFairness(t *testing.T) {
	t.Parallel()
	with := func(opening map[int][]int, rules ...rule) toy {
		return toy{opening: opening, rules: slices.Concat(circling, rules)}
	}
	stopUnderWay := map[int][]int{1: {1}, 2: {0}}
	for name, c := range map[string]struct {
		toy      toy
		instance model.Instance
		lasso    bool
	}{
		"a relay":              {relay, ring(1, 1, 1), true},
		"a relay on its own":   {relay, ring(1), true},
		"a starved stop pulse": {with(stopUnderWay, rule{"1", 1, "stopped", nil}), ring(1, 2), false},
		"a stop pulse that is offered only now and then": {toy{opening: stopUnderWay, rules: []rule{
			{"1", 0, "deaf", ports(1)}, {"deaf", 0, "1", ports(1)}, {"1", 1, "stopped", nil}, circling[1], circling[2],
		}}, ring(1, 2), false},
		"a stop pulse that a smaller cycle never offers": {toy{opening: stopUnderWay, rules: []rule{
			{"1", 0, "deaf", ports(1)}, {"deaf", 0, "1", ports(1)}, {"deaf", 0, "deaf", ports(1)},
			{"1", 1, "stopped", nil}, circling[1], circling[2],
		}}, ring(1, 2), true},
		"a node that has yet to send the stop pulse": {toy{opening: map[int][]int{1: {1}}, rules: []rule{
			{"1", 1, "1", ports(1)}, {"2", 0, "2", ports(0)}, {"3", model.NoPort, "sent", ports(1)},
			{"1", 0, "stopped", nil}, {"stopped", 1, "stopped", nil},
		}}, ring(1, 2, 3), false},
		"a choice that is never made": {with(map[int][]int{1: {1}}, rule{"1", 0, "stopped", nil}), ring(1, 2), true},
	} {
		result := mustCheck(t, c.toy.claiming(properties.Quiescence()), c.instance, Options{})
		trace := result.Properties[0].Trace
		isRight := c.lasso && isLasso(trace) || !c.lasso && result.Verdict == results.Holds
		if !isRight || !result.PulsesUnbounded {
			t.Errorf("%s: %s", name, timeless(t, result))
		}
	}
}

func TestGrowth(t *testing.T) {
	t.Parallel()
	for _, options := range []Options{{}, {KeepGoing: true}, {MaxStates: 100}} {
		for _, n := range []int{1, 2, 5, 20} {
			instance := ring(slices.Repeat([]int{1}, n)...)
			result := mustCheck(t, flood.claiming(properties.Quiescence()), instance, options)
			trace := result.Properties[0].Trace
			if trace == nil || !trace.Grows || len(trace.Steps) != n || !result.Infinite {
				t.Errorf("a flood on %d nodes under %+v: %s", n, options, timeless(t, result))
			}
		}
	}

	// Each round leaves a pulse on port 1 of node 1. The loop is fair only while it does not listen there.
	littering := toy{
		opening: map[int][]int{2: {1}},
		rules:   []rule{circling[0], {"2", 0, "2", ports(0, 1)}, circling[2]},
	}
	result := mustCheck(t, littering.claiming(properties.Quiescence()), ring(1, 2), Options{MaxStates: 500})
	if result.Verdict != results.Violated {
		t.Errorf("a pile that nobody listens for: %s", timeless(t, result))
	}
	littering.rules = append(littering.rules, rule{"1", 1, "stopped", nil}, rule{"stopped", 1, "stopped", nil})
	result = mustCheck(t, littering.claiming(properties.Quiescence()), ring(1, 2), Options{MaxStates: 500})
	if result.Verdict != results.Inconclusive || !result.Infinite {
		t.Errorf("growth that only an unfair schedule keeps up: %s", timeless(t, result))
	}
}

func TestBoundIsCheckedInAnInfiniteSpaceWithSpontaneousMoves(t *testing.T) {
	t.Parallel()
	chatty := toy{rules: []rule{{"1", model.NoPort, "1", ports(1)}}}
	bound := properties.PulseBound("5", func(*model.Network) (int, error) { return 5, nil })
	trace := mustCheck(t, chatty.claiming(bound), ring(1), Options{}).Properties[0].Trace
	if trace == nil || len(trace.Steps) != 6 {
		t.Errorf("got %+v", trace)
	}
}

// carousel has a fair cycle through tens of thousands of configurations.
const carousel = `
claims = ["quiescence"]
def node():
    count = 0
    send(1)
    while True:
        wait(0)
        count = (count + 1) % 16
        output(count)
        send(1)
`

func TestLivenessThatDoesNotFitIsUnknownInMemoryAndDecidedOnDisk(t *testing.T) {
	t.Parallel()
	// The loop is too long for a probe to find.
	algorithm := script(t, strings.Replace(carousel, "16", "400", 1))
	instance := ring(1, 1, 1, 1, 1)
	want := mustCheck(t, algorithm, instance, Options{})
	if want.Properties[0].Trace == nil {
		t.Fatalf("no lasso: %s", timeless(t, want))
	}
	const tight = 8 << 20
	squeezed := mustCheck(t, algorithm, instance, Options{Memory: tight, Workers: 1})
	property := squeezed.Properties[0]
	if property.Status != results.StatusUnknown || !strings.Contains(property.Reason, "--store") {
		t.Errorf("in memory: %s", timeless(t, squeezed))
	}
	got := mustCheck(t, algorithm, instance, Options{Memory: tight, Store: t.TempDir()})
	if timeless(t, got) != timeless(t, want) {
		t.Errorf("on disk: %s", timeless(t, got))
	}
}
