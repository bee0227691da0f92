package algorithms

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// Stabilizing returns Algorithm 1: every node relays all clockwise pulses but
// the one that brings its count to its ID.
func Stabilizing() *model.Algorithm {
	return &model.Algorithm{
		Source:           model.Source{Name: "stabilizing"},
		Summary:          "Algorithm 1: elects the largest ID on an oriented ring, without terminating",
		Topology:         model.OrientedRing,
		NeedsDistinctIDs: true,
		Start: func(known model.Knowledge) model.Move {
			return model.MoveTo(stabilizing{id: known.ID}, sendCW)
		},
		Claims: []model.Property{
			properties.SingleLeader(), properties.Quiescence(), properties.MaxIDWins(),
			pulsesPerNode("n·IDmax", func(maxID int) int { return maxID }),
		},
		Lemmas: properties.StabilizingLemmas(),
	}
}

type stabilizing struct {
	id, cw int
	output model.Value
}

func (s stabilizing) Moves(port int) []model.Move {
	if port != recvCW {
		return nil
	}
	s.cw++
	if s.cw == s.id {
		s.output = model.Leader
		return only(s)
	}
	s.output = model.NonLeader
	return only(s, sendCW)
}

func (s stabilizing) Status() model.Status { return model.Status{Output: s.output} }

func (s stabilizing) Variables() []model.Variable {
	return []model.Variable{{Name: "ρcw", Value: model.Int(s.cw)}}
}
