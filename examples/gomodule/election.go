// Package election shows how another module defines an algorithm in Go.
//
// It elects the largest ID on an oriented ring. Each node sends one pulse and
// relays all that it receives, except the one that brings its count to its ID.
// Once past its ID a node stops counting, so it needs no more memory than that.
package election

import (
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// Algorithm returns the election with its claims.
func Algorithm() *model.Algorithm {
	return &model.Algorithm{
		Source:           model.Source{Name: "countdown", Revision: "1"},
		NeedsDistinctIDs: true,
		Start: func(known model.Knowledge) model.Move {
			return model.MoveTo(node{left: known.ID}, model.PortCW)
		},
		Claims: []model.Property{
			properties.SingleLeader(), properties.MaxIDWins(), properties.Quiescence(),
			properties.PulseBound("n·IDmax", pulseBound),
		},
	}
}

func pulseBound(net *model.Network) (int, error) { return net.Size() * net.MaxID(), nil }

// node is a local state: a comparable value that holds all that the node remembers.
type node struct {
	left   int
	output model.Value
}

func (n node) Moves(port int) []model.Move {
	switch {
	case port != model.PortCCW: // Clockwise pulses arrive from the counterclockwise side.
		return nil
	case n.left == 1:
		return []model.Move{model.MoveTo(node{output: model.Leader})}
	}
	return []model.Move{model.MoveTo(node{left: max(n.left-1, 0), output: model.NonLeader}, model.PortCW)}
}

func (n node) Status() model.Status { return model.Status{Output: n.output} }
