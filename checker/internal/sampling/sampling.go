// Package sampling has the distribution of Algorithm 4: a bit count b of 1 or
// more with probability (1−p)·p^(b−1), then a number below 2^b, each equally likely.
package sampling

import (
	"math"
	"math/bits"
)

// A Distribution is that of one node's draw.
type Distribution struct{ p float64 }

// New returns the distribution for the paper's parameter c.
func New(c float64) Distribution { return Distribution{math.Exp2(-1 / (c + 2))} }

// each returns the probability of any one number that needs so many bits: the
// sum of a geometric series over the bit counts that can give it.
func (d Distribution) each(length int) float64 {
	return (1 - d.p) / (2 - d.p) * math.Pow(d.p/2, float64(max(length, 1)-1))
}

// AtMost returns the probability of drawing no more than limit.
func (d Distribution) AtMost(limit int) float64 {
	total := d.each(0)
	for length := 1; length <= bits.Len(uint(limit)); length++ {
		first := 1 << (length - 1)
		total += d.each(length) * float64(min(limit, 2*first-1)-first+1)
	}
	return total
}

// UniqueLargest returns the probability that exactly one of n draws is the
// largest, and with noZero that none is 0, and a bound on the error of that figure.
//
// It sums over each largest draw of up to summedBits bits. Above those it counts
// every outcome as a success, which is too much by the chance of a tie there,
// and that is at most n times the probability of any one such number.
func (d Distribution) UniqueLargest(n int, noZero bool) (probability, errorBound float64) {
	const summedBits, rounding = 18, 1e-9
	nodes, allowed, below, first := float64(n), 1.0, 0.0, 0
	if noZero {
		allowed, first = 1-d.each(0), 1
	}
	for largest := first; largest < 1<<summedBits; largest++ {
		chance := d.each(bits.Len(uint(largest)))
		probability += nodes * chance * math.Pow(below, nodes-1)
		below += chance
	}
	return probability + math.Pow(allowed, nodes) - math.Pow(below, nodes), nodes*d.each(summedBits+1) + rounding
}
