package lookahead

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func problemOf(t *testing.T, script string, ids ...int) *Problem {
	t.Helper()
	algorithm, net := testscript.OnRing(t, script, ids...)
	return &Problem{Algorithm: algorithm, Net: net, Properties: algorithm.Claims, Options: checker.Options{Workers: 1}}
}

func outlookAfter(t *testing.T, p *Problem, steps ...model.Step) Outlook {
	t.Helper()
	at, err := p.At(results.Schedule{Steps: steps})
	if err != nil {
		t.Fatal(err)
	}
	return p.Outlook(t.Context(), at)
}

func counterexample(t *testing.T, p *Problem, path, way results.Schedule) *results.Trace {
	t.Helper()
	whole, err := p.Join(path, way)
	if err != nil {
		t.Fatal(err)
	}
	replay, err := checker.ReplaySchedule(p.Algorithm, p.Net.Instance(), whole, p.Properties)
	if err != nil || replay.Outcome != results.OutcomeViolated {
		t.Fatalf("%v is no counterexample: %v, %+v", whole, err, replay)
	}
	return replay.Trace
}

// In race, the node's output says which of its two pulses came first.
const race = `
claims = ["termination"]

def node():
    send(0)
    send(1)
    output(wait())
    wait()
`

var onPort1 = model.Step{Port: 1}

func TestEveryFieldOfAPropertyIsContinued(t *testing.T) {
	for field := range reflect.TypeFor[model.Property]().Fields() {
		if !slices.Contains(continuedFields, field.Name) {
			t.Errorf("a property that sets %s gets no marks: "+
				"carry it over in resumption.remainder, and list it in continuedFields", field.Name)
		}
	}
}

func TestAClaimThatCannotBeContinuedIsNeverSafe(t *testing.T) {
	all := continuedFields
	defer func() { continuedFields = all }()
	continuedFields = slices.DeleteFunc(slices.Clone(all), func(name string) bool { return name == "Ends" })
	if outlook := outlookAfter(t, problemOf(t, race, 1)); outlook.Answer != Unknown {
		t.Errorf("the outlook is %+v", outlook)
	}
}

func TestALimitIsNeverSafe(t *testing.T) {
	p := problemOf(t, race, 1, 2, 3)
	if outlook := outlookAfter(t, p); outlook.Answer != Safe {
		t.Errorf("without a limit, the outlook is %+v", outlook)
	}
	p.Options.MaxStates = 3
	if outlook := outlookAfter(t, p); outlook.Answer != Unknown || outlook.Reason != "the search reached --max-states" {
		t.Errorf("with a limit, the outlook is %+v", outlook)
	}
}

func TestMissingASometimesIsNoViolation(t *testing.T) {
	p := problemOf(t, race+"\ndef sometimes_zero(net):\n    return net.nodes[0].output == 0\n", 1)
	if outlook := outlookAfter(t, p, onPort1); outlook.Answer != Safe {
		t.Errorf("the outlook is %+v", outlook)
	}
}

func TestAWayThatStarvesAPortJoinsAnyPath(t *testing.T) {
	p := problemOf(t, `
claims = ["termination"]

def node():
    while not recv(0) and not recv(1) and choose([True, False]):
        pass
    send(1)
    send(0)
    while True:
        if recv(0):
            send(1)
        elif recv(1):
            send(0)
            recv(0)
            return
`, 1, 2)
	p.Properties = []model.Property{{Name: "ends", Ends: true}}
	unmergedWays := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 0))
		var path results.Schedule
		for range r.IntN(8) {
			at, _ := p.At(path)
			if steps := at.Now.Steps(); len(steps) > 0 {
				path.Steps = append(path.Steps, steps[r.IntN(len(steps))])
			}
		}
		if outlook := outlookAfter(t, p, path.Steps...); outlook.Way.Unmerged {
			unmergedWays++
			if trace := counterexample(t, p, path, outlook.Way); trace.Loop == nil || p.Irrevocable(trace) {
				t.Errorf("seed %d: the counterexample is no lasso", seed)
			}
		}
	}
	if unmergedWays < 10 {
		t.Errorf("only %d ways starved a port", unmergedWays)
	}
}

