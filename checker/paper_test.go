package checker

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestLemmasHold(t *testing.T) {
	t.Parallel()
	for _, algorithm := range algorithms.Builtins() {
		bounds := Bounds{MaxNodes: 3, MaxID: 4, Duplicates: algorithm.Name != "terminating"}
		got := mustSweep(t, algorithm, bounds, Options{Properties: algorithm.Lemmas})
		if got.Verdict != results.Holds {
			t.Errorf("%s: %s", algorithm.Name, timeless(t, got))
		}
	}
}

// election is Algorithm 2 with a place for each mistake.
const election = `
lemmas = "terminating"
def node(id):
    send(1)
    cw, ccw = 0, 0
    while ccw <= cw:
        if wait(*([0, 1] if cw >= id else [0])) == 0:
            cw += 1
            if cw != id:
                send(1)
            if cw == id:
                send(0)
        else:
            ccw += 1
            if ccw != id:
                send(0)
        if cw == id and ccw == id:
            send(0)
            wait(1)
            return
`

func TestEachLemmaCatchesABrokenAlgorithm(t *testing.T) {
	t.Parallel()
	lemmas := script(t, election).Lemmas
	bounds := Bounds{MaxNodes: 3, MaxID: 3}
	if got := mustSweep(t, script(t, election), bounds, Options{Properties: lemmas}); got.Verdict != results.Holds {
		t.Fatalf("the correct election: %s", timeless(t, got))
	}
	untested := slices.Clone(lemmas)
	const (
		relays        = "cw != id:\n                send(1)"
		relaysOneMore = "cw != id + 1:\n                send(1)"
		turns         = "if cw == id:\n                send(0)"
		turnsTwice    = "if cw == id:\n                send(0, 2)"
	)
	for _, c := range []struct{ lemma, right, wrong, says string }{
		{"sent-vs-received", relays, relaysOneMore, "do not match"},
		{"max-id-last", "    send(1)\n    cw", "    send(1, 3)\n    cw", "has been reached"},
		{"quiescence-forms", relays, "cw > id:\n                send(1)", "below its ID"},
		{"quiescence-forms", relays, relaysOneMore, "on its way"},
		{"received-bound", relays, relaysOneMore, "more than IDmax"},
		{"ccw-lags", turns, turnsTwice, "caught up"},
		{"no-early-termination", "ccw <= cw", "ccw <= cw and cw <= id", "terminated"},
		{"termination-trigger", turns, turnsTwice, "earlier counterclockwise"},
		{"termination-trigger", relays, relaysOneMore, "a clockwise pulse"},
		{"final-counts", "            send(0)\n            wait(1)\n", "", "exactly 2"},
	} {
		lemma := lemmas[slices.IndexFunc(lemmas, func(p model.Property) bool { return p.Name == c.lemma })]
		untested = slices.DeleteFunc(untested, func(p model.Property) bool { return p.Name == c.lemma })
		broken := script(t, strings.Replace(election, c.right, c.wrong, 1))
		got := mustSweep(t, broken, bounds, Options{Properties: []model.Property{lemma}, MaxStates: 2000})
		if trace := got.Properties[0].Trace; trace == nil || !strings.Contains(trace.Violation.Message, c.says) {
			t.Errorf("%s: want %q, got %s", c.lemma, c.says, timeless(t, got))
		}
	}
	if len(untested) > 0 {
		t.Errorf("no broken algorithm violates %s", untested[0].Name)
	}

	// Algorithm 3 with the other choice of virtual IDs breaks each lemma that counts toward them.
	options := Options{Properties: algorithms.Orienting().Lemmas, KeepGoing: true}
	got := mustSweep(t, algorithms.OrientingDoubled(), bounds, options)
	for _, property := range got.Properties {
		if property.Status != results.StatusViolated && property.Name != "max-id-last" {
			t.Errorf("%s holds for the wrong virtual IDs", property.Name)
		}
	}
}

