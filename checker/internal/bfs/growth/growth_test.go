package growth

import (
	"reflect"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func TestFindsExactlyTheFairLoops(t *testing.T) {
	const start = "def node(id):\n    send(1)\n    "
	for name, c := range map[string]struct {
		body             string
		unmerged, excuse bool
		found, infinite  bool
	}{
		"a flood":       {body: "while True: wait(); send(1, 2)", found: true, infinite: true},
		"a relay":       {body: "while True: wait(); send(1)", found: true},
		"an end":        {body: "wait(); send(1, 2)"},
		"an idle cycle": {body: "while True: choose([0]); choose([0])", excuse: true},
		"a stop pulse":  {body: "send(0)\n    while wait() == 0: send(1, 2)", infinite: true},
		"a starving flood": {
			body:     "send(0)\n    while True:\n        if recv(0): send(1, 2)\n        elif recv(1): return",
			unmerged: true, found: true, infinite: true,
		},
		"an unlikely choice": {
			body: "while True:\n        for i in range(6):\n" +
				"            if choose([0, 1, 2, 3]) != i % 4: return\n        send(1)",
			found: true, infinite: true,
		},
	} {
		algorithm, net := testscript.OnRing(t, start+c.body+"\n", 1)
		if c.unmerged {
			algorithm = algorithm.Unmerged()
		}
		finder := NewFinder(algorithm, net, c.excuse)
		lasso := finder.Find(t.Context(), nil, 128)
		found := lasso != nil
		if found != c.found || finder.Infinite != c.infinite {
			t.Errorf("%s: found %+v, and infinite is %v", name, lasso, finder.Infinite)
		}
		if lasso == nil {
			continue
		}
		set, _ := claims.New([]model.Property{{Name: "ends", Ends: true}}, net)
		replay, _ := unoptimised.Replay(algorithm, net, set, []int{0}, *lasso)
		if replay.Outcome != results.OutcomeViolated || replay.Trace.Grows != c.infinite {
			t.Errorf("%s replays as %+v", name, replay)
		}
		if again := NewFinder(algorithm, net, c.excuse).Find(t.Context(), nil, 128); !reflect.DeepEqual(again, lasso) {
			t.Errorf("%s: found %+v and then %+v", name, lasso, again)
		}
	}
}

func TestAStutteringNodeStandsStillOnlyIfExcused(t *testing.T) {
	const text = `
def node(id):
    while id == 1: choose([0]); send(0)
    while choose([0, 1]): pass
    fail()
`
	algorithm, net := testscript.OnRing(t, text, 1, 2)
	for _, excuse := range []bool{false, true} {
		lasso := NewFinder(algorithm, net, excuse).Find(t.Context(), nil, 128)
		if found := lasso != nil; found != excuse {
			t.Errorf("excused %v: found %+v", excuse, lasso)
		}
	}
}

func TestAStemLeadsToALoopOutOfReach(t *testing.T) {
	const text = `
def node():
    for _ in range(300): choose([0])
    while True: choose([0]); send(1)
`
	algorithm, net := testscript.OnRing(t, text, 1)
	stem := slices.Repeat([]model.Step{{Port: model.NoPort}}, 250)
	finder := NewFinder(algorithm, net, false)
	if finder.Find(t.Context(), nil, 128) != nil || finder.Find(t.Context(), [][]model.Step{stem}, 128) == nil {
		t.Error("the stem makes no difference")
	}
}
