package mdp

import (
	"math/big"
	"slices"
)

// A linear is a constant plus multiples of unknowns, such as 1/4 + x2/2 + x5/4. Its numbers never change.
type linear struct {
	constant *big.Rat
	// terms is sorted by unknown.
	terms []term
}

type term struct {
	unknown int
	factor  *big.Rat
}

func onlyUnknown(unknown int) linear {
	return linear{constant: new(big.Rat), terms: []term{{unknown, big.NewRat(1, 1)}}}
}

// splitFirst returns the first term, and all the rest.
func (l linear) splitFirst() (term, linear) {
	return l.terms[0], linear{constant: l.constant, terms: l.terms[1:]}
}

// addProduct returns a + b·c.
func (f *fractions) addProduct(a, b, c *big.Rat) *big.Rat {
	if c.Sign() == 0 {
		return a
	}
	result := f.charge(new(big.Rat).Mul(b, c))
	if a.Sign() == 0 {
		return result
	}
	return f.charge(result.Add(result, a))
}

// addMultiple returns a + factor·b.
func (f *fractions) addMultiple(a linear, factor *big.Rat, b linear) linear {
	f.workLeft -= int64(len(a.terms))
	terms := make([]term, 0, len(a.terms)+len(b.terms))
	rest := a.terms
	for _, added := range b.terms {
		for len(rest) > 0 && rest[0].unknown < added.unknown {
			terms = append(terms, rest[0])
			rest = rest[1:]
		}
		before := new(big.Rat)
		if len(rest) > 0 && rest[0].unknown == added.unknown {
			before = rest[0].factor
			rest = rest[1:]
		}
		terms = append(terms, term{added.unknown, f.addProduct(before, factor, added.factor)})
	}
	return linear{constant: f.addProduct(a.constant, factor, b.constant), terms: append(terms, rest...)}
}

func (f *fractions) evaluate(l linear, values []*big.Rat) *big.Rat {
	total := l.constant
	for _, t := range l.terms {
		total = f.addProduct(total, t.factor, values[t.unknown])
	}
	return total
}

// solveLinear solves the equations "unknown i = rows[i]" by Gaussian elimination, unless the work passes its limit.
func (s *solver) solveLinear(rows []linear) (solution []*big.Rat, ok bool) {
	f := s.fractions
	// reduced[i] gives unknown i in terms of later unknowns only.
	reduced := make([]linear, len(rows))
	for i, row := range rows {
		for len(row.terms) > 0 && row.terms[0].unknown <= i {
			s.Tick()
			if f.exhausted() {
				return nil, false
			}
			first, rest := row.splitFirst()
			if first.unknown < i {
				row = f.addMultiple(rest, first.factor, reduced[first.unknown])
				continue
			}
			// From x = p·x + rest follows x = rest/(1-p). There is no end component, so p is below 1.
			leaving := new(big.Rat).Sub(big.NewRat(1, 1), first.factor)
			row = f.addMultiple(linear{constant: new(big.Rat)}, leaving.Inv(leaving), rest)
		}
		reduced[i] = row
		f.workLeft -= int64(len(row.terms)) * storageCost
	}
	solution = make([]*big.Rat, len(rows))
	for i, row := range slices.Backward(reduced) {
		if f.exhausted() {
			return nil, false
		}
		solution[i] = f.evaluate(row, solution)
	}
	return solution, true
}
