package results

import (
	"math"
	"math/big"
)

// A Probability is known to lie from Low to High, which are equal if it is known exactly.
// Callers must not change the two numbers.
type Probability struct {
	Low, High *big.Rat
}

func (p Probability) isExact() bool { return p.Low.Cmp(p.High) == 0 }

// Floats returns the closest floats that enclose the probability.
func (p Probability) Floats() (low, high float64) {
	low, _ = p.Low.Float64()
	if exactly(low).Cmp(p.Low) > 0 {
		low = math.Nextafter(low, math.Inf(-1))
	}
	high, _ = p.High.Float64()
	if exactly(high).Cmp(p.High) < 0 {
		high = math.Nextafter(high, math.Inf(1))
	}
	return low, high
}

// exactly converts a float without rounding. One that is not finite becomes -1, which is no probability.
func exactly(number float64) *big.Rat {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return big.NewRat(-1, 1)
	}
	return new(big.Rat).SetFloat64(number)
}

func lesser(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) <= 0 {
		return a
	}
	return b
}

func greater(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}

// String rounds the probability to six digits if those are certain, as in "0.666667". Otherwise it gives
// bounds, as in "between 0.25 and 0.5". Only a probability of exactly 0 or 1 is written "0" or "1".
func (p Probability) String() string {
	if p.hasCertainDigits() {
		return roundedText(p.Low, toNearest)
	}
	return "between " + roundedText(p.Low, downward) + " and " + roundedText(p.High, upward)
}

func (p Probability) hasCertainDigits() bool {
	return roundedText(p.Low, toNearest) == roundedText(p.High, toNearest)
}

// A direction says which way a number is rounded. Its negative is the opposite one.
type direction int

const (
	downward  direction = -1
	toNearest direction = 0
	upward    direction = 1
)

// roundedText writes a number from 0 to 1. One just below 1 gets more digits, or is written as "1 - 1e-20".
func roundedText(number *big.Rat, way direction) string {
	const usualDigits, mostDigits = 6, 13
	gap := new(big.Rat).Sub(big.NewRat(1, 1), number)
	for _, digits := range []int{usualDigits, mostDigits} {
		text := decimalText(roundTo(digits, number, way), digits)
		if text != "1" || gap.Sign() == 0 {
			return text
		}
	}
	return "1 - " + decimalText(roundTo(usualDigits, gap, -way), usualDigits)
}

// decimalText writes a number that has at most so many significant digits. It may be too small for a float64.
func decimalText(number *big.Rat, digits int) string {
	return new(big.Float).SetPrec(128).SetRat(number).Text('g', digits)
}

// roundTo rounds a number from 0 to 1 to so many significant decimal digits.
func roundTo(digits int, number *big.Rat, way direction) *big.Rat {
	if number.Sign() <= 0 {
		return number
	}
	// Scale the number until its whole part has that many digits. A bit is worth more than 0.3 digits.
	leadingZeros := (number.Denom().BitLen() - number.Num().BitLen() - 1) * 3 / 10
	scale := powerOfTen(digits - 1 + max(leadingZeros, 0))
	smallest := powerOfTen(digits - 1)
	whole, remainder := new(big.Int), new(big.Int)
	for {
		whole.QuoRem(new(big.Int).Mul(number.Num(), scale), number.Denom(), remainder)
		if whole.Cmp(smallest) >= 0 {
			break
		}
		scale.Mul(scale, big.NewInt(10))
	}
	// A tie goes to the even digit, as it does when Go prints a float.
	againstHalf := new(big.Int).Lsh(remainder, 1).Cmp(number.Denom())
	nearerAbove := againstHalf > 0 || againstHalf == 0 && whole.Bit(0) == 1
	if way == upward && remainder.Sign() > 0 || way == toNearest && nearerAbove {
		whole.Add(whole, big.NewInt(1))
	}
	return new(big.Rat).SetFrac(whole, scale)
}

func powerOfTen(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}
