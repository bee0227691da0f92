package checker

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// instancesWithin lists the instances of a sweep, by noting those that its assumption is asked about.
func instancesWithin(t *testing.T, algorithm *model.Algorithm, bounds Bounds) (results.Scope, []*model.Network) {
	t.Helper()
	seen := map[string]*model.Network{}
	noting := *algorithm
	noting.Assume = func(net *model.Network) (assumed bool, err error) {
		assumed = true
		if algorithm.Assume != nil {
			assumed, err = algorithm.Assume(net)
		}
		if key, _ := json.Marshal(net.Instance()); assumed {
			seen[string(key)] = net
		}
		return assumed, err
	}
	bounds.NoSymmetry = true
	scope := mustSweep(t, &noting, bounds, Options{KeepGoing: true, Workers: 1, Method: results.MethodBFS}).Scope
	inOrder := func(a, b *model.Network) int { return scope.Compare(a.Instance(), b.Instance()) }
	return scope, slices.SortedFunc(maps.Values(seen), inOrder)
}

// naiveRow joins the checks of one row's instances, which come smallest first.
func naiveRow(row results.CostRow, checks []*results.Check) results.CostRow {
	var unboundedOn *model.Instance
	for _, check := range checks {
		pulses := check.Pulses
		if check.Bound != nil && (row.Bound == nil || check.Bound.Pulses > *row.Bound) {
			row.Bound = &check.Bound.Pulses
		}
		isHidden := func(p results.Property) bool { return p.Name == "no-error" && p.Trace != nil }
		if pulses.Min == nil && slices.ContainsFunc(check.Properties, isHidden) {
			row.Unknown = true
			continue
		}
		if pulses.Min != nil && (row.Min == nil || *pulses.Min < *row.Min) {
			row.Min = pulses.Min
		}
		if check.PulsesUnbounded && unboundedOn == nil {
			unboundedOn = &check.Instance
		}
		if pulses.Max != nil && (row.Max == nil || *pulses.Max > *row.Max) {
			row.Max = pulses.Max
			row.MaxOn = &check.Instance
		}
	}
	row.Unbounded = unboundedOn != nil
	if row.Unknown || row.Unbounded {
		row.Max = nil
		row.MaxOn = unboundedOn
	}
	if row.Unknown {
		row.Min = nil
	}
	return row
}

// naiveCost checks the instances one by one, and returns each row as JSON.
func naiveCost(t *testing.T, algorithm *model.Algorithm, bounds Bounds) []string {
	t.Helper()
	scope, nets := instancesWithin(t, algorithm, bounds)
	empty := map[string]results.CostRow{}
	checks := map[string][]*results.Check{}
	for _, net := range nets {
		row := results.NewCostRow(scope.Cost, net)
		key := rowsAsText([]results.CostRow{row})[0]
		empty[key] = row
		options := Options{KeepGoing: true, Method: results.MethodBFS}
		checks[key] = append(checks[key], mustCheck(t, algorithm, net.Instance(), options))
	}
	var rows []results.CostRow
	for key, row := range empty {
		rows = append(rows, naiveRow(row, checks[key]))
	}
	return rowsAsText(rows)
}

func rowsAsText(rows []results.CostRow) []string {
	var texts []string
	for _, row := range rows {
		encoded, _ := json.Marshal(row)
		texts = append(texts, string(encoded))
	}
	slices.Sort(texts)
	return texts
}

