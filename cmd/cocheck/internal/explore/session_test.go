package explore

import (
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// The steps in which node 1 of the tutorial gets the number, and the end mark.
var number, endMark = &step{Node: 1, Port: 0}, &step{Node: 1, Port: 1}

func tutorial(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("..", "..", "..", "..", "examples", "tutorial", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func save(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// openDraft explores a copy of the tutorial's draft, and returns its path too.
func openDraft(t *testing.T, opener func(Launch) (*Session, error)) (*Session, string) {
	t.Helper()
	script := filepath.Join(t.TempDir(), "draft.star")
	save(t, script, tutorial(t, "draft.star"))
	settings := []Setting{{"ids", "1,2"}, {"inputs", "1,0"}}
	s, err := opener(Launch{Algorithm: script, Load: algorithms.Load, Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s, script
}

func kindsOf(now state) (kinds []string) {
	for _, o := range now.Offers {
		kinds = append(kinds, o.Mark.Kind)
	}
	return kinds
}

func TestBranchesAndUndo(t *testing.T) {
	s, _ := openDraft(t, open)
	want := func(time int, branches ...branchState) {
		t.Helper()
		if now := settled(s); now.Time != time || !slices.Equal(now.Branches, branches) {
			t.Fatalf("at time %d with %v, want %d with %v", now.Time, now.Branches, time, branches)
		}
	}
	if kinds := kindsOf(settled(s)); !slices.Equal(kinds, []string{"safe", "reachable"}) {
		t.Fatalf("the marks are %v", kinds)
	}
	mustAct(t, s, action{Do: "take", Step: number})
	mustAct(t, s, action{Do: "play", FIFO: true, Count: 100})
	want(4, branchState{4, true, 4})
	mustAct(t, s, action{Do: "seek", Time: 0})
	mustAct(t, s, action{Do: "take", Step: number})
	want(1, branchState{4, true, 4})
	mustAct(t, s, action{Do: "undo"})
	mustAct(t, s, action{Do: "violate"})
	want(1, branchState{4, false, 0}, branchState{1, true, 1})
	if v := settled(s).Violation; v == nil || v.Time != 1 || v.Turn != "known" || v.Avoidable != 0 {
		t.Fatalf("the violation is %+v", v)
	}
	mustAct(t, s, action{Do: "undo"})
	want(0, branchState{4, true, 4})
}

func TestARefusedActionChangesNothing(t *testing.T) {
	s, script := openDraft(t, open)
	mustAct(t, s, action{Do: "take", Step: number})
	before := settled(s)
	for complaint, a := range map[string]action{
		"not an action":         {Do: "dance"},
		"not possible here":     {Do: "take", Step: &step{Node: 99, Port: -7}},
		"step is not possible":  {Do: "take"},
		"no way to a violation": {Do: "violate"},
		"no way to avoid":       {Do: "escape"},
		"no counterexample":     {Do: "counterexample", Property: "no-error"},
		"no branch 8":           {Do: "branch", Branch: 7},
		"needs inputs":          {Do: "set", Settings: []Setting{{"ids", "1,2"}}},
		"ids: ":                 {Do: "set", Settings: []Setting{{"ids", "one"}}},
		"cannot set":            {Do: "set", Settings: []Setting{{"ids", "1"}, {"algorithm", "terminating"}}},
		"can name a file":       {Do: "set", Settings: []Setting{{"ids", "1,2"}, {"graph", script}}},
	} {
		if err := s.act(a); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("%+v gives %v, want %q", a, err, complaint)
		}
	}
	if after := settled(s); !reflect.DeepEqual(before, after) {
		t.Errorf("the state went from %+v to %+v", before, after)
	}
}

func TestAnEditKeepsWhatIsStillPossible(t *testing.T) {
	s, script := openDraft(t, open)
	mustAct(t, s, action{Do: "take", Step: number})
	mustAct(t, s, action{Do: "take", Step: endMark})
	edit := func(content string) state {
		save(t, script, content)
		s.reload()
		return settled(s)
	}
	now := edit(tutorial(t, "tell.star"))
	blockedAtSecond := now.Time == 1 && strings.Contains(now.Blocked, "Step 2")
	if !blockedAtSecond || now.Verdicts.Verdict != results.Holds || now.Here.Kind != "safe" {
		t.Errorf("after the fix: %+v", now)
	}
	now = edit(strings.Replace(tutorial(t, "draft.star"), "count += 1", "count +=", 1))
	m := now.Mistake
	if m == nil || m.Path != "draft.star" || strings.TrimSpace(m.Lines[m.Line-1]) != "count +=" || now.Time != 1 {
		t.Errorf("after a typo: %+v", now)
	}
	now = edit(tutorial(t, "draft.star"))
	if now.Mistake != nil || now.Time != 2 || now.Blocked != "" || now.Verdicts.Verdict != results.Violated {
		t.Errorf("with the draft back: %+v", now)
	}
	mustAct(t, s, action{Do: "seek", Time: 0})
	if kinds := kindsOf(settled(s)); !slices.Equal(kinds, []string{"safe", "reachable"}) {
		t.Errorf("with the draft back, the marks are %v", kinds)
	}
}

func TestSavingTheScriptIsNoticed(t *testing.T) {
	s, script := openDraft(t, Open)
	save(t, script, tutorial(t, "tell.star"))
	for {
		s.mutex.Lock()
		changed := s.changed
		holds := s.verdicts.allHold()
		s.mutex.Unlock()
		if holds {
			break
		}
		<-changed
	}
	if kinds := kindsOf(settled(s)); !slices.Equal(kinds, []string{"safe"}) {
		t.Errorf("the marks are %v", kinds)
	}
}

func TestATraceOpensAtItsEndAndItsInstanceCanChange(t *testing.T) {
	instance := model.Instance{IDs: []int{1, 1, 2}}
	check, err := checker.Check(t.Context(), algorithms.Terminating(), instance, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	trace := results.TraceOf(check)
	s, err := open(Launch{Algorithm: "terminating", Load: algorithms.Load, Trace: trace})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	now := settled(s)
	if now.Time != len(trace.Steps) || now.Here.Kind != "violated" || !reflect.DeepEqual(s.execution.trace, trace) {
		t.Errorf("the trace opens as %+v", now)
	}
	mustAct(t, s, action{Do: "set", Settings: []Setting{{"ids", "2,1"}}})
	if now := settled(s); now.Time != 0 || now.Verdicts.Verdict != results.Holds {
		t.Errorf("on another ring: %+v", now)
	}
}

func TestAConfigurationMetAgainWithOtherTotalsHasItsOwnMark(t *testing.T) {
	script := filepath.Join(t.TempDir(), "relay.star")
	save(t, script, `
claims = ["no-error"]

def node():
    while True:
        send_cw()
        wait_cw()

def always_few(net):
    return net.nodes[0].received[0] < 4
`)
	s := mustOpen(t, Launch{Algorithm: script, Settings: []Setting{{"ids", "1"}, {"max-states", "1000"}}})
	for left := 4; left > 0; left-- {
		if here := settled(s).Here; here.Kind != "reachable" || here.Steps != left {
			t.Fatalf("%d steps before the violation, the mark is %+v", left, here)
		}
		mustAct(t, s, action{Do: "play"})
	}
}

func TestFirstInFirstOutIsThatOfSimulate(t *testing.T) {
	s := mustOpen(t, Launch{Algorithm: "orienting", Settings: []Setting{{"ids", "3,1,2"}, {"flips", "010"}}})
	instance := s.subject.Net.Instance()
	simulated, err := checker.Simulate(t.Context(), s.subject.Algorithm, instance, checker.Simulation{FIFO: true})
	if err != nil {
		t.Fatal(err)
	}
	for range simulated.Trace.Steps {
		mustAct(t, s, action{Do: "play", FIFO: true})
	}
	if got, want := s.execution.schedule.Steps, simulated.Trace.Schedule().Steps; !slices.Equal(got, want) {
		t.Errorf("played %v, want %v", got, want)
	}
}

func TestACountOfStatesBeyondInt64IsShownExactly(t *testing.T) {
	s, _ := openDraft(t, open)
	settled(s)
	states := new(big.Int).Lsh(big.NewInt(1), 70)
	s.verdicts.check.SetExact(results.ExactCounts{States: states})
	if got := settled(s).Verdicts.Progress; got != "1,180,591,620,717,411,303,424 states" {
		t.Errorf("2 to the 70 is shown as %s", got)
	}
}
