// Package suite runs the checks, sweeps and hunts that a cocheck.toml lists, each
// with an expected verdict. The file's keys are the command's flags, and a [Job] reads
// both, so that they mean the same.
package suite

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cocheck/cocheck/results"
)

// A Suite is a cocheck.toml that is ready to run.
type Suite struct {
	// Reads and Writes are those of all its jobs, and the file itself.
	Reads, Writes []string

	path  string
	cases []*testCase
}

// Run runs every case in the file's order and saves its reports. If starting is
// not nil, it is called before each and may adjust the job's Options.
//
// The verdict is Holds if every case came out as expected. It is Inconclusive if all
// that did not were cut short by a limit or by the context, and otherwise Violated.
func (s *Suite) Run(ctx context.Context, starting func(*Job)) (*results.Suite, error) {
	start := time.Now()
	report := &results.Suite{
		Header:   results.NewHeader(results.KindSuite),
		Verdict:  results.Holds,
		File:     s.path,
		Warnings: []results.Warning{},
	}
	for _, c := range s.cases {
		if starting != nil {
			starting(&c.job)
		}
		result, verdict, err := c.run(ctx)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", s.path, c.line, err)
		}
		report.Cases = append(report.Cases, result)
		if verdict != results.Violated || !result.Passed {
			report.Warnings = append(report.Warnings, warningsOf(result)...)
		}
		switch {
		case result.Passed:
		case verdict != results.Inconclusive && !result.Undecided:
			report.Verdict = results.Violated
		case report.Verdict == results.Holds:
			report.Verdict = results.Inconclusive
		}
	}
	report.Seconds = time.Since(start).Seconds()
	return report, nil
}

// warningsOf returns a case's warnings, each with the case's name in front.
func warningsOf(c results.Case) (warnings []results.Warning) {
	switch {
	case c.Check != nil:
		warnings = slices.Clone(c.Check.Warnings)
	case c.Hunt != nil:
		warnings = slices.Clone(c.Hunt.Warnings)
	default:
		warnings = slices.Clone(c.Sweep.Warnings)
	}
	for i := range warnings {
		warnings[i].Message = c.Name + ": " + warnings[i].Message
	}
	return warnings
}

func (c *testCase) run(ctx context.Context) (results.Case, results.Verdict, error) {
	found, missing, err := c.decide(ctx)
	if err != nil {
		return results.Case{}, "", err
	}
	reason := c.failure(found, missing)
	undecided := false
	if reason == "" {
		reason, undecided = c.exceededLimit(found)
	}
	if found.verdict == results.Inconclusive && ctx.Err() != nil {
		reason = "the suite was stopped before this case was decided"
	}
	result := results.Case{
		Name:           c.job.Name,
		Line:           c.line,
		Expect:         c.expect,
		ExpectViolated: c.violates,
		Passed:         reason == "",
		Reason:         reason,
		Undecided:      undecided,
	}
	result.Check, _ = found.result.(*results.Check)
	result.Sweep, _ = found.result.(*results.Sweep)
	result.Hunt, _ = found.result.(*results.Hunt)
	_, err = c.job.Save(found.result)
	return result, found.verdict, err
}
