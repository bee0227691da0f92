package results

import (
	"encoding/json"
	"math"
	"math/big"
	"strings"
	"testing"
)

func TestLargeCountsSaturateAndStayExact(t *testing.T) {
	t.Parallel()
	huge := new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil)
	check := &Check{}
	check.SetExact(ExactCounts{States: huge, Transitions: big.NewInt(7)})
	half := ExactTally{Instances: big.NewInt(math.MaxInt64 - 1), States: huge}.Tally()
	sweep := &Sweep{Tally: half.Plus(half), Sizes: []Size{{1, half}, {2, half}}, Counterexample: check}
	encoded, err := json.Marshal(sweep)
	if err != nil {
		t.Fatal(err)
	}
	wanted := []string{
		`"instances":18446744073709551612`,
		`"states":2` + huge.String()[1:],
		`"states":` + huge.String() + `,"transitions":7`,
	}
	for _, want := range wanted {
		if !strings.Contains(string(encoded), want) {
			t.Errorf("%s lacks %s", encoded, want)
		}
	}
	var read Sweep
	if err := json.Unmarshal(encoded, &read); err != nil {
		t.Fatal(err)
	}
	if read.Tally != sweep.Tally || read.Sizes[1] != sweep.Sizes[1] || read.Instances != math.MaxInt64 ||
		read.Counterexample.States != math.MaxInt64 || read.Counterexample.Exact().States.Cmp(huge) != 0 {
		t.Errorf("read back %+v", read)
	}
	if json.Unmarshal([]byte(`{"states": 1.5}`), &read) == nil {
		t.Error("a fraction was taken for a count")
	}
}
