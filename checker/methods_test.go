package checker

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/symbolic"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// tinyDiagrams evaluates every predicate stepwise that can be, and collects garbage all the time.
func tinyDiagrams(collects bool) *symbolic.Tuning {
	tuning := &symbolic.Tuning{ListAtMost: 1 << 20, Evaluations: 1 << 16, CollectFrom: 1 << 30}
	if collects {
		tuning.CollectFrom = 0
	}
	return tuning
}

// estimatingOptions leave a diagram no work to spare for exact distances.
func estimatingOptions() tuned {
	tuning := tinyDiagrams(false)
	tuning.QuickWork = func(int64) int64 { return 0 }
	return withDiagrams(Options{KeepGoing: true, Method: results.MethodSymbolic, Stats: results.StatsQuick}, tuning)
}

// essence prints what the method must not change.
func essence(t *testing.T, algorithm *model.Algorithm, c *results.Check) string {
	var text strings.Builder
	fmt.Fprintln(&text, c.Verdict, c.Stop, c.Exact(), c.Depth, c.DepthAtLeast, c.Shortest, pulsesOf(c), c.Chances)
	for _, p := range c.Properties {
		fmt.Fprintln(&text, p.Name, p.Status, p.Reason, p.Vacuous, lengthOf(t, algorithm, p.Trace))
	}
	return text.String()
}

// pulsesOf prints the least and the most pulses, and whether they have no bound.
func pulsesOf(c *results.Check) string {
	var text string
	for _, count := range []*int{c.Pulses.Min, c.Pulses.Max} {
		if count == nil {
			text += "<nil> "
		} else {
			text += fmt.Sprint(*count, " ")
		}
	}
	return text + fmt.Sprint(c.PulsesUnbounded)
}

// lengthOf prints the steps of a finite trace, and nothing of a lasso's length. A final configuration whose node
// relays a pulse to itself may be shown with that step as a loop, but the way to it is a finite trace all the same.
func lengthOf(t *testing.T, algorithm *model.Algorithm, trace *results.Trace) string {
	if trace == nil {
		return ""
	}
	if trace.Loop == nil {
		return fmt.Sprint("in ", len(trace.Steps))
	}
	net, err := model.NewNetwork(trace.Instance)
	if err != nil {
		t.Fatal(err)
	}
	if trace.Unmerged {
		algorithm = algorithm.Unmerged()
	}
	loopStart := model.Initial(algorithm, net)
	for _, step := range trace.Schedule().Steps[:*trace.Loop] {
		if _, err := loopStart.Apply(step); err != nil {
			t.Fatal(err)
		}
	}
	if loopStart.Final() {
		return fmt.Sprint("in ", *trace.Loop)
	}
	return "lasso"
}

// compareMethods checks an instance with both methods, and counts in met the kinds of case that it is.
func compareMethods(
	t *testing.T, seed uint64, algorithm *model.Algorithm, instance model.Instance, met map[string]int,
) {
	t.Helper()
	if size := mustCheck(t, algorithm, instance, Options{KeepGoing: true, MaxStates: 1000}); size.Stop != "" {
		return
	}
	for _, keepGoing := range []bool{true, false} {
		want := mustCheck(t, algorithm, instance, Options{KeepGoing: keepGoing, Method: results.MethodBFS})
		options := Options{KeepGoing: keepGoing, Method: results.MethodSymbolic}
		got := mustCheck(t, algorithm, instance, withDiagrams(options, tinyDiagrams(seed%32 == 0)))
		if essence(t, algorithm, got) != essence(t, algorithm, want) {
			t.Errorf("seed %d, keep going %v: the diagram gives\n%s\nand the levels\n%s",
				seed, keepGoing, essence(t, algorithm, got), essence(t, algorithm, want))
		}
		// A forced diagram hands over probabilities and huge piles of pulses. Otherwise the
		// levels may answer for it only with a violation at which the check stops.
		mayHandOver := algorithm.Chances != nil || isWide(seed) || got.Stop == results.StopViolation
		if got.Method != results.MethodSymbolic && !mayHandOver {
			t.Errorf("seed %d, keep going %v: the diagram gave way to the levels", seed, keepGoing)
		}
		compareQuick(t, seed, algorithm, instance, want, options, met)
		met[string(got.Method)+" "+string(got.Stop)]++
		hasLasso := slices.ContainsFunc(got.Properties, func(p results.Property) bool { return isLasso(p.Trace) })
		if hasLasso && got.Method == results.MethodSymbolic {
			met["lasso"]++
		}
	}
}

