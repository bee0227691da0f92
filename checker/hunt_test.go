package checker

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

func mustHunt(t *testing.T, algorithm *model.Algorithm, bounds Bounds, hunting Hunting, options Options) *results.Hunt {
	t.Helper()
	result, err := Hunt(t.Context(), algorithm, bounds, hunting, options)
	if err != nil {
		t.Fatalf("%v\n%v", err, algorithm.Files)
	}
	return result
}

// variedCase returns an automaton, a script or a script that idles, in turn.
func variedCase(t *testing.T, seed uint64) (*model.Algorithm, model.Instance) {
	switch seed % 3 {
	case 0:
		return randomCase(seed)
	case 1:
		return randomScript(t, seed)
	}
	random := rand.New(rand.NewPCG(seed, 4))
	return testscript.Load(t, randomIdler(random)), model.Instance{IDs: []int{1, 2}[:1+random.IntN(2)]}
}

func TestHuntsAgreeWithChecks(t *testing.T) {
	t.Parallel()
	var violated, missed, lassos int
	for seed := range uint64(testlength.Cases(90, 1500)) {
		algorithm, instance := variedCase(t, seed)
		// One property at a time, so that an easy violation does not hide the others.
		property := algorithm.Claims[int(seed/3)%len(algorithm.Claims)]
		options := Options{Properties: []model.Property{property}, Workers: 1, MaxStates: 2000}
		check, err := Check(t.Context(), algorithm, instance, options)
		if err != nil {
			t.Fatal(err)
		}
		hunt := mustHunt(t, algorithm, Bounds{}, Hunting{Instance: &instance, Runs: 60, MaxSteps: 150}, options)
		trace := results.TraceOf(hunt)
		switch {
		case trace != nil && check.Verdict == results.Holds:
			t.Fatalf("seed %d: the hunt violates %s, which holds", seed, trace.Property)
		case results.TraceOf(check) != nil:
			violated++
			if trace == nil {
				missed++
				t.Logf("seed %d: missed %s", seed, results.TraceOf(check).Violation.Message)
			} else if trace.Loop != nil {
				lassos++
			}
		}
	}
	if missed*20 > violated || lassos == 0 {
		t.Errorf("of %d violations, the hunts missed %d, and found %d as lassos", violated, missed, lassos)
	}
}

