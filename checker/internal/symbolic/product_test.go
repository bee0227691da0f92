package symbolic

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/bfs"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
)

// twoDirections has a relay in each direction. TWIST ties them together in one pair of states, or does not.
const twoDirections = `network = "ring"
claims = [CLAIM]
def node(id):
    got, extra = [0, 0], [0, 0]
    send(0, OPEN)
    send(1, OPEN)
    while True:
        output((got[0] + 2 * got[1] + extra[0]) % 3)
        ports = [p for p in [0, 1] if got[p] < LIMIT and not (DEAF)]
        if not ports:
            END
        p = wait(*ports)
        got[p] += 1
        if got[p] == 1:
            extra[p] = EXTRA
        if got[p] != id + p:
            send(1 - p)
        if got == [SOME, SOME] and id == SOME:
            TWIST
def finally_ok(net):
    return FINALLY
def pulses(net):
    return BOUND
`

func randomTwoDirections(t *testing.T, random *rand.Rand) method.Problem {
	text := twoDirections
	// Each list has a placeholder, and then what may replace it.
	for _, choices := range [][]string{
		{
			"CLAIM", "'no-error'", "'no-error'", "'no-error'", "'quiescence'", "'no-delivery-after-termination'",
			"'termination'", "'leader-last'", "'leader-last'",
		},
		{"OPEN", "1", "id % 2", "2", "2"},
		{"LIMIT", "2", "2", "3"},
		{"DEAF", "False", "False", "False", "False", "p == 0 and got == [1, 1]", "p == 1 and got == [1, 0]"},
		{"END", "return", "return LEADER", "return LEADER"},
		{"EXTRA", "0", "0", "p", "choose([0, 1]) if got[1 - p] > 0 else 0", "got[1 - p] % 2"},
		{"SOME", "0", "1", "1", "2", "2", "3"},
		{
			"TWIST", "pass", "pass", "pass", "send(p)", "send(1 - p)", "fail('no')", "return",
			"got = [got[1] + 1, got[0] - 1]", "extra = [0, 0]", "extra[1 - p] += 1", "recv(p)",
		},
		{
			"FINALLY", "True", "True", "True", "net.nodes[0].output != 2",
			"net.nodes[0].inbox[0] <= net.nodes[-1].inbox[1]", "all([v.received[1] > 1 for v in net.nodes])",
		},
		{"BOUND", "99", "99", "5 * net.n", "6 * net.n"},
	} {
		for strings.Contains(text, choices[0]) {
			text = strings.Replace(text, choices[0], choices[1+random.IntN(len(choices)-1)], 1)
		}
	}
	var instance model.Instance
	for range 1 + random.IntN(3) {
		instance.IDs = append(instance.IDs, 1+random.IntN(3))
		instance.Flips += fmt.Sprint(random.IntN(2))
	}
	return problemOf(t, testscript.Load(t, text), instance)
}

func figuresOf(o method.Outcome) string {
	pulses, _ := json.Marshal(o.Pulses)
	return fmt.Sprint(o.Findings, o.Counts, o.Depth, string(pulses))
}

func TestAProductProvesOnlyWhatTheLevelsDoAndRunsNoOtherCode(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(testlength.Cases(300, 900)) {
		problem := randomTwoDirections(t, rand.New(rand.NewPCG(seed, 0)))
		listed := resourcesFor(problem, 1<<26)
		own := resourcesFor(problem, 1<<26)
		want, err := new(bfs.Method).Solve(t.Context(), problem, listed)
		if err != nil || want.Limited {
			continue
		}
		tuning := defaultTuning
		if seed%64 == 0 {
			tuning.CollectFrom = 0
		}
		solver := newInstanceSolver(problem, own, tuning)
		proved := solver.proveAsProduct()
		if proved && figuresOf(solver.outcome) != figuresOf(want) {
			t.Fatalf("seed %d: got %s, want %s\n%s",
				seed, figuresOf(solver.outcome), figuresOf(want), problem.Algorithm.Files[0].Text)
		}
		for v, node := range own.Tables {
			reached := listed.Tables[v]
			for _, trigger := range node.Learned {
				state := node.States[trigger.State].Value
				isSame := func(other table.Trigger) bool {
					return other.Port == trigger.Port && reached.States[other.State].Value == state
				}
				if !slices.ContainsFunc(reached.Learned, isSame) {
					t.Fatalf("seed %d: node %d was given a pulse that no execution gives it", seed, v)
				}
			}
		}
		met[fmt.Sprint("proved ", proved, ", violated ", want.Refutes())]++
	}
	if len(met) != 3 || met["proved true, violated false"] < 15 {
		t.Errorf("the cases were %v", met)
	}
}

func TestIndependentDirectionsNeedNoWholeDiagram(t *testing.T) {
	var instance model.Instance
	for id := range 24 {
		instance.IDs = append(instance.IDs, 1+id*7%24)
		instance.Flips += fmt.Sprint(id % 3 % 2)
	}
	problem := problemOf(t, algorithms.Orienting(), instance)
	o, err := Method{}.Solve(t.Context(), problem, resourcesFor(problem, 24<<20))
	isUnproved := func(f method.Finding) bool { return f.Status != method.Proved }
	if err != nil || o.Limited || slices.ContainsFunc(o.Findings, isUnproved) || *o.Pulses.Max != 24*49 {
		t.Errorf("got %+v, %v", o, err)
	}
}
