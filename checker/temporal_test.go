package checker

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestTwentyFourCirclingTokens(t *testing.T) {
	skipUnlessFull(t)
	t.Parallel()
	text, err := os.ReadFile("../examples/tokens.star")
	if err != nil {
		t.Fatal(err)
	}
	parities := string(text)
	got := mustCheck(t, script(t, parities), upTo(24), Options{})
	if got.Verdict != results.Holds || got.States != 48_371_405_524_650 || !got.PulsesUnbounded {
		t.Errorf("got %s", timeless(t, got))
	}
	// A schedule can keep two neighbours from ever being odd together, but it has to go round for that.
	apart := script(t, strings.Replace(parities, "output == 1", "output == 1 and net.nodes[1].output == 1", 1))
	if trace := mustCheck(t, apart, upTo(16), Options{}).Properties[0].Trace; trace == nil || trace.Loop == nil {
		t.Errorf("the counterexample is %+v, want a lasso", trace)
	}
}

// joinSome makes one property of the parts of several, and returns those that it took.
func joinSome(r *rand.Rand, list []model.Property) (joined model.Property, taken []int) {
	joined = model.Property{Name: "joined", ReadsStatusOnly: true}
	for _, i := range r.Perm(len(list)) {
		p := list[i]
		next := joined
		slots := predicateFields(&next)
		fits := p.Bound == nil && p.Name != "no-error" && (claims.IsTemporal(p) || r.IntN(3) == 0)
		for k, field := range predicateFields(&p) {
			if *field != nil {
				fits = fits && *slots[k] == nil
				*slots[k] = *field
			}
		}
		if fits {
			next.Ends = next.Ends || p.Ends
			next.UniqueOutcome = next.UniqueOutcome || p.UniqueOutcome
			next.ReadsTotals = next.ReadsTotals || p.ReadsTotals
			next.ReadsStatusOnly = next.ReadsStatusOnly && p.ReadsStatusOnly
			joined = next
			taken = append(taken, i)
		}
	}
	return joined, taken
}

// The twin vouches for each part alone. This combines them with
// each other, with both methods, with limits and with a store.
func TestAPropertyOfSeveralPartsHoldsOnlyIfEachDoes(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range seeds(700) {
		algorithm, instance := randomCase(seed)
		if seed%2 == 1 {
			algorithm, instance = randomScript(t, seed)
		}
		algorithm.Chances = nil
		r := rand.New(rand.NewPCG(seed, 3))
		joined, taken := joinSome(r, algorithm.Claims)
		if len(taken) < 2 || !claims.IsTemporal(joined) {
			continue
		}
		if exploreNaively(algorithm.Unmerged(), instance, readsTotals(algorithm), 300) == nil {
			continue
		}
		apart := mustCheck(t, algorithm, instance, Options{KeepGoing: true})
		var parts []results.Property
		for _, i := range taken {
			parts = append(parts, apart.Properties[i])
		}
		want := results.VerdictOf(parts)
		met[string(want)]++
		if want == results.Inconclusive || outcomeOf(apart, "no-error") == results.StatusViolated {
			continue
		}
		limited := withSearch(Options{MaxStates: 1 + r.Int64N(apart.States)}, tinyTuning)
		resumed := withSearch(Options{}, tinyTuning)
		if seed%16 < 2 {
			limited.Store = t.TempDir()
			resumed.Store = limited.Store
		}
		byDiagram := withDiagrams(Options{Method: results.MethodSymbolic}, tinyDiagrams(seed%3 == 0))
		for _, options := range []tuned{limited, resumed, byDiagram} {
			options.Properties = []model.Property{joined}
			options.KeepGoing = seed%5 == 0
			got := mustCheck(t, algorithm, instance, options)
			if got.Verdict != want && (got.Verdict != results.Inconclusive || got.Stop != results.StopMaxStates) {
				t.Fatalf("seed %d: the parts %v give %s, and together\n%s", seed, taken, want, timeless(t, got))
			}
			met[string(got.Stop)]++
		}
	}
	requireKinds(t, met, "holds", "violated", "max-states")
}

func outcomeOf(check *results.Check, name string) results.Status {
	if i := slices.IndexFunc(check.Properties, func(p results.Property) bool { return p.Name == name }); i >= 0 {
		return check.Properties[i].Status
	}
	return ""
}

// The interrupt comes at each call of the predicate in turn, and so also in the search for cycles.
func TestAnInterruptNeverPassesATemporalClaim(t *testing.T) {
	t.Parallel()
	greedy, err := algorithms.Load("../examples/tutorial/greedy.star", nil)
	if err != nil {
		t.Fatal(err)
	}
	served := greedy.Claims[1]
	for _, method := range []results.Method{results.MethodAuto, results.MethodBFS, results.MethodSymbolic} {
		for moment, reached := 0, true; reached; moment++ {
			ctx, interrupt := context.WithCancel(t.Context())
			calls := 0
			claim := served
			claim.Repeatedly = func(c *model.Configuration) (*model.Violation, error) {
				calls++
				if calls > moment {
					interrupt()
				}
				return served.Repeatedly(c)
			}
			options := Options{Method: method, Workers: 1, Properties: []model.Property{claim}}
			got, err := Check(ctx, greedy, upTo(4), options)
			reached = ctx.Err() != nil
			interrupt()
			if err != nil || got.Verdict == results.Holds || !reached && got.Verdict != results.Violated {
				t.Fatalf("%s, interrupted at call %d: got %+v, %v", method, moment, got, err)
			}
		}
	}
}