func TestRenamingProbability(t *testing.T) {
	t.Parallel()
	// Three nodes draw last from 1 to 4, and the fourth keeps its 5.
	got := mustCheck(t, algorithms.Renaming(), model.Instance{IDs: []int{5, 1, 2, 3}, Flips: "0110"}, Options{})
	want := results.Chance{Name: "distinct-ids", Summary: "the final IDs are distinct", Min: 24.0 / 64, Max: 24.0 / 64}
	if got.Verdict != results.Holds || !slices.Equal(got.Chances, []results.Chance{want}) {
		t.Errorf("got %s", timeless(t, got))
	}

	race := toy{opening: map[int][]int{1: {0, 1}}, rules: []rule{
		{"1", 0, "won", nil}, {"1", 0, "lost", nil},
		{"1", 1, "won", nil}, {"1", 1, "lost", nil}, {"1", 1, "lost", nil}, {"1", 1, "lost", nil},
	}, status: map[string]model.Status{"won": {Output: model.Leader}}}.claiming(algorithms.Renaming().Claims[3])
	hasWon := func(c *model.Configuration) bool { return c.Nodes[0].Output == model.Leader }
	race.Chances = []model.Chance{{Occurs: hasWon}}
	chance := mustCheck(t, race, ring(1), Options{}).Chances[0]
	if chance.Min != 0.25 || chance.Max != 0.5 {
		t.Errorf("a probability that depends on the schedule: %+v", chance)
	}
}

func TestAnonymous(t *testing.T) {
	t.Parallel()
	for printed, want := range map[bool]struct {
		verdict          results.Verdict
		success, covered float64
	}{false: {results.Holds, 0.95675, 0.06888}, true: {results.Violated, 0.55334, 0.10911}} {
		draw := Sampling{Nodes: 3, C: 1, MaxID: 3, Printed: printed}
		got, err := Anonymous(t.Context(), algorithms.Orienting(), draw, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got.Verdict != want.verdict || math.Abs(got.SuccessProbability-want.success) > 1e-5 ||
			math.Abs(got.CoveredProbability-want.covered) > 1e-4 || got.ProbabilityError > 1e-6 {
			t.Errorf("printed %v: got %+v", printed, got)
		}
		if printed && !slices.Contains(got.Sweep.Counterexample.Instance.IDs, 0) {
			t.Errorf("the counterexample has no ID 0: %s", timeless(t, got.Sweep))
		}
		// Of the 27 vectors, 15 have a unique largest ID.
		if !printed && got.Sweep.Instances != 15*8 {
			t.Errorf("got %s", timeless(t, got.Sweep))
		}
	}
}

func TestSolitude(t *testing.T) {
	t.Parallel()
	elections := []*model.Algorithm{algorithms.Terminating(), algorithms.Orienting(), script(t, election)}
	for _, algorithm := range elections {
		got, err := Solitude(t.Context(), algorithm, 3, 16, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got.Verdict != results.Holds || got.LowerBound != 6 || !slices.Equal(got.IDs, []int{14, 15, 16}) ||
			got.Forced < 3*len(got.Prefix) || *got.Cost != 3*33 {
			t.Errorf("%s: got %+v", algorithm.Name, got)
		}
		replay, err := Replay(algorithm, got.Trace)
		if err != nil || len(replay.Trace.Steps) != 3*len(got.Prefix) {
			t.Errorf("%s: the schedule replays as %+v, %v", algorithm.Name, replay, err)
		}
	}

	forgetful := script(t, `
def node(id):
    for _ in range(min(id, 3)):
        send(1)
        wait(0)
    return LEADER
`)
	got, err := Solitude(t.Context(), forgetful, 2, 5, Options{})
	if err != nil || got.Verdict != results.Violated {
		t.Fatalf("equal patterns: got %+v, %v", got, err)
	}
	if !slices.Equal(got.Trace.Instance.IDs, []int{3, 4}) || got.Trace.Property != "single-leader" {
		t.Errorf("equal patterns: got %+v", got.Trace)
	}
	choosing := script(t, "def node():\n    send(choose([0, 1]))\n")
	if _, err := Solitude(t.Context(), choosing, 1, 2, Options{}); err == nil {
		t.Error("an algorithm that chooses was accepted")
	}
}
