package checker

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// withReducibleClaims leaves out the properties for which the reduction would hand the whole problem over.
func withReducibleClaims(algorithm *model.Algorithm) *model.Algorithm {
	algorithm.Chances = nil
	algorithm.Claims = slices.DeleteFunc(algorithm.Claims, func(p model.Property) bool {
		seesAll := p.Always != nil && p.Suspect == nil || p.Sometimes != nil || p.Repeatedly != nil || p.Stably != nil
		return p.Eventually != nil || seesAll && !p.ReadsStatusOnly
	})
	return algorithm
}

func statusesOf(c *results.Check) (text string) {
	for _, p := range c.Properties {
		text += fmt.Sprintln(p.Name, p.Status, p.Vacuous)
	}
	return text
}

func TestTheReductionAgreesWithTheLevels(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range seeds(1500) {
		algorithm, instance := randomCase(seed)
		if seed%3 == 0 {
			algorithm, instance = randomScript(t, seed)
		}
		if seed%8 > 0 {
			algorithm = withReducibleClaims(algorithm)
		}
		want := mustCheck(t, algorithm, instance, Options{KeepGoing: true, MaxStates: 1000})
		if want.Stop != "" {
			continue
		}
		got := mustCheck(t, algorithm, instance, Options{KeepGoing: true, Method: results.MethodReduced})
		haveSameEndings := got.FinalStates == want.FinalStates && reflect.DeepEqual(got.Pulses, want.Pulses)
		if statusesOf(got) != statusesOf(want) || !haveSameEndings {
			t.Errorf("seed %d: got\n%s\nand by levels\n%s", seed, timeless(t, got), timeless(t, want))
		}
		early := mustCheck(t, algorithm, instance, Options{Method: results.MethodReduced})
		if early.Verdict != want.Verdict {
			t.Errorf("seed %d: without KeepGoing the reduction gives\n%s", seed, timeless(t, early))
		}
		met[string(got.Method)]++
	}
	requireKinds(t, met, "reduced", "bfs")
}

func TestTheReductionAgreesWithTheLevelsOnSweeps(t *testing.T) {
	t.Parallel()
	for seed := range seeds(120) {
		algorithm, bounds := randomSweep(t, seed)
		algorithm = withReducibleClaims(algorithm)
		if len(algorithm.Claims) == 0 || !isSmall(t, algorithm, bounds) {
			continue
		}
		want := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodBFS})
		got := mustSweep(t, algorithm, bounds, Options{KeepGoing: true, Method: results.MethodReduced})
		// The reduction does not tell which lines are unreached.
		want.Unreached = got.Unreached
		if sweepEssence(got) != sweepEssence(want) {
			t.Errorf("seed %d: got\n%s\nand by levels\n%s", seed, sweepEssence(got), sweepEssence(want))
		}
	}
}
