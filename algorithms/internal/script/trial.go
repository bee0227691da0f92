package script

import (
	"sync"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/trial"
	"github.com/cocheck/cocheck/model"
)

// A scriptTrial moves states to automata of its own. Those have their own caches, so a run that the trial has made
// never stands in for one that has to be recorded.
type scriptTrial struct {
	*vm.Trial
	script *script
	// copies maps each original *automaton to the one for trying it.
	copies sync.Map
}

// trying is what an automaton of a trial has besides the usual.
type trying struct {
	trial *vm.Trial
	// original and confirming are set in the automaton whose runs are only tried. The runs of the confirming one
	// are real, and count both in the trial and as usual.
	original, confirming *automaton
}

func (r running) NewTrial() trial.Trial    { return newTrial(r.point.automaton.script) }
func (t terminated) NewTrial() trial.Trial { return newTrial(t.point.automaton.script) }

func newTrial(s *script) *scriptTrial { return &scriptTrial{Trial: s.program.NewTrial(), script: s} }

func (t *scriptTrial) Copy(original model.State) (model.State, bool) {
	a := automatonOf(original)
	if a == nil || a.script != t.script {
		return nil, false
	}
	copied, isKnown := t.copies.Load(a)
	if !isKnown {
		confirming := a.copyFor(trying{trial: t.Trial})
		copied, _ = t.copies.LoadOrStore(a, a.copyFor(trying{trial: t.Trial, original: a, confirming: confirming}))
	}
	return movedTo(copied.(*automaton), original), true
}

func (a *automaton) copyFor(purpose trying) *automaton {
	return &automaton{script: a.script, degree: a.degree, counters: a.counters, trying: purpose}
}

func (t *scriptTrial) Original(copied model.State) model.State {
	if a := automatonOf(copied); a != nil {
		return movedTo(a.original, copied)
	}
	return copied
}

func (t *scriptTrial) Confirm(copied model.State, port int) {
	a := automatonOf(copied)
	model.MovesOf(movedTo(a.confirming, copied), a.degree, port)
}

// automatonOf returns nil for a state that is not exactly one of a script's, such as a Go type that embeds one.
func automatonOf(state model.State) *automaton {
	switch state := state.(type) {
	case running:
		return state.point.automaton
	case merged:
		return state.point.automaton
	case unmerged:
		return state.point.automaton
	case terminated:
		return state.point.automaton
	}
	return nil
}

func movedTo(a *automaton, state model.State) model.State {
	switch state := state.(type) {
	case running:
		state.point.automaton = a
		return state
	case merged:
		state.point.automaton = a
		return state
	case unmerged:
		state.point.automaton = a
		return state
	case terminated:
		state.point.automaton = a
		return state
	}
	return state
}

// observe says where the lines and comparisons of a machine's next run are noted, if anywhere.
func (a *automaton) observe(machine *vm.Machine, isNoted bool) {
	machine.Record = isNoted && a.original == nil
	machine.Trial = nil
	if isNoted {
		machine.Trial = a.trial
	}
}
