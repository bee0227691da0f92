package suite

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// A testCase is one [[check]], [[sweep]] or [[hunt]] of a suite: a search, and what must come of it.
type testCase struct {
	job      Job
	kind     results.Kind
	line     int
	expect   results.Verdict
	violates []string
	limits   []chanceLimit
}

// An outcome is what checks, sweeps and hunts have in common.
type outcome struct {
	result     results.Result
	verdict    results.Verdict
	stop       results.Stop
	properties []results.Property
	// chances may have several ranges for one event.
	chances     []results.Chance
	whyNoChance string
	// doubt says why a hunt is inconclusive.
	doubt string
}

// settleExpectation works out which verdict is expected, which by default is a pass.
// It also adds the properties that must be violated to those that are checked.
func (c *testCase) settleExpectation() error {
	if len(c.violates) == 0 {
		if c.expect == "" {
			c.expect = c.pass()
		}
		return nil
	}
	if c.expect != "" && c.expect != results.Violated {
		return fmt.Errorf("violates contradicts expect = %q: remove one of them", c.expect)
	}
	named, err := properties.Select(c.job.Algorithm, c.violates, false)
	if err != nil {
		return err
	}
	c.expect = results.Violated
	c.violates = namesOf(named)
	checked := c.job.Options.Properties
	if checked == nil {
		checked = c.job.Algorithm.Claims
	}
	names := slices.Concat(namesOf(checked), c.violates)
	c.job.Options.Properties, err = properties.Select(c.job.Algorithm, names, false)
	return err
}

func namesOf(list []model.Property) []string {
	names := make([]string, len(list))
	for i, property := range list {
		names[i] = property.Name
	}
	return names
}

func (c *testCase) search(ctx context.Context, options checker.Options) (outcome, error) {
	if c.kind == results.KindHunt {
		return c.hunt(ctx, options)
	}
	if c.kind == results.KindSweep {
		sweep, err := checker.Sweep(ctx, c.job.Algorithm, c.job.Bounds, options)
		if err != nil {
			return outcome{}, err
		}
		c.job.Describe(sweep)
		chances := chancesOf(sweep)
		return outcome{sweep, sweep.Verdict, sweep.Stop, sweep.Properties, chances, sweep.ChancesUnknown, ""}, nil
	}
	check, err := checker.Check(ctx, c.job.Algorithm, c.job.Instance, options)
	if err != nil {
		return outcome{}, err
	}
	c.job.Describe(check)
	return outcome{check, check.Verdict, check.Stop, check.Properties, check.Chances, check.ChancesUnknown, ""}, nil
}

// decide searches, and returns those of the expected violations that it did not
// find. A search stops at the first violation, so it looks again for later ones.
func (c *testCase) decide(ctx context.Context) (found outcome, missing []string, err error) {
	// A hunt that has used up its time is finished and not cut short, so it keeps the time itself.
	if c.kind != results.KindHunt {
		var cancel context.CancelFunc
		ctx, cancel = c.job.Context(ctx)
		defer cancel()
	}
	options := c.job.Options
	missing = slices.Clone(c.violates)
	for repeated := false; ; repeated = true {
		found, err = c.search(ctx, options)
		if err != nil {
			return outcome{}, nil, err
		}
		before := len(missing)
		violated := found.violated()
		missing = slices.DeleteFunc(missing, func(name string) bool { return slices.Contains(violated, name) })
		noProgress := repeated && len(missing) == before
		if len(missing) == 0 || found.stop != results.StopViolation || noProgress {
			return found, missing, nil
		}
		// A store is tied to its list of properties, so only the first search can use it.
		options.Store = ""
		options.Properties, err = properties.Select(c.job.Algorithm, missing, false)
		if err != nil {
			return outcome{}, nil, err
		}
	}
}

func (o outcome) violated() []string {
	var names []string
	for _, property := range o.properties {
		if property.Status == results.StatusViolated {
			names = append(names, property.Name)
		}
	}
	return names
}

// failure says how an outcome differs from what is expected, or "" if it does not.
func (c *testCase) failure(found outcome, missing []string) string {
	violated := strings.Join(found.violated(), ", ")
	got := string(found.verdict)
	switch {
	case violated != "":
		got += " (" + violated + ")"
	case found.doubt != "":
		got += " (" + found.doubt + ")"
	case found.verdict == clean:
	case found.stop != "":
		got += " (" + string(found.stop) + ")"
	case found.verdict != results.VerdictOf(found.properties):
		got += " (a warning, under strict)"
	}
	switch {
	case len(missing) > 0:
		return fmt.Sprintf("expected a violation of %s, got %s", strings.Join(missing, ", "), got)
	case found.verdict != c.expect:
		return fmt.Sprintf("expected %s, got %s", c.expect, got)
	case violated == properties.NoErrorName && !slices.Contains(namesOf(c.job.Options.Properties), violated):
		// A typo in a known-bad script must not pass for the fault that the case is about.
		return fmt.Sprintf("only a run-time error was found; if that is meant, add violates = %q", violated)
	}
	return ""
}
