package portfolio

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/internal/testscript"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

const (
	never   = 1 << 50
	instant = 1 << 10
	slow    = 1 << 22
	memory  = 1 << 30
)

// A fake is a method that does some work in even strides, and then gives a prepared answer.
type fake struct {
	name results.Method
	Abilities
	work int64
	// stride defaults to a fiftieth of a round.
	stride  int64
	effort  method.Effort
	outcome method.Outcome
	err     error

	// started and done say what the scheduler has let it do.
	started bool
	done    int64
}

func (f *fake) Solve(_ context.Context, _ method.Problem, resources method.Resources) (method.Outcome, error) {
	f.started = true
	for f.done < f.work && resources.Pace != nil {
		effort := f.effort
		effort.Work = min(f.work, f.done+max(f.stride, shortestRound/50))
		if err := resources.Pace(effort); err != nil {
			return method.Outcome{}, err
		}
		f.done = effort.Work
		runtime.Gosched()
	}
	return f.outcome, f.err
}

var (
	exact   = Abilities{Proves: true, FullFigures: true}
	listing = Abilities{Proves: true, FullFigures: true, Lists: true}
	partial = Abilities{Proves: true}
	refuter = Abilities{}
)

// answer makes an outcome from a letter for each property: Proved, Refuted, or anything else for unknown.
// The properties are single-leader, quiescence and no-error.
func answer(letters string, stop results.Stop) method.Outcome {
	outcome := method.Outcome{Stop: stop, Limited: stop == results.StopMemory, Pulses: results.Pulses{Min: new(1)}}
	outcome.Counts = results.ExactCounts{States: big.NewInt(9), Transitions: big.NewInt(9), FinalStates: big.NewInt(1)}
	for _, letter := range letters {
		status := map[rune]method.Status{'P': method.Proved, 'R': method.Refuted}[letter]
		outcome.Findings = append(outcome.Findings, method.Finding{Status: status})
	}
	return outcome
}

func withoutCounts(outcome method.Outcome) method.Outcome {
	outcome.Counts = results.ExactCounts{}
	return outcome
}

func describe(outcome method.Outcome) string {
	var letters strings.Builder
	for _, finding := range outcome.Findings {
		letters.WriteByte("?PRU"[finding.Status])
	}
	return strings.TrimSpace(fmt.Sprint(letters.String(), " ", outcome.Method, " ", outcome.Stop))
}

type setup struct {
	name          results.Method
	keepGoing     bool
	detail        method.Detail
	workers       int
	quick, strict bool
	favourite     Favourite
}

func (s setup) prepare(t *testing.T, fakes ...*fake) (*Scheduler, method.Problem) {
	t.Helper()
	algorithm, net := testscript.OnRing(t, "def node():\n    pass\n", 1)
	set, err := claims.New([]model.Property{properties.SingleLeader(), properties.Quiescence()}, net)
	if err != nil {
		t.Fatal(err)
	}
	var entries []Entry
	for _, f := range fakes {
		entries = append(entries, Entry{Name: f.name, Abilities: f.Abilities, New: func() method.Method { return f }})
	}
	name := s.name
	if name == "" {
		name = results.MethodAuto
	}
	means := method.Resources{Workers: max(s.workers, 1), Memory: &budget.Budget{Limit: memory}}
	means.Meter = &progress.Meter{}
	problem := method.Problem{Algorithm: algorithm, Net: net, Claims: set, KeepGoing: s.keepGoing, Detail: s.detail}
	problem.Quick = s.quick
	problem.Strict = s.strict
	return choose(name, entries).NewScheduler(means), problem
}

func (s setup) solve(t *testing.T, fakes ...*fake) (method.Outcome, error) {
	t.Helper()
	scheduler, problem := s.prepare(t, fakes...)
	return scheduler.Solve(t.Context(), Task{Problem: problem, Favourite: s.favourite})
}

func (s setup) expect(t *testing.T, want string, fakes ...*fake) method.Outcome {
	t.Helper()
	outcome, err := s.solve(t, fakes...)
	if got := describe(outcome); err != nil || got != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
	return outcome
}

func TestEveryMethodThatCanBeNamedIsInTheList(t *testing.T) {
	for _, name := range results.Methods() {
		if len(Choose(name, Tuning{}).chosen) != 1 {
			t.Errorf("%s is not in the list exactly once", name)
		}
	}
}

