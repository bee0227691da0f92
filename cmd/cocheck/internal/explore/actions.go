package explore

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/cmd/cocheck/internal/lookahead"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// An action is what the user asks for. Which fields it needs depends on Do.
type action struct {
	Do       string    `json:"do"`
	Step     *step     `json:"step"`
	Time     int       `json:"time"`
	Branch   int       `json:"branch"`
	Property string    `json:"property"`
	Settings []Setting `json:"settings"`
	// FIFO and Count say how to play on.
	FIFO  bool `json:"fifo"`
	Count int  `json:"count"`
}

// A step is a [model.Step] as the page spells it.
type step struct {
	Node   int `json:"node"`
	Port   int `json:"port"`
	Choice int `json:"choice"`
}

// act carries out an action, or says why it cannot and changes nothing.
func (s *Session) act(a action) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch a.Do {
	case "seek":
		s.branches.time = min(max(a.Time, 0), len(s.execution.schedule.Steps))
		return s.arrive()
	case "take":
		chosen, err := s.offerOf(a.Step)
		if err != nil {
			return err
		}
		return s.goOn(s.place.path, results.Schedule{Steps: []model.Step{chosen.step}}, "")
	case "undo":
		return s.undo()
	case "play":
		return s.play(a.FIFO, a.Count)
	case "violate":
		return s.violate(a.Step)
	case "escape":
		return s.escape()
	case "counterexample":
		return s.showCounterexample(a.Property)
	case "branch":
		if a.Branch < 0 || a.Branch >= len(s.branches.all) {
			return fmt.Errorf("there is no branch %d", a.Branch+1)
		}
		s.branches.current = a.Branch
		s.branches.time = len(s.branches.all[a.Branch].Steps)
		return s.followBranch()
	case "clear":
		s.branches = newBranches()
		return s.followBranch()
	case "set":
		return s.set(a.Settings)
	}
	return fmt.Errorf("%.40q is not an action", a.Do)
}

// escape goes to an execution that avoids the present violation, just after the step in which it differs.
func (s *Session) escape() error {
	turn := s.execution.turn
	if turn == nil || !turn.Known || turn.Time < 0 {
		return errors.New("no way to avoid a violation is known")
	}
	return s.visit(branch{Schedule: turn.Escape}, turn.Time+1)
}

// showCounterexample goes to the end of a property's counterexample. If that
// consists of two executions, the second becomes a branch too.
func (s *Session) showCounterexample(property string) error {
	trace := s.verdicts.traceOf(property)
	if trace == nil || trace.Unwitnessed {
		return fmt.Errorf("no counterexample to %.60q is known", property)
	}
	if other := trace.OtherTrace(); other != nil {
		if err := s.visit(branch{other.Schedule(), property}, len(other.Steps)); err != nil {
			return err
		}
	}
	return s.visit(branch{trace.Schedule(), property}, len(trace.Steps))
}

func (s *Session) offerOf(wanted *step) (offer, error) {
	if wanted != nil {
		if i := slices.IndexFunc(s.place.offers, func(o offer) bool { return o.step == model.Step(*wanted) }); i >= 0 {
			return s.place.offers[i], nil
		}
	}
	return offer{}, errors.New("that step is not possible here")
}

// visit goes to some time of an execution, and keeps the one that it leaves as a branch.
func (s *Session) visit(wanted branch, time int) error {
	if len(wanted.Steps) > max(lookahead.MaxSteps, len(s.execution.schedule.Steps)) {
		return fmt.Errorf("the page follows an execution for at most %d steps: "+
			"use cocheck check or cocheck simulate for longer ones", lookahead.MaxSteps)
	}
	s.branches.visit(wanted)
	s.branches.time = min(time, len(wanted.Steps))
	return s.followBranch()
}

// goOn takes more steps from the end of a path.
func (s *Session) goOn(path, more results.Schedule, property string) error {
	whole, err := s.subject.Join(path, more)
	if err != nil {
		return err
	}
	return s.visit(branch{whole, property}, len(whole.Steps))
}

// undo takes back the last step. In the middle of a branch it only steps back, which loses nothing.
func (s *Session) undo() error {
	time := s.place.time()
	if time == 0 {
		return nil
	}
	if time < len(s.execution.schedule.Steps) {
		s.branches.time = time - 1
		return s.arrive()
	}
	s.branches.cut(lookahead.Prefix(s.place.path, time-1))
	return s.followBranch()
}

// violate plays the shortest way to a violation, beginning with a given step unless that is nil.
func (s *Session) violate(first *step) error {
	m := s.place.here
	path := s.place.path
	if first != nil {
		chosen, err := s.offerOf(first)
		if err != nil {
			return err
		}
		m = chosen.mark
		path.Steps = slices.Concat(path.Steps, []model.Step{chosen.step})
	}
	if m.Answer != lookahead.Reachable {
		return errors.New("no way to a violation is known from here")
	}
	if m.OtherWay != nil {
		if err := s.goOn(path, *m.OtherWay, m.Property); err != nil {
			return err
		}
	}
	return s.goOn(path, m.Way, m.Property)
}

// play takes up to so many steps, and stops at the first violation.
func (s *Session) play(fifo bool, count int) error {
	const mostAtOnce = 2000
	time := s.place.time()
	count = min(cmp.Or(count, 1), mostAtOnce, max(lookahead.MaxSteps-time, 1))
	played, err := playOn(&s.subject.Problem, s.place.path, count, fifo, rand.IntN)
	if err != nil {
		return err
	}
	if !s.execution.violatedBy(time) {
		replay, err := s.subject.replay(played, s.subject.Properties)
		if err != nil {
			return err
		}
		played = lookahead.Prefix(played, max(len(replay.Trace.Steps), time))
	}
	return s.visit(branch{Schedule: played}, len(played.Steps))
}

// set changes the instance, the constants or the properties.
func (s *Session) set(settings []Setting) error {
	if err := s.launch.permit(settings); err != nil {
		return err
	}
	next, err := s.launch.load(settings)
	if err != nil {
		return err
	}
	return s.adopt(next)
}
