package unoptimised

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// steps reads pairs of a node and a port.
func steps(pairs ...int) (list []model.Step) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, model.Step{Node: pair[0], Port: pair[1]})
	}
	return list
}

func finite(pairs ...int) results.Schedule { return results.Schedule{Steps: steps(pairs...)} }

func looping(pairs ...int) results.Schedule {
	return results.Schedule{Steps: steps(pairs...), Loop: new(0)}
}

func TestReplayJudgesEndingsAndLoops(t *testing.T) {
	const (
		none     = model.NoPort
		clean    = results.OutcomeClean
		violated = results.OutcomeViolated
		spinning = "while choose([1, 0]): choose([0])"
		starving = "send(1); send(0)\n    while True:\n        if recv(0): send(1)\n        elif recv(1): return"
	)
	pollingBothPorts := looping(0, none, 0, none, 0, 0)
	pollingBothPorts.Unmerged = true
	for name, c := range map[string]struct {
		body     string
		schedule results.Schedule
		want     results.Outcome
		says     string
	}{
		"a complete execution": {"send(1); wait()", finite(0, 0), clean, ""},
		"an unfinished one":    {"send(1); wait(); wait()", finite(), clean, ""},
		"a deadlock":           {"send(1); wait(); wait()", finite(0, 0), violated, "never terminated"},
		"a missing pulse":      {"wait()", finite(0, 0), results.OutcomeBlocked, "no pulse"},
		"a failed poll":        {"if not recv(1): send(1)\n    wait(0)", finite(0, 0), clean, ""},
		"an idle ending":       {"while choose([0, 1]): pass", finite(), violated, "only idle steps"},
		"an idle loop":         {spinning, looping(0, none, 0, none), violated, "only idle steps"},
		"a growing loop":       {"while True: send(1, 2); wait()", looping(0, 0), violated, "grow"},
		"an unfair loop":       {"send(1); send(0)\n    while wait() == 0: send(1)", looping(0, 0), clean, "port 1"},
		"a starving loop":      {starving, looping(0, 0), violated, "fair"},
		"a loop that polls":    {starving, pollingBothPorts, clean, "port 1"},
	} {
		algorithm, net := testscript.OnRing(t, "def node():\n    "+c.body+"\n", 1)
		set, _ := claims.New([]model.Property{properties.Termination()}, net)
		replay := ReplayLoosely(algorithm, net, set, c.schedule)
		said := fmt.Sprint(replay.Reason, replay.Trace.Violation)
		if replay.Outcome != c.want || !strings.Contains(said, c.says) {
			t.Errorf("%s: %s, %s", name, replay.Outcome, said)
		}
	}
}

func TestFIFODeliversInTheOrderOfSendingAndPassesOverADeafNode(t *testing.T) {
	run := Start(testscript.OnRing(t, "def node(id):\n    send(0); send(1)\n    wait(id - 1)\n    wait()\n", 1, 2))
	fifo := NewFIFO(run)
	for next := fifo.Next(); len(next) > 0; next = fifo.Next() {
		if err := run.Take(next[0]); err != nil {
			t.Fatal(err)
		}
	}
	// Node 1 listens on port 1 first, so the oldest pulse, for its port 0, has to wait.
	want := steps(1, 1, 1, 0, 0, 0, 0, 1)
	if got := run.Trace.Schedule().Steps; !slices.Equal(got, want) || run.Sent != 4 {
		t.Errorf("got %v with %d pulses, want %v", got, run.Sent, want)
	}
}
