package vm

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A numberFunction takes from least to most arguments, all of them numbers.
type numberFunction struct {
	least, most int
	compute     func(args starlark.Tuple) (starlark.Value, error)
}

// numberFunctions are those of Python and its math module that Starlark lacks.
var numberFunctions = map[string]numberFunction{
	"bin":    {1, 1, bin},
	"ceil":   {1, 1, rounding(math.Ceil)},
	"divmod": {2, 2, divmod},
	"floor":  {1, 1, rounding(math.Floor)},
	"gcd":    {0, maxItems, gcd},
	"isqrt":  {1, 1, isqrt},
	"log2":   {1, 1, log2},
	"pow":    {2, 3, pow},
	"round":  {1, 1, rounding(math.RoundToEven)},
	"sqrt":   {1, 1, sqrt},
}

func callNumberFunction(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple,
	kwargs []starlark.Tuple) (starlark.Value, error) {
	function := numberFunctions[b.Name()]
	if len(kwargs) > 0 || len(args) < function.least || len(args) > function.most {
		return nil, fmt.Errorf("%s: got %d arguments, want %d, without names",
			b.Name(), len(args)+len(kwargs), function.least)
	}
	for _, arg := range args {
		if kindOf(arg) != kindNumber {
			return nil, fmt.Errorf("%s: got %s, want a number", b.Name(), arg.Type())
		}
	}
	result, err := function.compute(args)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.Name(), err)
	}
	return result, nil
}

var (
	errNotWhole = errors.New("got float, want int")
	errDomain   = errors.New("there is no real, finite result for this argument; test it first")
)

// wholeNumbers returns copies of the arguments, or nil if one is a float.
func wholeNumbers(args starlark.Tuple) []*big.Int {
	numbers := make([]*big.Int, len(args))
	for i, arg := range args {
		whole, ok := arg.(starlark.Int)
		if !ok {
			return nil
		}
		numbers[i] = whole.BigInt()
	}
	return numbers
}

func toFloat(number starlark.Value) float64 {
	f, _ := starlark.AsFloat(number)
	return f
}

func finite(f float64) (starlark.Value, error) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return nil, errDomain
	}
	return starlark.Float(f), nil
}

func rounding(round func(float64) float64) func(starlark.Tuple) (starlark.Value, error) {
	return func(args starlark.Tuple) (starlark.Value, error) {
		if f, ok := args[0].(starlark.Float); ok {
			return starlark.NumberToInt(starlark.Float(round(float64(f))))
		}
		return args[0], nil
	}
}

func pow(args starlark.Tuple) (starlark.Value, error) {
	if len(args) == 3 {
		return modularPower(args)
	}
	whole := wholeNumbers(args)
	if whole == nil || whole[1].Sign() < 0 {
		return finite(nearestPower(toFloat(args[0]), toFloat(args[1])))
	}
	base, exponent := whole[0], whole[1]
	leastBitsPerFactor := base.BitLen() - 1
	if leastBitsPerFactor > 0 && toFloat(args[1])*float64(leastBitsPerFactor) > maxIntBits {
		return nil, errHugeInt
	}
	return starlark.MakeBigInt(new(big.Int).Exp(base, exponent, nil)), nil
}

// modularPower is pow(base, exponent, modulus). As with %, the result has the sign of the modulus.
func modularPower(args starlark.Tuple) (starlark.Value, error) {
	whole := wholeNumbers(args)
	if whole == nil {
		return nil, errNotWhole
	}
	modulus := new(big.Int).Abs(whole[2])
	if modulus.Sign() == 0 {
		return nil, errDomain
	}
	base := new(big.Int).Mod(whole[0], modulus)
	power := new(big.Int).Exp(base, whole[1], modulus)
	if power == nil {
		return nil, errDomain // The exponent is negative, and the base has no inverse.
	}
	return starlark.MakeBigInt(power).Mod(args[2].(starlark.Int)), nil
}

// nearestPower returns the float nearest to a power, as Python does. math.Pow
// is often a little off, which would make 1 of floor(8 ** (1 / 3)).
func nearestPower(base, exponent float64) float64 {
	const precision = 256
	const negligible = 0x1p-70
	rough := math.Pow(base, exponent)
	outOfRange := rough == 0 || math.IsNaN(rough) || math.IsInf(rough, 0)
	if outOfRange || math.Abs(base) == 1 || math.Abs(exponent) < negligible {
		return rough
	}
	// Each square root doubles the exponent, until it is whole.
	root := big.NewFloat(math.Abs(base)).SetPrec(precision)
	count := math.Abs(exponent)
	for ; count != math.Floor(count); count *= 2 {
		root.Sqrt(root)
	}
	// The whole power is then taken by repeated squaring.
	power := big.NewFloat(1).SetPrec(precision)
	for ; count > 0; count = math.Floor(count / 2) {
		if math.Mod(count, 2) == 1 {
			power.Mul(power, root)
		}
		root.Mul(root, root)
	}
	if exponent < 0 {
		power.Quo(big.NewFloat(1), power)
	}
	nearest, _ := power.Float64()
	return math.Copysign(nearest, rough)
}

// log2 takes the logarithm of a mantissa near 1, so that it is exact at the
// powers of two, and stays on the right side of them for as long as a float can.
func log2(args starlark.Tuple) (starlark.Value, error) {
	mantissa, exponent := math.Frexp(toFloat(args[0]))
	if n := wholeNumbers(args); n != nil {
		exact := new(big.Float).SetInt(n[0])
		exponent = exact.MantExp(exact)
		mantissa, _ = exact.Float64()
	}
	if mantissa < math.Sqrt2/2 {
		mantissa *= 2
		exponent--
	}
	return finite(float64(exponent) + math.Log(mantissa)/math.Ln2)
}

func sqrt(args starlark.Tuple) (starlark.Value, error) { return finite(math.Sqrt(toFloat(args[0]))) }

func divmod(args starlark.Tuple) (starlark.Value, error) {
	if wholeNumbers(args) == nil {
		return nil, errNotWhole
	}
	quotient, err := starlark.Binary(syntax.SLASHSLASH, args[0], args[1])
	if err != nil {
		return nil, err
	}
	return starlark.Tuple{quotient, args[0].(starlark.Int).Mod(args[1].(starlark.Int))}, nil
}

func isqrt(args starlark.Tuple) (starlark.Value, error) {
	n := wholeNumbers(args)
	if n == nil {
		return nil, errNotWhole
	}
	if n[0].Sign() < 0 {
		return nil, errDomain
	}
	return starlark.MakeBigInt(n[0].Sqrt(n[0])), nil
}

func gcd(args starlark.Tuple) (starlark.Value, error) {
	numbers := wholeNumbers(args)
	if numbers == nil {
		return nil, errNotWhole
	}
	divisor := new(big.Int)
	for _, n := range numbers {
		divisor.GCD(nil, nil, divisor, n)
	}
	return starlark.MakeBigInt(divisor), nil
}

func bin(args starlark.Tuple) (starlark.Value, error) {
	n := wholeNumbers(args)
	if n == nil {
		return nil, errNotWhole
	}
	return starlark.String(fmt.Sprintf("%#b", n[0])), nil
}
