package algorithms

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// Orienting returns Algorithm 3 with the virtual IDs of Theorem 2, ID and ID+1:
// Algorithm 1 in both directions at once, one of which carries more pulses.
func Orienting() *model.Algorithm {
	return &model.Algorithm{
		Source: model.Source{Name: "orienting"},
		Summary: "Algorithm 3 with virtual IDs ID and ID+1: " +
			"elects and orients on any ring, without terminating",
		Topology:         model.AnyRing,
		NeedsDistinctIDs: true,
		Start: func(known model.Knowledge) model.Move {
			return model.MoveTo(orienting{virtual: [2]int{known.ID, known.ID + 1}}, 0, 1)
		},
		Claims: orientingClaims(pulsesPerNode("n·(2·IDmax+1)", func(maxID int) int { return 2*maxID + 1 })),
		Lemmas: properties.OrientingLemmas(),
	}
}

// OrientingDoubled returns Algorithm 3 as printed, with virtual IDs 2·ID−1 and 2·ID.
func OrientingDoubled() *model.Algorithm {
	algorithm := Orienting()
	algorithm.Name = "orienting-doubled"
	algorithm.Summary = "Algorithm 3 as printed, with virtual IDs 2·ID−1 and 2·ID"
	algorithm.Start = func(known model.Knowledge) model.Move {
		return model.MoveTo(orienting{virtual: [2]int{2*known.ID - 1, 2 * known.ID}}, 0, 1)
	}
	algorithm.Claims = orientingClaims(pulsesPerNode("n·(4·IDmax−1)", func(maxID int) int { return 4*maxID - 1 }))
	algorithm.Lemmas = properties.OrientingDoubledLemmas()
	return algorithm
}

func orientingClaims(bound model.Property) []model.Property {
	return []model.Property{
		properties.SingleLeader(), properties.Quiescence(), properties.Orientation(), properties.MaxIDWins(), bound,
	}
}

type orienting struct {
	// virtual has the ID that the node uses for the pulses that it sends on each port.
	virtual [2]int
	// received has the paper's ρ0 and ρ1.
	received [2]int
	status   model.Status
}

func (s orienting) Moves(port int) []model.Move {
	if port != 0 && port != 1 {
		return nil
	}
	next, sends := s.receive(port)
	return only(next, sends...)
}

func (s orienting) receive(port int) (next orienting, sends []int) {
	s.received[port]++
	if s.received[port] != s.virtual[1-port] {
		sends = append(sends, 1-port)
	}
	if max(s.received[0], s.received[1]) >= s.virtual[1] {
		s.status = model.Status{Output: model.NonLeader, Oriented: true, Clockwise: 0}
		if s.received[0] == s.virtual[1] && s.received[1] < s.virtual[1] {
			s.status.Output = model.Leader
		}
		if s.received[0] > s.received[1] {
			s.status.Clockwise = 1
		}
	}
	return s, sends
}

func (s orienting) Status() model.Status { return s.status }

func (s orienting) Variables() []model.Variable {
	return []model.Variable{
		{Name: "ρ0", Value: model.Int(s.received[0])},
		{Name: "ρ1", Value: model.Int(s.received[1])},
	}
}
