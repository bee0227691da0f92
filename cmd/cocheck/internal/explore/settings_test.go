package explore

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// The leader starts a flood. Each other node ends with the port on which that reached it.
const greeting = `
network = "graph"
claims = ["no-error"]

def node(leader, degree):
    first = 0 if leader else wait()
    for port in range(degree):
        send(port)
    return first
`

func greetingScript(t *testing.T) string {
	t.Helper()
	script := filepath.Join(t.TempDir(), "greeting.star")
	save(t, script, greeting)
	return script
}

func mustOpen(t *testing.T, launch Launch) *Session {
	t.Helper()
	launch.Load = algorithms.Load
	s, err := open(launch)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// change sets one field of the page's form, and sends the others as they are.
func change(t *testing.T, s *Session, name, value string) model.Instance {
	t.Helper()
	mustAct(t, s, action{Do: "set", Settings: append(without(settled(s).Settings, name), Setting{name, value})})
	return s.subject.Net.Instance()
}

func counterexample(t *testing.T, script string, instance model.Instance, property string) *results.Trace {
	t.Helper()
	algorithm, err := algorithms.Load(script, nil)
	if err != nil {
		t.Fatal(err)
	}
	watched, err := properties.Select(algorithm, []string{property}, false)
	if err != nil {
		t.Fatal(err)
	}
	check, err := checker.Check(t.Context(), algorithm, instance, checker.Options{Properties: watched})
	if err != nil || check.Verdict != results.Violated {
		t.Fatalf("the check gives %+v, %v", check, err)
	}
	return results.TraceOf(check)
}

var triangle = model.Instance{
	IDs: []int{1, 2, 3}, Graph: []model.Edge{{0, 1}, {1, 2}, {2, 0}}, Ports: [][2]int{{1, 1}, {0, 1}, {0, 0}},
	Names: []string{"1", "2", "3"}, Leader: new(2),
}

func TestThePageSetsTheSizeAndTheLeader(t *testing.T) {
	s := mustOpen(t, Launch{Algorithm: greetingScript(t), Settings: []Setting{{"nodes", "3"}, {"leader", "1"}}})
	if got := change(t, s, "nodes", "4"); len(got.IDs) != 4 || *got.Leader != 1 {
		t.Errorf("with 4 nodes: %+v", got)
	}
	if got := change(t, s, "leader", "3"); len(got.IDs) != 4 || *got.Leader != 3 {
		t.Errorf("with another leader: %+v", got)
	}
}

func TestChangingPartOfATracesInstanceKeepsTheRest(t *testing.T) {
	script := greetingScript(t)
	s := mustOpen(t, Launch{Algorithm: script, Trace: counterexample(t, script, triangle, "quiescence")})
	want := triangle
	want.IDs = []int{7, 8, 9}
	if got := change(t, s, "ids", "7,8,9"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	want.Leader = new(0)
	if got := change(t, s, "leader", "1"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestATraceBringsItsProperty(t *testing.T) {
	script := greetingScript(t)
	trace := counterexample(t, script, triangle, "quiescence")
	now := settled(mustOpen(t, Launch{Algorithm: script, Trace: trace}))
	if now.Verdicts.Verdict != results.Violated || now.Here.Kind != "violated" {
		t.Errorf("a counterexample to what the script does not claim opens as %+v", now)
	}
	trace.Property = "renamed"
	_, err := open(Launch{Algorithm: script, Load: algorithms.Load, Trace: trace})
	if err == nil || !strings.Contains(err.Error(), "is gone") {
		t.Errorf("with an unknown property: %v", err)
	}
}

func TestAGraphFromStandardInputIsReadOnce(t *testing.T) {
	path := filepath.Join(t.TempDir(), "edges")
	save(t, path, "ann bob\nbob cy\n")
	edges, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	stdin := os.Stdin
	os.Stdin = edges
	t.Cleanup(func() {
		os.Stdin = stdin
		_ = edges.Close()
	})
	s := mustOpen(t, Launch{Algorithm: greetingScript(t), Settings: []Setting{{"graph", "-"}, {"leader", "cy"}}})
	s.reload()
	if settled(s).Mistake != nil {
		t.Fatal(settled(s).Mistake.Message)
	}
	got := change(t, s, "leader", "bob")
	if *got.Leader != 1 || !slices.Equal(got.Names, []string{"ann", "bob", "cy"}) {
		t.Errorf("got %+v", got)
	}
	err = s.act(action{Do: "set", Settings: []Setting{{"graph", "-"}}})
	if err == nil || !strings.Contains(err.Error(), "can name a file") {
		t.Errorf("reading it again gives %v", err)
	}
}

func TestThePageCannotNameAFileThatLooksLikeEdges(t *testing.T) {
	s := mustOpen(t, Launch{Algorithm: greetingScript(t), Settings: []Setting{{"nodes", "2"}}})
	t.Chdir(t.TempDir())
	save(t, "2026-12-19", "0 1\n")
	save(t, "0-5", "0 1\n")
	for _, name := range []string{"2026-12-19", "0-5"} {
		if err := s.act(action{Do: "set", Settings: []Setting{{"graph", name}}}); err == nil {
			t.Errorf("the file %s was read", name)
		}
	}
}

func TestTwoOutcomesArePlayedAsTwoBranches(t *testing.T) {
	script := greetingScript(t)
	trace := counterexample(t, script, triangle, "unique-outcome")
	s := mustOpen(t, Launch{Algorithm: script, Trace: trace})
	wantTwoOutcomes := func(after string) {
		t.Helper()
		outcomes := map[string]bool{}
		for i := range settled(s).Branches {
			mustAct(t, s, action{Do: "branch", Branch: i})
			var outputs []model.Value
			for _, node := range s.place.here.at.Now.Nodes {
				outputs = append(outputs, node.Output)
			}
			outcomes[fmt.Sprint(outputs)] = true
		}
		if len(outcomes) != 2 {
			t.Errorf("after %s, the branches end with %v", after, outcomes)
		}
		mustAct(t, s, action{Do: "clear"})
	}
	wantTwoOutcomes("opening the trace")
	if here := settled(s).Here; here.Kind != "reachable" || !here.Pair {
		t.Errorf("the mark is %+v", here)
	}
	mustAct(t, s, action{Do: "violate"})
	wantTwoOutcomes("playing the way there")
	mustAct(t, s, action{Do: "counterexample", Property: "unique-outcome"})
	wantTwoOutcomes("showing the counterexample")
}
