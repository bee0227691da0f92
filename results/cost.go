package results

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// An Axis is a measure of an instance, by which a sweep groups the pulses that its executions send.
type Axis string

// The axes.
const (
	AxisNodes    Axis = "nodes"
	AxisEdges    Axis = "edges"
	AxisDiameter Axis = "diameter"
	AxisMinID    Axis = "min-id"
	AxisMaxID    Axis = "max-id"
)

// Axes lists all axes.
func Axes() []Axis { return []Axis{AxisNodes, AxisEdges, AxisDiameter, AxisMinID, AxisMaxID} }

// A CostRow has the pulses of the complete executions of all instances that have the same value on each axis.
type CostRow struct {
	// Only the axes of the sweep are set.
	Nodes    *int `json:"nodes,omitempty"`
	Edges    *int `json:"edges,omitempty"`
	Diameter *int `json:"diameter,omitempty"`
	MinID    *int `json:"min_id,omitempty"`
	MaxID    *int `json:"max_id,omitempty"`

	// Min and Max are nil if no execution is complete, or for the reason that Unbounded or Unknown gives.
	Min *int `json:"min"`
	Max *int `json:"max"`
	// Unbounded says that on some instance executions can send ever more.
	Unbounded bool `json:"unbounded,omitempty"`
	// Unknown says that a limit or a run-time error hid the pulses of some instance.
	Unknown bool `json:"unknown,omitempty"`
	// MaxOn is the smallest instance that has Max, or that is unbounded. If constants
	// vary, MaxWith has their values there, in the order of [Scope.Vary].
	MaxOn   *model.Instance `json:"max_on,omitempty"`
	MaxWith []string        `json:"max_with,omitempty"`
	// Bound is the greatest that the algorithm states for these instances, if that was checked.
	Bound *int `json:"bound,omitempty"`
}

// NewCostRow returns the row of a network, without any pulses yet.
func NewCostRow(axes []Axis, net *model.Network) CostRow {
	var row CostRow
	for _, axis := range axes {
		switch axis {
		case AxisNodes:
			row.Nodes = new(net.Size())
		case AxisEdges:
			row.Edges = new(len(net.Edges()))
		case AxisDiameter:
			row.Diameter = new(net.Diameter())
		case AxisMinID:
			row.MinID = new(slices.Min(net.Instance().IDs))
		case AxisMaxID:
			row.MaxID = new(net.MaxID())
		}
	}
	return row
}

// on returns the row's value on an axis, or nil if it has none.
func (r CostRow) on(axis Axis) *int {
	switch axis {
	case AxisNodes:
		return r.Nodes
	case AxisEdges:
		return r.Edges
	case AxisDiameter:
		return r.Diameter
	case AxisMinID:
		return r.MinID
	case AxisMaxID:
		return r.MaxID
	}
	return nil
}

// place returns the row's values on the axes of its sweep.
func (r CostRow) place(axes []Axis) []int {
	values := make([]int, len(axes))
	for i, axis := range axes {
		values[i] = *cmp.Or(r.on(axis), new(0))
	}
	return values
}

// isTight reports whether some execution sends as many pulses as the greatest stated bound allows.
func (r CostRow) isTight() bool { return r.Max != nil && r.Bound != nil && *r.Max == *r.Bound }

// joined returns the row for the instances of two rows that have the same place.
func (r CostRow) joined(other CostRow, scope Scope) CostRow {
	least := pick(r.Min, other.Min, slices.Min[[]int])
	bound := pick(r.Bound, other.Bound, slices.Max[[]int])
	unknown := r.Unknown || other.Unknown
	if other.isDearerThan(r, scope) {
		r = other
	}
	r.Min = least
	r.Bound = bound
	r.Unknown = unknown
	if unknown {
		r.Min = nil
		r.Max = nil
	}
	if unknown && !r.Unbounded {
		r.MaxOn = nil
		r.MaxWith = nil
	}
	return r
}

// isDearerThan reports whether the row's MaxOn sends more than the other's, or as much on a smaller instance.
func (r CostRow) isDearerThan(other CostRow, scope Scope) bool {
	switch {
	case r.MaxOn == nil || other.MaxOn == nil:
		return r.MaxOn != nil
	case r.Unbounded != other.Unbounded:
		return r.Unbounded
	case !r.Unbounded && *r.Max != *other.Max:
		return *r.Max > *other.Max
	}
	return cmp.Or(scope.Compare(*r.MaxOn, *other.MaxOn), scope.compareValues(r.MaxWith, other.MaxWith)) < 0
}

// pick chooses between two numbers, of which either may be missing.
func pick(a, b *int, choose func([]int) int) *int {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return new(choose([]int{*a, *b}))
}

func (a *Accumulator) addCost(part *Sweep) {
	axes := part.Scope.Cost
	byPlace := func(x, y CostRow) int { return slices.Compare(x.place(axes), y.place(axes)) }
	for _, row := range part.Cost {
		if i, isKnown := slices.BinarySearchFunc(a.Cost, row, byPlace); isKnown {
			a.Cost[i] = a.Cost[i].joined(row, part.Scope)
		} else {
			a.Cost = slices.Insert(a.Cost, i, row)
		}
	}
}

// fillCost gives the result those rows of which the sweep has seen every instance.
func (a *Accumulator) fillCost(result *Sweep) {
	for _, row := range a.Cost {
		// A sweep that stops at a violation has covered all smaller sizes.
		isSmaller := result.Stop == StopViolation && row.Nodes != nil && a.Counterexample != nil &&
			*row.Nodes < len(a.Counterexample.Instance.IDs)
		if result.Stop == "" || isSmaller {
			result.Cost = append(result.Cost, row)
		}
	}
	if result.Shard == nil {
		result.CostConjecture = conjecture(result.Scope.Cost, result.Cost)
	}
}

func (s *Sweep) validateCost() error {
	for _, row := range s.Cost {
		lacksAxis := slices.ContainsFunc(s.Scope.Cost, func(axis Axis) bool { return row.on(axis) == nil })
		hasMost := row.Max != nil || row.Unbounded
		switch {
		case lacksAxis || len(s.Scope.Cost) == 0 || len(s.Scope.Cost) > 2:
			return errors.New("a row of cost must have a value on each of one or two axes")
		case hasMost != (row.MaxOn != nil), row.Max != nil && (row.Min == nil || *row.Min > *row.Max):
			return errors.New("a row of cost must have a range, and the instance that has the most")
		case hasMost && len(row.MaxWith) != len(s.Scope.Vary):
			return errors.New("a row of cost must have one value for each constant that varies")
		case hasMost:
			if _, err := model.NewNetwork(*row.MaxOn); err != nil {
				return err
			}
		}
	}
	return nil
}
