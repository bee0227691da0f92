package checker

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/bfs/search"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

func TestEachPropertyCatchesItsOwnMistake(t *testing.T) {
	leader, follower := model.Status{Output: model.Leader}, model.Status{Output: model.NonLeader}
	done := func(status model.Status) model.Status {
		status.Terminated = true
		return status
	}
	twoPulses := properties.PulseBound("2", func(*model.Network) (int, error) { return 2, nil })
	pointing := func(port int) model.Status { return model.Status{Oriented: true, Clockwise: port} }
	for _, c := range []struct {
		property    model.Property
		first, last model.Status
		sends       []int
		says        string
	}{
		{properties.SingleLeader(), done(leader), done(leader), ports(1), "each terminated as leader"},
		{properties.SingleLeader(), leader, leader, nil, "more than one leader"},
		{properties.SingleLeader(), follower, follower, nil, "no node is the leader"},
		{properties.SingleLeader(), leader, model.Status{}, nil, "node 1 became neither"},
		{properties.NoDeliveryAfterTermination(), done(leader), follower, ports(1), "node 0 terminated"},
		{properties.Quiescence(), leader, follower, ports(0), "left on the way to node 0"},
		{properties.Termination(), done(leader), follower, nil, "node 1 never terminated"},
		{properties.Orientation(), pointing(1), pointing(0), nil, "disagree"},
		{properties.Orientation(), pointing(1), follower, nil, "node 1 named no"},
		{properties.Orientation(), pointing(2), pointing(1), nil, "does not exist"},
		{properties.MaxIDWins(), leader, follower, nil, "node 0 ended as leader"},
		{properties.LeaderLast(), follower, done(leader), nil, "before node 0"},
		{twoPulses, leader, follower, ports(0, 1), "reached 3"},
		{properties.NoError(), leader, model.Status{Failure: "oops"}, nil, "oops"},
	} {
		// Node 1 takes one pulse from node 0, and may answer.
		broken := toy{
			opening: map[int][]int{1: {1}}, rules: []rule{{"2", 0, "last", c.sends}},
			status: map[string]model.Status{"1": c.first, "last": c.last},
		}
		result := mustCheck(t, broken.claiming(c.property), ring(1, 2), Options{})
		trace := outcome(t, result.Properties, c.property.Name).Trace
		if result.Verdict != results.Violated {
			t.Fatalf("%s: got %s", c.property.Name, timeless(t, result))
		}
		if len(trace.Steps) != 1 || !strings.Contains(trace.Violation.Message, c.says) {
			t.Errorf("%s: want one step and %q, got %s", c.property.Name, c.says, timeless(t, result))
		}
	}
}

func TestALargeIDDoesNotWrap(t *testing.T) {
	skipUnlessFull(t)
	t.Parallel()
	result := mustCheck(t, algorithms.Terminating(), ring(70_000, 3), Options{})
	if result.Verdict != results.Holds || *result.Pulses.Max != 280_002 || result.Depth != 280_002 {
		t.Errorf("an ID beyond 16 bits: %s", timeless(t, result))
	}
}

func TestLargeCountsDoNotWrap(t *testing.T) {
	t.Parallel()

	// Node 1 answers each of 40 pulses with 2^30, which nobody consumes.
	result := mustCheck(t, script(t, `
claims = ["quiescence"]
def node(id):
    if id == 1:
        send(1, 40)
        wait(1)
    for _ in range(40):
        wait(0)
        send(1, 1 << 30)
`), ring(1, 2), Options{})
	if result.States != 41 || *result.Pulses.Max != 40+40<<30 {
		t.Errorf("counts beyond 32 bits: %s", timeless(t, result))
	}
}

