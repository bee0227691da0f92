package algorithms

import "github.com/cocheck/cocheck/model"

// Renaming returns the paper's last proposition: [Orienting], in which a node
// draws a new ID whenever both of its counts exceed its current one. The
// virtual IDs stay as first computed.
func Renaming() *model.Algorithm {
	algorithm := Orienting()
	algorithm.Name = "renaming"
	algorithm.Summary = "orienting, with every node but the leader drawing a new ID at random"
	algorithm.Start = func(known model.Knowledge) model.Move {
		return model.MoveTo(renaming{orienting{virtual: [2]int{known.ID, known.ID + 1}}, known.ID}, 0, 1)
	}
	algorithm.Chances = []model.Chance{{
		Name:     "distinct-ids",
		Summary:  "the final IDs are distinct",
		Occurs:   renamedApart,
		Symmetry: model.Automorphisms,
	}}
	return algorithm
}

type renaming struct {
	orienting
	id int
}

func (s renaming) Moves(port int) []model.Move {
	if port != 0 && port != 1 {
		return nil
	}
	next, sends := s.receive(port)
	lesser := min(next.received[0], next.received[1])
	// With ID 0, a lesser count of 1 leaves nothing to draw from.
	if lesser <= max(s.id, 1) {
		return only(renaming{next, s.id}, sends...)
	}
	var draws []model.Move
	for id := 1; id < lesser; id++ {
		draws = append(draws, model.MoveTo(renaming{next, id}, sends...))
	}
	return draws
}

func (s renaming) Variables() []model.Variable {
	return append(s.orienting.Variables(), model.Variable{Name: "ID", Value: model.Int(s.id)})
}

func renamedApart(c *model.Configuration) bool {
	taken := map[int]bool{}
	for _, node := range c.Nodes {
		if state, ok := node.State.(renaming); ok {
			taken[state.id] = true
		}
	}
	return len(taken) == len(c.Nodes)
}