func TestTheFirstMethodAloneAnswersASmallProblem(t *testing.T) {
	second := &fake{name: "b", Abilities: exact, outcome: answer("PPP", "")}
	setup{}.expect(t, "PPP a", &fake{name: "a", Abilities: exact, work: instant, outcome: answer("PPP", "")}, second)
	if second.started {
		t.Error("the second method was started")
	}
}

func TestTheLeastWorkWinsAndTheLosersDoLittleMore(t *testing.T) {
	loser := &fake{name: "a", Abilities: exact, work: never}
	setup{}.expect(t, "PPP c", loser,
		&fake{name: "b", Abilities: exact, work: 2 * slow, outcome: answer("PPP", "")},
		&fake{name: "c", Abilities: exact, work: slow, outcome: answer("PPP", "")},
		&fake{name: "d", Abilities: exact, work: slow, outcome: answer("PPP", "")})
	if loser.done < slow || loser.done > slow+slow/4 {
		t.Errorf("the loser did %d units of work for the winner's %d", loser.done, slow)
	}
}

func TestOneLongStrideCountsWhenItsWorkIsDue(t *testing.T) {
	setup{workers: 2}.expect(t, "PPP b",
		&fake{name: "a", Abilities: exact, work: 4 * slow, stride: never, outcome: answer("PPP", "")},
		&fake{name: "b", Abilities: exact, work: slow, outcome: answer("PPP", "")})
}

func TestTheWinnerDoesNotDependOnWorkers(t *testing.T) {
	for seed := range uint64(40) {
		var winners []string
		for workers := 1; workers <= 3; workers++ {
			random := rand.New(rand.NewPCG(seed, 0))
			var fakes []*fake
			for _, name := range []results.Method{"a", "b", "c"} {
				f := &fake{name: name, Abilities: exact, outcome: answer("PPP", "")}
				f.work = 2*headStart + random.Int64N(headStart)
				f.stride = random.Int64N(headStart)
				fakes = append(fakes, f)
			}
			outcome, _ := setup{workers: workers}.solve(t, fakes...)
			winners = append(winners, describe(outcome))
		}
		if len(slices.Compact(winners)) != 1 {
			t.Errorf("seed %d: %q", seed, winners)
		}
	}
}

func TestAMethodThatOnlyRefutes(t *testing.T) {
	finds := func() *fake {
		return &fake{name: "r", Abilities: refuter, work: instant, outcome: withoutCounts(answer("R", ""))}
	}
	t.Run("ends a search that would never finish", func(t *testing.T) {
		outcome := setup{}.expect(t, "R?? r", &fake{name: "a", Abilities: exact, work: never}, finds())
		if !outcome.NotShortest || outcome.Counts.States != nil {
			t.Errorf("got %+v", outcome)
		}
	})
	t.Run("does not decide which violation a full result names", func(t *testing.T) {
		full := &fake{name: "a", Abilities: exact, work: slow, outcome: answer("?R?", results.StopViolation)}
		setup{detail: method.AllFigures}.expect(t, "?R? a violation", full, finds())
	})
	t.Run("keeps its violation when the others meet a limit", func(t *testing.T) {
		limited := &fake{name: "a", Abilities: exact, work: slow, outcome: answer("", results.StopMemory)}
		setup{detail: method.AllFigures}.expect(t, "R?? r", limited, finds())
	})
	t.Run("is not believed when it claims a proof", func(t *testing.T) {
		limited := &fake{name: "a", Abilities: exact, work: slow, outcome: answer("", results.StopMemory)}
		setup{}.expect(t, "??? a memory", limited, &fake{name: "r", Abilities: refuter, outcome: answer("PPP", "")})
	})
	t.Run("gets little work, and never runs on alone", func(t *testing.T) {
		endless := &fake{name: "r", Abilities: refuter, work: never}
		limited := &fake{name: "a", Abilities: exact, work: slow, outcome: answer("", results.StopMemory)}
		setup{}.expect(t, "??? a memory", limited, endless)
		if endless.done == 0 || endless.done > slow/8 {
			t.Errorf("it did %d units of work beside %d", endless.done, slow)
		}
	})
}

