// Package fit finds a polynomial of low degree that goes exactly through some points.
package fit

import (
	"math/big"
	"slices"
)

const (
	maxDegree = 3
	// sparePoints are beyond those that determine the coefficients. Without them, any points would fit.
	sparePoints = 2
)

// A Point has one coordinate for each variable.
type Point struct {
	At    []int
	Value int
}

// A Term is a coefficient times a power of each variable.
type Term struct {
	Coefficient *big.Rat
	Powers      []int
}

// Polynomial returns the terms of the polynomial of least degree through all points, those of low degree first.
func Polynomial(points []Point) (terms []Term, found bool) {
	for degree := 0; degree <= maxDegree && len(points) > 0; degree++ {
		if terms, found := solve(points, monomials(len(points[0].At), degree)); found {
			return terms, true
		}
	}
	return nil, false
}

// monomials lists the powers whose sum is at most a degree, by that sum.
func monomials(variables, degree int) [][]int {
	var all [][]int
	for sum := range degree + 1 {
		all = append(all, withSum(variables, sum)...)
	}
	return all
}

func withSum(variables, sum int) [][]int {
	if variables == 1 {
		return [][]int{{sum}}
	}
	var all [][]int
	for first := sum; first >= 0; first-- {
		for _, rest := range withSum(variables-1, sum-first) {
			all = append(all, append([]int{first}, rest...))
		}
	}
	return all
}

// solve is Gauss-Jordan elimination. A monomial that the earlier ones determine on these points is left out.
func solve(points []Point, powers [][]int) (terms []Term, found bool) {
	rows := make([][]*big.Rat, len(points))
	for i, point := range points {
		for _, monomial := range powers {
			rows[i] = append(rows[i], evaluate(monomial, point.At))
		}
		rows[i] = append(rows[i], big.NewRat(int64(point.Value), 1))
	}
	// The i-th row comes to give the coefficient of the monomial used[i].
	var used []int
	for column := range powers {
		rank := len(used)
		pivot := slices.IndexFunc(rows[rank:], func(row []*big.Rat) bool { return row[column].Sign() != 0 })
		if pivot >= 0 {
			rows[rank], rows[rank+pivot] = rows[rank+pivot], rows[rank]
			eliminate(rows, rank, column)
			used = append(used, column)
		}
	}
	value := len(powers)
	spare := rows[len(used):]
	if len(spare) < sparePoints || slices.ContainsFunc(spare, func(r []*big.Rat) bool { return r[value].Sign() != 0 }) {
		return nil, false
	}
	for i, column := range used {
		if rows[i][value].Sign() != 0 {
			terms = append(terms, Term{rows[i][value], powers[column]})
		}
	}
	return terms, true
}

func evaluate(powers, at []int) *big.Rat {
	product := big.NewRat(1, 1)
	for i, power := range powers {
		for range power {
			product.Mul(product, big.NewRat(int64(at[i]), 1))
		}
	}
	return product
}

// eliminate makes a column one in the pivot's row, and zero in all others.
func eliminate(rows [][]*big.Rat, pivot, column int) {
	inverse := new(big.Rat).Inv(rows[pivot][column])
	for _, entry := range rows[pivot] {
		entry.Mul(entry, inverse)
	}
	for i, row := range rows {
		if i == pivot {
			continue
		}
		factor := new(big.Rat).Set(row[column])
		for j, entry := range row {
			entry.Sub(entry, new(big.Rat).Mul(factor, rows[pivot][j]))
		}
	}
}
