package claims

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Kind is a way to violate a property that [Set.Judge] cannot tell from one configuration, since it
// depends on the steps that lead there or on those that can follow.
//
// Every method reports the same kind of counterexample. A violation that a level shows comes first: one
// that Judge finds, two final configurations with different outputs, or a number of pulses that the level
// itself gives. Then come the kinds, in the order below. A finite counterexample is a shortest one of its kind.
//
// A predicate that fails on a configuration does not reject it, and the kinds are looked for all the same.
type Kind int

const (
	// EndlessLoop is a fair loop with a step that is not idle. It violates Ends.
	EndlessLoop Kind = iota
	// BadIdleEnding is an idle ending that [Set.JudgeIdleEnding] rejects.
	BadIdleEnding
	// SecondOutcome is two endings, final or idle, with different outputs. It violates UniqueOutcome.
	SecondOutcome
	// UnmetAtEnding is an execution that ends while an Eventually or a Repeatedly waits to be met.
	//
	// An idle ending may run through several configurations, because idle steps can change variables, and
	// it meets the predicate in any of them. So it is a violation only if a fair cycle of idle steps keeps
	// the predicate false throughout. For example, a node that does x = 1 - x after each failed poll may
	// not stand still, and so meets "x == 1" again and again.
	UnmetAtEnding
	// BadLoop is a fair loop, with a step that is not idle, that violates a [Temporal].
	BadLoop
	// ExcessPulses is an execution that sends more pulses than the Bound.
	ExcessPulses
)

// KindsOf lists the kinds of violation that a property can have, in order. It holds only if it has none of them.
func (s *Set) KindsOf(index int) (kinds []Kind) {
	property := s.Properties[index]
	// An error of any Finally on an idle ending violates no-error.
	collectsErrors := index == s.NoError &&
		slices.ContainsFunc(s.Properties, func(other model.Property) bool { return other.Finally != nil })
	applies := [...]bool{
		EndlessLoop:   property.Ends,
		BadIdleEnding: property.Finally != nil || property.Stably != nil || collectsErrors,
		SecondOutcome: property.UniqueOutcome,
		UnmetAtEnding: property.Eventually != nil || property.Repeatedly != nil,
		BadLoop:       IsTemporal(property),
		ExcessPulses:  property.Bound != nil,
	}
	for kind, isPossible := range applies {
		if isPossible {
			kinds = append(kinds, Kind(kind))
		}
	}
	return kinds
}

// JudgesLoops reports whether a lasso can violate a property.
func JudgesLoops(p model.Property) bool { return p.Ends || IsTemporal(p) }

// AboutLoops returns a property without the parts that no lasso can violate.
func AboutLoops(p model.Property) model.Property {
	p.Always = nil
	p.Finally = nil
	p.Sometimes = nil
	p.Bound = nil
	p.UniqueOutcome = false
	return p
}

// IsVacuousWithoutEndings reports whether a pass of a property shows too little where no execution ends.
func IsVacuousWithoutEndings(p model.Property) bool { return p.Finally != nil || p.UniqueOutcome }

// NeedsOnlyWitness reports whether no configuration matters to a property once one satisfies its Sometimes.
func NeedsOnlyWitness(p model.Property) bool {
	return p.Always == nil && p.Finally == nil && p.Bound == nil && !p.UniqueOutcome && !IsTemporal(p)
}
