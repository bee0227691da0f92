package vm

import (
	"sync"
	"sync/atomic"
)

// A Trial collects the observations of some runs, of which only some are known to be made by an execution. It tells
// whether the others could change a warning. It is safe for concurrent use.
type Trial struct {
	subjects map[*subject]*triedSubject
}

type triedSubject struct {
	// wasMeaningful says that some run has met values that could be equal, and isMeaningful that a real one has.
	wasMeaningful, isMeaningful atomic.Bool

	mutex sync.Mutex
	// mismatches says for each observation of values that cannot be equal whether a real run has made it.
	mismatches map[Observation]bool
}

// NewTrial returns a trial for the code that has been compiled so far.
func (p *Program) NewTrial() *Trial {
	t := &Trial{subjects: map[*subject]*triedSubject{}}
	for _, subjects := range p.subjects {
		for _, tested := range subjects {
			t.subjects[tested] = &triedSubject{mismatches: map[Observation]bool{}}
		}
	}
	return t
}

func (t *Trial) note(o Observation, isReal bool) {
	tried := t.subjects[o.test.subject]
	switch {
	case o.met.possible && isReal && !tried.isMeaningful.Load():
		tried.isMeaningful.Store(true)
	case o.met.possible && !tried.wasMeaningful.Load():
		tried.wasMeaningful.Store(true)
	case !o.met.possible && o.met.impossible:
		tried.mutex.Lock()
		defer tried.mutex.Unlock()
		tried.mismatches[o] = tried.mismatches[o] || isReal
	}
}

// Suspicious reports whether a subject that the trial has tested has met values that cannot be equal.
// Like [Trial.InDoubt], it must not be called while runs are under way.
func (t *Trial) Suspicious() bool {
	for tested, tried := range t.subjects {
		isTried := tried.wasMeaningful.Load() || tried.isMeaningful.Load()
		if len(tried.mismatches) > 0 || isTried && tested.hasMismatch() {
			return true
		}
	}
	return false
}

// MetMismatch reports whether one of the trial's own runs has compared values that cannot be equal.
func (t *Trial) MetMismatch() bool {
	for _, tried := range t.subjects {
		if len(tried.mismatches) > 0 {
			return true
		}
	}
	return false
}

// InDoubt reports whether the runs that are not known to be real would, if they were, give or take away a warning.
func (t *Trial) InDoubt() bool {
	for tested, tried := range t.subjects {
		if tried.isMeaningful.Load() {
			continue
		}
		if tried.wasMeaningful.Load() && (len(tried.mismatches) > 0 || tested.hasMismatch()) {
			return true
		}
		for _, isReal := range tried.mismatches {
			if !isReal {
				return true
			}
		}
	}
	return false
}

// hasMismatch covers what runs outside of a trial have recorded, such as those of opening actions and properties.
func (s *subject) hasMismatch() bool {
	for _, test := range s.tests {
		for x := range test.mismatches {
			if test.mismatches[x].Load() != 0 {
				return true
			}
		}
	}
	return false
}
