package checker

import (
	"context"
	"path/filepath"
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

func fault(t *testing.T, name string) *model.Algorithm {
	t.Helper()
	algorithm, err := algorithms.Load(filepath.Join("testdata", "faults", name+".star"), nil)
	if err != nil {
		t.Fatal(err)
	}
	return algorithm
}

func TestARestartedSearchInheritsNoJudgement(t *testing.T) {
	keptGoing := mustCheck(t, fault(t, "restart_holds"), ring(1), Options{KeepGoing: true})
	good := outcome(t, keptGoing.Properties, "good")
	if good.Trace == nil || len(good.Trace.Steps) != 0 {
		t.Errorf("the first configuration is bad, but the result is %+v", good)
	}
	if got := mustCheck(t, fault(t, "restart_violated"), ring(1), Options{}); got.Verdict != results.Holds {
		t.Errorf("got %s", timeless(t, got))
	}
}

func TestNothingIsOwedToAChoiceOrToAPortThatIsNotPolled(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]struct{ lasso, unmerged bool }{
		"choose_self":      {},
		"choose_poll":      {},
		"growth_missed":    {lasso: true},
		"late_probe":       {lasso: true},
		"starve":           {lasso: true, unmerged: true},
		"drain":            {lasso: true, unmerged: true},
		"starve_collapsed": {lasso: true, unmerged: true},
		"starve_growing":   {lasso: true, unmerged: true},
	} {
		algorithm := fault(t, name)
		got := mustCheck(t, algorithm, ring(1), Options{MaxStates: 10_000})
		trace := got.Properties[0].Trace
		if trace == nil || isLasso(trace) != want.lasso || trace.Unmerged != want.unmerged {
			t.Fatalf("%s: %s", name, timeless(t, got))
		}
		if replay, err := Replay(algorithm, trace); err != nil || replay.Outcome != results.OutcomeViolated {
			t.Errorf("%s replays as %+v, %v", name, replay, err)
		}
		sweep := mustSweep(t, algorithm, Bounds{MaxNodes: 1, MaxID: 2}, Options{KeepGoing: true, MaxStates: 1000})
		if sweep.Violating != 2 {
			t.Errorf("%s in a sweep: %s", name, timeless(t, sweep))
		}
	}
}

func TestAnIdleEndingIsJudgedAsAFinalConfigurationIs(t *testing.T) {
	const spinning = "claims = ['quiescence']\ndef node():\n    while True:\n        choose([0])\n        choose([0])\n"
	got := mustCheck(t, script(t, spinning), ring(1, 2), Options{Strict: true})
	if got.Verdict != results.Holds || got.FinalStates != 0 || got.Pulses.Min != nil {
		t.Errorf("with no pulse left: %s", timeless(t, got))
	}
	got = mustCheck(t, script(t, spinning+"def finally_x(net): return 1 // 0\n"), ring(1), Options{})
	showsError := outcome(t, got.Properties, "no-error").Trace != nil
	if !showsError || outcome(t, got.Properties, "x").Status != results.StatusUnknown {
		t.Errorf("with a predicate that fails: %s", timeless(t, got))
	}
	got = mustCheck(t, relay.claiming(properties.MaxIDWins()), ring(1, 1), Options{})
	if !got.Properties[0].Vacuous {
		t.Errorf("with no ending at all: %s", timeless(t, got))
	}
}

func TestANodeStandsStillInALassoOnlyIfItMust(t *testing.T) {
	options := Options{Properties: []model.Property{{Name: "ends", Ends: true}}}
	for leave, moves := range map[string]bool{
		"output(choose([0, 1]))":             true,
		"if choose([0, 1]): send(0); return": false,
	} {
		text := "claims = ['quiescence']\ndef node(id):\n    if id == 1: send(1)\n" +
			"    while id == 3:\n        " + leave +
			"\n    while wait() == 2 - id: send(2 - id)\n    while True: wait()\n"
		got := mustCheck(t, script(t, text), ring(1, 2, 3), options)
		trace := got.Properties[0].Trace
		if trace == nil || trace.Loop == nil || slices.Contains(trace.Violation.Nodes, 2) != moves {
			t.Errorf("%s: %s", leave, timeless(t, got))
		}
	}
}

