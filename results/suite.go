package results

// A Suite is the result of the checks, sweeps and hunts that one file lists.
type Suite struct {
	Header
	// Verdict is Holds if all cases passed, Violated if one definitely failed,
	// and otherwise Inconclusive.
	Verdict Verdict `json:"verdict"`
	File    string  `json:"file"`
	Cases   []Case  `json:"cases"`
	// Warnings are those of the cases, except of the ones that are violated as expected.
	Warnings []Warning `json:"warnings,omitzero"`
	Seconds  float64   `json:"seconds"`
}

// A Case is one check, sweep or hunt of a [Suite], with what was expected of it.
type Case struct {
	Name string `json:"name"`
	// Line is where the case starts in the suite's file.
	Line int `json:"line"`
	// Expect is "clean" where a hunt is to find nothing.
	Expect Verdict `json:"expect"`
	// ExpectViolated names properties that must be violated.
	ExpectViolated []string `json:"expect_violated,omitempty"`
	Passed         bool     `json:"passed"`
	// Reason says why the case did not pass.
	Reason string `json:"reason,omitempty"`
	// Undecided says that the reason is a probability that could not be worked out.
	Undecided bool `json:"undecided,omitempty"`
	// One of Check, Sweep and Hunt is set, unless the case was not run.
	Check *Check `json:"check,omitempty"`
	Sweep *Sweep `json:"sweep,omitempty"`
	Hunt  *Hunt  `json:"hunt,omitempty"`
}

func (c *Case) result() Result {
	switch {
	case c.Check != nil:
		return c.Check
	case c.Sweep != nil:
		return c.Sweep
	case c.Hunt != nil:
		return c.Hunt
	default:
		return nil
	}
}

// verdict is what the case contributes to the suite's verdict.
func (c *Case) verdict() Verdict {
	result := c.result()
	switch {
	case c.Passed:
		return Holds
	case c.Undecided || result == nil || result.verdict() == Inconclusive:
		return Inconclusive
	default:
		return Violated
	}
}