func TestRecordsOfManyWords(t *testing.T) {
	t.Parallel()
	ids := slices.Repeat([]int{2}, model.MaxNodes)
	ids[0] = 1
	token := toy{opening: map[int][]int{1: {1}}, rules: []rule{{"2", 0, "passed", ports(1)}, {"1", 0, "home", nil}}}
	result := mustCheck(t, token.claiming(properties.Quiescence()), ring(ids...), Options{})
	if result.States != model.MaxNodes+1 {
		t.Errorf("a ring of the largest size has %d states", result.States)
	}

	// The hub's ports span several words, and only its last has a pulse for it once it has terminated.
	star := model.Instance{IDs: append([]int{1}, slices.Repeat([]int{2}, 100)...)}
	for leaf := range 100 {
		star.Graph = append(star.Graph, model.Edge{0, leaf + 1})
	}
	echo := toy{
		opening: map[int][]int{1: {99}}, rules: []rule{{"2", 0, "echoed", ports(0, 0)}, {"1", 99, "done", nil}},
		status: map[string]model.Status{"done": {Terminated: true}},
	}
	result = mustCheck(t, echo.claiming(properties.NoDeliveryAfterTermination()), star, Options{})
	if trace := result.Properties[0].Trace; trace == nil || len(trace.Steps) != 2 {
		t.Errorf("a hub of degree 100: %s", timeless(t, result))
	}
}

