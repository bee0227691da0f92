package checker

import (
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

var secondsField = regexp.MustCompile(`"seconds":[^,}]*`)

func readsTotals(algorithm *model.Algorithm) bool {
	return slices.ContainsFunc(algorithm.Claims, func(p model.Property) bool { return p.ReadsTotals })
}

func TestEngineAgreesWithNaiveTwin(t *testing.T) {
	t.Parallel()
	kinds := []string{
		"holds", "vacuous", "unknown", "path", "lasso", "bound", "idle ending", "unwitnessed",
		"only unfair cycles", "several words", "totals", "chance", "chance with cycles", "two outcomes",
		"two idle outcomes", "unmet at an ending", "eventually loops", "repeatedly loops", "stably loops",
		"temporal holds on cycles",
	}
	met := map[string]int{}
	for seed := range seedsToMeet(t, met, kinds, 1500, 190, 197, 208, 211, 229, 282, 289) {
		algorithm, instance := randomCase(seed)
		if twin := exploreNaively(algorithm, instance, readsTotals(algorithm), 300); twin != nil {
			compareCheck(t, algorithm, instance, twin, twin, met)
			if len(instance.IDs) > 2 && totalSent(twin.configs[0]) > 1<<30 {
				met["several words"]++
			}
		}
	}
	requireKinds(t, met, kinds...)
}

// The figures are those of the merged automaton, and the verdicts those of the unmerged one.
func TestScriptsAgreeWithNaiveTwin(t *testing.T) {
	t.Parallel()
	kinds := []string{
		"holds", "vacuous", "path", "lasso", "starving lasso", "idle ending", "unwitnessed",
		"only unfair cycles", "totals", "chance with cycles", "two outcomes", "eventually loops", "repeatedly loops",
		"stably loops", "temporal starving lasso",
	}
	met := map[string]int{}
	for seed := range seedsToMeet(t, met, kinds, 900, 528) {
		algorithm, instance := randomScript(t, seed)
		twin := exploreNaively(algorithm, instance, readsTotals(algorithm), 100)
		if twin == nil {
			continue
		}
		if unmerged := exploreNaively(algorithm.Unmerged(), instance, readsTotals(algorithm), 400); unmerged != nil {
			compareCheck(t, algorithm, instance, twin, unmerged, met)
		}
	}
	requireKinds(t, met, kinds...)
}

// compareCheck checks one instance in several ways, and counts in met the kinds of case that it is.
func compareCheck(
	t *testing.T, algorithm *model.Algorithm, instance model.Instance, twin, unmerged *naive, met map[string]int,
) {
	t.Helper()
	got := mustCheck(t, algorithm, instance, Options{KeepGoing: true, Workers: 1})
	compareFigures(t, algorithm, twin, got, met)
	compareChances(t, algorithm, unmerged, got, met)
	for i, property := range algorithm.Claims {
		met[compareWithTwin(t, twin, unmerged, property, got.Properties[i])]++
	}
	shared := mustCheck(t, algorithm, instance, withSearch(Options{KeepGoing: true, Workers: 3}, tinyTuning))
	if timeless(t, shared) != timeless(t, got) {
		t.Errorf("three workers give\n%s", timeless(t, shared))
	}
	early := mustCheck(t, algorithm, instance, withSearch(Options{Workers: 2}, tinyTuning))
	agrees := func(a, b results.Property) bool {
		return a.Status == b.Status || a.Status == results.StatusUnknown && early.Stop != ""
	}
	if early.Verdict != got.Verdict || !slices.EqualFunc(early.Properties, got.Properties, agrees) {
		t.Errorf("without KeepGoing:\n%s", timeless(t, early))
	}
	if t.Failed() {
		t.Fatalf("with one worker and KeepGoing:\n%s", timeless(t, got))
	}
}

func compareFigures(t *testing.T, algorithm *model.Algorithm, twin *naive, got *results.Check, met map[string]int) {
	t.Helper()
	transitions, finals := twin.counts()
	want := []int64{int64(len(twin.configs)), transitions, finals, int64(slices.Max(twin.depth))}
	counts := []int64{got.States, got.Transitions, got.FinalStates, int64(got.Depth)}
	if !slices.Equal(counts, want) {
		t.Errorf("states, transitions, finals and depth are %v, want %v", counts, want)
	}
	if !reflect.DeepEqual(got.Pulses, twin.pulses()) {
		t.Error("the pulses differ from the twin's")
	}
	if got.PulsesUnbounded && !twin.hasFairCycle() {
		met["only unfair cycles"]++
	}
	if readsTotals(algorithm) {
		met["totals"]++
	}
}

// compareWithTwin holds one property's result to the twins, and returns the kind of case that it is.
func compareWithTwin(t *testing.T, twin, unmerged *naive, property model.Property, got results.Property) string {
	t.Helper()
	kind, agrees := compareTrace(twin, unmerged, property, got.Trace)
	if kind == "" {
		kind, agrees = compareStatus(twin, unmerged, property, got)
	}
	if !agrees {
		t.Errorf("%s: the twin finds %q", property.Name, kind)
	}
	return kind
}

// compareStatus is like [compareTrace], for a property that no execution violates.
func compareStatus(twin, unmerged *naive, property model.Property, got results.Property) (kind string, agrees bool) {
	_, finals := twin.counts()
	nothingEnds := finals == 0 && !slices.Contains(unmerged.ends, true)
	switch {
	case twin.failed():
		return "unknown", got.Status == results.StatusUnknown
	case property.Sometimes != nil && !unmerged.witnesses(property):
		return "unwitnessed", got.Trace != nil && got.Trace.Unwitnessed
	case nothingEnds && (property.Finally != nil || property.UniqueOutcome):
		return "vacuous", got.Status == results.StatusHolds && got.Vacuous
	}
	holds := got.Status == results.StatusHolds && !got.Vacuous && unmerged.firstViolation(property) < 0
	switch {
	case unmerged.beginsToIdleUnmet(property):
		return "met while idling", holds
	case claims.IsTemporal(property) && twin.hasFairCycle():
		return "temporal holds on cycles", holds
	}
	return "holds", holds
}

func isFinite(trace *results.Trace) bool { return trace != nil && trace.Loop == nil }
func isLasso(trace *results.Trace) bool  { return trace != nil && trace.Loop != nil }

// compareTrace returns the kind of counterexample that the twins find, if any, and whether the trace is one.
func compareTrace(twin, unmerged *naive, property model.Property, trace *results.Trace) (kind string, agrees bool) {
	first := twin.firstViolation(property)
	ending := unmerged.firstBadEnding(property)
	excess := -1
	if property.Bound != nil {
		bound, _ := property.Bound(nil)
		excess = twin.stepsToExceed(bound)
	}
	switch {
	case first >= 0 && (!property.Ends || len(twin.edges[first]) == 0):
		return "path", isFinite(trace) && slices.Equal(trace.Schedule().Steps, twin.path[first])
	case excess >= 0:
		return "bound", isFinite(trace) && len(trace.Steps) == excess
	case property.Ends && twin.hasFairCycle():
		return "lasso", isLasso(trace)
	case ending >= 0 && twin != unmerged:
		return "idle ending", trace != nil
	case ending >= 0:
		return "idle ending", trace != nil && slices.Equal(trace.Schedule().Steps, twin.path[ending])
	case property.Ends && unmerged.hasFairCycle():
		return "starving lasso", isLasso(trace)
	}
	return compareTemporalTrace(twin, unmerged, property, trace)
}

// compareTemporalTrace does the work of [compareTrace] for outcomes and temporal claims.
func compareTemporalTrace(twin, unmerged *naive, property model.Property, trace *results.Trace) (string, bool) {
	second := twin.secondOutcome(false)
	stepsUnmet := twin.stepsToEndUnmet(property)
	switch {
	case property.UniqueOutcome && second >= 0:
		return "two outcomes", isFinite(trace) && len(trace.Steps) == twin.depth[second] && trace.Other != nil
	case property.UniqueOutcome && unmerged.secondOutcome(true) >= 0:
		return "two idle outcomes", isFinite(trace) && trace.Other != nil
	case stepsUnmet >= 0 || unmerged.stepsToEndUnmet(property) >= 0:
		return "unmet at an ending", isFinite(trace) && (twin != unmerged || len(trace.Steps) == stepsUnmet)
	case twin.loopsAgainst(property) != "":
		return twin.loopsAgainst(property) + " loops", isLasso(trace)
	case unmerged.loopsAgainst(property) != "":
		return "temporal starving lasso", isLasso(trace)
	}
	return "", false
}

func TestSearchStopsAfterFirstViolatingLevel(t *testing.T) {
	t.Parallel()
	for seed := range seeds(400) {
		algorithm, instance := randomCase(seed)
		algorithm.Claims = algorithm.Claims[:len(algorithm.Claims)-1]
		twin := exploreNaively(algorithm, instance, readsTotals(algorithm), 300)
		if twin == nil {
			continue
		}
		last := slices.Max(twin.depth)
		for _, property := range algorithm.Claims {
			if first := twin.firstViolation(property); first >= 0 {
				last = min(last, twin.depth[first])
			}
			if second := twin.secondOutcome(false); property.UniqueOutcome && second >= 0 {
				last = min(last, twin.depth[second])
			}
		}
		states, _ := slices.BinarySearch(twin.depth, last+1)
		got := mustCheck(t, algorithm, instance, withSearch(Options{Workers: 2}, tinyTuning))
		if got.Depth != last || got.States != int64(states) {
			t.Fatalf("seed %d: stopped at level %d with %d states, want level %d with %d",
				seed, got.Depth, got.States, last, states)
		}
		holds := func(p results.Property) bool { return p.Status == results.StatusHolds }
		if slices.ContainsFunc(got.Properties, holds) && states < len(twin.configs) {
			t.Fatalf("seed %d: a property holds after an incomplete search", seed)
		}
	}
}
