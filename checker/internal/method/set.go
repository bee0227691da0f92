package method

import (
	"context"
	"math/big"

	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A SetMethod is a method that can also check a set of instances at once.
type SetMethod interface {
	Method
	// TakesSets reports whether SolveSet has a chance with some properties.
	TakesSets(properties []model.Property) bool
	// SolveSet checks all instances of a set. Of the resources it uses Memory, Meter and Pace.
	// Unlike in Solve, reaching a limit is an error, and so is [ErrInexpressible].
	SolveSet(ctx context.Context, problem SetProblem, resources Resources) (SetOutcome, error)
}

// A SetProblem is an algorithm on a part of a sweep, with the properties to decide.
type SetProblem struct {
	Algorithm  *model.Algorithm
	Properties []model.Property
	Scope      results.Scope
	Part       part.Part
	// Views are the renumberings under which an instance stands for others. The identity is among them.
	Views []View
}

// A View lists a ring from another node, perhaps in the other direction. That
// turns every node round, so it also inverts every flip.
type View struct {
	Start    int
	Mirrored bool
}

// Node returns the node that the view lists at a place of a ring of n nodes.
func (v View) Node(place, n int) int {
	if v.Mirrored {
		return (v.Start - place + n) % n
	}
	return (v.Start + place) % n
}

// Place returns where the view lists a node of a ring of n nodes.
func (v View) Place(node, n int) int {
	if v.Mirrored {
		return v.Node(node, n)
	}
	return (node - v.Start + n) % n
}

// A SetOutcome is what a method has found out about a set of instances. Its zero value proves
// nothing. It names only instances that come first in the order of the sweep, under any view.
type SetOutcome struct {
	// Instances counts the set's own instances that meet the assumption, Violating
	// those of them that violate some property, and States their configurations. If there is
	// a violation and the scope does not keep going, they may count no more than the first.
	Instances, Violating, States *big.Int
	// Proved is indexed like the properties of the problem. An entry is true only if the
	// property was shown to hold on every instance. Missing entries are false.
	Proved []bool
	// Violations has the first instance that violates anything, and then, if the
	// scope keeps going, the first that violates each property.
	Violations []model.Instance
	// Vacuous, if set, is the first instance on which no execution ends.
	Vacuous *model.Instance
	// Costs covers the instances with one entry for each row, if the scope asks for the cost.
	Costs []Cost
}

// A Cost has the pulses of some instances that belong to one [results.CostRow], which explains the fields.
type Cost struct {
	// Instance is the first that has Max or is unbounded, or else any of them.
	Instance           model.Instance
	Min, Max, Bound    *int
	Unbounded, Unknown bool
}

// Proves reports whether the property with some index holds on every instance.
func (o *SetOutcome) Proves(index int) bool {
	return index < len(o.Proved) && o.Proved[index]
}
