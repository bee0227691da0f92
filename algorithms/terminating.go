package algorithms

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// Terminating returns Algorithm 2: Algorithm 1 clockwise, a second run of it
// that lags behind counterclockwise, and a last pulse from the leader.
func Terminating() *model.Algorithm {
	return &model.Algorithm{
		Source:           model.Source{Name: "terminating"},
		Summary:          "Algorithm 2: elects the largest ID on an oriented ring, and terminates quiescently",
		Topology:         model.OrientedRing,
		NeedsDistinctIDs: true,
		Start: func(known model.Knowledge) model.Move {
			return model.MoveTo(terminating{id: known.ID, phase: running}, sendCW)
		},
		Claims: []model.Property{
			properties.SingleLeader(), properties.NoDeliveryAfterTermination(), properties.Quiescence(),
			properties.Termination(), properties.MaxIDWins(), properties.LeaderLast(),
			pulsesPerNode("n·(2·IDmax+1)", func(maxID int) int { return 2*maxID + 1 }),
		},
		Lemmas: properties.TerminatingLemmas(),
	}
}

const (
	running    model.Value = "running"
	awaiting   model.Value = "awaiting"
	terminated model.Value = "terminated"
)

type terminating struct {
	id, cw, ccw   int
	startedCCW    bool
	phase, output model.Value
}

func (s terminating) Moves(port int) []model.Move {
	var sends []int
	switch {
	case s.phase == awaiting && port == recvCCW:
		s.ccw++
	case s.phase == running && port == recvCW:
		s.cw++
		if s.cw == s.id {
			s.output = model.Leader
		} else {
			s.output = model.NonLeader
			sends = append(sends, sendCW)
		}
	case s.phase == running && port == recvCCW && s.cw >= s.id:
		s.ccw++
		if s.ccw != s.id {
			sends = append(sends, sendCCW)
		}
	default:
		return nil
	}
	if s.cw >= s.id && !s.startedCCW {
		s.startedCCW = true
		sends = append(sends, sendCCW)
	}
	if s.cw == s.id && s.ccw == s.id {
		s.phase = awaiting
		sends = append(sends, sendCCW)
	}
	if s.ccw > s.cw {
		s.phase = terminated
	}
	return only(s, sends...)
}

func (s terminating) Status() model.Status {
	return model.Status{Output: s.output, Terminated: s.phase == terminated}
}

func (s terminating) Variables() []model.Variable {
	return []model.Variable{
		{Name: "ρcw", Value: model.Int(s.cw)}, {Name: "ρccw", Value: model.Int(s.ccw)}, {Name: "phase", Value: s.phase},
	}
}
