package fit

import (
	"math/big"
	"slices"
	"strings"
)

// Format spells a polynomial in the script language, as in "n * (2 * m + 1)" or "n * (n - 1) // 2".
// The division is exact wherever the polynomial is a whole number.
func Format(terms []Term, names []string) string {
	if len(terms) == 0 {
		return "0"
	}
	common := slices.Clone(terms[0].Powers)
	denominator := big.NewInt(1)
	for _, term := range terms {
		for i, power := range term.Powers {
			common[i] = min(common[i], power)
		}
		shared := new(big.Int).GCD(nil, nil, denominator, term.Coefficient.Denom())
		denominator.Mul(denominator, term.Coefficient.Denom()).Div(denominator, shared)
	}
	if len(terms) == 1 {
		clear(common)
	}
	isWhole := denominator.Cmp(big.NewInt(1)) == 0
	factors := repeated(names, common)
	text := sum(terms, names, common, denominator)
	if len(terms) > 1 && (len(factors) > 0 || !isWhole) {
		text = "(" + text + ")"
	}
	text = strings.Join(append(factors, text), " * ")
	if !isWhole {
		text += " // " + denominator.String()
	}
	return text
}

// sum spells the terms, highest first, divided by the common powers and multiplied by the denominator.
func sum(terms []Term, names []string, common []int, denominator *big.Int) string {
	var text strings.Builder
	for _, term := range slices.Backward(terms) {
		whole := new(big.Rat).Mul(term.Coefficient, new(big.Rat).SetInt(denominator)).Num()
		switch {
		case whole.Sign() < 0 && text.Len() == 0:
			text.WriteString("-")
		case whole.Sign() < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		powers := slices.Clone(term.Powers)
		for i := range powers {
			powers[i] -= common[i]
		}
		factors := repeated(names, powers)
		if size := new(big.Int).Abs(whole).String(); size != "1" || len(factors) == 0 {
			factors = slices.Insert(factors, 0, size)
		}
		text.WriteString(strings.Join(factors, " * "))
	}
	return text.String()
}

// repeated writes each name as often as its power says.
func repeated(names []string, powers []int) []string {
	var factors []string
	for i, power := range powers {
		factors = append(factors, slices.Repeat(names[i:i+1], power)...)
	}
	return factors
}
