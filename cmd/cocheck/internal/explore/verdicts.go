package explore

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

// verdicts are those of the whole instance.
type verdicts struct {
	// check is the latest result, and may be followed by a fuller one until done is set.
	check *results.Check
	done  bool
	err   error
	// phase and states say how far the running search is.
	phase  string
	states int64
}

func (v *verdicts) allHold() bool { return v.check != nil && v.check.Verdict == results.Holds }

func (v *verdicts) traceOf(name string) *results.Trace {
	if v.check == nil {
		return nil
	}
	if i := slices.IndexFunc(v.check.Properties, func(p results.Property) bool { return p.Name == name }); i >= 0 {
		return v.check.Properties[i].Trace
	}
	return nil
}

// verify checks a subject twice if need be: up to the first violation, which
// can then be shown, and on from the start to decide the other properties.
func (s *Session) verify(ctx context.Context, subject *subject, found *verdicts) {
	options := subject.Options
	options.Stats = results.StatsQuick
	options.Memory = subject.searchMemory()
	options.Progress = func(progress checker.Progress) {
		s.report(ctx, func() {
			found.phase = progress.Phase
			found.states = progress.States
		})
	}
	// The rest of a space in which something has gone wrong is often infinite, so the second search always has a limit.
	timeouts := []time.Duration{cmp.Or(subject.timeout, math.MaxInt64), cmp.Or(subject.timeout, defaultPatience)}
	for i, timeout := range timeouts {
		options.KeepGoing = i > 0
		limited, cancel := context.WithTimeout(ctx, timeout)
		check, err := checker.Check(limited, subject.Algorithm, subject.Net.Instance(), options)
		cancel()
		done := err != nil || options.KeepGoing || check.Stop != results.StopViolation || check.Infinite
		s.report(ctx, func() {
			// A second search that a limit cuts short may know less than the first.
			if err == nil && (found.check == nil || decided(check) >= decided(found.check)) {
				found.check = check
			}
			found.done = done
			found.err = err
			s.inferMarks()
		})
		if done {
			return
		}
	}
}

func decided(check *results.Check) (count int) {
	for _, property := range check.Properties {
		if property.Status != results.StatusUnknown {
			count++
		}
	}
	return count
}