func TestBothFormsOfAResumedPredicateSeeTheWholeExecution(t *testing.T) {
	p := problemOf(t, `
claims = ["no-error"]

def node():
    while True:
        send(0)
        send(1)
        wait()

def always_even(net):
    weights = [v.sent[0] + 2 * v.received[1] + v.inbox[0] + (v.input or 0) * v.received[0] for v in net.nodes]
    return sum(weights) % 3 != 0
`, 1, 1, 1)
	whole := p.Properties[0].Always
	rejected := 0
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		at, _ := p.At(results.Schedule{})
		randomStep := func() model.Step { return at.Now.Steps()[random.IntN(len(at.Now.Steps()))] }
		for range random.IntN(6) {
			at, _ = p.After(at, randomStep())
		}
		r, _ := resume(at)
		net, _ := model.NewNetwork(r.instance)
		resumed := model.Initial(r.algorithm(), net)
		rest := r.predicate(whole, true)
		for range 5 {
			step := randomStep()
			at, _ = p.After(at, step)
			if _, err := resumed.Apply(step); err != nil {
				t.Fatal(err)
			}
			want := fails(whole, at.Now)
			result, err := stepwise.Evaluate(stepwise.Of(rest), resumed, false)
			stepwiseFails := result == 0
			if err != nil || fails(rest, resumed) != want || stepwiseFails != want {
				t.Fatalf("seed %d: the forms give %v and %d (%v), and the whole execution %v",
					seed, fails(rest, resumed), result, err, want)
			}
			result, err = stepwise.Evaluate(stepwise.Of(onlyEvaluated(rest)), resumed, false)
			if result != 1 || err != nil {
				t.Fatalf("seed %d: only evaluating it gives %d: %v", seed, result, err)
			}
			if want {
				rejected++
			}
		}
	}
	if rejected == 0 {
		t.Error("the predicate rejected nothing")
	}
}

func TestLastTurn(t *testing.T) {
	for name, c := range map[string]struct {
		script string
		want   int
	}{
		"a violation that lasts": {race + "\ndef finally_zero(net):\n    return net.nodes[0].output == 0\n", 0},
		"one that passes": {
			race + "    output(0)\n\ndef always_not_one(net):\n    return net.nodes[0].output != 1\n", 0,
		},
		"one on every way": {
			race + "    output(5)\n\ndef always_undecided(net):\n    return net.nodes[0].output in [None, 5]\n", -1,
		},
		"idling, which can stop": {
			"claims = [\"termination\"]\n\ndef node():\n    send(0)\n    wait()\n    while choose([True, False]):\n" +
				"        pass\n",
			1,
		},
	} {
		p := problemOf(t, c.script, 1)
		trace := counterexample(t, p, results.Schedule{}, outlookAfter(t, p).Way)
		if turn := p.LastTurn(t.Context(), trace, time.Hour); !turn.Known || turn.Time != c.want {
			t.Errorf("%s: the turn is %+v, want time %d", name, turn, c.want)
		}
	}
}

func TestAnIdleEndingThatMeetsEachClaimInTurnIsNoViolation(t *testing.T) {
	const claims = `
def repeatedly_zero(net):
    return net.nodes[0].local.x == 0

def repeatedly_one(net):
    return net.nodes[0].local.x == 1
`
	const toggles = "    x = 0\n    while True:\n        recv(0)\n        x = 1 - x\n"
	p := problemOf(t, "claims = []\ndef node():\n"+toggles+claims, 1)
	if outlook := outlookAfter(t, p); outlook.Answer != Safe {
		t.Errorf("the outlook is %+v", outlook)
	}
	p = problemOf(t, "claims = []\ndef node():\n    if choose([True, False]):\n        return\n"+toggles+claims, 1)
	trace := counterexample(t, p, results.Schedule{}, outlookAfter(t, p).Way)
	if turn := p.LastTurn(t.Context(), trace, time.Hour); !turn.Known || turn.Time != 0 {
		t.Errorf("the turn is %+v, but toggling would have avoided the violation", turn)
	}
}
