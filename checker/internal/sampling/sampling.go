// Package sampling has the distribution of the IDs that the paper's Algorithm 4 draws. A node first draws
// a bit count b of 1 or more, with probability (1−p)·p^(b−1). It then draws a number below 2^b, each
// being equally likely.
package sampling

import (
	"math"
	"math/bits"
)

// A Distribution is that of one node's draw.
type Distribution struct{ p float64 }

// New returns the distribution for the paper's parameter c.
func New(c float64) Distribution { return Distribution{math.Exp2(-1 / (c + 2))} }

// ofOneNumber returns the probability of drawing one particular number of some length in bits.
// Every bit count from that length on can give it, so this is the sum of a geometric series.
func (d Distribution) ofOneNumber(length int) float64 {
	return (1 - d.p) / (2 - d.p) * math.Pow(d.p/2, float64(max(length, 1)-1))
}

// AtMost returns the probability of drawing no more than limit.
func (d Distribution) AtMost(limit int) float64 {
	total := d.ofOneNumber(0)
	for length := 1; length <= bits.Len(uint(limit)); length++ {
		first := 1 << (length - 1)
		last := min(limit, 2*first-1)
		total += d.ofOneNumber(length) * float64(last-first+1)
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
	nodes := float64(n)
	// allowed is the probability that one draw is at least smallest.
	smallest := 0
	allowed := 1.0
	if noZero {
		smallest = 1
		allowed = 1 - d.ofOneNumber(0)
	}
	// below is the probability that one draw is allowed and less than largest.
	below := 0.0
	for largest := smallest; largest < 1<<summedBits; largest++ {
		equal := d.ofOneNumber(bits.Len(uint(largest)))
		probability += nodes * equal * math.Pow(below, nodes-1)
		below += equal
	}
	// Add the outcomes in which all draws are allowed, but not all are within the sum.
	probability = probability + math.Pow(allowed, nodes) - math.Pow(below, nodes)
	return probability, nodes*d.ofOneNumber(summedBits+1) + rounding
}
