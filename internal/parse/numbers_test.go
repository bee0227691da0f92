package parse

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
)

// spellings maps a value, or "error: " and a part of a message, to the inputs that give it.
type spellings map[string][]string

func expect[T any](t *testing.T, read func(string) (T, error), cases spellings) {
	t.Helper()
	for want, inputs := range cases {
		part, refused := strings.CutPrefix(want, "error: ")
		for _, input := range inputs {
			got, err := read(input)
			matches := err == nil && fmt.Sprint(got) == want
			if refused {
				matches = err != nil && strings.Contains(err.Error(), part)
			}
			if !matches {
				t.Errorf("%.60q gives %v, %v; want %s", input, got, err, want)
			}
		}
	}
}

func TestIDs(t *testing.T) {
	expect(t, IDs, spellings{
		"[3 1 2]": {
			"3,1,2", "3, 1, 2", "3 1 2", "[3, 1, 2]", "3,1,2,", "'3,1,2'", "(3;1;2)", "3\u00a01\n2",
		},
		"[0 1000000000000]":   {"0,1000000000000"},
		"[1 2 3 7]":           {"1..3,7", "1 .. 3 7", "[1...3, 7..7]", "1…3;7"},
		"[3 2 1]":             {"3..1"},
		`error: "two"`:        {"1,two"},
		"error: whole number": {"1.5", "1-3", "0x10", "1..", "1,2,...,8", "1..2..3"},
		"error: too small":    {"1,-2", "-99999999999999999999"},
		"error: too large":    {"1000000000001", "99999999999999999999"},
		"error: empty":        {"[]", ","},
		"error: too many":     {strings.Repeat("1,", model.MaxNodes+1), "0..1000000000000", "1..1000,1..25"},
	})
}

func TestFlips(t *testing.T) {
	expect(t, Flips, spellings{
		"010":           {"010", "0,1,0", "0 1 0", "[0, 1, 0]", "[False, True, False]"},
		"error: 0 or 1": {"012", "[]", "no"},
	})
}

func TestNodes(t *testing.T) {
	expect(t, func(value string) ([2]int, error) {
		low, high, err := Nodes(value)
		return [2]int{low, high}, err
	}, spellings{
		"[4 4]":                  {"4", "4-4", "[4]"},
		"[1 3]":                  {"1-3", "1..3", "1 - 3", "1–3", "1,2,3", "[1, 2, 3]"},
		"error: backwards":       {"5-1"},
		`error: range as "1-5"`:  {"[1, 5]", "1,3,5", "1 3 4 5"},
		"error: too small":       {"0-3", "-3"},
		"error: too large":       {"1-1025"},
		"error: a range such as": {"four", "1-", "[]"},
	})
}

func TestShard(t *testing.T) {
	shard := func(value string) ([]int, error) {
		index, count, err := Shard(value)
		return []int{index, count}, err
	}
	expect(t, shard, spellings{
		"[2 8]":                   {"2/8", "2 / 8"},
		"error: from 1/8 to 8/8":  {"0/8", "9/8"},
		"error: number of shards": {"1/0", "1/x", "1/2/3"},
		"error: as 2/8":           {"2"},
	})
}

func TestQuantities(t *testing.T) {
	expect(t, Count, spellings{
		"1100000":         {"1100000", "1_100_000", "1,100,000", "1.1e6", "1.1M", "1100k"},
		"error: positive": {"0", "-1", "1.5", "1,5", "1e30", "many", "1MiB"},
	})
	expect(t, Bytes, spellings{
		"536870912":           {"512MiB", "512M", "512 mib", "0.5G", "512Mi", "536870912"},
		"2000000000":          {"2GB"},
		"error: needs a unit": {"512"},
		"error: not a size":   {"0G", "-1G", "1,5G", "lots", "5X", "99999999T"},
	})
	expect(t, Duration, spellings{
		"1m30s":           {"90", "90s", "1m30s", "1.5m", "1.5 min", "90 Seconds"},
		"error: positive": {"0", "-1s", "1:30", "soon", "1 30", "1e99"},
	})
}

func TestSwitchAndParam(t *testing.T) {
	expect(t, Switch, spellings{"true": {"True", "yes"}, "false": {"false", "0"}, "error: neither": {"maybe", ""}})
	expect(t, func(assignment string) (string, error) {
		name, value, err := Param(assignment)
		return name + "|" + value, err
	}, spellings{"K|a=b": {"K=a=b", " K = a=b "}, "error: NAME=VALUE": {"K", "=1"}})
}

func FuzzValues(f *testing.F) {
	for _, seed := range []string{"3,1,2", "1-5", "2/8", "1e6", "1.5GiB", "90 sec", "010", "9e999", "[", "K=1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, value string) {
		require := func(err error, sound bool, what string) {
			if err == nil && !sound {
				t.Errorf("%q is accepted as %s, but is none", value, what)
			}
		}
		ids, err := IDs(value)
		_, unsound := model.NewNetwork(model.Instance{IDs: ids})
		require(err, unsound == nil, "IDs")
		flips, err := Flips(value)
		require(err, flips != "" && strings.Trim(flips, "01") == "", "flips")
		low, high, err := Nodes(value)
		require(err, 1 <= low && low <= high && high <= model.MaxNodes, "sizes")
		index, shards, err := Shard(value)
		require(err, 1 <= index && index <= shards, "a shard")
		count, err := Count(value)
		require(err, count > 0, "a count")
		size, err := Bytes(value)
		require(err, size > 0, "a size")
		duration, err := Duration(value)
		require(err, duration > 0, "a time")
		name, _, err := Param(value)
		require(err, name != "", "a parameter")
	})
}
