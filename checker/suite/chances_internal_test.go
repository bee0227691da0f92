package suite

import (
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/results"
)

func TestALimitIsDecidedOnlyByWhatIsCertain(t *testing.T) {
	twoThirds := results.Chance{Name: "x", Min: 2.0 / 3, Max: 2.0 / 3, MinExact: "2/3", MaxExact: "2/3"}
	vague := results.Chance{
		Name: "x", Min: 0.25, MinWithin: [2]float64{0.25, 0.5}, Max: 0.75, MaxWithin: [2]float64{0.5, 0.75},
	}
	for _, c := range []struct {
		chances    []results.Chance
		key, limit string
		reason     string
		unknown    bool
	}{
		{[]results.Chance{twoThirds}, minChance, "2/3", "", false},
		{[]results.Chance{twoThirds}, maxChance, "2/3", "", false},
		{[]results.Chance{twoThirds}, minChance, "0.666667", "as little as 0.666667 (exactly 2/3)", false},
		{[]results.Chance{vague}, minChance, "0.25", "", false},
		{[]results.Chance{vague}, minChance, "0.3", "between 0.25 and 0.5", true},
		{[]results.Chance{vague}, minChance, "0.5", "not known closely enough", true},
		{[]results.Chance{vague}, minChance, "0.51", "as little as between 0.25 and 0.5", false},
		{[]results.Chance{vague}, maxChance, "0.75", "", false},
		{[]results.Chance{vague}, maxChance, "0.5", "not known closely enough", true},
		{[]results.Chance{vague}, maxChance, "0.49", "as much as between 0.5 and 0.75", false},
		{[]results.Chance{twoThirds, vague}, maxChance, "0.7", "not known closely enough", true},
		{[]results.Chance{vague, twoThirds}, maxChance, "0.6", "as much as", false},
	} {
		limit, err := parse.Probability(c.limit)
		if err != nil {
			t.Fatal(err)
		}
		gate := testCase{limits: []chanceLimit{{key: c.key, name: "x", limit: limit, written: c.limit}}}
		reason, unknown := gate.exceededLimit(outcome{chances: c.chances})
		passes := reason == ""
		shouldPass := c.reason == ""
		if passes != shouldPass || unknown != c.unknown || !strings.Contains(reason, c.reason) {
			t.Errorf("%s %s on %+v: got %q, unknown %v", c.key, c.limit, c.chances, reason, unknown)
		}
	}
}
