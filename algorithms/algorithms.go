// Package algorithms has the ring elections of Frei, Gelles, Ghazy and Nolin,
// "Content-Oblivious Leader Election on Rings" (arXiv 2405.03646), and loads
// users' own algorithms from scripts.
//
// In each built-in, a step is one pass of the main loop that consumes one pulse.
package algorithms

import (
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// A pulse arrives on the port opposite to the one that it was sent on.
const (
	sendCW, recvCW   = model.PortCW, model.PortCCW
	sendCCW, recvCCW = model.PortCCW, model.PortCW
)

// pulsesPerNode is the bound of n times a function of the largest ID.
func pulsesPerNode(formula string, perNode func(maxID int) int) model.Property {
	count := func(net *model.Network) (int, error) { return net.Size() * perNode(net.MaxID()), nil }
	// The bound reads nothing of any one node, so its stepwise form has its result at once.
	start := func(net *model.Network, _ bool) stepwise.Evaluation { return stepwise.Constant(count(net)) }
	bound := properties.PulseBound(formula, stepwise.Bound(count, start))
	bound.Symmetry = model.Automorphisms
	return bound
}

// only returns the moves of a node that has no choice: it goes to a state, and sends a pulse on each of the ports.
func only(next model.State, ports ...int) []model.Move {
	return []model.Move{model.MoveTo(next, ports...)}
}
