package results

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
)

// A Chance is the range of an event's probability over all fair schedulers, including those that see
// what was drawn. To compare it with a limit, use [Chance.Least] and [Chance.Greatest], which do not round.
type Chance struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Min and Max are the least and the greatest probability, right to at least twelve digits. Where fewer
	// digits are certain, Min is a lower bound and Max an upper bound.
	Min float64 `json:"min"`
	Max float64 `json:"max"`
	// MinExact and MaxExact are fractions such as "2/3". Each is set if it is known and the float is not equal to it.
	MinExact string `json:"min_exact,omitempty"`
	MaxExact string `json:"max_exact,omitempty"`
	// MinWithin and MaxWithin are a lower and an upper bound. Each is set if the exact value is not known.
	MinWithin [2]float64 `json:"min_within,omitzero"`
	MaxWithin [2]float64 `json:"max_within,omitzero"`
}

// Least returns what is known of the least probability.
func (c Chance) Least() Probability { return c.writtenMin().read() }

// Greatest returns what is known of the greatest probability.
func (c Chance) Greatest() Probability { return c.writtenMax().read() }

// SetRange fills in the least and the greatest probability.
func (c *Chance) SetRange(least, greatest Probability) {
	// The least is at most the greatest, so a bound on one may narrow the other.
	least.High = lesser(least.High, greatest.High)
	greatest.Low = greater(greatest.Low, least.Low)
	c.write(least, greatest)
}

func (c *Chance) write(least, greatest Probability) {
	low := writeProbability(least, downward)
	high := writeProbability(greatest, upward)
	// Rounding one end to twelve digits must not carry it past the other.
	if !least.isExact() {
		low.number = min(low.number, high.number)
	} else if !greatest.isExact() {
		high.number = max(low.number, high.number)
	}
	*c = Chance{
		Name: c.Name, Summary: c.Summary,
		Min: low.number, MinExact: low.exact, MinWithin: low.within,
		Max: high.number, MaxExact: high.exact, MaxWithin: high.within,
	}
}

func (c Chance) writtenMin() writtenProbability {
	return writtenProbability{c.Min, c.MinExact, c.MinWithin}
}

func (c Chance) writtenMax() writtenProbability {
	return writtenProbability{c.Max, c.MaxExact, c.MaxWithin}
}

// isContradictory reports whether the least probability is above the greatest. Release 1.1 wrote such
// ranges, as "1 to 0", for loops that are seldom left. They say nothing about the true one.
func (c Chance) isContradictory() bool { return c.Least().Low.Cmp(c.Greatest().High) > 0 }

// A writtenProbability is the three fields of a [Chance] that hold one end of its range.
type writtenProbability struct {
	number float64
	exact  string
	within [2]float64
}

// writeProbability takes the bound in the safe direction as the number, if twelve digits are not certain.
func writeProbability(p Probability, safe direction) writtenProbability {
	if p.isExact() {
		number, isEqual := p.Low.Float64()
		if isEqual {
			return writtenProbability{number: number}
		}
		// Only what is impossible or certain is written as 0 or 1.
		number = min(max(number, math.SmallestNonzeroFloat64), math.Nextafter(1, 0))
		return writtenProbability{number: number, exact: p.Low.String()}
	}
	const digits = 12
	low, high := p.Floats()
	written := writtenProbability{within: [2]float64{low, high}}
	rounded := roundTo(digits, exactly(low), toNearest)
	isCertain := rounded.Cmp(roundTo(digits, exactly(high), toNearest)) == 0
	switch {
	case isCertain && !rounded.IsInt():
		written.number, _ = rounded.Float64()
	case safe == downward:
		written.number = low
	default:
		written.number = high
	}
	return written
}

var fractionSyntax = regexp.MustCompile(`^(0|[1-9][0-9]*)/[1-9][0-9]*$`)

func (w writtenProbability) read() Probability {
	if w.within != [2]float64{} {
		return Probability{Low: exactly(w.within[0]), High: exactly(w.within[1])}
	}
	number := exactly(w.number)
	if fractionSyntax.MatchString(w.exact) {
		number.SetString(w.exact)
	}
	return Probability{Low: number, High: number}
}

func (w writtenProbability) validate() error {
	p := w.read()
	switch {
	case w.number < 0 || w.number > 1:
		return fmt.Errorf("%v is no probability", w.number)
	case w.exact != "" && !fractionSyntax.MatchString(w.exact):
		return fmt.Errorf("%.40q is no fraction", w.exact)
	case p.Low.Sign() < 0 || p.Low.Cmp(p.High) > 0 || p.High.Cmp(big.NewRat(1, 1)) > 0:
		return fmt.Errorf("%.40s to %.40s is no range of probabilities", p.Low.RatString(), p.High.RatString())
	}
	return nil
}
