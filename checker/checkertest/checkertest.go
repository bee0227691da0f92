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
	ctx := t.Context()
	if timed, ok := t.(interface{ Deadline() (time.Time, bool) }); ok {
		if deadline, set := timed.Deadline(); set {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/10*9)
			defer cancel()
		}
	}
	result, err := checker.Sweep(ctx, algorithm, bounds, checker.Options{})
	var report strings.Builder
	if err == nil {
		err = results.WriteText(&report, result, results.TextStyle{})
	}
	switch {
	case err != nil:
		t.Errorf("cocheck: %v", err)
	case result.Verdict != results.Holds:
		t.Errorf("\n%s", &report)
	default:
		t.Logf("\n%s", &report)
	}
}
