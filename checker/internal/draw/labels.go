package draw

import (
	"math/rand/v2"
	"slices"
)

// ids draws the IDs of n nodes: first which values occur, and then where.
func (s Space) ids(random *rand.Rand, n int) []int {
	if s.Scope.FixedIDs {
		return consecutive(1, n)
	}
	ids := s.idValues(random, n)
	arrange(random, ids)
	return ids
}

func consecutive(first, count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}

// idValues returns n IDs in ascending order, which lie in a window of a random width and place.
func (s Space) idValues(random *rand.Rand, n int) []int {
	available := s.Scope.MaxID - s.Scope.MinID + 1
	different := min(n, available)
	if s.Scope.Duplicates {
		different = []int{different, max(different-1, 1), LogUniform(random, 1, different)}[random.IntN(3)]
	}
	width := different + slack(random, n, available-different)
	first := s.Scope.MinID + slack(random, n, available-width)
	ids := subset(random, width, different)
	if random.IntN(2) == 0 {
		// Without this, the largest ID of a wide window would hardly ever be drawn.
		ids[different-1] = width - 1
	}
	for len(ids) < n {
		repeated := []int{0, different - 1, random.IntN(different)}[random.IntN(3)]
		ids = append(ids, ids[repeated])
	}
	for i := range ids {
		ids[i] += first
	}
	slices.Sort(ids)
	return ids
}

// slack draws a number from 0 to most. It is mostly no larger than a few times n, since the length of an execution
// tends to grow with the IDs.
func slack(random *rand.Rand, n, most int) int {
	switch kind := random.IntN(32); {
	case kind == 0:
		return most
	case kind <= 3:
		return LogUniform(random, 0, most)
	case kind <= 15:
		return 0
	}
	return LogUniform(random, 0, min(most, 4*n+16))
}

// subset returns count of the numbers below width in ascending order, by Floyd's way of sampling.
func subset(random *rand.Rand, width, count int) []int {
	members := make([]int, 0, count)
	for limit := width - count; limit < width; limit++ {
		drawn := random.IntN(limit + 1)
		place, isMember := slices.BinarySearch(members, drawn)
		if isMember {
			members = append(members, limit)
		} else {
			members = slices.Insert(members, place, drawn)
		}
	}
	return members
}

// arrange puts sorted IDs in a random order, or in one that is sorted or nearly so.
func arrange(random *rand.Rand, ids []int) {
	n := len(ids)
	swap := func(i, j int) { ids[i], ids[j] = ids[j], ids[i] }
	switch random.IntN(6) {
	case 0:
	case 1:
		for range LogUniform(random, 1, n) {
			swap(random.IntN(n), random.IntN(n))
		}
	case 2:
		// The IDs rise on the way to the largest and fall after it, so the closest rivals are on both sides.
		sorted := slices.Clone(ids)
		for i, id := range sorted {
			if i%2 == 0 {
				ids[i/2] = id
			} else {
				ids[n-1-i/2] = id
			}
		}
	default:
		random.Shuffle(n, swap)
	}
	if random.IntN(2) == 0 {
		slices.Reverse(ids)
	}
}

// vector draws n numbers below some count: all alike, nearly all alike, in turn, or each by itself.
func vector(random *rand.Rand, n, values int) []int {
	drawn := slices.Repeat([]int{random.IntN(values)}, n)
	switch random.IntN(6) {
	case 0:
	case 1:
		drawn[random.IntN(n)] = random.IntN(values)
	case 2:
		for range LogUniform(random, 1, n) {
			drawn[random.IntN(n)] = random.IntN(values)
		}
	case 3:
		stretch := LogUniform(random, 1, n)
		for v := range drawn {
			drawn[v] = (drawn[v] + v/stretch) % values
		}
	default:
		for v := range drawn {
			drawn[v] = random.IntN(values)
		}
	}
	return drawn
}
