package checker

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// sweptAlgorithms hold on some instances, and are violated or inconclusive on others.
func sweptAlgorithms() []*model.Algorithm {
	swept := []*model.Algorithm{algorithms.Terminating(), algorithms.Orienting()}
	for seed := range uint64(testlength.Cases(4, 30)) {
		algorithm, _ := randomCase(seed)
		algorithm.Claims = algorithm.Claims[len(algorithm.Claims)-9:][seed%3*3:][:3]
		if seed%2 == 0 {
			start := algorithm.Start
			algorithm.Inputs = []model.Value{"0", "1"}
			algorithm.Start = func(known model.Knowledge) model.Move {
				known.ID += 3 * slices.Index(algorithm.Inputs, known.Input)
				return start(known)
			}
		}
		swept = append(swept, algorithm)
	}
	return swept
}

func TestSymmetryChangesNoCount(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, algorithm := range sweptAlgorithms() {
		bounds := Bounds{MaxNodes: 3, MaxID: 2, Duplicates: true}
		options := Options{KeepGoing: true, MaxStates: int64(testlength.Cases(300, 600))}
		reduced := mustSweep(t, algorithm, bounds, options)
		bounds.NoSymmetry = true
		full := mustSweep(t, algorithm, bounds, options)
		if full.Checked != full.Instances || reduced.Checked >= full.Checked || reduced.Instances != full.Instances {
			t.Errorf("%s: %+v with symmetry, %+v without", algorithm.Name, reduced.Tally, full.Tally)
		}
		if full.Inconclusive+reduced.Inconclusive > 0 {
			continue
		}
		if reduced.Violating != full.Violating {
			t.Fatalf("%s: %d violating with symmetry, %d without", algorithm.Name, reduced.Violating, full.Violating)
		}
		if full.Violating > 0 && timeless(t, reduced.Counterexample) != timeless(t, full.Counterexample) {
			t.Errorf("%s: symmetry changes the smallest violating instance", algorithm.Name)
		}
	}
}

func TestSweepEqualsItsChecks(t *testing.T) {
	t.Parallel()
	for _, algorithm := range sweptAlgorithms() {
		algorithm.Topology = model.OrientedRing
		algorithm.Inputs = nil
		for _, keepGoing := range []bool{false, true} {
			options := Options{KeepGoing: keepGoing, MaxStates: 300}
			var want results.Tally
			for _, ids := range [][]int{{1, 2}, {2, 1}, {1, 3}, {2, 3}, {3, 1}, {3, 2}} {
				check := mustCheck(t, algorithm, ring(ids...), options)
				want = want.Plus(results.Tally{Instances: 1, Checked: 1, States: check.States})
				if check.Verdict == results.Violated && !keepGoing {
					want = results.Tally{Instances: 1, Checked: 1, Violating: 1, States: check.States}
					break
				}
				if check.Verdict == results.Inconclusive {
					want.Inconclusive++
				}
				if check.Verdict == results.Violated {
					want.Violating++
				}
			}
			bounds := Bounds{MinNodes: 2, MaxNodes: 2, MaxID: 3, NoSymmetry: true}
			if got := mustSweep(t, algorithm, bounds, options); got.Tally != want {
				t.Errorf("%s: the sweep counts %+v, and its checks %+v", algorithm.Name, got.Tally, want)
			}
		}
	}
}

func shardsOf[O testOptions](
	t *testing.T, algorithm *model.Algorithm, bounds Bounds, options O, count int,
) (parts []results.Part) {
	t.Helper()
	for index := count; index >= 1; index-- {
		bounds.Shard = &results.Shard{Index: index, Count: count}
		shard := mustSweep(t, algorithm, bounds, options)
		parts = append(parts, results.Part{Name: fmt.Sprint(index, ".json"), Sweep: shard})
	}
	return parts
}

