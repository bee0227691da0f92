package mdp

import "math"

// iterate gives bounds to the unsure states of a component. They start at 0 and at a ceiling, and each
// pass replaces them by those of the best action. Lower bounds are rounded down and upper bounds up,
// so they hold after any number of passes, and stopping early only leaves them further apart.
func (s *solver) iterate(component Component, ceiling float64) {
	for state := range s.membersOfKind(component, unsure) {
		s.values.set(state, value{kind: bounded, bounds: bounds{0, ceiling}})
	}
	for pass := 1; s.narrowBounds(component); pass++ {
		if pass < s.limits.passes {
			continue
		}
		s.limits.spareUpdates -= int64(component.End - component.First)
		if s.limits.spareUpdates < 0 {
			return
		}
	}
}

// narrowBounds makes one pass over a component, and reports whether some bound has moved.
func (s *solver) narrowBounds(component Component) (moved bool) {
	for state := range s.membersOfKind(component, bounded) {
		var best bounds
		for successors := range s.actions(state).all {
			mean := s.meanBounds(successors)
			best = bounds{max(best.low, mean.low), max(best.high, mean.high)}
		}
		before := s.values.get(state).bounds
		after := bounds{max(before.low, best.low), min(before.high, best.high)}
		if after != before {
			s.values.set(state, value{kind: bounded, bounds: after})
			moved = true
		}
	}
	return moved
}

// meanBounds encloses the mean value of some states.
func (s *solver) meanBounds(states []uint32) bounds {
	var total bounds
	for _, state := range states {
		v := s.values.get(state)
		total.low = sum(total.low, v.low).down()
		total.high = sum(total.high, v.high).up()
	}
	count := float64(len(states))
	return bounds{quotient(total.low, count).down(), quotient(total.high, count).up()}
}

// A rounded is the float nearest to the result of an operation. The true result is greater if the
// remainder is positive, and less if it is negative. Go cannot set the direction of rounding.
type rounded struct{ nearest, remainder float64 }

// sum adds two numbers. The remainder is what each of them lost, and is exact (Knuth's TwoSum).
func sum(a, b float64) rounded {
	nearest := a + b
	keptOfB := nearest - a
	keptOfA := nearest - keptOfB
	return rounded{nearest, (a - keptOfA) + (b - keptOfB)}
}

// quotient divides by a positive whole number. A fused multiply-add gives the remainder exactly.
func quotient(a, count float64) rounded {
	nearest := a / count
	return rounded{nearest, math.FMA(-nearest, count, a)}
}

// down and up step to the neighbouring float through its bits, which count up with a float that is not
// negative. The remainder's sign is as good as random, and unlike math.Nextafter this needs no branch.
func (r rounded) down() float64 {
	bits := math.Float64bits(r.nearest)
	if r.remainder < 0 {
		bits--
	}
	return math.Float64frombits(bits)
}

func (r rounded) up() float64 {
	bits := math.Float64bits(r.nearest)
	if r.remainder > 0 {
		bits++
	}
	return math.Float64frombits(bits)
}
