package model

import (
	"errors"
	"fmt"
	"slices"
)

// A Node is one node's part of a configuration.
type Node struct {
	Status
	ID    int
	Input Value
	State State
	// Inbox counts, for each port, the pulses on the link toward it.
	Inbox []int
	// Sent and Received are the totals for each port. A predicate may read them
	// only if its property sets [Property.ReadsTotals].
	Sent, Received []int
}

// A Configuration is every node's local state and the pulses on every link.
type Configuration struct {
	Network *Network
	Nodes   []Node
}

// A Step is one node making one move.
type Step struct {
	Node int
	// Port is where the pulse is consumed, or NoPort.
	Port int
	// Choice is the index of the move among its alternatives.
	Choice int
}

// Initial returns the configuration in which every node has done its opening action.
func Initial(algorithm *Algorithm, net *Network) *Configuration {
	c := &Configuration{Network: net, Nodes: make([]Node, net.Size())}
	for v := range c.Nodes {
		known := net.Knowledge(v)
		c.Nodes[v] = Node{
			ID:       known.ID,
			Input:    known.Input,
			Inbox:    make([]int, known.Degree),
			Sent:     make([]int, known.Degree),
			Received: make([]int, known.Degree),
		}
	}
	for v, opening := range algorithm.openings(net) {
		c.perform(v, opening)
	}
	return c
}

func (c *Configuration) perform(v int, move Move) {
	node := &c.Nodes[v]
	node.State = move.Next
	node.Status = move.Next.Status()
	for port, count := range move.Sent {
		peer := c.Network.Peer(v, port)
		node.Sent[port] += count
		c.Nodes[peer.Node].Inbox[peer.Port] += count
	}
}

// Clone returns a copy that shares nothing that can change.
func (c *Configuration) Clone() *Configuration {
	clone := &Configuration{Network: c.Network, Nodes: slices.Clone(c.Nodes)}
	for v := range clone.Nodes {
		node := &clone.Nodes[v]
		node.Inbox = slices.Clone(node.Inbox)
		node.Sent = slices.Clone(node.Sent)
		node.Received = slices.Clone(node.Received)
	}
	return clone
}

// Failed reports whether a node has met a run-time error. Such a configuration
// has no steps, and is not final.
func (c *Configuration) Failed() bool {
	return slices.ContainsFunc(c.Nodes, func(node Node) bool { return node.Failure != "" })
}

// Steps returns the possible steps, ordered by node, port and choice.
func (c *Configuration) Steps() []Step {
	if c.Failed() {
		return nil
	}
	var steps []Step
	for v, node := range c.Nodes {
		for port := NoPort; port < len(node.Inbox); port++ {
			if port != NoPort && node.Inbox[port] == 0 {
				continue
			}
			for choice := range MovesOf(node.State, len(node.Inbox), port) {
				steps = append(steps, Step{Node: v, Port: port, Choice: choice})
			}
		}
	}
	return steps
}

// Apply takes a step and returns its move. If the step is not possible, it
// changes nothing and says why.
func (c *Configuration) Apply(step Step) (Move, error) {
	move, err := c.moveOf(step)
	if err != nil {
		return Move{}, err
	}
	if step.Port != NoPort {
		c.Nodes[step.Node].Inbox[step.Port]--
		c.Nodes[step.Node].Received[step.Port]++
	}
	c.perform(step.Node, move)
	return move, nil
}

func (c *Configuration) moveOf(step Step) (Move, error) {
	if step.Node < 0 || step.Node >= len(c.Nodes) {
		return Move{}, fmt.Errorf("there is no node %d: the nodes are 0 to %d", step.Node, len(c.Nodes)-1)
	}
	node := c.Nodes[step.Node]
	switch {
	case c.Failed():
		return Move{}, errors.New("a run-time error has already ended the execution")
	case step.Port < NoPort || step.Port >= len(node.Inbox):
		return Move{}, fmt.Errorf("node %d has no port %d: its ports are 0 to %d",
			step.Node, step.Port, len(node.Inbox)-1)
	case node.Terminated:
		return Move{}, fmt.Errorf("node %d has terminated", step.Node)
	case step.Port != NoPort && node.Inbox[step.Port] == 0:
		return Move{}, fmt.Errorf("no pulse is on its way to port %d of node %d", step.Port, step.Node)
	}
	moves := MovesOf(node.State, len(node.Inbox), step.Port)
	switch {
	case len(moves) == 0 && step.Port == NoPort:
		return Move{}, fmt.Errorf("node %d cannot move without a pulse", step.Node)
	case len(moves) == 0:
		return Move{}, fmt.Errorf("node %d is not listening on port %d", step.Node, step.Port)
	case step.Choice < 0 || step.Choice >= len(moves):
		return Move{}, fmt.Errorf("node %d has no choice %d here: its choices are 0 to %d",
			step.Node, step.Choice, len(moves)-1)
	}
	return moves[step.Choice], nil
}

// Final reports whether no step can change the configuration.
func (c *Configuration) Final() bool {
	for _, step := range c.Steps() {
		next := c.Clone()
		if _, err := next.Apply(step); err != nil {
			return false
		}
		unchanged := next.Covers(c) && c.Covers(next)
		if !unchanged {
			return false
		}
	}
	return !c.Failed()
}

// Covers reports whether c has the same local states as other and at least as
// many pulses on every link. Any steps possible from other are then possible
// from c, so those that led from other to c can be repeated for ever.
func (c *Configuration) Covers(other *Configuration) bool {
	for v, node := range c.Nodes {
		if node.State != other.Nodes[v].State {
			return false
		}
		for port, count := range node.Inbox {
			if count < other.Nodes[v].Inbox[port] {
				return false
			}
		}
	}
	return true
}

// InFlight returns the number of pulses on all links.
func (c *Configuration) InFlight() int {
	total := 0
	for _, node := range c.Nodes {
		for _, count := range node.Inbox {
			total += count
		}
	}
	return total
}