// compareQuick allows a diagram little or no work for figures and shortcuts. What it gives must be right or marked.
func compareQuick(
	t *testing.T, seed uint64, algorithm *model.Algorithm, instance model.Instance, want *results.Check,
	options Options, met map[string]int,
) {
	t.Helper()
	tuning := tinyDiagrams(false)
	tuning.QuickWork = func(workSoFar int64) int64 { return workSoFar * int64(seed%4) / 4 }
	options.Stats = results.StatsQuick
	got := mustCheck(t, algorithm, instance, withDiagrams(options, tuning))
	isRight := essence(t, algorithm, got) == essence(t, algorithm, want)
	if got.LeftOut {
		met["left out"]++
		sameStatus := func(a, b results.Property) bool { return a.Status == b.Status }
		isRight = got.Verdict == want.Verdict
		if options.KeepGoing {
			isRight = slices.EqualFunc(got.Properties, want.Properties, sameStatus) &&
				figuresAreRightOrMarked(got, want)
		}
	}
	if !isRight {
		t.Errorf("seed %d, keep going %v: a quick diagram gives\n%s\nand the levels\n%s",
			seed, options.KeepGoing, essence(t, algorithm, got), essence(t, algorithm, want))
	}
}

func figuresAreRightOrMarked(got, want *results.Check) bool {
	isRightOrNil := func(got, want *int) bool { return got == nil || want != nil && *got == *want }
	return got.States == want.States && got.FinalStates == want.FinalStates &&
		(got.Transitions == want.Transitions || got.Lacks(results.FigureTransitions)) &&
		(got.Depth == want.Depth || got.DepthAtLeast && got.Depth < want.Depth) &&
		isRightOrNil(got.Pulses.Min, want.Pulses.Min) && isRightOrNil(got.Pulses.Max, want.Pulses.Max)
}

// randomRelays returns a ring whose nodes go through loops that relay, bounce or swallow pulses. Whether some
// configuration lies on a cycle then depends on which loops the nodes are in at the same time.
func randomRelays(t *testing.T, seed uint64) (*model.Algorithm, model.Instance) {
	r := rand.New(rand.NewPCG(seed, 0))
	nodes := 1 + r.IntN(4)
	text := "claims = ['quiescence']\ndef node(id):\n"
	for id := 1; id <= nodes; id++ {
		text += fmt.Sprintf("    if id == %d:\n", id)
		text += "        " + pick(r, "pass", "pass", "send(0)", "send(1)") + "\n"
		// On a longer ring, a pulse gets all the way round only if most nodes go straight to the last loop.
		for range r.IntN(1 + 5/nodes) {
			text += "        " + pick(r,
				"send(0)", "send(1)", "send(1)", "wait()", "send(choose([0, 1]))",
				"while wait() == 0: send(1)", "while wait() == 1: send(0)",
				"while wait() == 0: send(0)", "while wait() == 1: send(1)",
				"while choose([0, 1]): send(1 - wait())", "while wait() == 0: send(1); wait(1); send(0)",
			) + "\n"
		}
	}
	lastLoop := pick(r, "send(1 - wait())", "send(1 - wait())", "send(wait())", "wait(0); send(1)")
	text += "    while True: " + lastLoop + "\n"
	text += fmt.Sprintf("def pulses(net): return %d\n", r.IntN(16))
	return script(t, text), upTo(nodes)
}