func TestShardsAndWorkersChangeNothing(t *testing.T) {
	t.Parallel()
	bounds := Bounds{MaxNodes: 3, MaxID: 2, Duplicates: true}
	for i, algorithm := range sweptAlgorithms() {
		for _, keepGoing := range []bool{false, true} {
			options := Options{KeepGoing: keepGoing, MaxStates: 300, Workers: 1}
			want := timeless(t, mustSweep(t, algorithm, bounds, options))
			options.Workers = 3
			merged, err := results.Merge(shardsOf(t, algorithm, bounds, options, []int{1, 2, 5, 17}[i%4]))
			if err != nil {
				t.Fatal(err)
			}
			if got := timeless(t, merged); got != want {
				t.Fatalf("%s: merged shards give\n%s\nand the whole sweep\n%s", algorithm.Name, got, want)
			}
		}
	}
}

func TestShardsAreEven(t *testing.T) {
	t.Parallel()
	for method, bounds := range map[results.Method]Bounds{
		results.MethodBFS:  {MaxNodes: 5, MaxID: 7},
		results.MethodAuto: {MinNodes: 9, MaxNodes: 9, MaxID: 9},
	} {
		var work []int64
		for _, part := range shardsOf(t, algorithms.Stabilizing(), bounds, Options{Method: method}, 8) {
			work = append(work, part.Sweep.Checked)
		}
		if slices.Max(work) > slices.Min(work)*2 {
			t.Errorf("under %s the shards have %v classes", method, work)
		}
	}
}