func TestLimitsAreNeverAPass(t *testing.T) {
	t.Parallel()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	late, release := context.WithTimeout(t.Context(), 0)
	defer release()
	endless := Options{
		Properties: []model.Property{properties.SingleLeader(), properties.Quiescence()},
		Memory:     4 << 20,
	}
	wide := ring(20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32)
	isDecided := func(p results.Property) bool { return p.Status != results.StatusUnknown }
	for _, c := range []struct {
		ctx      context.Context
		instance model.Instance
		options  Options
		want     results.Stop
	}{
		{t.Context(), ring(3, 1, 2), Options{MaxStates: 18}, results.StopMaxStates},
		{t.Context(), ring(0, 2), endless, results.StopMemory},
		{t.Context(), wide, Options{Memory: 4 << 20, Method: results.MethodBFS}, results.StopMemory},
		{cancelled, ring(3, 1, 2), Options{}, results.StopInterrupt},
		{late, ring(3, 1, 2), Options{}, results.StopTimeout},
	} {
		result, err := Check(c.ctx, algorithms.Stabilizing(), c.instance, c.options)
		if err != nil {
			t.Fatal(err)
		}
		decided := slices.ContainsFunc(result.Properties, isDecided)
		hasFigures := result.FinalStates != 0 || result.Pulses.Max != nil
		if result.Stop != c.want || result.Verdict != results.Inconclusive || decided || hasFigures {
			t.Errorf("want %s, got %s", c.want, timeless(t, result))
		}
		if c.options.MaxStates > 0 && result.States > c.options.MaxStates {
			t.Errorf("%d states are more than the limit", result.States)
		}
	}
	result := mustCheck(t, algorithms.Stabilizing(), ring(3, 1, 2), Options{MaxStates: 19})
	if result.Verdict != results.Holds {
		t.Errorf("a limit of exactly all states gives %s", result.Verdict)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	t.Parallel()
	instance := model.Instance{IDs: []int{4, 1, 4, 2, 3}, Flips: "00100"}
	want := timeless(t, mustCheck(t, algorithms.Orienting(), instance, Options{Workers: 1}))
	if !strings.Contains(want, `"verdict":"violated"`) {
		t.Fatalf("the instance should have a trace: %s", want)
	}
	for _, workers := range []int{2, 7} {
		if got := timeless(t, mustCheck(t, algorithms.Orienting(), instance, Options{Workers: workers})); got != want {
			t.Errorf("%d workers give\n%s\nand one gives\n%s", workers, got, want)
		}
	}
}

func TestPartitionsByPrefixChangeNothing(t *testing.T) {
	t.Parallel()
	eager := func(memory int64, workers int) search.Tuning {
		tuning := search.TuningFor(memory, workers)
		tuning.ParallelFrom = 1
		tuning.SampleFrom = 1
		tuning.SmallPartition = 8
		tuning.SplitVisitedFrom = 1
		return tuning
	}
	// The first widens its fields on the way, and the second starts again to keep every level.
	for algorithm, instance := range map[*model.Algorithm]model.Instance{
		algorithms.Terminating(): ring(1, 2, 3, 4, 5, 6, 7, 8, 9),
		script(t, carousel):      ring(1, 1, 1, 1, 1, 1, 1, 1, 1),
	} {
		options := Options{Workers: 1, Properties: []model.Property{properties.SingleLeader()}}
		want := timeless(t, mustCheck(t, algorithm, instance, options))
		if got := timeless(t, mustCheck(t, algorithm, instance, withSearch(options, eager))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOwnProperties(t *testing.T) {
	leaders := func(want int) model.Predicate {
		return func(c *model.Configuration) (*model.Violation, error) {
			count := 0
			for _, node := range c.Nodes {
				if node.Output == model.Leader {
					count++
				}
			}
			if count == want {
				return nil, nil
			}
			return &model.Violation{Message: "another number of leaders"}, nil
		}
	}
	fails := func(c *model.Configuration) (*model.Violation, error) {
		if c.InFlight() == 1 {
			return nil, errors.New("cannot count")
		}
		return nil, nil
	}
	for _, statusOnly := range []bool{false, true} {
		options := Options{KeepGoing: true, Properties: []model.Property{
			{Name: "some", Sometimes: leaders(1), ReadsStatusOnly: statusOnly},
			{Name: "three", Sometimes: leaders(3), ReadsStatusOnly: statusOnly},
			{Name: "none", Always: leaders(0), ReadsStatusOnly: statusOnly},
			{Name: "one", Finally: leaders(1), ReadsStatusOnly: statusOnly},
		}}
		result := mustCheck(t, algorithms.Stabilizing(), ring(3, 1, 2), options)
		var statuses []results.Status
		for _, property := range result.Properties {
			statuses = append(statuses, property.Status)
		}
		want := []results.Status{"holds", "violated", "violated", "holds"}
		if !slices.Equal(statuses, want) || !result.Properties[1].Trace.Unwitnessed {
			t.Errorf("got %s", timeless(t, result))
		}
	}
	options := Options{KeepGoing: true, Properties: []model.Property{{Name: "x", Always: fails}}}
	result := mustCheck(t, algorithms.Stabilizing(), ring(3, 1, 2), options)
	message := outcome(t, result.Properties, "no-error").Trace.Violation.Message
	if result.Properties[0].Status != results.StatusUnknown || !strings.Contains(message, "cannot count") {
		t.Errorf("a predicate that fails: %s", timeless(t, result))
	}
}

func TestAViolationThatDoesNotReplayIsAnError(t *testing.T) {
	var calls atomic.Int64
	fickle := model.Property{Name: "fickle", Finally: func(*model.Configuration) (*model.Violation, error) {
		if calls.Add(1) > 2 {
			return nil, nil
		}
		return &model.Violation{}, nil
	}}
	_, err := Check(t.Context(), algorithms.Stabilizing(), ring(1), Options{Properties: []model.Property{fickle}})
	if err == nil || !strings.Contains(err.Error(), "does not replay") {
		t.Errorf("got %v", err)
	}
}

func TestBadQuestionsNameTheCause(t *testing.T) {
	needy := algorithms.Stabilizing()
	needy.NeedsInput = true
	needy.Inputs = []model.Value{"0", "1"}
	for want, c := range map[string]struct {
		algorithm *model.Algorithm
		instance  model.Instance
		options   Options
	}{
		"no Start":       {&model.Algorithm{}, ring(1), Options{}},
		"claims nothing": {toy{}.claiming(), ring(1), Options{}},
		"says nothing":   {toy{}.claiming(model.Property{Name: "x"}), ring(1), Options{}},
		"rename one":     {toy{}.claiming(properties.Quiescence(), properties.Quiescence()), ring(1), Options{}},
		"with Inputs":    {needy, ring(1), Options{}},
		"not among":      {needy, model.Instance{IDs: []int{1}, Inputs: []model.Value{"2"}}, Options{}},
		"Workers is":     {needy, ring(1), Options{Workers: -1}},
	} {
		_, err := Check(t.Context(), c.algorithm, c.instance, c.options)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