func TestADiagramAgreesWithTheTwinOnRelays(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(250, 3000)) {
		algorithm, instance := randomRelays(t, seed)
		twin := exploreNaively(algorithm, instance, false, 300)
		if twin == nil {
			continue
		}
		options := Options{KeepGoing: true, Method: results.MethodSymbolic}
		got := mustCheck(t, algorithm, instance, withDiagrams(options, tinyDiagrams(seed%32 == 0)))
		compareFigures(t, algorithm, twin, got, met)
		// The twin expects the very steps of a search by levels, so the claims are compared by way of that.
		listed := mustCheck(t, algorithm, instance, Options{KeepGoing: true, Method: results.MethodBFS})
		for i, property := range algorithm.Claims {
			met[compareWithTwin(t, twin, twin, property, listed.Properties[i])]++
		}
		if got.Method != results.MethodSymbolic || essence(t, algorithm, got) != essence(t, algorithm, listed) {
			t.Errorf("%s has answered, and the levels give %s", got.Method, essence(t, algorithm, listed))
		}
		compareQuick(t, seed, algorithm, instance, got, options, met)
		if t.Failed() {
			t.Fatalf("seed %d: %s", seed, essence(t, algorithm, got))
		}
	}
	requireKinds(t, met, "holds", "lasso", "bound", "only unfair cycles", "left out")
}

func TestTheMostPulsesAreThoseOfACompleteExecution(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `claims = ['no-error']
def node():
    if choose([0, 1]):
        send(1, choose([1, 2]))
        return
    send(1, choose([5, 6]))
    while True:
        output(choose([0, 1]))
`)
	for _, method := range []results.Method{results.MethodBFS, results.MethodSymbolic} {
		if got := pulsesOf(mustCheck(t, algorithm, ring(1), Options{Method: method})); got != "1 2 false" {
			t.Errorf("%s: %s", method, got)
		}
	}
}

// A busy port 0 could starve port 1, so the claim needs a second pass.
func TestFiguresFollowTheSecondPass(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `claims = ['termination']
def node(id):
    send(1)
    if id == 1:
        send(0)
    while True:
        if recv(0):
            send(1)
        elif recv(1):
            send(0)
            return
`)
	tuning := tinyDiagrams(false)
	tuning.QuickWork = func(int64) int64 { return 0 }
	options := Options{KeepGoing: true, Method: results.MethodSymbolic}
	got := mustCheck(t, algorithm, upTo(3), withDiagrams(options, tuning))
	want := mustCheck(t, algorithm, upTo(3), Options{KeepGoing: true, Method: results.MethodBFS})
	trace := got.Properties[0].Trace
	if got.LeftOut || trace == nil || !trace.Unmerged || essence(t, algorithm, got) != essence(t, algorithm, want) {
		t.Errorf("got %s, where the levels give %s", timeless(t, got), essence(t, algorithm, want))
	}
}

// makeBrittle lets the predicates of every other claim of its own fail on some configurations.
func makeBrittle(algorithm *model.Algorithm, seed uint64) {
	for i := 0; i < len(algorithm.Claims); i += 2 {
		p := &algorithm.Claims[i]
		if !strings.HasPrefix(p.Name, "own-") {
			continue
		}
		p.ReadsStatusOnly = false
		for _, field := range predicateFields(p) {
			sound := *field
			if sound == nil {
				continue
			}
			*field = func(c *model.Configuration) (*model.Violation, error) {
				if c.InFlight() == int(seed/3%4) {
					return nil, errors.New("brittle")
				}
				return sound(c)
			}
		}
	}
}

func predicateFields(p *model.Property) []*model.Predicate {
	return []*model.Predicate{&p.Always, &p.Finally, &p.Sometimes, &p.Eventually, &p.Repeatedly, &p.Stably}
}

func TestMethodsAgreeOnAutomata(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range seeds(1500) {
		algorithm, instance := randomCase(seed)
		if seed%10 > 0 {
			algorithm.Chances = nil
		}
		if seed%3 == 1 {
			makeBrittle(algorithm, seed)
		}
		compareMethods(t, seed, algorithm, instance, met)
	}
	requireKinds(t, met, "symbolic ", "symbolic violation", "bfs ", "lasso")
}