func TestMergeNamesTheShardAtFault(t *testing.T) {
	bounds := Bounds{MaxNodes: 3, MaxID: 3}
	parts := shardsOf(t, algorithms.Terminating(), bounds, Options{}, 3)
	other := func(algorithm *model.Algorithm, bounds Bounds, options Options) []results.Part {
		return append(shardsOf(t, algorithm, bounds, options, 3)[:1], parts[1:]...)
	}
	quiescence := []model.Property{properties.Quiescence()}
	for want, given := range map[string][]results.Part{
		"missing (shard 3/3)":   parts[1:],
		"shard 2/3 is repeated": append(slices.Clone(parts), parts[1]),
		"the algorithm":         other(algorithms.Stabilizing(), bounds, Options{}),
		"bounds":                other(algorithms.Terminating(), Bounds{MaxNodes: 3, MaxID: 4}, Options{}),
		"properties":            other(algorithms.Terminating(), bounds, Options{Properties: quiescence}),
		"whole sweep":           {{Name: "all.json", Sweep: mustSweep(t, algorithms.Terminating(), bounds, Options{})}},
	} {
		if _, err := results.Merge(given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	bounds.Shard = parts[1].Sweep.Shard
	interrupted, err := Sweep(cancelled, algorithms.Terminating(), bounds, Options{})
	if err != nil {
		t.Fatal(err)
	}
	parts[1].Sweep = interrupted
	merged, err := results.Merge(parts)
	if err != nil || merged.Verdict != results.Inconclusive || merged.Stop != results.StopInterrupt {
		t.Errorf("an interrupted shard gives %+v, %v", merged, err)
	}
}

func TestWhatNamesANodeIsNotReducedBySymmetry(t *testing.T) {
	firstIsLargest := func(net *model.Network) bool { return net.Instance().IDs[0] == net.MaxID() }
	bounds := Bounds{MinNodes: 3, MaxNodes: 3, MaxID: 3}
	predicate := model.Property{Name: "x", Finally: func(c *model.Configuration) (*model.Violation, error) {
		if firstIsLargest(c.Network) {
			return &model.Violation{}, nil
		}
		return nil, nil
	}}
	bound := properties.PulseBound("", func(net *model.Network) (int, error) {
		if firstIsLargest(net) {
			return 0, nil
		}
		return 100, nil
	})
	for _, property := range []model.Property{
		predicate,
		bound,
		{Name: "always", Always: predicate.Finally},
		{Name: "sometimes", Sometimes: predicate.Finally},
	} {
		options := Options{KeepGoing: true, Properties: []model.Property{property}}
		got := mustSweep(t, algorithms.Terminating(), bounds, options)
		if got.Violating != 2 || !slices.Equal(got.Counterexample.Instance.IDs, []int{3, 1, 2}) {
			t.Errorf("%s: %+v", property.Name, got.Tally)
		}
	}
	assuming := algorithms.Terminating()
	assuming.Assume = func(net *model.Network) (bool, error) { return firstIsLargest(net), nil }
	if got := mustSweep(t, assuming, bounds, Options{}); got.Instances != 2 {
		t.Errorf("an assumption: %+v", got.Tally)
	}
	predicate.Symmetry = model.Rotations
	got := mustSweep(t, algorithms.Orienting(), bounds, Options{Properties: []model.Property{predicate}})
	if got.Scope.Reflections {
		t.Error("a promise about rotations was taken for one about reflections")
	}
}

func TestOneInconclusiveInstanceSpoilsThePass(t *testing.T) {
	got := mustSweep(t, algorithms.Terminating(), Bounds{MaxNodes: 3, MaxID: 3}, Options{MaxStates: 43})
	if got.Verdict != results.Inconclusive || got.Inconclusive != 3 || got.Undecided.Stop != results.StopMaxStates {
		t.Errorf("got %s", timeless(t, got))
	}
}

func TestInstancesTooLargeForOneWorkerGetAllMemory(t *testing.T) {
	t.Parallel()
	bounds := Bounds{MinNodes: 4, MaxNodes: 4, MaxID: 4}
	want := timeless(t, mustSweep(t, algorithms.Orienting(), bounds, Options{Method: results.MethodBFS}))
	crowded := Options{Method: results.MethodBFS, Workers: 64, Memory: 8 << 20}
	if got := timeless(t, mustSweep(t, algorithms.Orienting(), bounds, crowded)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadSweepsNameTheCause(t *testing.T) {
	never, anywhere := algorithms.Terminating(), algorithms.Terminating()
	never.Assume = func(*model.Network) (bool, error) { return false, nil }
	anywhere.Topology = model.AnyGraph
	for want, c := range map[string]struct {
		algorithm *model.Algorithm
		bounds    Bounds
	}{
		"raise MaxID":      {algorithms.Terminating(), Bounds{MinNodes: 4, MaxNodes: 4, MaxID: 3}},
		"leaves out every": {never, Bounds{MaxNodes: 2, MaxID: 3}},
		"limit":            {algorithms.Orienting(), Bounds{MaxNodes: 1000, MaxID: 1000}},
		"with Graph":       {anywhere, Bounds{MaxNodes: 2, MaxID: 3}},
		"has 2 nodes":      {anywhere, Bounds{MinNodes: 3, MaxNodes: 3, MaxID: 3, Graph: []model.Edge{{0, 1}}}},
		"Shard is":         {never, Bounds{MaxNodes: 2, MaxID: 3, Shard: &results.Shard{Index: 3, Count: 2}}},
	} {
		_, err := Sweep(t.Context(), c.algorithm, c.bounds, Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAViolationFoundBeforeAStopIsReported(t *testing.T) {
	for _, keepGoing := range []bool{false, true} {
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		var judged atomic.Int64
		// Under bfs, the second judgement is in the run that would rebuild the trace. Other methods may add
		// a preview of the first instances before it.
		never := model.Property{Name: "never", Always: func(*model.Configuration) (*model.Violation, error) {
			if judged.Add(1) == 2 {
				interrupt()
			}
			return &model.Violation{Message: "no"}, nil
		}}
		got, err := Sweep(ctx, algorithms.Terminating(), Bounds{MaxNodes: 2, MaxID: 2}, Options{
			Properties: []model.Property{never}, Method: results.MethodBFS, Workers: 1, KeepGoing: keepGoing,
		})
		if err != nil || got.Verdict != results.Violated || got.Properties[0].Trace == nil {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}
