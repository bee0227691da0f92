package suite

import (
	"context"
	"errors"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/results"
)

// clean is what a hunt that finds nothing has in place of the verdict holds.
const clean = results.Verdict(results.OutcomeClean)

// pass returns the verdict that a case has if all is well.
func (c *testCase) pass() results.Verdict {
	if c.kind == results.KindHunt {
		return clean
	}
	return results.Holds
}

// completeHunt gives the job one instance if it has any of the labels of one, and otherwise bounds.
func (j *Job) completeHunt() error {
	j.Hunting.Duration = j.Timeout
	hasLabels := len(j.Instance.IDs) > 0 || j.Instance.Flips != "" || j.values.Inputs != "" || j.values.Leader != ""
	if !hasLabels {
		return j.completeBounds(results.KindHunt)
	}
	b := j.Bounds
	variesIDs := b.MaxID != 0 || b.Duplicates || b.ZeroID
	if variesIDs || b.MinNodes != b.MaxNodes || j.values.Graphs != "" || b.Numberings != "" || len(b.Vary) > 0 {
		return errors.New("--ids, --flips, --inputs and --leader give one instance, but a range of --nodes, " +
			"--max-id, --duplicates, --zero-id, --graphs, --ports and --vary are for drawing many: leave out one kind")
	}
	j.Hunting.Instance = &j.Instance
	return j.completeInstance()
}

func (c *testCase) hunt(ctx context.Context, options checker.Options) (outcome, error) {
	hunt, err := checker.Hunt(ctx, c.job.Algorithm, c.job.Bounds, c.job.Hunting, options)
	if err != nil {
		return outcome{}, err
	}
	c.job.Describe(hunt)
	found := outcome{result: hunt, verdict: clean, stop: hunt.Stop, properties: hunt.Properties, doubt: hunt.Doubt()}
	if hunt.Outcome == results.OutcomeViolated {
		found.verdict = results.Violated
	} else if found.doubt != "" {
		found.verdict = results.Inconclusive
	}
	return found, nil
}
