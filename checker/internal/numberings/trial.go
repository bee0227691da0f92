package numberings

import (
	"sync"

	"github.com/cocheck/cocheck/internal/trial"
	"github.com/cocheck/cocheck/model"
)

// A jointTrial lets a method look ahead on the joint algorithm. The tables are built in trials of their own anyway,
// so all that it has to do is to keep moves from being confirmed.
type jointTrial struct {
	// automata has as its keys each *automaton of which a state was copied.
	automata sync.Map
}

// NewTrial implements [trial.State].
func (state) NewTrial() trial.Trial { return &jointTrial{} }

func (t *jointTrial) Copy(original model.State) (model.State, bool) {
	s, isJoint := original.(state)
	if !isJoint {
		return nil, false
	}
	t.automata.Store(s.automaton, nil)
	s.isTried = true
	return s, true
}

func (*jointTrial) Original(copied model.State) model.State {
	s, isJoint := copied.(state)
	if !isJoint {
		return copied
	}
	s.isTried = false
	return s
}

func (*jointTrial) Confirm(copied model.State, link int) {
	if s, isJoint := copied.(state); isJoint {
		s.automaton.mutex.Lock()
		defer s.automaton.mutex.Unlock()
		s.confirm(link)
	}
}

func (t *jointTrial) Suspicious() bool  { return t.holdsOfAny(trial.Trial.Suspicious) }
func (t *jointTrial) MetMismatch() bool { return t.holdsOfAny(trial.Trial.MetMismatch) }
func (t *jointTrial) InDoubt() bool     { return t.holdsOfAny(trial.Trial.InDoubt) }

func (t *jointTrial) holdsOfAny(question func(trial.Trial) bool) bool {
	for key := range t.automata.Range {
		if key.(*automaton).ask(question) {
			return true
		}
	}
	return false
}

func (a *automaton) ask(question func(trial.Trial) bool) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.trial != nil && question(a.trial)
}