func TestAMethodWithoutCounts(t *testing.T) {
	proof := withoutCounts(answer("PPP", ""))
	t.Run("cannot prove what may be vacuous", func(t *testing.T) {
		setup{}.expect(t, "??P p", &fake{name: "p", Abilities: partial, outcome: proof})
	})
	proof.EndsIdly = true
	t.Run("proves it once it knows that some execution ends", func(t *testing.T) {
		outcome := setup{}.expect(t, "PPP p",
			&fake{name: "a", Abilities: exact, work: never}, &fake{name: "p", Abilities: partial, outcome: proof})
		if outcome.Counts.FinalStates != nil || outcome.NothingEnds() {
			t.Errorf("got %+v", outcome)
		}
	})
	t.Run("leaves the figures to another", func(t *testing.T) {
		setup{detail: method.AllFigures}.expect(t, "PPP a",
			&fake{name: "a", Abilities: exact, work: slow, outcome: answer("PPP", "")},
			&fake{name: "p", Abilities: partial, outcome: proof})
	})
	t.Run("keeps its verdict when the other meets a limit", func(t *testing.T) {
		setup{detail: method.AllFigures}.expect(t, "PPP p",
			&fake{name: "a", Abilities: exact, work: slow, outcome: answer("", results.StopMemory)},
			&fake{name: "p", Abilities: partial, outcome: proof})
	})
}

func TestFindingsAreMergedPropertyByProperty(t *testing.T) {
	setup{}.expect(t, "PPP a",
		&fake{name: "a", Abilities: exact, outcome: answer("P?P", results.StopMemory)},
		&fake{name: "b", Abilities: partial, work: slow, outcome: answer("?P?", "")},
		&fake{name: "c", Abilities: exact, work: never})
	setup{keepGoing: true}.expect(t, "RPP b",
		&fake{name: "a", Abilities: exact, outcome: answer("P?P", results.StopMemory)},
		&fake{name: "b", Abilities: partial, work: slow, outcome: answer("RP?", "")})
}

func TestAViolationOverrulesAProof(t *testing.T) {
	setup{keepGoing: true}.expect(t, "PRP a",
		&fake{name: "r", Abilities: refuter, outcome: answer("?R", "")},
		&fake{name: "a", Abilities: exact, work: slow, outcome: answer("PPP", "")})
}

func TestNoStopIsNoProof(t *testing.T) {
	setup{}.expect(t, "PPP b",
		&fake{name: "a", Abilities: exact},
		&fake{name: "b", Abilities: exact, work: slow, outcome: answer("PPP", "")})
	setup{}.expect(t, "???", &fake{name: "a", Abilities: exact, err: method.ErrInexpressible})
}

func TestAForcedMethod(t *testing.T) {
	other := func() *fake { return &fake{name: "a", Abilities: exact, outcome: answer("PPP", "")} }
	forced := setup{name: "b"}
	forced.expect(t, "PPP b", other(), &fake{name: "b", Abilities: exact, work: slow, outcome: answer("PPP", "")})
	t.Run("hands over what it cannot decide", func(t *testing.T) {
		forced.expect(t, "PPP a", other(), &fake{name: "b", Abilities: exact, err: method.ErrInexpressible})
		forced.expect(t, "PPP a", other(), &fake{name: "b", Abilities: partial, outcome: answer("P?P", "")})
	})
	t.Run("does not hand over what a limit has left open", func(t *testing.T) {
		limited := &fake{name: "b", Abilities: exact, outcome: answer("", results.StopMemory)}
		forced.expect(t, "??? b memory", other(), limited)
	})
	t.Run("has a scout for a shallow violation", func(t *testing.T) {
		scout := &fake{name: "a", Abilities: listing, outcome: answer("R", results.StopViolation)}
		forced.expect(t, "R?? a violation", scout, &fake{name: "b", Abilities: exact, work: never})
	})
	t.Run("takes no proof from its scout", func(t *testing.T) {
		scout := &fake{name: "a", Abilities: listing, outcome: answer("PPP", "")}
		forced.expect(t, "PPP b", scout, &fake{name: "b", Abilities: exact, work: slow, outcome: answer("PPP", "")})
		if !scout.started {
			t.Error("the scout was not started")
		}
	})
}

func TestAnInfiniteSpaceIsLeftToTheListingMethod(t *testing.T) {
	lister := &fake{name: "a", Abilities: listing, work: slow, outcome: answer("", results.StopMemory)}
	lister.effort.Infinite = true
	setup{}.expect(t, "??? a memory", lister, &fake{name: "b", Abilities: exact, work: never})
}

