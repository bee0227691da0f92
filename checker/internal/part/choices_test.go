package part

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestChoicesAgreeWithLists(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	draw := func() (set Choices, numbers []int) {
		for number := range random.IntN(140) {
			if random.IntN(3) == 0 {
				set = set.With(Only(number))
				numbers = append(numbers, number)
			}
		}
		return set, numbers
	}
	for range 200 {
		a, inA := draw()
		b, inB := draw()
		onlyInA := slices.DeleteFunc(slices.Clone(inA), func(n int) bool { return slices.Contains(inB, n) })
		if !slices.Equal(a.Without(b).List(), onlyInA) || a.within(b).With(a.Without(b)) != a {
			t.Fatalf("%v without %v is %v", inA, inB, a.Without(b).List())
		}
		if a.count() != len(inA) || a.largest() != slices.Max(append(inA, -1)) {
			t.Fatalf("%v has %d numbers up to %d", inA, a.count(), a.largest())
		}
		var read Choices
		encoded, _ := json.Marshal(a)
		if err := json.Unmarshal(encoded, &read); err != nil || read != a {
			t.Fatalf("%v is read back from %s as %v, %v", inA, encoded, read.List(), err)
		}
	}
}

func TestChoicesAreStoredAsTheBitsOfANumber(t *testing.T) {
	encoded, _ := json.Marshal([]Choices{{}, Range(1, 3), Only(64)})
	if string(encoded) != "[0,14,18446744073709551616]" {
		t.Errorf("got %s", encoded)
	}
}
