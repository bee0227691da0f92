package portfolio

import (
	"context"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/results"
)

func (s setup) expectWhenInterrupted(t *testing.T, want string, fakes ...*fake) method.Outcome {
	t.Helper()
	scheduler, problem := s.prepare(t, fakes...)
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	outcome, err := scheduler.Solve(ctx, Task{Problem: problem})
	if got := describe(outcome); err != nil || got != want || outcome.Stop != "" && !outcome.Limited {
		t.Errorf("got %q, %+v and %v, want %q", got, outcome, err, want)
	}
	return outcome
}

func TestAnOpenPropertyHasTheStopThatLeftItOpen(t *testing.T) {
	handsOver := func() *fake { return &fake{name: "p", Abilities: partial, outcome: answer("P?P", "")} }
	stopped := func(stop results.Stop) *fake { return &fake{name: "a", Abilities: exact, outcome: answer("", stop)} }
	t.Run("a limit of another method", func(t *testing.T) {
		setup{}.expect(t, "P?P p memory", handsOver(), stopped(results.StopMemory))
	})
	t.Run("an interruption", func(t *testing.T) {
		setup{}.expectWhenInterrupted(t, "P?P p interrupt", handsOver(), stopped(results.StopInterrupt))
		setup{name: "p"}.expectWhenInterrupted(t, "P?P p interrupt", handsOver(), stopped(results.StopInterrupt))
	})
	t.Run("an interruption after a lack of memory", func(t *testing.T) {
		setup{}.expectWhenInterrupted(t, "??? a interrupt", stopped(results.StopMemory), handsOver())
	})
	t.Run("giving way to a method that then hands over", func(t *testing.T) {
		first := &fake{name: "a", Abilities: exact, work: instant, outcome: answer("PPP", "")}
		second := handsOver()
		second.work = instant
		first.effort.Bytes = memory - 1
		second.effort.Bytes = memory - 1
		setup{}.expect(t, "P?P p memory", first, second)
	})
}

func TestAnInterruptionBeforeTheWarningsAreCertain(t *testing.T) {
	methods := func() []*fake {
		doubtful := &fake{name: "p", Abilities: partial, outcome: answer("PPP", "")}
		doubtful.outcome.WarningsInDoubt = true
		return []*fake{doubtful, {name: "a", Abilities: exact, outcome: answer("", results.StopInterrupt)}}
	}
	if (setup{strict: true}).expectWhenInterrupted(t, "??? p interrupt", methods()...).WarningsInDoubt {
		t.Error("an instance that a sweep will check again has left a doubt")
	}
	check := setup{strict: true, detail: method.AllFigures}
	if !check.expectWhenInterrupted(t, "PPP p", methods()...).WarningsInDoubt {
		t.Error("a check has lost its doubt")
	}
	setup{}.expectWhenInterrupted(t, "PPP p", methods()...)
}

func TestALimitAfterTheVerdictIsNamed(t *testing.T) {
	proves := func() *fake { return &fake{name: "p", Abilities: partial, outcome: answer("PPP", "")} }
	counts := func(letters string, stop results.Stop) *fake {
		return &fake{name: "a", Abilities: exact, outcome: answer(letters, stop)}
	}
	check := setup{detail: method.AllFigures}
	for want, outcome := range map[results.Stop]method.Outcome{
		results.StopInterrupt: check.expectWhenInterrupted(t, "PPP p", proves(), counts("", results.StopInterrupt)),
		results.StopMemory:    check.expect(t, "PPP p", proves(), counts("", results.StopMemory)),
		"":                    check.expect(t, "PPP a", proves(), counts("PPP", "")),
	} {
		if outcome.FiguresStop != want {
			t.Errorf("the figures were stopped by %q, want %q", outcome.FiguresStop, want)
		}
	}
}
