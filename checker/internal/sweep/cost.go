package sweep

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func validateAxes(axes []results.Axis) error {
	isUnknown := func(axis results.Axis) bool { return !slices.Contains(results.Axes(), axis) }
	isRepeated := len(axes) == 2 && axes[0] == axes[1]
	if len(axes) > 2 || isRepeated || slices.ContainsFunc(axes, isUnknown) {
		return optionerr.Errorf("%s is %.60q: give one or two of %s",
			optionerr.Field("Cost"), words.Join(axes, ","), words.Join(results.Axes(), ", "))
	}
	return nil
}

// tellsIDsApart reports whether assignments of IDs belong to different rows, even if nothing reads an ID.
func (b bounds) tellsIDsApart() bool {
	hasAxisOfIDs := slices.Contains(b.Cost, results.AxisMinID) || slices.Contains(b.Cost, results.AxisMaxID)
	return hasAxisOfIDs && (b.MaxID > 0 || b.ZeroID)
}

func (s *Sweep) asksCost() bool { return len(s.scope.Cost) > 0 }

// lacksPulses reports whether more memory or time might add pulses that the sweep needs to a check.
func (s *Sweep) lacksPulses(check *results.Check) bool {
	return s.asksCost() && check.Lacks(results.FigurePulses)
}

// costOfCheck returns the cost of one instance, and so of its class.
func costOfCheck(check *results.Check) method.Cost {
	cost := method.Cost{Instance: check.Instance}
	if check.Bound != nil {
		cost.Bound = new(check.Bound.Pulses)
	}
	hasRange := check.Pulses.Min != nil
	isHiddenByError := meetsError(check) && !hasRange
	cost.Unknown = check.Stop != "" || check.Lacks(results.FigurePulses) || isHiddenByError
	cost.Unbounded = check.PulsesUnbounded && !isHiddenByError
	if !cost.Unknown {
		cost.Min = check.Pulses.Min
		cost.Max = check.Pulses.Max
	}
	return cost
}

// costRows returns the rows for some costs, or none if the sweep is not asked for them.
func (s *Sweep) costRows(costs ...method.Cost) []results.CostRow {
	if !s.asksCost() {
		return nil
	}
	var rows []results.CostRow
	for _, cost := range costs {
		net, _ := model.NewNetwork(cost.Instance) // The instance has been checked, so it is valid.
		row := results.NewCostRow(s.scope.Cost, net)
		row.Min = cost.Min
		row.Unbounded = cost.Unbounded
		row.Unknown = cost.Unknown
		row.Bound = cost.Bound
		if !cost.Unbounded {
			row.Max = cost.Max
		}
		if row.Max != nil || row.Unbounded {
			row.MaxOn = &cost.Instance
		}
		rows = append(rows, row)
	}
	return rows
}
