package sampling

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgainstDrawsMadeAsThePseudocodeSays(t *testing.T) {
	const rings = 100_000
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []float64{0.25, 1, 4} {
		anotherBit := math.Pow(2, -1/(c+2))
		for _, n := range []int{1, 3, 10} {
			var small, unique, uniqueAndPositive float64
			for range rings {
				ids := make([]uint64, n)
				for v := range ids {
					bitCount := 1
					for bitCount < 63 && random.Float64() < anotherBit {
						bitCount++
					}
					ids[v] = random.Uint64N(1 << bitCount)
				}
				if ids[0] <= 5 {
					small++
				}
				slices.Sort(ids)
				if n == 1 || ids[n-1] != ids[n-2] {
					unique++
					uniqueAndPositive += float64(min(ids[0], 1))
				}
			}
			shifted, _ := New(c).UniqueLargest(n, false)
			printed, _ := New(c).UniqueLargest(n, true)
			pairs := [][2]float64{{New(c).AtMost(5), small}, {shifted, unique}, {printed, uniqueAndPositive}}
			for _, pair := range pairs {
				if math.Abs(pair[0]-pair[1]/rings) > 0.006 {
					t.Errorf("c = %v, n = %d: computed %v, drawn %v", c, n, pair[0], pair[1]/rings)
				}
			}
		}
	}
}
