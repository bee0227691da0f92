// Package properties has the standard claims about elections, and the lemmas
// of Frei, Gelles, Ghazy and Nolin. To state another, fill in a [model.Property].
package properties

import (
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// Standard returns the properties that can be claimed of any algorithm by name.
// [PulseBound] is not among them, because it needs the algorithm's formula.
func Standard() []model.Property {
	return []model.Property{
		SingleLeader(), NoDeliveryAfterTermination(), Quiescence(), Termination(),
		Orientation(), MaxIDWins(), LeaderLast(), UniqueOutcome(), NoError(),
	}
}

// Quiescence claims that the network falls silent with no pulse left over.
func Quiescence() model.Property {
	return model.Property{
		Name:       "quiescence",
		Summary:    "no fair execution is infinite, and none ends with a pulse on a link",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Ends:       true,
		Finally: stepwise.IgnoringPorts(noNode(awaitsPulse, func(c *model.Configuration) (*model.Violation, error) {
			return blame(nodesWhere(c, hasPending), "nothing more can happen, but a pulse is left on the way to %s")
		})),
	}
}

// Termination claims that every node terminates.
func Termination() model.Property {
	return model.Property{
		Name:       "termination",
		Summary:    "no fair execution is infinite, and each ends with every node terminated",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Ends:       true,
		Finally: stepwise.IgnoringPorts(noNode(stillRuns, func(c *model.Configuration) (*model.Violation, error) {
			return blame(nodesWhere(c, isRunning), "nothing more can happen, but %s never terminated")
		})),
	}
}

// NoDeliveryAfterTermination claims that terminated nodes get no more pulses.
func NoDeliveryAfterTermination() model.Property {
	neverLate := noNode(awaitsLatePulse, func(c *model.Configuration) (*model.Violation, error) {
		late := nodesWhere(c, func(node *model.Node) bool { return node.Terminated && hasPending(node) })
		return blame(late, "%s terminated, but a pulse is still on its way there")
	})
	return model.Property{
		Name:       "no-delivery-after-termination",
		Summary:    "no pulse is ever on its way to a terminated node",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Suspect:    func(status model.Status, pending bool) bool { return status.Terminated && pending },
		Always:     stepwise.Persisting(stepwise.Lasts, stepwise.IgnoringPorts(neverLate)),
	}
}

// Orientation claims that the nodes end up agreeing on which way is clockwise.
func Orientation() model.Property {
	const directions = namesNoPort | namesClockwise | namesCounterclockwise | isOnGraph
	return model.Property{
		Name:       "orientation",
		Summary:    "in the end all nodes name a clockwise port, and they agree",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Finally:    folded(judgeOrientation, directions, allNameOneDirection),
	}
}

func judgeOrientation(c *model.Configuration) (*model.Violation, error) {
	if unoriented := nodesWhere(c, func(node *model.Node) bool { return !node.Oriented }); unoriented != nil {
		return blame(unoriented, "nothing more can happen, but %s named no clockwise port")
	}
	for v, node := range c.Nodes {
		if node.Clockwise < 0 || node.Clockwise >= c.Network.Degree(v) {
			return blame([]int{v}, "%s named a clockwise port that does not exist")
		}
		// Unless some edge is named from both ends, the named ports run one way round.
		if peer := c.Network.Peer(v, node.Clockwise); c.Nodes[peer.Node].Clockwise == peer.Port {
			ends := []int{v, peer.Node}
			return blame(ends, "%s disagree on the direction: each calls the edge between them clockwise")
		}
	}
	return nil, nil
}

// UniqueOutcome claims that the outputs at the end depend neither on the schedule nor on any choice.
func UniqueOutcome() model.Property {
	return model.Property{
		Name:          "unique-outcome",
		Summary:       "all executions that end do so with the same outputs",
		Symmetry:      model.Automorphisms,
		IgnoresIDs:    true,
		UniqueOutcome: true,
	}
}

// PulseBoundName is the name of every [PulseBound].
const PulseBoundName = "pulse-bound"

// PulseBound claims that no execution sends more pulses than bound returns.
// The formula is shown beside the number.
func PulseBound(formula string, bound func(*model.Network) (int, error)) model.Property {
	return model.Property{
		Name:    PulseBoundName,
		Summary: "no execution sends more pulses than the algorithm states",
		Bound:   bound,
		Formula: formula,
	}
}

// NoErrorName is the name of [NoError].
const NoErrorName = "no-error"

// NoError claims that no execution meets a run-time error. The checker always
// looks for one, whether or not this is claimed.
func NoError() model.Property {
	return model.Property{
		Name:       NoErrorName,
		Summary:    "no execution meets a run-time error",
		Symmetry:   model.Automorphisms,
		IgnoresIDs: true,
		Suspect:    func(status model.Status, _ bool) bool { return status.Failure != "" },
		Always: func(c *model.Configuration) (*model.Violation, error) {
			v := slices.IndexFunc(c.Nodes, func(node model.Node) bool { return node.Failure != "" })
			if v < 0 {
				return nil, nil
			}
			message := fmt.Sprintf("node %d failed: %s", v, c.Nodes[v].Failure)
			return &model.Violation{Message: message, Nodes: []int{v}}, nil
		},
	}
}
