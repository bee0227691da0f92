package sweep

import (
	"iter"
	"slices"

	"github.com/cocheck/cocheck/results"
)

// vectors yields every vector of n digits below base, in order, in one reused slice.
func vectors(n, base int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for vector := make([]int, n); yield(vector); {
			i := n - 1
			for ; i >= 0 && vector[i] == base-1; i-- {
				vector[i] = 0
			}
			if i < 0 {
				return
			}
			vector[i]++
		}
	}
}

// assignments yields the ID vectors ordered by their largest ID and then entry
// by entry, in one reused slice. With leastFirst, only those that start with their least.
func assignments(scope results.Scope, n int, leastFirst bool, leastLargest int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		ids := make([]int, n)
		var fill func(i, largest int) bool
		fill = func(i, largest int) bool {
			if i == n {
				return yield(ids)
			}
			low, high := scope.MinID, largest
			switch {
			case i == n-1 && !slices.Contains(ids[:i], largest):
				low = largest
			case leastFirst && i > 0:
				low = ids[0]
			case leastFirst && !scope.Duplicates:
				high = largest - (n - 1)
			}
			for ids[i] = low; ids[i] <= high; ids[i]++ {
				if (scope.Duplicates || !slices.Contains(ids[:i], ids[i])) && !fill(i+1, largest) {
					return false
				}
			}
			return true
		}
		largest := scope.MinID
		if !scope.Duplicates {
			largest += n - 1
		}
		for largest = max(largest, leastLargest); largest <= scope.MaxID && fill(0, largest); {
			largest++
		}
	}
}

// followerVectors yields, for each position of the leader, a 0 there and a 1
// elsewhere, in one reused slice. Without a leader it yields only ones.
func followerVectors(n int, leader bool) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		vector := slices.Repeat([]int{1}, n)
		if !leader {
			yield(vector)
			return
		}
		for node := range vector {
			vector[node] = 0
			if !yield(vector) {
				return
			}
			vector[node] = 1
		}
	}
}
