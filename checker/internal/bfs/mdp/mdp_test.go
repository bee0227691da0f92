package mdp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/checker/internal/naivemdp"
	"github.com/cocheck/cocheck/internal/testlength"
	"github.com/cocheck/cocheck/results"
)

// A sample is a process whose states are numbered so that each range in ends leads only to itself and to earlier ones.
type sample struct {
	actions naivemdp.Process
	ends    []int
	targets []bool
}

// randomSample has no end component, since each action may lead to a lower state. States 0 and 1 have no action.
func randomSample(random *rand.Rand) sample {
	s := sample{actions: naivemdp.Process{nil, nil}, ends: []int{1, 2}, targets: []bool{false, true}}
	for range 1 + random.IntN(5) {
		end := len(s.actions) + 1 + random.IntN(7)
		for state := len(s.actions); state < end; state++ {
			actions := make([][]int, 1+random.IntN(3))
			for i := range actions {
				actions[i] = []int{random.IntN(state)}
				for range 1 + random.IntN(4) {
					if next := random.IntN(end); next != state {
						actions[i] = append(actions[i], next)
					}
				}
			}
			s.actions = append(s.actions, actions)
			s.targets = append(s.targets, random.IntN(20) == 0)
		}
		s.ends = append(s.ends, end)
	}
	return s
}

// hasOnlyComponents reports whether each range is strongly connected, as the solver's callers make sure.
func (s sample) hasOnlyComponents() bool {
	first := 0
	for _, end := range s.ends {
		for start := first; start < end; start++ {
			reached := []int{start}
			for i := 0; i < len(reached); i++ {
				for _, next := range slices.Concat(s.actions[reached[i]]...) {
					if next >= first && !slices.Contains(reached, next) {
						reached = append(reached, next)
					}
				}
			}
			if len(reached) < end-first {
				return false
			}
		}
		first = end
	}
	return true
}

// solve returns the value of the last state.
func (s sample) solve(t *testing.T, limits limits) (value results.Probability) {
	t.Helper()
	err := paged.With(1<<20, "", func(pager *paged.Pager) {
		states := pager.NewArray()
		var components []Component
		for _, end := range s.ends {
			components = append(components, Component{States: states, First: states.Len, End: uint64(end)})
			for states.Len < uint64(end) {
				states.Push(states.Len)
			}
		}
		process := Process{
			ListActions: s.listActions, Components: slices.Values(components), Pager: pager, Tick: func() {},
		}
		value = process.solve(uint32(len(s.actions)-1), func(state uint32) bool { return s.targets[state] }, limits)
	})
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func (s sample) listActions(state uint32, list *Actions) {
	for _, action := range s.actions[state] {
		for _, next := range action {
			list.AddSuccessor(uint32(next))
		}
		list.EndAction()
	}
}

func width(p results.Probability) float64 {
	difference, _ := new(big.Rat).Sub(p.High, p.Low).Float64()
	return difference
}

func encloses(p results.Probability, number *big.Rat) bool {
	return p.Low.Cmp(number) <= 0 && number.Cmp(p.High) <= 0
}

func TestEveryLimitEnclosesTheTrueValue(t *testing.T) {
	inexact := 0
	for seed := range uint64(testlength.Cases(200, 20_000)) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := randomSample(random)
		want := s.actions.Greatest(s.targets)[len(s.actions)-1]
		if got := s.solve(t, defaultLimits); got.Low.Cmp(want) != 0 || got.High.Cmp(want) != 0 {
			t.Fatalf("seed %d: got %v to %v, want %v", seed, got.Low, got.High, want)
		}
		// The fractions run out at any point, or are never used.
		for _, work := range []int64{-1, random.Int64N(3000)} {
			converged := s.solve(t, limits{exactWork: work, passes: math.MaxInt})
			early := s.solve(t, limits{exactWork: work, passes: 2})
			if !encloses(converged, want) || !encloses(early, want) || width(converged) > 1e-12 {
				t.Fatalf("seed %d, work %d: got %v and %v, want %v", seed, work, converged, early, want)
			}
			// In a range that is not strongly connected, a state can be cut off from the best exit.
			isOnTheGraph := want.IsInt() && (want.Sign() > 0 || s.hasOnlyComponents())
			if isOnTheGraph && width(early) != 0 {
				t.Fatalf("seed %d: %v is known only as %v", seed, want, early)
			}
			if width(converged) > 0 {
				inexact++
			}
		}
	}
	if inexact == 0 {
		t.Error("no case needed bounds")
	}
}

// seldomLeft is a loop that is left after so many heads in a row, and then leads to one of the exits.
func seldomLeft(heads int, exits ...int) sample {
	start := heads + 2
	s := sample{actions: naivemdp.Process{nil, nil, {exits}}, ends: []int{1, 2, 3, start + 1}}
	for state := 3; state < start; state++ {
		s.actions = append(s.actions, [][]int{{state - 1, start}})
	}
	s.actions = append(s.actions, [][]int{{start - 1}})
	s.targets = make([]bool, len(s.actions))
	s.targets[1] = true
	return s
}

func TestLoopsThatAreSeldomLeft(t *testing.T) {
	noFractions := limits{exactWork: -1, passes: 100}
	if got := seldomLeft(1100, 1).solve(t, noFractions); got.String() != "1" {
		t.Errorf("a certain exit has the probability %v", got)
	}
	// The last two draws of the loop lead to different exits, so that the graph does not tell the value.
	s := seldomLeft(1100, 1)
	s.actions[3] = [][]int{{0, 1, 1}}
	s.actions[4] = [][]int{{3, 0, len(s.actions) - 1}}
	if got := s.solve(t, defaultLimits); got.Low.String() != "1/3" || got.High.String() != "1/3" {
		t.Errorf("got %v, want 1/3", got)
	}
	if got := s.solve(t, noFractions); !encloses(got, big.NewRat(1, 3)) {
		t.Errorf("iteration gives %v, which leaves out 1/3", got)
	}
}

func TestDirectedRounding(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for range 2000 {
		exponent := []int{0, -1060}[random.IntN(2)]
		a := math.Ldexp(random.Float64(), exponent)
		b := math.Ldexp(random.Float64(), exponent-random.IntN(70))
		count := float64(1 + random.IntN(9))
		for got, want := range map[rounded]*big.Rat{
			sum(a, b):          new(big.Rat).Add(exactly(a), exactly(b)),
			quotient(a, count): new(big.Rat).Quo(exactly(a), exactly(count)),
		} {
			low, high := results.Probability{Low: want, High: want}.Floats()
			if got.down() != low || got.up() != high {
				t.Fatalf("%v, %v and %v give %v to %v, want %v to %v", a, b, count, got.down(), got.up(), low, high)
			}
		}
	}
}
