package checkertest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/checker/checkertest"
)

// A spy keeps a test's failure instead of failing.
type spy struct {
	testing.TB
	failure string
}

func (s *spy) Errorf(format string, args ...any) { s.failure += fmt.Sprintf(format, args...) }

func TestSweep(t *testing.T) {
	for want, bounds := range map[string]checker.Bounds{
		"":               {MaxNodes: 3, MaxID: 3},
		"Counterexample": {MaxNodes: 3, MaxID: 3, Duplicates: true},
		"empty":          {MinNodes: 4, MaxNodes: 4, MaxID: 3},
	} {
		watched := &spy{TB: t}
		checkertest.Sweep(watched, algorithms.Terminating(), bounds)
		failed, shouldFail := watched.failure != "", want != ""
		if failed != shouldFail || !strings.Contains(watched.failure, want) {
			t.Errorf("want %q, got %q", want, watched.failure)
		}
	}
}

func TestHunt(t *testing.T) {
	for want, bounds := range map[string]checker.Bounds{
		"":               {MaxNodes: 20, MaxID: 30},
		"Counterexample": {MaxNodes: 20, MaxID: 30, Duplicates: true},
		"empty":          {MinNodes: 4, MaxNodes: 4, MaxID: 3},
	} {
		watched := &spy{TB: t}
		checkertest.Hunt(watched, algorithms.Terminating(), bounds, checker.Hunting{Runs: 50})
		failed := watched.failure != ""
		shouldFail := want != ""
		if failed != shouldFail || !strings.Contains(watched.failure, want) {
			t.Errorf("want %q, got %q", want, watched.failure)
		}
	}
}
