package reduced

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func problemOf(t *testing.T, algorithm *model.Algorithm, instance model.Instance) method.Problem {
	t.Helper()
	net := networkOf(t, instance)
	set, err := claims.New(algorithm.Claims, net)
	if err != nil {
		t.Fatal(err)
	}
	return method.Problem{Algorithm: algorithm, Net: net, Claims: set, KeepGoing: true, Detail: method.AllFigures}
}

func resourcesOf(workers int) method.Resources {
	return method.Resources{Workers: workers, Memory: &budget.Budget{Limit: 1 << 30}, Meter: &progress.Meter{}}
}

// limitedResources end the search of a random case whose space is infinite or too large for a test.
func limitedResources(workers int) method.Resources {
	resources := resourcesOf(workers)
	resources.MaxStates = 3000
	return resources
}

// mustSolve returns the zero outcome where the method hands the whole problem over.
func mustSolve(t *testing.T, m *Method, problem method.Problem, resources method.Resources) method.Outcome {
	t.Helper()
	outcome, err := m.Solve(t.Context(), problem, resources)
	if err != nil && !errors.Is(err, method.ErrInexpressible) {
		t.Fatal(err)
	}
	return outcome
}

func TestTalliesAgreeWithTheNaiveTwin(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(200, 2000)) {
		algorithm, instance := randomTallies(seed)
		compareWithTwin(t, seed, problemOf(t, algorithm, instance), met)
	}
	requireKinds(t, met, "reduced", "several finals", "uneven", "handed over", "replayed", "unwitnessed", "watched")
}

func TestScriptsAgreeWithTheNaiveTwin(t *testing.T) {
	t.Parallel()
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(120, 3000)) {
		algorithm, instance := randomConversation(t, seed)
		if seed%5 == 0 {
			algorithm = algorithm.Unmerged()
		}
		compareWithTwin(t, seed, problemOf(t, algorithm, instance), met)
	}
	requireKinds(t, met, "reduced", "several finals", "handed over", "replayed", "last step put off")
}

func requireKinds(t *testing.T, met map[string]int, kinds ...string) {
	t.Helper()
	for _, kind := range kinds {
		if met[kind] == 0 {
			t.Errorf("no random case was of the kind %q", kind)
		}
	}
	t.Log(met)
}

func compareWithTwin(t *testing.T, seed uint64, problem method.Problem, met map[string]int) {
	t.Helper()
	twin := exploreNaively(problem)
	if twin.isTooLarge {
		return
	}
	r := rand.New(rand.NewPCG(seed, 3))
	for _, tuning := range []*Tuning{nil, randomTuning(r), randomTuning(r)} {
		// Unlike Solve, this leaves the graph to be looked at.
		m := &Method{Tuning: tuning}
		plan, _ := planFor(problem)
		outcome, _ := m.solve(t.Context(), problem, plan, limitedResources(1))
		replayViolations(t, problem, outcome, met)
		if twin.isIrregular {
			met["handed over"]++
			if outcome.NoCycles || slices.ContainsFunc(outcome.Findings, isProof) {
				t.Errorf("there is a proof, although the space is irregular")
			}
		} else {
			compareComplete(t, twin, &m.search, outcome, met)
		}
		compareEarlyStop(t, problem, m, outcome)
		if t.Failed() {
			t.Fatalf("seed %d on %+v with %+v\n%v", seed, problem.Net.Instance(), tuning, problem.Algorithm.Files)
		}
	}
}

func isProof(f method.Finding) bool {
	return f.Status == method.Proved || f.Status == method.Unwitnessed
}

func replayViolations(t *testing.T, problem method.Problem, outcome method.Outcome, met map[string]int) {
	t.Helper()
	for i, finding := range outcome.Findings {
		if finding.Status != method.Refuted {
			continue
		}
		met["replayed"]++
		replay, _ := unoptimised.Replay(problem.Algorithm, problem.Net, problem.Claims, []int{i}, *finding.Schedule)
		if replay.Outcome != results.OutcomeViolated {
			t.Errorf("the violation of %s replays as %s", problem.Claims.Properties[i].Name, replay.Outcome)
		}
	}
}

