// Package words spells numbers, lists and users' text for people to read.
package words

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// Whole is a whole number of any size.
type Whole interface{ int | int64 | *big.Int }

// Number groups digits in threes: 17,243,477.
func Number[N Whole](n N) string {
	number, _ := new(big.Int).SetString(fmt.Sprint(n), 10)
	return humanize.BigComma(number)
}

// Rough spells a number in a few characters, rounding one of more than four digits: 5M.
func Rough(n int) string {
	if n < 10_000 {
		return strconv.Itoa(n)
	}
	value := float64(n) / 1000
	prefixes := "kMGTPE"
	for value >= 999.5 {
		value /= 1000
		prefixes = prefixes[1:]
	}
	return fmt.Sprintf("%.0f%c", value, prefixes[0])
}

// Count returns "1 step" or "2 steps".
func Count[N Whole](n N, noun string) string {
	return Number(n) + " " + Agree(n, noun, noun+"s")
}

// Agree picks the form that goes with a number.
func Agree[N Whole](n N, singular, plural string) string {
	if fmt.Sprint(n) == "1" {
		return singular
	}
	return plural
}

// Span returns "1 to 5", or one end if both are the same.
func Span(from, to string) string {
	if from == to {
		return from
	}
	return from + " to " + to
}

// List returns "a, b and c".
func List(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Join prints items with a separator between them.
func Join[T any](items []T, separator string) string {
	printed := make([]string, len(items))
	for i, item := range items {
		printed[i] = fmt.Sprint(item)
	}
	return strings.Join(printed, separator)
}

// Seconds spells a duration with no more digits than matter.
func Seconds(seconds float64) string {
	switch {
	case seconds < 0.001:
		return "under 1 ms"
	case seconds < 1:
		return fmt.Sprintf("%.0f ms", seconds*1000)
	case seconds < 120:
		return fmt.Sprintf("%.1f s", seconds)
	default:
		return (time.Duration(seconds) * time.Second).String()
	}
}

// Probability spells a probability, and never rounds it to certainty.
func Probability(p float64) string {
	const roundingError = 1e-12
	short := strconv.FormatFloat(p, 'g', 6, 64)
	if short == "1" && p < 1-roundingError {
		return strconv.FormatFloat(p, 'g', 13, 64)
	}
	return short
}
