package results

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

var errNoTrace = errors.New("there is no trace")

// timeline follows the trace, or says why it is not that of an execution.
func (t *Trace) timeline() (*timeline.Timeline, error) {
	switch {
	case t == nil:
		return nil, errNoTrace
	case t.Unwitnessed:
		return nil, fmt.Errorf("%s is violated by what no execution does, so there is none to show", t.Property)
	}
	record := timeline.Record{
		Algorithm: t.Algorithm,
		Instance:  t.Instance,
		Opening:   movesOf(t.Opening),
		Steps:     movesOf(t.Steps),
		Loop:      t.Loop,
		Grows:     t.Grows,
		Final:     t.Final,
		Property:  t.Property,
		Violation: timeline.WithNames(t.Instance, t.Violation),
	}
	if t.Other != nil {
		record.Fork = &timeline.Fork{Shared: t.SharedSteps()}
	}
	return timeline.New(record)
}

// timelines follows the trace, and then its second execution if it has one.
func (t *Trace) timelines() ([]*timeline.Timeline, error) {
	first, err := t.timeline()
	switch {
	case err != nil:
		return nil, err
	case t.Other == nil:
		return []*timeline.Timeline{first}, nil
	case t.Loop != nil:
		return nil, errors.New("there is a second execution to compare the outcome with, " +
			"but the first is a loop and has none")
	case t.Other.Steps == nil:
		return nil, errors.New("the second execution lacks the field steps")
	}
	second, err := t.OtherTrace().timeline()
	if err != nil {
		return nil, fmt.Errorf("in the second execution, %w", err)
	}
	second.Fork = &timeline.Fork{Shared: first.Fork.Shared, Second: true}
	return []*timeline.Timeline{first, second}, nil
}

func movesOf(steps []Step) []timeline.Move {
	moves := make([]timeline.Move, len(steps))
	for i, step := range steps {
		move := timeline.Move{
			Step:      model.Step{Node: step.Node, Port: int(step.Port), Choice: step.Choice},
			Status:    model.Status{Output: step.Output, Terminated: step.Terminated, Failure: step.Failure},
			Sent:      step.Sent,
			Variables: step.Variables,
		}
		if step.Clockwise != nil {
			move.Oriented = true
			move.Clockwise = *step.Clockwise
		}
		if step.Position != nil {
			move.Position = *step.Position
		}
		moves[i] = move
	}
	return moves
}

func (t *Trace) validate() error {
	if err := validateFormat(t.Format); err != nil {
		return err
	}
	switch {
	case t.Algorithm.Name == "":
		return errors.New("the algorithm has no name")
	case t.Unwitnessed && (len(t.Steps) > 0 || t.Property == ""):
		return errors.New("an unwitnessed trace must have a property and no steps")
	case t.Unwitnessed:
		_, err := model.NewNetwork(t.Instance)
		return err
	case t.Steps == nil:
		return errors.New("the field steps is missing")
	}
	_, err := t.timelines()
	return err
}

func (s *Sweep) validate() error {
	return cmp.Or(
		s.validateScope(),
		validateProperties(s.Properties),
		s.validateVerdict(),
		s.validateCounts(),
		s.validateChances(),
		s.validateCost(),
		s.Counterexample.validateAs("counterexample", Violated),
		s.Undecided.validateAs("undecided", Inconclusive),
	)
}

func (s *Sweep) validateScope() error {
	scope := s.Scope
	switch {
	case scope.MinNodes < 1 || scope.MinNodes > scope.MaxNodes || scope.MaxNodes > model.MaxNodes:
		return fmt.Errorf("no sweep covers %d to %d nodes", scope.MinNodes, scope.MaxNodes)
	case scope.MinID < 0 || scope.MinID > scope.MaxID:
		return fmt.Errorf("no sweep covers the IDs %d to %d", scope.MinID, scope.MaxID)
	case s.Shard != nil && (s.Shard.Index < 1 || s.Shard.Index > s.Shard.Count):
		return fmt.Errorf("there is no shard %d/%d", s.Shard.Index, s.Shard.Count)
	case slices.ContainsFunc(s.Variants, func(v Variant) bool { return len(v.Values) != len(scope.Vary) }):
		return errors.New("a variant must have one value for each constant that varies")
	}
	return nil
}

