package results_test

import (
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

func TestDamagedChancesAreRefused(t *testing.T) {
	for cause, spoil := range map[string]func(*results.SweptChance){
		"no range of probabilities":   func(chance *results.SweptChance) { chance.MinWithin = [2]float64{0.9, 0.1} },
		"no probability":              func(chance *results.SweptChance) { chance.Max = 1.5 },
		"no fraction":                 func(chance *results.SweptChance) { chance.MaxExact = "1/0" },
		"one value for each constant": func(chance *results.SweptChance) { chance.Values = nil },
		"ids":                         func(chance *results.SweptChance) { chance.MaxOn.IDs = []int{} },
	} {
		sweep := fixture(t, "sweep-chances").(*results.Sweep)
		spoil(&sweep.Chances[0])
		_, err := results.ReadSweep(written(t, results.WriteJSON, results.Result(sweep)))
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestAPartWithoutChancesLeavesThemUnknown(t *testing.T) {
	with, without := fixture(t, "sweep-chances").(*results.Sweep), fixture(t, "sweep-chances").(*results.Sweep)
	without.Chances = nil
	var sum results.Accumulator
	sum.Add(with)
	sum.Add(without)
	whole := &results.Sweep{Scope: with.Scope}
	sum.Fill(whole)
	if whole.Chances != nil || whole.ChancesUnknown == "" {
		t.Errorf("the chances are %v, and unknown because %q", whole.Chances, whole.ChancesUnknown)
	}
}

// Release 1.1 wrote the range "1 to 0" for a loop that is seldom left.
func TestAContradictoryRangeOpensAsUnknown(t *testing.T) {
	sweep := fixture(t, "sweep-chances").(*results.Sweep)
	sweep.Chances[0].Min = 1
	sweep.Chances[0].Max = 0
	read, err := results.ReadSweep(written(t, results.WriteJSON, results.Result(sweep)))
	if err != nil || read.Chances != nil || read.ChancesUnknown == "" {
		t.Fatalf("got %+v, %v", read, err)
	}
	// A right range of another part must not hide it.
	var sum results.Accumulator
	sum.Add(sweep)
	sum.Add(fixture(t, "sweep-chances").(*results.Sweep))
	whole := &results.Sweep{Scope: sweep.Scope}
	sum.Fill(whole)
	if whole.Chances != nil || whole.ChancesUnknown == "" {
		t.Errorf("the chances are %v, and unknown because %q", whole.Chances, whole.ChancesUnknown)
	}
}

// probability reads "1/3" or "0.25 0.5".
func probability(text string) results.Probability {
	ends := strings.Fields(text)
	low, _ := new(big.Rat).SetString(ends[0])
	high, _ := new(big.Rat).SetString(ends[len(ends)-1])
	return results.Probability{Low: low, High: high}
}

func TestOnlyCertainDigitsArePrinted(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "1": "1", "2/3": "0.666667", "1/8": "0.125", "1/1024": "0.000976562", "1e-400": "1e-400",
		"0.99999999":                "0.99999999",
		"0.99999999999999999999":    "1 - 1e-20",
		"0.33333331 0.33333334":     "0.333333",
		"0.3333331 0.3333339":       "between 0.333333 and 0.333334",
		"0.1234569 0.2000001":       "between 0.123456 and 0.200001",
		"0 1":                       "between 0 and 1",
		"0.999999999999999999999 1": "between 0.999999 and 1",
	} {
		if got := probability(text).String(); got != want {
			t.Errorf("%s is printed as %q, want %q", text, got, want)
		}
	}
}

func TestTheNumbersOfARange(t *testing.T) {
	for _, c := range []struct {
		least, greatest string
		want            results.Chance
	}{
		{"1/2", "1", results.Chance{Min: 0.5, Max: 1}},
		{"1/3", "2/3", results.Chance{Min: 1.0 / 3, MinExact: "1/3", Max: 2.0 / 3, MaxExact: "2/3"}},
		{"1/4 1/2", "1/8 3/4", results.Chance{
			Min: 0.25, MinWithin: [2]float64{0.25, 0.5}, Max: 0.75, MaxWithin: [2]float64{0.25, 0.75},
		}},
		{"0", "0.99999999999999999999", results.Chance{
			Max: 1 - 0x1p-53, MaxExact: "99999999999999999999/100000000000000000000",
		}},
	} {
		var got results.Chance
		got.SetRange(probability(c.least), probability(c.greatest))
		if got != c.want {
			t.Errorf("%s to %s gives %+v", c.least, c.greatest, got)
		}
	}
}

func TestRangesAddUpInAnyOrderAndSurviveAFile(t *testing.T) {
	ends := []string{"1/3", "1/2", "0.3 0.4", "0.33333333333333 0.33333333333334", "1/3 1/2", "0.2 0.9"}
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		parts := make([]*results.Sweep, 3)
		for i := range parts {
			part := fixture(t, "sweep-chances").(*results.Sweep)
			end := probability(ends[random.IntN(len(ends))])
			part.Chances[0].SetRange(end, end)
			var err error
			parts[i], err = results.ReadSweep(written(t, results.WriteJSON, results.Result(part)))
			if err != nil || !reflect.DeepEqual(parts[i].Chances, part.Chances) {
				t.Fatalf("seed %d: %+v is read as %+v, %v", seed, part.Chances, parts[i], err)
			}
		}
		var forward, backward results.Accumulator
		for i := range parts {
			forward.Add(parts[i])
			backward.Add(parts[len(parts)-1-i])
		}
		whole := forward.Chances[0]
		if !reflect.DeepEqual(whole, backward.Chances[0]) || whole.Min > whole.Max {
			t.Errorf("seed %d: got %+v and %+v", seed, whole, backward.Chances[0])
		}
		for _, part := range parts {
			own := part.Chances[0]
			if whole.Least().Low.Cmp(own.Least().Low) > 0 || whole.Greatest().High.Cmp(own.Greatest().High) < 0 {
				t.Errorf("seed %d: %+v leaves out %+v", seed, whole, own)
			}
		}
	}
}
