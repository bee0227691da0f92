package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
)

// learnAll tabulates every reaction of a finite automaton.
func learnAll(algorithm *model.Algorithm, net *model.Network) *Table {
	t := NewLibrary(algorithm, false).Nodes(net)[0].Table
	for state := int32(0); int(state) < len(t.States); state++ {
		for port := model.NoPort; port < t.Degree; port++ {
			t.Learn(Trigger{state, int32(port)})
		}
	}
	return t
}

func TestTablesHoldTheMovesOfTheModel(t *testing.T) {
	const text = `def node():
    for i in range(3):
        send(wait(), choose([0, i]))
        output(i)
`
	table := learnAll(testscript.OnRing(t, text, 1))
	if len(table.Moves) < 12 {
		t.Fatalf("only %d moves were tabulated", len(table.Moves))
	}
	for _, trigger := range table.Learned {
		want := model.MovesOf(table.States[trigger.State].Value, 2, int(trigger.Port))
		reaction := table.Reaction(trigger)
		if int(reaction.Count) != len(want) || table.Learn(trigger) != reaction {
			t.Fatalf("%v has the reaction %v, want %d moves", trigger, reaction, len(want))
		}
		for i, move := range want {
			number := reaction.First + int32(i)
			next := table.Moves[number].Next
			sent := table.Sent(number)
			sameState := table.States[next].Value == move.Next && *table.Status(next) == move.Next.Status()
			if !sameState || fmt.Sprint(sent) != fmt.Sprint(move.Sent) {
				t.Errorf("choice %d of %v leads to state %d and sends %v, want %v", i, trigger, next, sent, move)
			}
		}
	}
}

func TestFactsFollowFromTheMoves(t *testing.T) {
	for body, want := range map[string]string{
		"wait(); send(1)":                                            "",
		"wait(); fail()":                                             "fails",
		"send(0, wait()); wait()":                                    "sent",
		"if wait(): wait()\n    wait()":                              "steps",
		"choose([0, 1]); wait()":                                     "spontaneous",
		"while wait(): pass":                                         "steps cycle",
		"while not recv(0) and not recv(1): pass":                    "",
		"while choose([0, 1]): pass":                                 "spontaneous idle",
		"while choose([0, 1]): choose([0])":                          "steps spontaneous cycle idle",
		"while True: output(1); choose([0]); output(2); choose([0])": "steps spontaneous cycle",
		"while not recv(choose([0, 1])): pass":                       "idle",
	} {
		table := learnAll(testscript.OnRing(t, "def node():\n    "+body+"\n", 1))
		var got []string
		facts := []bool{
			table.StepsVary, table.SentVaries, table.Spontaneous, table.Fails, !table.Acyclic(), table.MayIdle(),
		}
		for i, holds := range facts {
			if holds {
				got = append(got, []string{"steps", "sent", "spontaneous", "fails", "cycle", "idle"}[i])
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q has the facts %v, want %q", body, got, want)
		}
	}
}

func TestCanIdleDependsOnThePendingPorts(t *testing.T) {
	// Each answer is for the inboxes 00, 10, 01 and 11.
	for body, want := range map[string][4]bool{
		"wait(0)":                                              {true, false, true, false},
		"choose([0, 1])":                                       {},
		"while choose([0, 1]): choose([0])":                    {true, true, true, true},
		"while not recv(0) and not recv(1): pass":              {true, false, false, false},
		"while not recv(choose([0, 1])): pass":                 {true, true, true, false},
		"while not recv(0):\n        if choose([0, 1]): break": {true, false, true, false},
	} {
		algorithm, net := testscript.OnRing(t, "def node():\n    "+body+"\n", 1)
		merged, unmerged := learnAll(algorithm, net), learnAll(algorithm.Unmerged(), net)
		for i, inbox := range [][]int{{0, 0}, {3, 0}, {0, 1}, {1, 2}} {
			anywhere := false
			for state := range int32(len(unmerged.States)) {
				anywhere = anywhere || !unmerged.Status(state).Terminated && unmerged.CanIdle(state, inbox)
			}
			if got := merged.CanIdle(0, inbox); got != want[i] || anywhere != want[i] {
				t.Errorf("%q on %v: %v when merged and %v when not", body, inbox, got, anywhere)
			}
		}
	}
}

func TestAnswersAboutIdlingFollowWhatIsLearned(t *testing.T) {
	algorithm, net := testscript.OnRing(t, "def node():\n    while choose([0, 1]): pass\n", 1)
	table := NewLibrary(algorithm, false).Nodes(net)[0]
	before := table.CanIdle(0, []int{0, 0})
	table.Learn(Trigger{0, model.NoPort})
	if before || !table.CanIdle(0, []int{0, 0}) || !table.Stutters(0) {
		t.Errorf("the answer was %v before the move was known", before)
	}
}

func TestNodesThatOpenAlikeShareATableAndTotalsKeepStatesApart(t *testing.T) {
	const text = "def node(id):\n    send(1, id % 2)\n    while True: send(1 - wait())\n"
	algorithm, net := testscript.OnRing(t, text, 1, 2, 3)
	nodes := NewLibrary(algorithm, true).Nodes(net)
	if nodes[0].Table != nodes[2].Table || len(Distinct(nodes)) != 2 {
		t.Fatalf("there are %d tables", len(Distinct(nodes)))
	}
	next := nodes[0].Moves[nodes[0].Learn(Trigger{0, 0}).First].Next
	sent, received := nodes[0].Totals(next)
	if next == 0 || !slices.Equal(sent, []int{0, 2}) || !slices.Equal(received, []int{1, 0}) {
		t.Errorf("state %d has sent %v and received %v", next, sent, received)
	}
	if got := nodes[0].Reaching([]int32{0}); !slices.Equal(got, []bool{true, false}) {
		t.Errorf("state 0 is reached from %v", got)
	}
}

func TestOnlyALoopThatCanSkipAPortMayStarveIt(t *testing.T) {
	for body, want := range map[string]bool{
		"if recv(0): send(1)\n        if recv(1): return":                false,
		"for port in [0, 1]:\n            if recv(port): send(1 - port)": false,
		"recv(0); wait(0); send(1)":                                      false,
		"if recv(0): send(1)\n        elif recv(1): return":              true,
		"while recv(0): send(1)\n        if recv(1): return":             true,
		"if not recv(0) and wait(): return":                              true,
		"if recv(choose([0, 1])): return":                                true,
	} {
		table := learnAll(testscript.OnRing(t, "def node():\n    while True:\n        "+body+"\n", 1))
		if got := MayStarve([]Node{{Table: table}}); got != want {
			t.Errorf("%q: got %v", body, got)
		}
	}
}
