package random

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
)

func onRing(t testing.TB, algorithm *model.Algorithm, ids ...int) method.Problem {
	t.Helper()
	net, err := model.NewNetwork(model.Instance{IDs: ids})
	if err != nil {
		t.Fatal(err)
	}
	set, err := claims.New(algorithm.Claims, net)
	if err != nil {
		t.Fatal(err)
	}
	return method.Problem{Algorithm: algorithm, Net: net, Claims: set}
}

func neverPause(int64) error { return nil }

func mustRun(t testing.TB, runner *Runner, problem method.Problem, plan Plan) Result {
	t.Helper()
	result, err := runner.Run(problem, plan)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

const patient = `
claims = []
def node(id):
    while id > 1:
        send(1 - wait())
    send_cw()
    send_ccw()
    laps = 0
    while wait() == 0:
        laps += 1
        if laps == 30:
            fail("late")
        send_cw()
`

const dithering = `
claims = ["quiescence"]
def node(id):
    send_cw(id)
    for count in range(40):
        while not recv_cw() and choose([True, False]):
            pass
        send_cw(choose([0, 1, 1]))
`

func TestARunDoesNotDependOnTheTables(t *testing.T) {
	for _, problem := range []method.Problem{
		onRing(t, algorithms.Terminating(), 30, 7, 30, 12),
		onRing(t, testscript.Load(t, patient), 1, 2, 3, 4),
		onRing(t, testscript.Load(t, dithering), 1, 2, 3),
	} {
		const plenty, none = 1 << 30, 1
		seasoned := NewRunner(plenty, neverPause)
		for seed := range uint64(40) {
			plan := Plan{Seed: seed, MaxSteps: 500}
			forgetful := NewRunner(none, neverPause)
			got := mustRun(t, forgetful, problem, plan)
			want := mustRun(t, seasoned, problem, plan)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%s, seed %d: got %+v, want %+v", problem.Algorithm.Name, seed, got, want)
			}
		}
	}
}

func TestTheMixHoldsAPulseBackWhereUniformRunsDoNot(t *testing.T) {
	problem := onRing(t, testscript.Load(t, patient), 1, 2, 3, 4, 5, 6, 7, 8)
	runner := NewRunner(1<<30, neverPause)
	found := map[bool]int{}
	for seed := range uint64(200) {
		plan := Plan{Seed: seed / 2, MaxSteps: 10_000, Uniform: seed%2 == 0}
		if mustRun(t, runner, problem, plan).End == Violated {
			found[plan.Uniform]++
		}
	}
	if found[true] > 0 || found[false] < 5 {
		t.Errorf("of 100 runs, %d uniform and %d mixed ones found the bug", found[true], found[false])
	}
}

func TestShorteningLeavesOnlyTheStepsThatMatter(t *testing.T) {
	problem := onRing(t, testscript.Load(t, patient), 1, 2, 3, 4, 5, 6, 7, 8)
	runner := NewRunner(1<<30, neverPause)
	for seed := range uint64(100) {
		result := mustRun(t, runner, problem, Plan{Seed: seed, MaxSteps: 10_000})
		if result.End != Violated {
			continue
		}
		shortened, err := runner.Shorten(problem, result.Violation, 1<<18)
		violated := violatedBy(problem, []int{problem.Claims.NoError}, shortened.Schedule)
		if err != nil || shortened.Length() != 30*8 || violated == noViolation {
			t.Errorf("seed %d: %d steps became %d: %v", seed, result.Length(), shortened.Length(), err)
		}
	}
}

// BenchmarkTabulatedStep has the standard claims on, and an election whose tables are small on a ring of any size.
func BenchmarkTabulatedStep(b *testing.B) {
	algorithm, err := algorithms.Load("../../../bench/laps.star", nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, n := range []int{10, 100, 1000} {
		problem := onRing(b, algorithm, make([]int, n)...)
		problem.Net, _ = model.NewNetwork(model.Instance{IDs: make([]int, n), Leader: new(0)})
		runner := NewRunner(1<<30, neverPause)
		b.Run(fmt.Sprint(n, " nodes"), func(b *testing.B) {
			var seed uint64
			run := func(steps int) (taken int) {
				for taken < steps {
					seed++
					taken += mustRun(b, runner, problem, Plan{Seed: seed, MaxSteps: 1 << 20}).Steps
				}
				return taken
			}
			run(1)
			b.ResetTimer()
			taken := run(b.N)
			b.ReportMetric(float64(taken)/b.Elapsed().Seconds(), "steps/s")
		})
	}
}