func TestAHandWrittenLoopMayStarveAPort(t *testing.T) {
	const polite = "claims = ['termination']\ndef node():\n    send(1)\n    send(0)\n" +
		"    while True:\n        if recv(0): send(1)\n        if recv(1): return\n"
	for algorithm, want := range map[*model.Algorithm]results.Outcome{
		fault(t, "starve"): results.OutcomeViolated,
		fault(t, "drain"):  results.OutcomeViolated,
		script(t, polite):  results.OutcomeClean,
	} {
		replay, err := ReplaySchedule(algorithm, ring(1, 2), schedule(0, 0, 0, 1, 0), nil)
		if err != nil || replay.Outcome != want {
			t.Errorf("%s: got %+v, %v", algorithm.Name, replay, err)
		}
	}
}

// expiring is a context whose deadline passes when it is cancelled.
type expiring struct{ context.Context }

func (e expiring) Err() error {
	if e.Context.Err() != nil {
		return context.DeadlineExceeded
	}
	return nil
}

func TestASearchProbesOnceMoreBeforeItTimesOut(t *testing.T) {
	ctx, expire := context.WithCancel(t.Context())
	defer expire()
	clock := model.Property{Name: "clock", Always: func(c *model.Configuration) (*model.Violation, error) {
		if c.InFlight() == 20 {
			expire()
		}
		return nil, nil
	}}
	algorithm := flood.claiming(properties.Quiescence(), clock)
	got, err := Check(expiring{ctx}, algorithm, ring(1), Options{Method: results.MethodBFS})
	if err != nil || got.Stop != results.StopTimeout || got.Verdict != results.Violated {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOneClassDoesNotCancelTheLastProbeOfAnother(t *testing.T) {
	t.Parallel()
	for range testlength.Cases(4, 10) {
		options := Options{KeepGoing: true, MaxStates: 20_000, Workers: 3}
		got := mustSweep(t, fault(t, "sweep_race"), Bounds{MaxNodes: 1, MaxID: 2}, options)
		if outcome(t, got.Properties, "termination").Status != results.StatusViolated {
			t.Fatalf("got %s", timeless(t, got))
		}
	}
}

// countRedoNotes counts the notes that a store's answers are worked out again. It passes over
// the note of a random run, which comes or not depending on how long a sweep takes.
func countRedoNotes(count *int) func(string) {
	return func(note string) {
		if strings.Contains(note, "worked out again") {
			*count++
		}
	}
}

func TestWrongPassesInReleasedStoresAreWorkedOutAgain(t *testing.T) {
	t.Parallel()
	check := func(name string, keepGoing bool) func(Options) string {
		return func(options Options) string {
			options.KeepGoing = keepGoing
			return timeless(t, mustCheck(t, fault(t, name), ring(1), options))
		}
	}
	for name, run := range map[string]func(Options) string{
		"pass":       check("starve", false),
		"properties": check("ligature", false),
		"checkpoint": check("restart_holds", true),
		"sweep": func(options Options) string {
			return timeless(t, mustSweep(t, fault(t, "choose_self"), Bounds{MaxNodes: 2, MaxID: 2}, options))
		},
	} {
		want := run(Options{})
		notes := 0
		options := Options{
			Store: copyOf(t, filepath.Join("testdata", "store-1-wrong-"+name)),
			Note:  countRedoNotes(&notes),
		}
		got := []string{run(options), run(options)}
		if !slices.Equal(got, []string{want, want}) || notes != 1 {
			t.Errorf("%s: after %d notes got %s, want %s", name, notes, got, want)
		}
	}
}

func TestALoopThatPollsEveryPortNeedsNoUnmergedSearch(t *testing.T) {
	// Unmerged, this has millions of configurations.
	algorithm := script(t, `
claims = ["quiescence"]
def node(id):
    if id == 1:
        send(1)
        send(0)
    stopped = False
    while True:
        if recv(0) and not stopped: send(1)
        if recv(1):
            stopped = id == 1
            send(0, int(not stopped))
`)
	ids := append(slices.Repeat([]int{2}, 19), 1)
	got := mustCheck(t, algorithm, ring(ids...), Options{MaxStates: 1000})
	if got.Verdict != results.Holds || !got.PulsesUnbounded {
		t.Errorf("got %s", timeless(t, got))
	}
}

func TestSweepsOfRandomScriptsEqualTheirChecks(t *testing.T) {
	t.Parallel()
	for seed := range uint64(testlength.Cases(10, 100)) {
		algorithm, _ := randomScript(t, seed)
		bounds := Bounds{MaxNodes: 2, MaxID: 2, Duplicates: true, NoSymmetry: true}
		options := Options{KeepGoing: true, MaxStates: 200, Workers: 1}
		var want results.Tally
		for _, ids := range [][]int{{1}, {2}, {1, 1}, {1, 2}, {2, 1}, {2, 2}} {
			check := mustCheck(t, algorithm, ring(ids...), options)
			counts := map[results.Verdict]int64{check.Verdict: 1}
			want = want.Plus(results.Tally{
				Instances:    1,
				Checked:      1,
				Violating:    counts[results.Violated],
				Inconclusive: counts[results.Inconclusive],
				States:       check.States,
			})
		}
		whole := mustSweep(t, algorithm, bounds, options)
		merged, err := results.Merge(shardsOf(t, algorithm, bounds, options, 2))
		if seed%10 == 0 && err == nil {
			options.Store = t.TempDir()
			options.Workers = 2
			merged = mustSweep(t, algorithm, bounds, options)
		}
		if err != nil || whole.Tally != want || timeless(t, merged) != timeless(t, whole) {
			t.Fatalf("seed %d: want %+v, got %s and %+v, %v", seed, want, timeless(t, whole), merged, err)
		}
	}
}

func TestTheUnmergedSearchResumes(t *testing.T) {
	t.Parallel()
	// The last loop could starve port 1, but gets no pulse to go round with. Only the unmerged search can tell.
	algorithm := script(t, `
claims = ["quiescence"]
def node(id):
    if id == 1:
        send(1)
        send(0, 2)
    while True:
        if recv(0): send(1)
        if recv(1): break
    while True:
        if not recv(0): recv(1)
`)
	var calls atomic.Int64
	algorithm = counted(algorithm, &calls, func(int64) {})
	want := mustCheck(t, algorithm, ring(1, 2, 3), Options{})
	if want.Verdict != results.Holds {
		t.Fatalf("got %s", timeless(t, want))
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	// The unmerged search begins by opening the three nodes again.
	opened := 0
	interrupting := *algorithm
	interrupting.Start = func(known model.Knowledge) model.Move {
		opened++
		if opened == 4 {
			interrupt()
		}
		return algorithm.Start(known)
	}
	options := Options{Store: t.TempDir()}
	first, err := Check(ctx, &interrupting, ring(1, 2, 3), options)
	if err != nil {
		t.Fatal(err)
	}
	if first.Verdict != results.Inconclusive || first.Stop != results.StopInterrupt || first.States != want.States {
		t.Fatalf("got %+v", first)
	}
	calls.Store(0)
	got := mustCheck(t, algorithm, ring(1, 2, 3), options)
	if timeless(t, got) != timeless(t, want) || calls.Load() > 0 {
		t.Errorf("after judging %d configurations again got %s, want %s",
			calls.Load(), timeless(t, got), timeless(t, want))
	}
}
