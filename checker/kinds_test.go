package checker

import (
	"iter"
	"slices"
	"testing"
)

// requireKinds makes sure that the random cases are varied enough.
func requireKinds(t *testing.T, met map[string]int, kinds ...string) {
	t.Helper()
	for _, kind := range missingKinds(met, kinds) {
		t.Errorf("no random case was of the kind %q", kind)
	}
	t.Log(met)
}

func missingKinds(met map[string]int, kinds []string) []string {
	return slices.DeleteFunc(slices.Clone(kinds), func(kind string) bool { return met[kind] > 0 })
}

// seedsToMeet is for a test that counts in met some kinds too rare for a quick run. It yields the first seeds(full)
// seeds, and then more of the full number for as long as a kind is missing. Of those it tries the likely ones first.
// They only save time: if a change to the generator outdates them, the log of go test -v names the new ones.
func seedsToMeet(t *testing.T, met map[string]int, kinds []string, full int, likely ...uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for seed := range seeds(full) {
			if !yield(seed) {
				return
			}
		}
		further := slices.Clone(likely)
		for seed := seeds(full); seed < uint64(full); seed++ {
			further = append(further, seed)
		}
		for _, seed := range further {
			missing := len(missingKinds(met, kinds))
			if missing == 0 || !yield(seed) {
				return
			}
			if len(missingKinds(met, kinds)) < missing {
				t.Logf("seed %d has a rare kind", seed)
			}
		}
	}
}
