package reduced

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

const wave = `
network = "graph"
claims = ["single-leader", "no-delivery-after-termination", "quiescence", "termination", "leader-last"]
def node(id, degree):
    parent = None if id == 1 else wait()
    others = [port for port in range(degree) if port != parent]
    for port in others:
        send(port)
    for _ in others:
        wait()
    if id == 1:
        return LEADER
    send(parent)
    return NONLEADER
`

func ring(n int) (instance model.Instance) {
	for v := range n {
		instance.IDs = append(instance.IDs, v+1)
	}
	return instance
}

// joined returns the graph in which each of the first nodes has an edge to all later ones.
func joined(n, first int) model.Instance {
	instance := ring(n)
	for v := range n {
		for u := range min(v, first) {
			instance.Graph = append(instance.Graph, model.Edge{u, v})
		}
	}
	return instance
}

func provesAll(outcome method.Outcome) bool {
	isNotProved := func(f method.Finding) bool { return f.Status != method.Proved }
	return len(outcome.Findings) > 0 && !slices.ContainsFunc(outcome.Findings, isNotProved)
}

func TestOnePathIsEnoughWhereOrderDoesNotMatter(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		algorithm *model.Algorithm
		instance  model.Instance
		pulses    int
	}{
		{algorithms.Terminating(), ring(20), 20 * 41},
		{algorithms.Orienting(), ring(12), 12 * 25},
		{testscript.Load(t, wave), joined(70, 1), 2 * 69},
	} {
		outcome := mustSolve(t, &Method{}, problemOf(t, test.algorithm, test.instance), resourcesOf(2))
		if !provesAll(outcome) || outcome.Counts.Transitions.Int64() != int64(test.pulses) {
			t.Errorf("%s: got %s", test.algorithm.Name, describe(outcome))
		}
	}
}

func TestAWaveStoresOnlyItsChoicesOfParents(t *testing.T) {
	t.Parallel()
	problem := problemOf(t, testscript.Load(t, wave), joined(6, 6))
	m := &Method{}
	want := transcript(t, m, problem, resourcesOf(1), true)
	// There are 1 + 5 + 30 + 160 + 625 trees that leave out some node, and little else.
	if vertices := len(m.graph.vertices); vertices < 821 || vertices > 830 {
		t.Errorf("the graph has %d vertices", vertices)
	}
	if got := transcript(t, &Method{}, problem, resourcesOf(2), true); got != want {
		t.Errorf("two workers give\n%s\nand one\n%s", got, want)
	}
}

func TestEquallyLongPathsMaySendDifferentNumbers(t *testing.T) {
	t.Parallel()
	algorithm := testscript.Load(t, `
claims = []
def node(id):
    while id == 2:
        wait()
    if choose([0, 1]):
        send(1)
    else:
        choose([0])
def pulses(net):
    return 0
`)
	problem := problemOf(t, algorithm, ring(2))
	outcome := mustSolve(t, &Method{}, problem, resourcesOf(1))
	replayViolations(t, problem, outcome, map[string]int{})
	if *outcome.Pulses.Min != 0 || *outcome.Pulses.Max != 1 || !outcome.Refutes() {
		t.Errorf("got %s", describe(outcome))
	}
}

func TestALimitLeavesAllOpen(t *testing.T) {
	t.Parallel()
	problem := problemOf(t, testscript.Load(t, wave), joined(7, 7))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	limits := map[results.Stop]func(*method.Resources){
		results.StopMemory:    func(r *method.Resources) { r.Memory.Limit = 200 << 10 },
		results.StopMaxStates: func(r *method.Resources) { r.MaxStates = 100 },
		results.StopInterrupt: func(r *method.Resources) {
			r.Pace = func(effort method.Effort) error {
				if effort.States > 10 {
					cancel()
				}
				return nil
			}
		},
	}
	for _, stop := range []results.Stop{results.StopMemory, results.StopMaxStates, results.StopInterrupt} {
		resources := resourcesOf(2)
		limits[stop](&resources)
		outcome, err := new(Method).Solve(ctx, problem, resources)
		isOpen := !slices.ContainsFunc(outcome.Findings, isProof) && !outcome.KnowsEndings() && !outcome.NoCycles
		if err != nil || outcome.Stop != stop || !outcome.Limited || !isOpen {
			t.Errorf("%s: got %v and %s", stop, err, describe(outcome))
		}
	}
}

func TestAnEndlessPathRunsOutOfMemory(t *testing.T) {
	t.Parallel()
	algorithm := testscript.Load(t, `
claims = ["quiescence"]
def node():
    while received(0) >= 0:
        send(1)
        wait(0)
`)
	resources := resourcesOf(1)
	resources.Memory.Limit = 1 << 20
	outcome := mustSolve(t, &Method{}, problemOf(t, algorithm, ring(1)), resources)
	if outcome.Stop != results.StopMemory || outcome.Depth > 10_000 {
		t.Errorf("got %s", describe(outcome))
	}
}