func TestAMethodWaitsForMemory(t *testing.T) {
	hungry := func(name results.Method) *fake {
		f := &fake{name: name, Abilities: exact, work: instant, outcome: answer("PPP", "")}
		f.effort.Bytes = memory - 1
		return f
	}
	fixed := func(outcome method.Outcome) *fake {
		abilities := Abilities{Proves: true, FullFigures: true, FixedMemory: true}
		return &fake{name: "f", Abilities: abilities, work: slow, outcome: outcome}
	}
	setup{}.expect(t, "PPP f", hungry("a"), fixed(answer("PPP", "")))
	setup{}.expect(t, "PPP a", hungry("a"), fixed(answer("", results.StopMemory)))
	setup{}.expect(t, "PPP b", hungry("a"), hungry("b"))
}

func TestAQuickProblemWaitsOnlyForCheapFigures(t *testing.T) {
	proves := func() *fake { return &fake{name: "p", Abilities: partial, outcome: answer("PPP", "")} }
	counts := func(work int64) *fake {
		return &fake{name: "a", Abilities: exact, work: work, outcome: answer("PPP", "")}
	}
	quick := setup{detail: method.AllFigures, quick: true}
	if outcome := quick.expect(t, "PPP a", counts(slow), proves()); outcome.LeftOut || outcome.Partial {
		t.Errorf("got %+v", outcome)
	}
	if outcome := quick.expect(t, "PPP p", counts(never), proves()); !outcome.LeftOut || !outcome.Partial {
		t.Errorf("got %+v", outcome)
	}
	setup{detail: method.AllFigures}.expect(t, "PPP a", counts(8*slow), proves())
	setup{detail: method.AllFigures, name: "p"}.expect(t, "PPP p", counts(instant), proves())
}

func TestAStrictProblemWaitsForWarningsThatAreInDoubt(t *testing.T) {
	doubtful := func() *fake {
		f := &fake{name: "p", Abilities: partial, outcome: answer("PPP", "")}
		f.outcome.WarningsInDoubt = true
		return f
	}
	certain := func(letters string, stop results.Stop) *fake {
		return &fake{name: "a", Abilities: exact, work: slow, outcome: answer(letters, stop)}
	}
	setup{}.expect(t, "PPP p", certain("PPP", ""), doubtful())
	for _, name := range []results.Method{results.MethodAuto, "p"} {
		strict := setup{strict: true, name: name}
		if strict.expect(t, "PPP a", certain("PPP", ""), doubtful()).WarningsInDoubt {
			t.Error("the doubt has stayed")
		}
		if !strict.expect(t, "PPP p", certain("", results.StopMemory), doubtful()).WarningsInDoubt {
			t.Error("the doubt has gone")
		}
	}
}

func TestTheWinnerOfATrialGoesFirst(t *testing.T) {
	methods := func(workOfSecond int64) []*fake {
		return []*fake{
			{name: "a", Abilities: exact, work: 4 * slow, outcome: answer("PPP", "")},
			{name: "b", Abilities: partial, work: workOfSecond, outcome: answer("PPP", "")},
		}
	}
	scheduler, problem := setup{}.prepare(t, methods(slow/8)...)
	favouring := setup{favourite: scheduler.Trial(t.Context(), problem, Favourite{})}
	similar := methods(slow / 2)
	favouring.expect(t, "PPP b", similar...)
	if similar[0].started {
		t.Error("the methods have raced again")
	}
	favouring.expect(t, "PPP a", methods(never)...)
	scheduler, problem = setup{}.prepare(t, methods(never)...)
	if favourite := scheduler.Trial(t.Context(), problem, Favourite{}); favourite.IsSet() {
		t.Errorf("a trial that nobody won has the favourite %v", favourite)
	}
}

func TestAnEarlierFavouriteStaysUnlessItIsClearlySlower(t *testing.T) {
	for workOfSecond, stays := range map[int64]bool{slow / 4: true, 2 * slow: false} {
		scheduler, problem := setup{}.prepare(t,
			&fake{name: "a", Abilities: exact, work: slow / 8, outcome: answer("PPP", "")},
			&fake{name: "b", Abilities: partial, work: workOfSecond, outcome: answer("PPP", "")})
		if favourite := scheduler.Trial(t.Context(), problem, Favourite{name: "b"}); favourite.IsSet() != stays {
			t.Errorf("with the work %d, the favourite is %v", workOfSecond, favourite)
		}
	}
}

func TestAnErrorEndsTheRace(t *testing.T) {
	broken := errors.New("the disk is full")
	_, err := setup{}.solve(t,
		&fake{name: "a", Abilities: exact, work: never}, &fake{name: "b", Abilities: exact, work: slow, err: broken})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