func TestMethodsAgreeOnScripts(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range seeds(600) {
		algorithm, instance := randomScript(t, seed)
		compareMethods(t, seed, algorithm, instance, met)
	}
	requireKinds(t, met, "symbolic ", "symbolic violation", "lasso")
}

func TestADiagramOwesNoStepToANodeThatMayIdle(t *testing.T) {
	algorithm := script(t, `claims = ['no-error']
def node(id):
    if id == 1:
        send(1)
    while id == 3:
        if choose([0, 1]):
            return
    while True:
        send(wait())
def eventually_left(net):
    return net.nodes[2].terminated
`)
	got := mustCheck(t, algorithm, ring(1, 2, 3), Options{KeepGoing: true, Method: results.MethodSymbolic})
	if got.Verdict != results.Violated || got.Method != results.MethodSymbolic {
		t.Error(timeless(t, got))
	}
}

func TestMethodsAgreeOnTheLemmas(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for _, algorithm := range algorithms.Builtins()[:4] {
		algorithm.Claims = slices.Concat(algorithm.Claims, algorithm.Lemmas)
		for _, instance := range []model.Instance{ring(3, 1, 2), ring(2, 1, 2), {IDs: []int{1, 3, 2}, Flips: "010"}} {
			compareMethods(t, 1, algorithm, instance, met)
		}
	}
	requireKinds(t, met, "symbolic ", "symbolic violation")
}

func upTo(n int) model.Instance {
	var instance model.Instance
	for id := range n {
		instance.IDs = append(instance.IDs, id+1)
	}
	return instance
}

func TestThirtyNodes(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	got := mustCheck(t, algorithms.Terminating(), upTo(30), Options{})
	figures := fmt.Sprintf("%s %s %v %d %s", got.Verdict, got.Method, got.Exact(), got.Depth, pulsesOf(got))
	if figures != "holds symbolic {35618764121508154224 613176464520566937179 1} 1830 1830 1830 false" {
		t.Error(figures)
	}
}

func TestGarbageIsCollectedUnderATightBudget(t *testing.T) {
	t.Parallel()
	algorithm := script(t, tokens)
	want := mustCheck(t, algorithm, upTo(14), Options{Method: results.MethodSymbolic})
	got := mustCheck(t, algorithm, upTo(14), Options{Method: results.MethodSymbolic, Memory: 20 << 20})
	if timeless(t, got) != timeless(t, want) {
		t.Errorf("got %s, want %s", timeless(t, got), timeless(t, want))
	}
}

func TestALimitLeavesADiagramInconclusive(t *testing.T) {
	t.Parallel()
	expired, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	for _, method := range []results.Method{results.MethodSymbolic, results.MethodAuto} {
		late, err := Check(expired, algorithms.Terminating(), upTo(30), Options{Method: method})
		if err != nil || late.Verdict != results.Inconclusive || late.Stop != results.StopTimeout {
			t.Errorf("%s after the deadline: got %+v and %v", method, late, err)
		}
		tight := mustCheck(t, algorithms.Terminating(), upTo(30), Options{Method: method, Memory: 4 << 20})
		if tight.Verdict != results.Inconclusive || tight.Stop != results.StopMemory {
			t.Errorf("%s with little memory: got %s", method, timeless(t, tight))
		}
	}
}

// In tokens, pulses circle until ID 1 has sent one the other way. Only unfair schedules go on for ever.
const tokens = `
claims = ["quiescence"]
def node(id, n):
    send_cw()
    if id == 1:
        send_ccw()
        while wait() == 0:
            send_cw()
        for _ in range(n):
            wait_cw()
    while True:
        send(1 - wait())
`

