package checker

import (
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

var secondsField = regexp.MustCompile(`"seconds":[^,}]*`)

func TestEngineAgreesWithNaiveTwin(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range seeds(1500) {
		algorithm, instance := randomCase(seed)
		twin := exploreNaively(algorithm, instance, 400)
		if twin == nil {
			continue
		}
		got := mustCheck(t, algorithm, instance, Options{KeepGoing: true, Workers: 1})
		transitions, finals := twin.counts()
		want := []int64{int64(len(twin.configs)), transitions, finals, int64(slices.Max(twin.depth))}
		if counts := []int64{got.States, got.Transitions, got.FinalStates, int64(got.Depth)}; !slices.Equal(counts, want) {
			t.Fatalf("seed %d: states, transitions, finals and depth are %v, want %v", seed, counts, want)
		}
		if !reflect.DeepEqual(got.Pulses, twin.pulses()) {
			t.Fatalf("seed %d: pulses differ from the twin's in %s", seed, timeless(t, got))
		}
		for i, property := range algorithm.Claims {
			kind := compareWithTwin(t, twin, property, got.Properties[i])
			if met[kind]++; t.Failed() {
				t.Fatalf("seed %d: %s", seed, timeless(t, got))
			}
		}
		if got.PulsesUnbounded && !twin.hasFairCycle() {
			met["only unfair cycles"]++
		}
		shared := mustCheck(t, algorithm, instance, Options{KeepGoing: true, Workers: 3, tune: tinyTuning})
		if timeless(t, shared) != timeless(t, got) {
			t.Fatalf("seed %d: three workers give\n%s\nand one gives\n%s", seed, timeless(t, shared), timeless(t, got))
		}
	}
	for _, kind := range []string{"holds", "unknown", "path", "lasso", "bound", "only unfair cycles"} {
		if met[kind] == 0 && !testing.Short() {
			t.Errorf("no random case was of the kind %q: %v", kind, met)
		}
	}
	t.Log(met)
}

func compareWithTwin(t *testing.T, twin *naive, property model.Property, got results.Property) (kind string) {
	t.Helper()
	first, excess := twin.firstViolation(property), -1
	if property.Bound != nil {
		bound, _ := property.Bound(nil)
		excess = twin.stepsToExceed(bound)
	}
	var agrees bool
	switch {
	case first >= 0 && (!property.Ends || len(twin.edges[first]) == 0):
		kind, agrees = "path", got.Trace != nil && slices.Equal(got.Trace.Schedule().Steps, twin.path[first])
	case excess >= 0:
		kind, agrees = "bound", got.Trace != nil && len(got.Trace.Steps) == excess
	case property.Ends && twin.hasFairCycle():
		kind, agrees = "lasso", got.Trace != nil && got.Trace.Loop != nil
	case twin.failed():
		kind, agrees = "unknown", got.Status == results.StatusUnknown
	default:
		kind, agrees = "holds", got.Status == results.StatusHolds
	}
	if !agrees {
		t.Errorf("%s: the twin finds %q", property.Name, kind)
	}
	return kind
}

func TestSearchStopsAfterFirstViolatingLevel(t *testing.T) {
	t.Parallel()
	for seed := range seeds(400) {
		algorithm, instance := randomCase(seed)
		algorithm.Claims = algorithm.Claims[:len(algorithm.Claims)-1]
		twin := exploreNaively(algorithm, instance, 400)
		if twin == nil {
			continue
		}
		last := slices.Max(twin.depth)
		for _, property := range algorithm.Claims {
			if first := twin.firstViolation(property); first >= 0 {
				last = min(last, twin.depth[first])
			}
		}
		states, _ := slices.BinarySearch(twin.depth, last+1)
		got := mustCheck(t, algorithm, instance, Options{Workers: 2, tune: tinyTuning})
		if got.Depth != last || got.States != int64(states) {
			t.Fatalf("seed %d: stopped at level %d with %d states, want level %d with %d", seed, got.Depth, got.States, last, states)
		}
		holds := slices.ContainsFunc(got.Properties, func(p results.Property) bool { return p.Status == results.StatusHolds })
		if holds && states < len(twin.configs) {
			t.Fatalf("seed %d: a property holds after an incomplete search", seed)
		}
	}
}