// racing has an outcome for each order in which a node's two pulses arrive.
const racing = `network = "ring"
claims = ["unique-outcome"]
def node():
    send(0)
    send(1)
    first = wait()
    wait()
    return first
`

func TestReplayOfTwoOutcomes(t *testing.T) {
	t.Parallel()
	trace := results.TraceOf(mustCheck(t, script(t, racing), upTo(2), Options{}))
	if trace.SharedSteps() != 2 || !strings.HasSuffix(trace.Violation.Message, "they part at step 3") {
		t.Fatalf("the executions share %d steps: %s", trace.SharedSteps(), trace.Violation.Message)
	}
	for _, c := range []struct {
		old, edited string
		want        results.Outcome
		reason      string
	}{
		{"", "", results.OutcomeViolated, ""},
		{"return first", "return 0", results.OutcomeClean, "both executions end with the same outputs"},
		{"return first", "return choose([0, 1])", results.OutcomeClean, "has not ended"},
	} {
		got, err := Replay(script(t, strings.Replace(racing, c.old, c.edited, 1)), trace)
		if err != nil {
			t.Fatal(err)
		}
		showsBoth := got.Trace.Other != nil
		isEdited := c.old != ""
		if got.Outcome != c.want || !strings.Contains(got.Reason, c.reason) || showsBoth == isEdited {
			t.Errorf("with %q: got %+v", c.edited, got)
		}
	}
}

// The fixture was stopped after the first final configuration, so only its checkpoint knows of that outcome.
func TestAStoreRemembersTheOutcomeSoFar(t *testing.T) {
	t.Parallel()
	algorithm := script(t, `claims = ["unique-outcome"]
def node():
    if choose([False, True]):
        return 0
    for _ in range(6):
        send_cw()
        wait()
    return 1
`)
	fixture := filepath.Join("testdata", "store-outcome")
	if _, err := os.Stat(fixture); err != nil && *addFixtures {
		mustCheck(t, algorithm, ring(1), withSearch(Options{Store: fixture, MaxStates: 5}, tinyTuning))
	}
	note := func(message string) { t.Error(message) }
	got := mustCheck(t, algorithm, ring(1), Options{Store: copyUnderRules(t, fixture, revision.Current), Note: note})
	want := mustCheck(t, algorithm, ring(1), Options{})
	if got.Verdict != results.Violated || timeless(t, got) != timeless(t, want) {
		t.Errorf("got %s, want %s", timeless(t, got), timeless(t, want))
	}
}

func TestAFailingEventViolatesNoErrorWhereItsProbabilityIsOutOfReach(t *testing.T) {
	t.Parallel()
	const text = `claims = ['termination']
def node():
    return choose([0, 1])
def chance_one(net):
    return 1 // net.nodes[0].output == 1
`
	if got := mustCheck(t, script(t, text), upTo(40), Options{}); outcomeOf(got, "no-error") != results.StatusViolated {
		t.Errorf("got %s", timeless(t, got))
	}
	got := mustCheck(t, script(t, strings.Replace(text, "1 //", "", 1)), upTo(40), Options{})
	if got.Verdict != results.Holds || got.Chances != nil || got.ChancesUnknown == "" {
		t.Errorf("got %s", timeless(t, got))
	}
}

func TestAnonymousSaysWhoseProbabilityItIs(t *testing.T) {
	t.Parallel()
	const text = `claims = []
def node(leader):
    return leader
def finally_one(net):
    return any([v.output for v in net.nodes])
`
	for algorithm, noted := range map[*model.Algorithm]bool{script(t, text): true, algorithms.Orienting(): false} {
		got, err := Anonymous(t.Context(), algorithm, Sampling{Nodes: 2, C: 1, MaxID: 3}, Options{})
		var report strings.Builder
		if err != nil || results.WriteText(&report, got, results.TextStyle{}) != nil {
			t.Fatal(err)
		}
		hasNote := strings.Contains(report.String(), "belong to the paper's sampling")
		claimsElection := strings.Contains(report.String(), "a correct election")
		if hasNote != noted || claimsElection == noted {
			t.Errorf("got\n%s", &report)
		}
		// Six pairs of IDs have a unique largest, and the script has two places for its leader.
		if noted && got.Sweep.Instances != 12 {
			t.Errorf("%d instances were covered", got.Sweep.Instances)
		}
	}
}

func TestEqualValuesAreOneOutcome(t *testing.T) {
	t.Parallel()
	for output, want := range map[string]results.Verdict{
		"set([first, 1 - first])": results.Holds,
		"[first, 1 - first]":      results.Violated,
		"[2, 4 / 2][first]":       results.Holds,
		"[2, 5 / 2][first]":       results.Violated,
	} {
		algorithm := script(t, strings.Replace(racing, "return first", "return "+output, 1))
		for _, method := range []results.Method{results.MethodBFS, results.MethodSymbolic} {
			swept, err := Sweep(t.Context(), algorithm, Bounds{MinNodes: 2, MaxNodes: 2}, Options{Method: method})
			got := mustCheck(t, algorithm, upTo(2), Options{Method: method})
			if err != nil || got.Verdict != want || swept.Verdict != want {
				t.Errorf("%s under %s: got %s and %+v, %v", output, method, got.Verdict, swept, err)
			}
		}
	}
}