// simulateNaively is the definition of a simulation: it lists all steps and judges all properties at every step.
func simulateNaively(
	t *testing.T, algorithm *model.Algorithm, instance model.Instance, simulation Simulation,
) *results.Trace {
	problem, err := verify.NewProblem(algorithm, instance, simulation.Properties)
	if err != nil {
		t.Fatal(err)
	}
	run := unoptimised.Start(algorithm, problem.Net)
	next := run.Now.Steps
	if simulation.FIFO {
		next = unoptimised.NewFIFO(run).Next
	}
	random := rand.NewPCG(simulation.Seed, 0)
	for {
		steps := next()
		isViolated := run.Violates(problem.Claims, unoptimised.Everything(problem.Claims), len(steps) == 0)
		if isViolated || len(steps) == 0 || len(run.Trace.Steps) == simulation.MaxSteps {
			return run.Trace
		}
		if err := run.Take(steps[random.Uint64()%uint64(len(steps))]); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSimulationsAgreeWithTheirNaiveTwin(t *testing.T) {
	t.Parallel()
	builtins := []*model.Algorithm{algorithms.Terminating(), algorithms.Stabilizing(), algorithms.Orienting()}
	for seed := range uint64(testlength.Cases(600, 6000)) {
		algorithm, instance := variedCase(t, seed)
		claimed := algorithm.Claims[int(seed/4)%len(algorithm.Claims):]
		if seed%4 == 0 {
			// Repeated IDs break the standard claims and the lemmas at many different steps.
			random := rand.New(rand.NewPCG(seed, 5))
			algorithm = builtins[random.IntN(len(builtins))]
			instance = model.Instance{}
			for range 1 + random.IntN(6) {
				instance.IDs = append(instance.IDs, random.IntN(6))
				instance.Flips += []string{"0", "0", "0", "1"}[random.IntN(4)]
			}
			all := slices.Concat(algorithm.Claims, algorithm.Lemmas)
			claimed = all[random.IntN(len(all)):]
			claimed = claimed[:1+random.IntN(len(claimed))]
		}
		simulation := Simulation{Properties: claimed, Seed: seed, FIFO: seed%5 < 2, MaxSteps: 60}
		replay, err := Simulate(t.Context(), algorithm, instance, simulation)
		if err != nil {
			t.Fatal(err)
		}
		want := simulateNaively(t, algorithm, instance, simulation)
		if !reflect.DeepEqual(replay.Trace, want) {
			t.Fatalf("seed %d: got\n%+v\nwant\n%+v", seed, replay.Trace, want)
		}
	}
}

func boundedRing(t *testing.T, bound string) (*model.Algorithm, Options) {
	t.Helper()
	algorithm, err := algorithms.Load("../examples/gallery/bounded_ring.star", map[string]string{"U": bound})
	if err != nil {
		t.Fatal(err)
	}
	return algorithm, Options{Properties: []model.Property{properties.SingleLeader()}}
}

func TestAHuntShrinksToTheSmallestRingWithAnyWorkers(t *testing.T) {
	t.Parallel()
	algorithm, options := boundedRing(t, "3")
	var first *results.Hunt
	for _, workers := range []int{1, 5} {
		options.Workers = workers
		hunt := mustHunt(t, algorithm, Bounds{MinNodes: 2, MaxNodes: 8, MaxID: 16}, Hunting{Runs: 999}, options)
		hunt.Seconds = 0
		hunt.Counterexample.Seconds = 0
		if first != nil && !reflect.DeepEqual(hunt, first) {
			t.Errorf("with %d workers: %+v\nwith one: %+v", workers, hunt, first)
		}
		first = hunt
	}
	trace := results.TraceOf(first)
	if !slices.Equal(trace.Instance.IDs, []int{1, 3, 4, 5, 2}) || len(trace.Steps) != 45 {
		t.Errorf("got %d steps on %v", len(trace.Steps), trace.Instance.IDs)
	}
	replay, err := Replay(algorithm, trace)
	if err != nil || replay.Outcome != results.OutcomeViolated {
		t.Errorf("the trace does not replay: %v", err)
	}
}

func TestACleanHuntIsTheSameWithAnyWorkers(t *testing.T) {
	t.Parallel()
	bounds := Bounds{MinNodes: 2, MaxNodes: 8, MaxID: 12}
	one := mustHunt(t, algorithms.Terminating(), bounds, Hunting{Runs: 400}, Options{Workers: 1})
	many := mustHunt(t, algorithms.Terminating(), bounds, Hunting{Runs: 400}, Options{Workers: 7})
	many.Seconds = one.Seconds
	if !reflect.DeepEqual(one, many) || one.Runs != 400 || results.ExitCode(one) != 0 {
		t.Errorf("with one worker: %+v\nwith many: %+v", one, many)
	}
	for _, size := range one.Sizes {
		if want := size.Nodes * (2*bounds.MaxID + 1); *size.MostPulsesSeen != want {
			t.Errorf("%d nodes sent at most %d pulses, want %d", size.Nodes, *size.MostPulsesSeen, want)
		}
	}
	var report strings.Builder
	err := results.WriteText(&report, one, results.TextStyle{})
	if err != nil || strings.Contains(strings.ToLower(report.String()), "holds") {
		t.Errorf("the report reads like a proof: %v\n%s", err, &report)
	}
}

func TestShrinkingKeepsToTheBoundsAndTheAssumption(t *testing.T) {
	t.Parallel()
	algorithm := testscript.Load(t, `
network = "graph"
inputs = [0, 1, 2]
def node(id, input, degree):
    if input == 2 and degree > 2:
        fail("crowded")
def assume(net):
    return net.min_id >= 3 and net.n != 7
claims = []
`)
	bounds := Bounds{Graphs: "bridgeless", MinNodes: 7, MaxNodes: 40, MaxID: model.MaxID}
	got := mustHunt(t, algorithm, bounds, Hunting{Runs: 999}, Options{}).Counterexample.Instance
	inputs := slices.Sorted(slices.Values(got.Inputs))
	isSmallest := len(got.IDs) == 8 && slices.Min(got.IDs) == 3 && slices.Max(got.IDs) == 10 && len(got.Graph) <= 10
	if !isSmallest || inputs[len(inputs)-2] != "0" {
		t.Errorf("got %+v", got)
	}
}

func TestAHuntThatShowsNothingDoesNotPass(t *testing.T) {
	t.Parallel()
	const counter = "def node():\n    send_cw()\n    k = 0\n    while True:\n        wait()\n" +
		"        k += 1\n        send_cw(min(k, 1))\n"
	for text, wanted := range map[string]string{
		counter: "Every run was cut off",
		counter + "def assume(net):\n    return False\n": "the assumption left out 1,000 of",
	} {
		hunt := mustHunt(t, testscript.Load(t, text), Bounds{MaxNodes: 3}, Hunting{Runs: 5, MaxSteps: 99}, Options{})
		var report strings.Builder
		err := results.WriteText(&report, hunt, results.TextStyle{})
		if err != nil || results.ExitCode(hunt) != 3 || !strings.Contains(report.String(), wanted) {
			t.Errorf("want %q: %v\n%s", wanted, err, &report)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	hunt, err := Hunt(ended, algorithms.Terminating(), Bounds{MaxNodes: 3, MaxID: 3}, Hunting{}, Options{})
	if err != nil || hunt.Stop != results.StopInterrupt || results.ExitCode(hunt) != 3 {
		t.Errorf("got %+v, %v", hunt, err)
	}
}

func TestAHuntFindsLoopsOnLargeRings(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"a token that goes round": "def node(leader):\n    send_cw(int(leader))\n    while True:\n" +
			"        wait()\n        send_cw()\n",
		"a port that starves": "def node():\n    send_cw(2)\n    send_ccw()\n    while True:\n" +
			"        if recv_cw():\n            send_cw()\n        elif recv_ccw():\n            return\n",
	} {
		algorithm := testscript.Load(t, "claims = ['termination']\n"+text)
		hunting := Hunting{Runs: 200, MaxSteps: 4000}
		trace := results.TraceOf(mustHunt(t, algorithm, Bounds{MinNodes: 12, MaxNodes: 12}, hunting, Options{}))
		if trace == nil || trace.Loop == nil {
			t.Errorf("%s: got %+v", name, trace)
		}
	}
}

func TestAutoFindsACommonBugOutOfReach(t *testing.T) {
	t.Parallel()
	algorithm, options := boundedRing(t, "12")
	options.Stats = results.StatsQuick
	instance := model.Instance{IDs: []int{1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 2, 16, 17, 18, 19, 20}}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// There is no need to wait for the figures, and an interruption must keep the verdict.
	options.Progress = func(progress Progress) {
		if progress.VerdictKnown {
			cancel()
		}
	}
	check, err := Check(ctx, algorithm, instance, options)
	if err != nil || check.Verdict != results.Violated || check.Method != results.MethodRandom || *check.Shortest {
		t.Errorf("got %+v, %v", check, err)
	}
}

func TestASweepThatIsStoppedReportsWhatARandomRunFound(t *testing.T) {
	t.Parallel()
	algorithm := testscript.Load(t, `
claims = []
def node(id, n):
    if n == 2:
        fail("two")
    # The pulses pile up without end, so the sweep never gets beyond the rings of one node.
    while id > 0:
        send(1, 2)
        wait(0)
`)
	// The deadline only keeps a broken test from running for ever.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	// More workers than there are rings of one node would reach the violation themselves.
	options := Options{Workers: 2, Note: func(string) { cancel() }}
	sweep, err := Sweep(ctx, algorithm, Bounds{MaxNodes: 3, MaxID: 3}, options)
	if err != nil || sweep.Verdict != results.Violated || len(sweep.Counterexample.Instance.IDs) != 2 {
		t.Fatalf("got %+v, %v", sweep, err)
	}
	var document strings.Builder
	if err := results.WriteJSON(&document, sweep); err != nil {
		t.Fatal(err)
	}
	if _, err := results.ReadSweep(document.String()); err != nil || sweep.Method != results.MethodRandom {
		t.Errorf("the method is %s: %v", sweep.Method, err)
	}
}

// varying returns the script for the first of some values of K, and bounds that cover them all.
func varying(t *testing.T, text string, values ...string) (*model.Algorithm, Bounds) {
	load := func(params map[string]string) (*model.Algorithm, error) {
		return testscript.Load(t, "K = "+params["K"]+"\n"+text), nil
	}
	algorithm, _ := load(map[string]string{"K": values[0]})
	bounds := Bounds{MinNodes: 2, MaxNodes: 6, Load: load}
	bounds.Vary = []results.Constant{{Name: "K", Values: values}}
	return algorithm, bounds
}

func TestAHuntRefusesConstantsThatChangeTheNetworks(t *testing.T) {
	t.Parallel()
	// Only a flip violates this, so a case that was shrunk to K = 0 would be outside the bounds.
	algorithm, bounds := varying(t, `
network = ["oriented-ring", "ring"][K]
claims = []
def node():
    send(1)
    return wait()
def finally_on_port_0(net): return all([v.output == 0 for v in net.nodes])
`, "0", "1")
	_, err := Hunt(t.Context(), algorithm, bounds, Hunting{Runs: 100}, Options{})
	if err == nil || !strings.Contains(err.Error(), "change which networks are meant") {
		t.Errorf("got the error %v", err)
	}
}

func TestTheScopeOfAHuntHasTheInputsOfEveryVariant(t *testing.T) {
	t.Parallel()
	const text = "inputs = [0, K]\nclaims = ['termination']\ndef node(input):\n    return input\n"
	algorithm, bounds := varying(t, text, "1", "2")
	scope := mustHunt(t, algorithm, bounds, Hunting{Runs: 5}, Options{}).Scope
	if len(scope.Inputs) != 3 || len(scope.Vary) != 1 {
		t.Errorf("got the inputs %v and the constants %v", scope.Inputs, scope.Vary)
	}
}