func TestFiguresThatCostTooMuchAreMarked(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	algorithm := script(t, tokens+"def always_thin(net):\n    return all([v.inbox[0] < net.n for v in net.nodes])\n")
	want := mustCheck(t, algorithm, upTo(8), Options{KeepGoing: true, Method: results.MethodBFS})
	got := mustCheck(t, algorithm, upTo(8), estimatingOptions())
	isMarked := got.DepthAtLeast && got.Shortest != nil && !*got.Shortest
	isRight := got.Depth <= want.Depth && got.States == want.States &&
		outcome(t, got.Properties, "thin").Trace != nil && outcomeOf(got, "quiescence") == results.StatusHolds
	if !isMarked || !isRight {
		t.Errorf("got %s, where the levels give %s", essence(t, algorithm, got), essence(t, algorithm, want))
	}
}

func TestAQuickCheckKnowsThatAWitnessComesBeforeAnError(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	algorithm := script(t, tokens+"def sometimes_one(net):\n    return 1 // (net.nodes[0].inbox[0] - 3) < 0\n")
	got := mustCheck(t, algorithm, upTo(8), estimatingOptions())
	if got.Verdict != results.Holds {
		t.Error(essence(t, algorithm, got))
	}
}

func TestAutoPicksAlikeWithAnyWorkers(t *testing.T) {
	t.Parallel()
	wonBy := map[results.Method]model.Instance{results.MethodBFS: ring(3, 1, 2), results.MethodSymbolic: upTo(8)}
	for want, instance := range wonBy {
		for workers := 1; workers <= 3; workers++ {
			got := mustCheck(t, algorithms.Orienting(), instance, Options{Workers: workers})
			if got.Method != want || got.Verdict != results.Holds {
				t.Errorf("%v with %d workers: %s by %s", instance.IDs, workers, got.Verdict, got.Method)
			}
		}
	}
	// Here the race lasts for many rounds.
	first := mustCheck(t, algorithms.Orienting(), ring(30, 70, 50), Options{Workers: 1})
	again := mustCheck(t, algorithms.Orienting(), ring(30, 70, 50), Options{Workers: 3})
	if timeless(t, again) != timeless(t, first) {
		t.Errorf("got %s and %s", timeless(t, first), timeless(t, again))
	}
	for _, options := range []Options{{MaxStates: 1 << 40}, {Store: t.TempDir()}} {
		if got := mustCheck(t, algorithms.Orienting(), upTo(6), options); got.Method != results.MethodBFS {
			t.Errorf("under %+v: %s", options, got.Method)
		}
	}
}

func TestWhatADiagramCannotExpressIsListed(t *testing.T) {
	t.Parallel()
	opaque := model.Property{Name: "opaque", Always: func(c *model.Configuration) (*model.Violation, error) {
		if c.InFlight() == 0 {
			return &model.Violation{}, nil
		}
		return nil, nil
	}}
	few := tinyDiagrams(false)
	few.ListAtMost = 10
	options := withDiagrams(Options{Method: results.MethodSymbolic, Properties: []model.Property{opaque}}, few)
	got := mustCheck(t, algorithms.Terminating(), upTo(4), options)
	if got.Method != results.MethodBFS || got.Verdict != results.Violated {
		t.Errorf("an opaque predicate: %s", timeless(t, got))
	}
	got = mustCheck(t, algorithms.Renaming(), upTo(3), Options{Method: results.MethodSymbolic})
	if len(got.Chances) != 1 {
		t.Errorf("a chance: %s", timeless(t, got))
	}
}

func TestShallowBugInAnInfiniteSpaceIsFound(t *testing.T) {
	t.Parallel()
	got := mustCheck(t, flood.claiming(properties.Quiescence()), ring(1, 1, 1, 1), Options{})
	if got.Verdict != results.Violated || !got.Infinite {
		t.Error(timeless(t, got))
	}
}

// BenchmarkDiagram is for profiles of the symbolic method.
func BenchmarkDiagram(b *testing.B) {
	for b.Loop() {
		_, err := Check(b.Context(), algorithms.Terminating(), upTo(40), Options{Method: results.MethodSymbolic})
		if err != nil {
			b.Fatal(err)
		}
	}
}