func compareComplete(t *testing.T, twin *naive, s *search, outcome method.Outcome, met map[string]int) {
	t.Helper()
	if !outcome.NoCycles {
		// Two ports may each be put off, but not both together.
		if _, polls := twin.problem.Algorithm.Opening(twin.problem.Net.Knowledge(0)).Next.(model.Merged); !polls {
			t.Error("a regular space was handed over")
		}
		return
	}
	if finals := twin.finalsOf(s); !reflect.DeepEqual(finals, twin.finals) {
		t.Errorf("the final configurations and their pulses are\n%v\nand not\n%v", finals, twin.finals)
	}
	totals := slices.Concat(slices.Collect(maps.Values(twin.finals))...)
	got := fmt.Sprint(outcome.Counts.FinalStates, *outcome.Pulses.Min, *outcome.Pulses.Max)
	if want := fmt.Sprint(len(twin.finals), slices.Min(totals), slices.Max(totals)); got != want {
		t.Errorf("the final states and the pulses are %s, and not %s", got, want)
	}
	for i, finding := range outcome.Findings {
		known := s.findings[i]
		if finding.Status != twin.status(i) && (finding.Status != method.Unknown || !known.isInDoubt) {
			name := twin.problem.Claims.Properties[i].Name
			t.Errorf("%s has the status %d, and not %d", name, finding.Status, twin.status(i))
		}
		count(met, "unwitnessed", finding.Status == method.Unwitnessed)
		count(met, "in doubt", finding.Status == method.Unknown)
		count(met, "last step put off", known.isViolated && known.lastNode != none)
	}
	count(met, "complete", true)
	count(met, "reduced", 2*int(outcome.Counts.States.Int64()) < len(twin.seen))
	count(met, "several finals", len(twin.finals) > 1)
	count(met, "uneven", s.graph.isUneven)
	count(met, "watched", s.plan.watchesStatuses)
}

func count(met map[string]int, kind string, applies bool) {
	if applies {
		met[kind]++
	}
}

func compareEarlyStop(t *testing.T, problem method.Problem, m *Method, whole method.Outcome) {
	t.Helper()
	problem.KeepGoing = false
	early := mustSolve(t, m, problem, limitedResources(2))
	replayViolations(t, problem, early, map[string]int{})
	if whole.Refutes() && !early.Refutes() || whole.NoCycles && !whole.Refutes() && describe(early) != describe(whole) {
		t.Errorf("without KeepGoing the outcome is\n%s\nand with it\n%s", describe(early), describe(whole))
	}
}

func describe(outcome method.Outcome) string {
	text, err := json.Marshal(outcome)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// transcript returns the outcome, and all reports of effort if they are asked for.
func transcript(t *testing.T, m *Method, problem method.Problem, resources method.Resources, isPaced bool) string {
	t.Helper()
	var efforts []method.Effort
	if isPaced {
		resources.Pace = func(effort method.Effort) error {
			efforts = append(efforts, effort)
			return nil
		}
	}
	outcome := mustSolve(t, m, problem, resources)
	if resources.Memory.Left() != resources.Memory.Limit {
		t.Error("the budget was not given back")
	}
	return fmt.Sprint(describe(outcome), efforts)
}

func TestNothingDependsOnWorkersOrOnEarlierProblems(t *testing.T) {
	t.Parallel()
	for seed := range uint64(testlength.Cases(40, 300)) {
		r := rand.New(rand.NewPCG(seed, 4))
		algorithm, instance := randomTallies(seed)
		if seed%4 == 0 {
			algorithm, instance = randomConversation(t, seed)
		}
		tuning := randomTuning(r)
		reused := &Method{Tuning: tuning}
		for range 4 {
			problem := problemOf(t, algorithm, instance)
			isPaced := r.IntN(2) == 0
			want := transcript(t, &Method{Tuning: tuning}, problem, limitedResources(1), isPaced)
			if got := transcript(t, reused, problem, limitedResources(3), isPaced); got != want {
				t.Fatalf("seed %d gives\n%s\nand afresh\n%s", seed, got, want)
			}
			instance = randomInstance(r)
		}
	}
}
