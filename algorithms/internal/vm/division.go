package vm

import (
	"math"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// correctDivision returns Python's result for x op y, given the library's. They differ only where a division
// gives a float.
func correctDivision(op syntax.Token, x, y starlark.Value, result starlark.Float) starlark.Float {
	switch op {
	case syntax.SLASHSLASH:
		quotient, _ := floatDivMod(toFloat(x), toFloat(y))
		return starlark.Float(quotient)
	case syntax.PERCENT:
		_, remainder := floatDivMod(toFloat(x), toFloat(y))
		return starlark.Float(remainder)
	case syntax.SLASH:
		if !isExactAsFloat(x) || !isExactAsFloat(y) {
			return nearestQuotient(x, y, result)
		}
	default:
	}
	return result
}

func isExactAsFloat(number starlark.Value) bool {
	const mantissaBits = 53
	return math.Abs(toFloat(number)) < 1<<mantissaBits
}

// nearestQuotient divides two whole numbers with one rounding. The library rounds each to a float first.
func nearestQuotient(x, y starlark.Value, rough starlark.Float) starlark.Float {
	whole := wholeNumbers(starlark.Tuple{x, y})
	if whole == nil || rough == 0 {
		return rough
	}
	nearest, _ := new(big.Rat).SetFrac(whole[0], whole[1]).Float64()
	return starlark.Float(nearest)
}

// floatDivMod returns x // y and x % y. The quotient is worked out from the exact remainder, because rounding x / y
// down can give one too many: 0.1 is a little more than a tenth, so 1 // 0.1 is 9.
func floatDivMod(x, y float64) (quotient, remainder float64) {
	remainder = math.Mod(x, y)
	nearlyWhole := (x - remainder) / y
	if remainder != 0 && math.Signbit(remainder) != math.Signbit(y) {
		remainder += y
		nearlyWhole--
	}
	quotient = math.Floor(nearlyWhole)
	if nearlyWhole-quotient > 0.5 {
		quotient++
	}
	// A zero has a sign too.
	return math.Copysign(quotient, x/y), math.Copysign(remainder, y)
}
