package suite_test

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

// The final IDs are distinct with probability 1 on two nodes, and 1/2 on these three.
const (
	renames      = `[[check]]|algorithm = "renaming"|ids = [1, 2, 3]|`
	renamesSwept = `[[sweep]]|algorithm = "renaming"|nodes = "2-3"|max-id = 3|`
)

func TestLimitsOnChances(t *testing.T) {
	for _, c := range []struct {
		content string
		verdict results.Verdict
		reason  string
	}{
		{renames + `min-chance = { distinct-ids = 0.5 }|max-chance.distinct_ids = "1/2"`, results.Holds, ""},
		{renames + `min-chance = ["distinct-ids=51%"]`, results.Violated, "at least 51%, got as little as 0.5"},
		{renames + `max-chance = { distinct-ids = 0.4 }`, results.Violated, "at most 0.4, got as much as 0.5"},
		{renames + `min-chance = { distinct-ids = "0.50000000000000000001" }`, results.Violated, "as little as 0.5"},
		{renames + `max-chance = { distinct-ids = "0.49999999999999999999" }`, results.Violated, "as much as 0.5"},
		{
			renames + `max-states = 5|expect = "inconclusive"|min-chance = { distinct-ids = 0 }`,
			results.Inconclusive, "is not known",
		},
		{renamesSwept + `min-chance = { distinct-ids = 0.5 }`, results.Holds, ""},
		{renamesSwept + `min-chance = { distinct-ids = 0.6 }`, results.Violated, "as little as 0.5"},
		{renamesSwept + `max-chance = { distinct-ids = 0.6 }`, results.Violated, "as much as 1"},
	} {
		report := run(t.Context(), t, c.content)
		if got := report.Cases[0]; report.Verdict != c.verdict || !strings.Contains(got.Reason, c.reason) {
			t.Errorf("%s: got %s: %s", c.content, report.Verdict, got.Reason)
		}
	}
}

func TestBadLimitsOnChances(t *testing.T) {
	for content, complaint := range map[string]string{
		renames + `min-chance = 0.5`:                      ":4: min-chance: \"0.5\" names no event",
		renames + `min-chance = []`:                       "the value is empty",
		renames + `min-chance = { distinct-ids = 50 }`:    "not a probability",
		renames + `min-chance = { distinct-ids = "0/0" }`: "not a probability",
		renames + `max-chance = { distinct-id = 1 }`:      ":4: renaming has no chance",
		good + `min-chance = { won = 1 }`:                 "there is none",
		sweep + `chances = true`:                          "has no event",
	} {
		if _, err := read(t, content); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("%s: got %v, want %q", content, err, complaint)
		}
	}
}
