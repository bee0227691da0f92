package symbolic

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/part"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

func problemOf(t *testing.T, algorithm *model.Algorithm, instance model.Instance) method.Problem {
	net, err := model.NewNetwork(instance)
	if err != nil {
		t.Fatal(err)
	}
	set, err := claims.New(algorithm.Claims, net)
	if err != nil {
		t.Fatal(err)
	}
	return method.Problem{Algorithm: algorithm, Net: net, Claims: set, KeepGoing: true, Detail: method.AllFigures}
}

func resourcesFor(problem method.Problem, bytes int64) method.Resources {
	return method.Resources{
		Workers: 1, Memory: &budget.Budget{Limit: bytes}, Meter: &progress.Meter{},
		Tables: problem.NewTables(), MaxStates: 1 << 14,
	}
}

const (
	endless = `claims = ['termination']
def node():
    while True:
        for _ in range(4):
            send_cw()
            wait()
`
	failingEvent = `claims = []
def node():
    return choose(range(4))
def chance_x(net):
    return 1 // (70 - sum([v.output for v in net.nodes])) > 0
`
)

func TestAStopAtAnyMomentProvesNothingThatIsFalse(t *testing.T) {
	for nodes, text := range map[int]string{8: endless, 24: failingEvent} {
		algorithm := testscript.Load(t, text)
		problem := problemOf(t, algorithm, model.Instance{IDs: slices.Repeat([]int{1}, nodes)})
		problem.Claims.Chances = algorithm.Chances
		reasons := map[method.Reason]bool{}
		for work := int64(0); ; work += 1<<14 + work/4 {
			resources := resourcesFor(problem, 1<<28)
			resources.Pace = func(effort method.Effort) error {
				if effort.Work >= work {
					return context.Canceled
				}
				return nil
			}
			outcome, _ := Method{}.Solve(t.Context(), problem, resources)
			if outcome.Refutes() {
				break
			}
			if len(outcome.Findings) == 0 {
				continue
			}
			reasons[outcome.Findings[0].Reason] = true
			if outcome.Findings[0].Status == method.Proved {
				t.Fatalf("a stop after %d units of work proves the claim of\n%s", work, text)
			}
		}
		if !reasons[method.AnalysisIncomplete] {
			t.Errorf("no stop came between the space and its analysis: %v\n%s", reasons, text)
		}
	}
}

func TestAStopOnceTheVerdictIsKnownKeepsIt(t *testing.T) {
	const tokens = `claims = []
def node(id):
    send_cw()
    while True:
        send(1 - wait())
`
	const piles = "def always_thin(net):\n    return all([v.inbox[0] < 9 for v in net.nodes])\n"
	for text, want := range map[string]method.Status{tokens: method.Proved, tokens + piles: method.Refuted} {
		problem := problemOf(t, testscript.Load(t, text), model.Instance{IDs: slices.Repeat([]int{1}, 14)})
		resources := resourcesFor(problem, 1<<28)
		resources.Pace = func(method.Effort) error {
			if resources.Meter.VerdictKnown.Load() {
				return context.Canceled
			}
			return nil
		}
		outcome, err := Method{}.Solve(t.Context(), problem, resources)
		if !resources.Meter.VerdictKnown.Load() {
			t.Errorf("the verdict was never announced for\n%s", text)
		}
		if err != nil || outcome.Stop != "" || outcome.Findings[0].Status != want {
			t.Errorf("got %+v and %v for\n%s", outcome, err, text)
		}
	}
}

// A sweep would get the same figures by falling back to single instances, so this asks the method itself.
func TestASetCountsTheInstancesOnWhichAPredicateFails(t *testing.T) {
	// Of the three nodes, each has the ID 1 or 2, and terminates in its second step.
	const node = "claims = ['termination']\ndef node(id):\n    output(choose([0]))\n    choose([0])\n"
	const first = "net.nodes[0]"
	for claim, want := range map[string]string{
		"finally_x(net): return 1 // (first.id - 1)": "4 violating, proved [true false]",
		// The second ID fails, but only after a violation or a witness, when a search by levels no longer asks.
		"always_x(net): return first.id == 1 or first.output == None or first.terminated and 1 // 0": "4 violating, " +
			"proved [true false], no-error holds",
		"sometimes_x(net): return not first.terminated or 1 // (first.id - 2)": "0 violating, " +
			"proved [true true], no-error holds",
	} {
		algorithm := testscript.Load(t, node+"def "+strings.ReplaceAll(claim, "first", first)+"\n")
		domain := part.Domain{IDs: part.Range(1, 2), Flips: part.Only(0), Inputs: part.Only(0)}
		problem := method.SetProblem{
			Algorithm:  algorithm,
			Properties: append(algorithm.Claims, properties.NoError()),
			Scope:      results.Scope{Duplicates: true, KeepGoing: true},
			Part:       part.Part{Nodes: []part.Domain{domain, domain, domain}},
			Views:      []method.View{{}},
		}
		resources := method.Resources{Memory: &budget.Budget{Limit: 1 << 26}, Meter: &progress.Meter{}}
		outcome, err := Method{}.SolveSet(t.Context(), problem, resources)
		if err != nil {
			t.Fatal(claim, err)
		}
		got := fmt.Sprint(outcome.Violating, " violating, proved ", outcome.Proved[:2])
		if outcome.Proves(2) {
			got += ", no-error holds"
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", claim, got, want)
		}
	}
}