func TestTheCostOfASweepIsThatOfItsInstances(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range seeds(120) {
		algorithm, bounds := randomSweep(t, seed)
		if !isSmall(t, algorithm, bounds) {
			continue
		}
		axes := results.Axes()
		bounds.Cost = slices.Compact([]results.Axis{axes[seed%5], axes[(seed/5+3)%5]})
		want := naiveCost(t, algorithm, bounds)
		for _, method := range append(results.Methods(), results.MethodAuto) {
			options := Options{KeepGoing: true, Method: method, Workers: 1 + int(seed%2)}
			got := mustSweep(t, algorithm, bounds, options)
			if seed%3 == 0 {
				var err error
				got, err = results.Merge(shardsOf(t, algorithm, bounds, options, 2))
				if err != nil {
					t.Fatal(err)
				}
			}
			if rows := rowsAsText(got.Cost); !slices.Equal(rows, want) {
				t.Fatalf("seed %d, %s, %+v: got\n%s\nwant\n%s\n%s", seed, method, bounds,
					strings.Join(rows, "\n"), strings.Join(want, "\n"), algorithm.Files[0].Text)
			}
			for _, row := range got.Cost {
				met[fmt.Sprint(got.Method, " unbounded ", row.Unbounded)]++
				met[fmt.Sprint(got.Method, " range ", row.Max != nil && *row.Max > *row.Min)]++
			}
		}
	}
	requireKinds(t, met, "symbolic unbounded true", "symbolic range true", "bfs range true")
}

func TestAStoppedSweepKeepsOnlyFinishedRows(t *testing.T) {
	t.Parallel()
	algorithm := script(t, "claims = []\ndef node():\n    send(0)\ndef always_small(net):\n    return net.n < 3\n")
	for axis, rows := range map[results.Axis]int{results.AxisNodes: 2, results.AxisDiameter: 0} {
		got := mustSweep(t, algorithm, Bounds{MaxNodes: 4, Cost: []results.Axis{axis}}, Options{})
		if len(got.Cost) != rows {
			t.Errorf("by %s: %q", axis, rowsAsText(got.Cost))
		}
	}
	limited := Options{MaxStates: 2, Store: t.TempDir()}
	bounds := Bounds{MaxNodes: 2, MaxID: 2, Cost: []results.Axis{results.AxisNodes}}
	if row := mustSweep(t, algorithms.Terminating(), bounds, limited).Cost[1]; !row.Unknown || row.Min != nil {
		t.Errorf("under a limit: %+v", row)
	}
	limited.MaxStates = 0
	if row := mustSweep(t, algorithms.Terminating(), bounds, limited).Cost[1]; row.Unknown || *row.Max != 10 {
		t.Errorf("resumed without the limit: %+v", row)
	}
}

func TestTheCostNamesTheConstantsOfItsDearestInstance(t *testing.T) {
	t.Parallel()
	load := func(params map[string]string) (*model.Algorithm, error) {
		return script(t, "claims = ['termination']\ndef node():\n    send(0, "+params["K"]+")\n"), nil
	}
	algorithm, _ := load(map[string]string{"K": "1"})
	bounds := Bounds{MaxNodes: 4, Cost: []results.Axis{results.AxisNodes}, Load: load}
	bounds.Vary = []results.Constant{{Name: "K", Values: []string{"1", "3", "2"}}}
	got := mustSweep(t, algorithm, bounds, Options{})
	row := got.Cost[1]
	if *row.Min != 2 || *row.Max != 6 || row.MaxWith[0] != "3" || got.CostConjecture != "3 * net.n" {
		t.Errorf("got %q and %q", rowsAsText(got.Cost), got.CostConjecture)
	}
}

func TestTheDearestExecutionIsCompleteAndSendsTheMost(t *testing.T) {
	t.Parallel()
	algorithm := script(t, "claims = ['no-error']\ndef node():\n    send(0, choose([1, 5, 2]))\n")
	replay, err := Simulate(t.Context(), algorithm, ring(1), Simulation{Dearest: true})
	if err != nil || len(replay.Trace.Steps) != 1 || replay.Trace.Steps[0].Sent[0] != 5 {
		t.Errorf("got %+v, %v", replay, err)
	}
	relay := script(t, "def node():\n    while True:\n        send(1)\n        wait(0)\n")
	if _, err := Simulate(t.Context(), relay, ring(1), Simulation{Dearest: true}); err == nil {
		t.Error("an unbounded algorithm has a dearest execution")
	}
}
