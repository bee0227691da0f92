package results

// A Result is the answer to one command: a [*Check], [*Sweep], [*Hunt],
// [*Replay], [*Suite], [*Solitude] or [*Anonymous].
type Result interface {
	verdict() Verdict
	trace() *Trace
	describe(*reporter)
}

// ExitCode returns 0 if the result holds, 1 if it is a violation, and 3 if it
// is inconclusive. A replay holds unless it violates a property or is cut off.
// A hunt gives 0 if it is clean and has no [Hunt.Doubt].
func ExitCode(result Result) int {
	switch result.verdict() {
	case Holds:
		return 0
	case Violated:
		return 1
	default:
		return 3
	}
}

// TraceOf returns the execution that best shows a result, or nil if it has
// none. Of several counterexamples it is that of the first property listed.
func TraceOf(result Result) *Trace { return result.trace() }

func (c *Check) verdict() Verdict     { return c.Verdict }
func (s *Sweep) verdict() Verdict     { return s.Verdict }
func (s *Suite) verdict() Verdict     { return s.Verdict }
func (s *Solitude) verdict() Verdict  { return s.Verdict }
func (a *Anonymous) verdict() Verdict { return a.Verdict }

func (r *Replay) verdict() Verdict {
	switch r.Outcome {
	case OutcomeViolated:
		return Violated
	case OutcomeClean, OutcomeBlocked:
		return Holds
	default:
		return Inconclusive
	}
}

func (r *Replay) trace() *Trace    { return r.Trace }
func (s *Solitude) trace() *Trace  { return s.Trace }
func (a *Anonymous) trace() *Trace { return a.Sweep.trace() }

func (c *Check) trace() *Trace {
	if c == nil {
		return nil
	}
	for _, property := range c.Properties {
		if property.Trace != nil && !property.Trace.Unwitnessed {
			return property.Trace
		}
	}
	return nil
}

func (s *Sweep) trace() *Trace {
	if s == nil {
		return nil
	}
	return s.Counterexample.trace()
}

// Only failed cases count, since a counterexample that was expected needs no attention.
func (s *Suite) trace() *Trace {
	for _, c := range s.Cases {
		if result := c.result(); !c.Passed && result != nil && result.trace() != nil {
			return result.trace()
		}
	}
	return nil
}
