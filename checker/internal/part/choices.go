package part

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"
)

// Choices is a set of numbers from zero up. It cannot be changed, and equal sets are equal under ==, so it can be
// the key of a map. The zero value is empty.
type Choices struct {
	// mask has a bit for each number, the least first, and does not end in a zero byte.
	mask string
}

// Range returns the numbers from low to high.
func Range(low, high int) Choices {
	mask := make([]byte, high/8+1)
	for number := low; number <= high; number++ {
		mask[number/8] |= 1 << (number % 8)
	}
	return choicesOf(mask)
}

// Only returns the set of one number.
func Only(number int) Choices { return Range(number, number) }

func choicesOf(mask []byte) Choices { return Choices{strings.TrimRight(string(mask), "\x00")} }

// IsEmpty reports whether the set has no number.
func (c Choices) IsEmpty() bool { return c.mask == "" }

// Has reports whether a number is in the set.
func (c Choices) Has(number int) bool {
	return number >= 0 && c.byteAt(number/8)>>(number%8)&1 != 0
}

func (c Choices) byteAt(index int) byte {
	if index >= len(c.mask) {
		return 0
	}
	return c.mask[index]
}

// With returns the union of two sets.
func (c Choices) With(other Choices) Choices {
	return c.combine(other, func(a, b byte) byte { return a | b })
}

// Without returns the numbers that are not in the other set.
func (c Choices) Without(other Choices) Choices {
	return c.combine(other, func(a, b byte) byte { return a &^ b })
}

func (c Choices) within(other Choices) Choices {
	return c.combine(other, func(a, b byte) byte { return a & b })
}

func (c Choices) combine(other Choices, operation func(a, b byte) byte) Choices {
	mask := make([]byte, max(len(c.mask), len(other.mask)))
	for i := range mask {
		mask[i] = operation(c.byteAt(i), other.byteAt(i))
	}
	return choicesOf(mask)
}

// List returns the numbers in order.
func (c Choices) List() []int {
	var numbers []int
	for number := range 8 * len(c.mask) {
		if c.Has(number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func (c Choices) count() int {
	count := 0
	for i := range len(c.mask) {
		count += bits.OnesCount8(c.mask[i])
	}
	return count
}

// largest returns -1 for the empty set.
func (c Choices) largest() int {
	if c.IsEmpty() {
		return -1
	}
	last := len(c.mask) - 1
	return 8*last + bits.Len8(c.mask[last]) - 1
}

// MarshalJSON writes the set as a whole number of any size, in which each member is one bit.
func (c Choices) MarshalJSON() ([]byte, error) {
	mostFirst := []byte(c.mask)
	slices.Reverse(mostFirst)
	return new(big.Int).SetBytes(mostFirst).MarshalJSON()
}

// UnmarshalJSON reads what MarshalJSON writes.
func (c *Choices) UnmarshalJSON(data []byte) error {
	number, isNumber := new(big.Int).SetString(string(data), 10)
	if !isNumber || number.Sign() < 0 {
		return fmt.Errorf("%.40s is not a set of choices", data)
	}
	mask := number.Bytes()
	slices.Reverse(mask)
	*c = choicesOf(mask)
	return nil
}