func (s *Sweep) validateCounts() error {
	last := s.Scope.MaxNodes
	if s.Counterexample != nil && !s.Scope.KeepGoing {
		last = min(last, len(s.Counterexample.Instance.IDs))
	}
	if len(s.Sizes) == 0 || len(s.Sizes) != last-s.Scope.MinNodes+1 {
		return fmt.Errorf("sizes must have an entry for each of %d to %d nodes, and has %d",
			s.Scope.MinNodes, last, len(s.Sizes))
	}
	var sum Tally
	for i, size := range s.Sizes {
		switch {
		case size.Nodes != s.Scope.MinNodes+i:
			return fmt.Errorf("sizes[%d] is for %d nodes, not for %d", i, size.Nodes, s.Scope.MinNodes+i)
		case !size.isConsistent():
			return fmt.Errorf("the counts for %d nodes contradict each other", size.Nodes)
		}
		sum = sum.Plus(size.Tally)
	}
	if sum != s.Tally {
		return errors.New("the totals are not the sums over the sizes")
	}
	return nil
}

// isConsistent reports whether the counts can all be true at once.
func (t Tally) isConsistent() bool {
	if min(t.Instances, t.Checked, t.Violating, t.Inconclusive, t.States) < 0 {
		return false
	}
	// Plus stops at the largest int64, where a plain sum would overflow.
	notHolding := Tally{Instances: t.Violating}.Plus(Tally{Instances: t.Inconclusive})
	return t.Checked <= t.Instances && notHolding.Instances <= t.Instances
}

func (s *Sweep) validateVerdict() error {
	violated := s.Verdict == Violated
	implied := strictVerdict(s.Properties, s.Strict, s.Warnings)
	switch {
	case !slices.Contains([]Verdict{Holds, Violated, Inconclusive}, s.Verdict):
		return fmt.Errorf("the verdict %q is unknown", s.Verdict)
	case violated != (s.Violating > 0):
		return fmt.Errorf("the verdict is %s, but violating is %d", s.Verdict, s.Violating)
	case violated != (s.Counterexample != nil):
		return fmt.Errorf("the verdict is %s, but a counterexample must come with violated and only then", s.Verdict)
	case s.Verdict != implied:
		return fmt.Errorf("the verdict is %s, but the properties make it %s", s.Verdict, implied)
	case VerdictOf(s.Properties) == Holds && (s.Stop != "" || s.Inconclusive > 0 || s.Undecided != nil):
		return errors.New("the verdict is holds, but not every instance was decided")
	}
	return nil
}

// validateAs checks a sweep's optional field of that name.
func (c *Check) validateAs(field string, want Verdict) error {
	if c == nil {
		return nil
	}
	if _, err := model.NewNetwork(c.Instance); err != nil {
		return fmt.Errorf("%s: %w", field, err)
	}
	if err := validateProperties(c.Properties); err != nil {
		return fmt.Errorf("%s: %w", field, err)
	}
	if c.Verdict != want || VerdictOf(c.Properties) != want {
		return fmt.Errorf("%s: its verdict and properties must say %s", field, want)
	}
	return nil
}

func validateProperties(properties []Property) error {
	for _, property := range properties {
		if property.VacuousOn != nil {
			if _, err := model.NewNetwork(*property.VacuousOn); err != nil {
				return fmt.Errorf("the instance on which %q is vacuous: %w", property.Name, err)
			}
		}
		switch {
		case !slices.Contains([]Status{StatusHolds, StatusViolated, StatusUnknown}, property.Status):
			return fmt.Errorf("the status %q of %q is unknown", property.Status, property.Name)
		case (property.Status == StatusViolated) != (property.Trace != nil):
			return fmt.Errorf("the status of %q is %s, but a trace must come with violated and only then",
				property.Name, property.Status)
		case property.Trace != nil:
			if err := property.Trace.validate(); err != nil {
				return fmt.Errorf("the trace of %q: %w", property.Name, err)
			}
		}
	}
	return nil
}