func TestWhatTheReductionDoesNotKeepIsHandedOver(t *testing.T) {
	t.Parallel()
	const relay = "claims = ['quiescence']\ndef node():\n    send(1)\n    while True:\n        wait()\n        "
	for _, text := range []string{
		relay + "send(1)\n",
		relay + "send(1, 2)\n",
		relay + "pass\ndef always_few(net):\n    return net.nodes[0].inbox[0] < 2\n",
		relay + "pass\ndef eventually_done(net):\n    return net.nodes[0].terminated\n",
	} {
		problem := problemOf(t, testscript.Load(t, text), ring(3))
		if _, err := new(Method).Solve(t.Context(), problem, resourcesOf(1)); !errors.Is(err, method.ErrInexpressible) {
			t.Errorf("got %v for\n%s", err, text)
		}
	}
}

func TestAReplacedPredicateIsNotTakenToLast(t *testing.T) {
	t.Parallel()
	property := properties.SingleLeader()
	property.Always = func(*model.Configuration) (*model.Violation, error) { return nil, nil }
	algorithm := algorithms.Terminating()
	algorithm.Claims = []model.Property{property}
	if outcome := mustSolve(t, &Method{}, problemOf(t, algorithm, ring(3)), resourcesOf(1)); provesAll(outcome) {
		t.Error("a predicate of which nothing is known was proved")
	}
}

// In listener, each node gets two pulses. Only the look-ahead gives it a third.
const listener = `
claims = ["quiescence"]
def node(id):
    send(0)
    send(1)
    count = 0
    while True:
        wait()
        count += 1
        if count > 2:
            count = 0
            %s
        %s
`

func TestWhatOnlyTheLookAheadMeetsIsNotReported(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		unreached, reached string
		isInDoubt          bool
		mismatches         int
	}{
		{unreached: "fail('too many')"},
		{unreached: "output(count == 7)"},
		{unreached: "output(count == 'none')", isInDoubt: true},
		{unreached: "count = 0", reached: "output(count == 'none')", mismatches: 1},
		{unreached: "count = 0", reached: "output((count or 'none') == 'none')", isInDoubt: true, mismatches: 1},
		{unreached: "count = 0", reached: "output((count or 'none') == 1)"},
	} {
		algorithm := testscript.Load(t, fmt.Sprintf(listener, test.unreached, test.reached))
		outcome := mustSolve(t, &Method{}, problemOf(t, algorithm, ring(3)), resourcesOf(1))
		if !provesAll(outcome) || !outcome.SkipsCode || outcome.WarningsInDoubt != test.isInDoubt {
			t.Errorf("%+v: got %s", test, describe(outcome))
		}
		if lines := fmt.Sprint(algorithm.Unreached()); lines != "[test.star:11 test.star:12]" {
			t.Errorf("%+v: the unreached lines are %s", test, lines)
		}
		mismatches := 0
		for _, compared := range algorithm.Comparisons() {
			if compared.Line == 12 {
				t.Errorf("%+v: the look-ahead's comparison is recorded", test)
			}
			mismatches += min(len(compared.Mismatch), 1)
		}
		if mismatches != test.mismatches {
			t.Errorf("%+v: the comparisons are %v", test, algorithm.Comparisons())
		}
	}
}

func TestDoubtDoesNotDependOnEarlierProblems(t *testing.T) {
	t.Parallel()
	// Node 1 really compares two numbers, and node 2 compares a string with one only in the look-ahead.
	algorithm := testscript.Load(t, `
claims = ["quiescence"]
def node(id):
    send(1)
    for _ in range(id):
        wait()
    output([0, "none"][id - 1] == 0)
`)
	m := &Method{}
	for _, id := range []int{1, 2, 1} {
		outcome := mustSolve(t, m, problemOf(t, algorithm, model.Instance{IDs: []int{id}}), resourcesOf(1))
		if want := id == 2; outcome.WarningsInDoubt != want {
			t.Errorf("ID %d: got %s", id, describe(outcome))
		}
	}
}

func TestAnEventThatFailsViolatesNoError(t *testing.T) {
	t.Parallel()
	problemWith := func(event string) method.Problem {
		algorithm := testscript.Load(t, `
claims = ["termination"]
def node(id):
    send(1)
    wait()
    return choose([1, 2])
def chance_even(net):
    return `+event)
		problem := problemOf(t, algorithm, ring(2))
		problem.Claims.Chances = algorithm.Chances
		problem.Detail = method.AllFigures
		return problem
	}
	sound := problemWith("2 // net.nodes[0].output == 1")
	if outcome := mustSolve(t, &Method{}, sound, resourcesOf(1)); !provesAll(outcome) {
		t.Errorf("an event that never fails gives %s", describe(outcome))
	}

	failing := problemWith("2 // (net.nodes[0].output - 2) == 1")
	outcome := mustSolve(t, &Method{}, failing, resourcesOf(1))
	if outcome.Findings[failing.Claims.NoError].Status != method.Refuted {
		t.Errorf("an event that divides by zero gives %s", describe(outcome))
	}
	replayViolations(t, failing, outcome, map[string]int{})

	withTotals := problemWith("2 // net.nodes[0].sent[1] == 2")
	_, err := new(Method).Solve(t.Context(), withTotals, resourcesOf(1))
	if !errors.Is(err, method.ErrInexpressible) {
		t.Errorf("an event that reads totals gives the error %v", err)
	}
}
