package checker

import (
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

func TestReplayAgainstChangedAlgorithms(t *testing.T) {
	const source = `
claims = ["single-leader"]
def node(id):
    send(1)
    wait(0)
    return LEADER
`
	trace := mustCheck(t, script(t, source), ring(1, 2), Options{}).Properties[0].Trace
	for changed, want := range map[string]results.Outcome{
		source: results.OutcomeViolated,
		strings.Replace(source, "LEADER", "LEADER if id == 2 else NONLEADER", 1): results.OutcomeClean,
		strings.Replace(source, "wait(0)", "wait(1)", 1):                         results.OutcomeBlocked,
	} {
		replay, err := Replay(script(t, changed), trace)
		if err != nil {
			t.Fatal(err)
		}
		isChanged := changed != source
		if replay.Outcome != want || replay.Changed != isChanged || replay.Expected != "single-leader" {
			t.Errorf("want %s, got %+v, %v", want, replay, err)
		}
	}
}

func schedule(loop int, nodesAndPorts ...int) (s results.Schedule) {
	for step := range slices.Chunk(nodesAndPorts, 2) {
		s.Steps = append(s.Steps, model.Step{Node: step[0], Port: step[1]})
	}
	if loop >= 0 {
		s.Loop = &loop
	}
	return s
}

func TestReplayJudgesLoopsItself(t *testing.T) {
	stoppable := toy{
		opening: map[int][]int{1: {1}, 2: {0}},
		rules:   append([]rule{{"1", 1, "stopped", nil}}, circling...),
	}
	restless := toy{opening: map[int][]int{1: {1}}, rules: []rule{
		{"1", 1, "1", ports(1)}, {"2", 0, "2", ports(0)}, {"3", model.NoPort, "x", nil},
	}}
	// Node 1 listens on port 1 only before the first pulse for it is sent, so only the second round is unfair.
	late := toy{opening: map[int][]int{2: {1}}, rules: []rule{
		{"1", 0, "deaf", ports(1)}, {"deaf", 0, "1", ports(1)}, {"1", 1, "stopped", nil},
		{"2", 0, "again", ports(0, 1)}, {"again", 0, "2", ports(1)},
	}}
	for _, c := range []struct {
		toy      toy
		instance model.Instance
		schedule results.Schedule
		want     results.Outcome
		reason   string
	}{
		{relay, ring(1, 1), schedule(0, 0, 0, 1, 0), results.OutcomeViolated, ""},
		{relay, ring(1, 1), schedule(1, 0, 0, 1, 0), results.OutcomeClean, "do not lead back"},
		{stoppable, ring(1, 2), schedule(0, 1, 0, 0, 0), results.OutcomeClean, "port 1 of node 0"},
		{restless, ring(1, 2, 3), schedule(0, 1, 0, 0, 1), results.OutcomeClean, "node 2 could move"},
		{late, ring(1, 2), schedule(0, 0, 0, 1, 0, 0, 0, 1, 0), results.OutcomeClean, "unfair"},
		{relay, ring(1, 1), schedule(-1, 0, 0, 0, 0), results.OutcomeBlocked, "no pulse"},
		{relay, ring(1, 1), schedule(-1, 2, 0), results.OutcomeBlocked, "no node 2"},
	} {
		replay, err := ReplaySchedule(c.toy.claiming(properties.Quiescence()), c.instance, c.schedule, nil)
		if err != nil || replay.Outcome != c.want || !strings.Contains(replay.Reason, c.reason) {
			t.Errorf("want %s and %q, got %+v, %v", c.want, c.reason, replay, err)
		}
	}
}

func TestHandWrittenSchedulesNeedNoFailedPolls(t *testing.T) {
	polite := script(t, `
claims = ["termination"]
def node():
    if not recv(1):
        send(1)
    if not recv(1):
        wait(0)
`)
	replay, err := ReplaySchedule(polite, ring(1, 2), schedule(-1, 0, 0, 1, 0), nil)
	if err != nil || replay.Outcome != results.OutcomeClean || !replay.Trace.Final {
		t.Errorf("got %+v, %v", replay, err)
	}
}

func TestSimulate(t *testing.T) {
	simulate := func(algorithm *model.Algorithm, instance model.Instance, simulation Simulation) *results.Replay {
		replay, err := Simulate(t.Context(), algorithm, instance, simulation)
		if err != nil {
			t.Fatal(err)
		}
		return replay
	}
	steps := func(simulation Simulation) []model.Step {
		replay := simulate(algorithms.Terminating(), ring(3, 1, 2), simulation)
		if replay.Outcome != results.OutcomeClean || len(replay.Trace.Steps) != 21 || !replay.Trace.Final {
			t.Fatalf("got %+v", replay)
		}
		return replay.Trace.Schedule().Steps
	}
	first := steps(Simulation{Seed: 1})
	if !slices.Equal(first, steps(Simulation{Seed: 1})) || slices.Equal(first, steps(Simulation{Seed: 2})) {
		t.Error("the seed does not decide the execution")
	}
	got := steps(Simulation{FIFO: true})[:4]
	want := schedule(-1, 1, 0, 2, 0, 0, 0, 0, 0).Steps
	if !slices.Equal(got, want) {
		t.Errorf("first in, first out begins %v, want %v", got, want)
	}
	replay := simulate(algorithms.Terminating(), ring(2, 2), Simulation{})
	if replay.Outcome != results.OutcomeViolated {
		t.Errorf("two equal IDs give %s", replay.Outcome)
	}
	replay = simulate(relay.claiming(properties.Quiescence()), ring(1, 1), Simulation{MaxSteps: 9})
	if replay.Outcome != results.OutcomeCutOff || len(replay.Trace.Steps) != 9 || replay.Trace.Final {
		t.Errorf("a relay gives %+v", replay)
	}
}
