// Package checkertest gates an algorithm in a Go test.
package checkertest

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Sweep checks the algorithm's claims on every instance within the bounds.
// Unless they hold it fails the test with the report, which shows the smallest
// counterexample step by step. It stops in time to do so before the test's deadline.
func Sweep(t testing.TB, algorithm *model.Algorithm, bounds checker.Bounds) {
	t.Helper()
	gate(t, func(ctx context.Context) (results.Result, error) {
		return checker.Sweep(ctx, algorithm, bounds, checker.Options{})
	})
}

// Hunt tries the algorithm's claims with random runs on instances within the bounds, which may be far too wide for
// [Sweep]. It fails the test with the report if it finds a violation, completes no run, or is about to miss the
// test's deadline. Set hunting.Runs, so that the test does the same on every machine.
func Hunt(t testing.TB, algorithm *model.Algorithm, bounds checker.Bounds, hunting checker.Hunting) {
	t.Helper()
	gate(t, func(ctx context.Context) (results.Result, error) {
		return checker.Hunt(ctx, algorithm, bounds, hunting, checker.Options{})
	})
}

// gate runs a search, and fails the test unless the command would exit with 0.
func gate(t testing.TB, search func(context.Context) (results.Result, error)) {
	t.Helper()
	ctx := t.Context()
	if timed, ok := t.(interface{ Deadline() (time.Time, bool) }); ok {
		if deadline, set := timed.Deadline(); set {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/10*9)
			defer cancel()
		}
	}
	result, err := search(ctx)
	var report strings.Builder
	if err == nil {
		err = results.WriteText(&report, result, results.TextStyle{})
	}
	switch {
	case err != nil:
		t.Errorf("cocheck: %v", err)
	case results.ExitCode(result) != 0:
		t.Errorf("\n%s", &report)
	default:
		t.Logf("\n%s", &report)
	}
}
