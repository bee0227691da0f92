package checker

import (
	"testing"

	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// skipUnlessFull leaves a test that takes seconds, and cannot be made smaller, to the run at full length.
func skipUnlessFull(t *testing.T) {
	if !testlength.Full() {
		t.Skip("set COCHECK_FULL_TESTS to run it")
	}
}

// tuned is options together with a tuning, which takes small instances down the paths meant for large ones.
type tuned struct {
	Options
	portfolio.Tuning
}

func withSearch(options Options, search bfs.Tuner) tuned {
	return tuned{options, portfolio.Tuning{Search: search}}
}

func withDiagrams(options Options, diagrams *symbolic.Tuning) tuned {
	return tuned{options, portfolio.Tuning{Diagrams: diagrams}}
}

// testOptions lets a helper take options with or without a tuning.
type testOptions interface{ Options | tuned }

func asTuned[O testOptions](options O) tuned {
	if plain, isPlain := any(options).(Options); isPlain {
		return tuned{Options: plain}
	}
	return any(options).(tuned)
}

func mustCheck[O testOptions](
	t *testing.T, algorithm *model.Algorithm, instance model.Instance, options O,
) *results.Check {
	t.Helper()
	both := asTuned(options)
	result, err := checkTuned(t.Context(), algorithm, instance, both.Options, both.Tuning)
	if err != nil {
		t.Fatalf("%s on %v: %v", algorithm.Name, instance, err)
	}
	return result
}

func mustSweep[O testOptions](t *testing.T, algorithm *model.Algorithm, bounds Bounds, options O) *results.Sweep {
	t.Helper()
	both := asTuned(options)
	result, err := sweepTuned(t.Context(), algorithm, bounds, both.Options, both.Tuning)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
