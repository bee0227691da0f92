// Package parse reads the values of flags and of the keys in cocheck.toml.
// Errors describe the value; the caller adds which flag or key it belongs to.
package parse

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/cocheck/cocheck/model"
)

// MaxShards is the most shards that a sweep is split into.
const MaxShards = 1_000_000

// Whole reads a whole number from low to high.
func Whole(word string, low, high int) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(word))
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%.40q is not a whole number", word)
	case n < low:
		return 0, fmt.Errorf("%.40s is too small: the least is %d", word, low)
	case n > high:
		return 0, fmt.Errorf("%.40s is too large: the limit is %d", word, high)
	}
	return n, nil
}

// Seed reads a whole number of 64 bits.
func Seed(word string) (uint64, error) {
	n, err := strconv.ParseUint(word, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a whole number from 0 to %d", word, uint64(math.MaxUint64))
	}
	return n, nil
}

// Real reads a number that may have a fraction.
func Real(word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(x) {
		return 0, fmt.Errorf("%.40q is not a number such as 1 or 0.5", word)
	}
	return x, nil
}

// Probability reads a number from 0 to 1, which may be written as a fraction or in per cent.
// It is exact: 0.1 is one tenth, and not the float nearest to that.
func Probability(word string) (*big.Rat, error) {
	word = strings.TrimSpace(word)
	above, below, isFraction := strings.Cut(word, "/")
	if percent, found := strings.CutSuffix(word, "%"); found {
		above, below = percent, "100"
	} else if !isFraction {
		below = "1"
	}
	numerator := exactReal(above)
	denominator := exactReal(below)
	if numerator != nil && denominator != nil && denominator.Sign() != 0 {
		p := new(big.Rat).Quo(numerator, denominator)
		if p.Sign() >= 0 && p.Cmp(big.NewRat(1, 1)) <= 0 {
			return p, nil
		}
	}
	return nil, fmt.Errorf(`%.40q is not a probability: write a number from 0 to 1, such as 0.75 or "3/4"`, word)
}

// exactReal reads a finite number as [Real] does, but without rounding. It returns nil for anything else.
func exactReal(word string) *big.Rat {
	word = strings.TrimSpace(word)
	if _, err := Real(word); err != nil {
		return nil
	}
	number, _ := new(big.Rat).SetString(word)
	return number
}

// Switch reads true or false.
func Switch(word string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(word)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%.40q is neither true nor false", word)
}

var rangeForm = regexp.MustCompile(`^\s*(\d+)\s*(?:-|–|\.\.)\s*(\d+)\s*$`)

// Nodes reads one ring size, a range such as 1-5, or a list without gaps.
func Nodes(value string) (low, high int, err error) {
	words := fields(value)
	match := rangeForm.FindStringSubmatch(value)
	isRange := match != nil
	if isRange {
		words = match[1:]
	}
	if len(words) == 0 {
		return 0, 0, errors.New("give a size such as 4, or a range such as 1-5")
	}
	hasGap := false
	for i, word := range words {
		n, err := Whole(word, 1, model.MaxNodes)
		switch {
		case err != nil:
			return 0, 0, fmt.Errorf("%w; give a size such as 4, or a range such as 1-5", err)
		case i == 0:
			low = n
		case n < high:
			return 0, 0, fmt.Errorf("%.40q runs backwards: put the smaller size first", value)
		case !isRange && n != high+1:
			hasGap = true
		}
		high = n
	}
	if hasGap {
		return 0, 0, fmt.Errorf("the list %.40q leaves sizes out: write a range as \"%d-%d\"", value, low, high)
	}
	return low, high, nil
}

// Shard reads I/N.
func Shard(value string) (index, count int, err error) {
	before, after, found := strings.Cut(value, "/")
	if !found {
		return 0, 0, fmt.Errorf("%.40q is not a shard: write part 2 of 8 as 2/8", value)
	}
	count, err = Whole(after, 1, MaxShards)
	if err != nil {
		return 0, 0, fmt.Errorf("the number of shards: %w", err)
	}
	index, err = Whole(before, 1, count)
	if err != nil {
		return 0, 0, fmt.Errorf("%w; the shards run from 1/%[2]d to %[2]d/%[2]d", err, count)
	}
	return index, count, nil
}

var quantityForm = regexp.MustCompile(`^(\d+(?:_\d+)*|\d{1,3}(?:,\d{3})+)((?:\.\d+)?(?:e\+?\d+)?)\s*([a-z]*)$`)

// quantity reads a positive whole amount written with one of the units.
func quantity(value string, units map[string]float64) (amount float64, ok bool) {
	match := quantityForm.FindStringSubmatch(strings.ToLower(strings.TrimSpace(value)))
	if match == nil {
		return 0, false
	}
	digits := strings.NewReplacer("_", "", ",", "").Replace(match[1])
	fractionAndExponent, unit := match[2], match[3]
	number, err := strconv.ParseFloat(digits+fractionAndExponent, 64)
	amount = number * units[unit]
	return amount, err == nil && amount >= 1 && amount < 1<<62
}

// Count reads a positive number such as 1000000, 1_000_000, 1e6 or 1M.
func Count(value string) (int64, error) {
	amount, ok := quantity(value, map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9})
	if !ok || math.Abs(amount-math.Round(amount)) > 1e-4 {
		return 0, fmt.Errorf("%.40q is not a positive whole number such as 100000, 1e6 or 20M", value)
	}
	return int64(math.Round(amount)), nil
}

// Bytes reads a size. As in Slurm and Docker, a lone letter is a power of 1024.
func Bytes(value string) (int64, error) {
	units := map[string]float64{"": 1, "b": 1}
	for i, prefix := range []string{"k", "m", "g", "t"} {
		binary := math.Pow(1024, float64(i+1))
		units[prefix] = binary
		units[prefix+"i"] = binary
		units[prefix+"ib"] = binary
		units[prefix+"b"] = math.Pow(1000, float64(i+1))
	}
	amount, ok := quantity(value, units)
	if !ok {
		return 0, fmt.Errorf("%.40q is not a size such as 512MiB or 2G", value)
	}
	if _, bare := quantity(value, map[string]float64{"": 1}); bare && amount < 1<<20 {
		return 0, fmt.Errorf("%.40s needs a unit, as in %[1]sMiB", value)
	}
	return int64(amount), nil
}

var longUnits = strings.NewReplacer(" ", "", "hours", "h", "hour", "h", "minutes", "m", "minute", "m",
	"mins", "m", "min", "m", "seconds", "s", "second", "s", "secs", "s", "sec", "s")

// Duration reads a positive time such as 30s or 1h30m. A bare number is seconds.
func Duration(value string) (time.Duration, error) {
	word := longUnits.Replace(strings.ToLower(value))
	if strings.Trim(value, "0123456789.") == "" {
		word += "s"
	}
	duration, err := time.ParseDuration(word)
	if err != nil || duration <= 0 {
		return 0, fmt.Errorf("%.40q is not a positive time such as 30s, 10m or 1h30m", value)
	}
	return duration, nil
}
