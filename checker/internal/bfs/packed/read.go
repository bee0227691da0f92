package packed

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// Possible appends the moves possible in a record, in the order of
// [model.Configuration.Steps]. It panics if one of its reactions is not tabulated,
// because to leave that out would make the record look final.
func (m *Machine) Possible(moves []uint32, record []uint64) []uint32 {
	if m.Failed(record) {
		return moves
	}
	for i, word := range record {
		for pending := m.Words[i].Pending(word); pending != 0; pending &= pending - 1 {
			channel := m.ChannelAt[64*i+bits.TrailingZeros64(pending)]
			reaction := channel.Reactions[channel.State.Get(record)]
			if reaction.Flags&Untabulated != 0 {
				panic("packed: a possible reaction is not tabulated")
			}
			for move := range reaction.Count {
				moves = append(moves, reaction.First+move)
			}
		}
	}
	return moves
}

// Flags returns the union of the flags of a record's local states.
func (m *Machine) Flags(record []uint64) (flags Flags) {
	for v := 0; m.anyFlagged && v < len(m.Nodes); v++ {
		flags |= m.Nodes[v].Flags[m.Nodes[v].State.Get(record)]
	}
	return flags
}

// Failed reports whether a node has met a run-time error.
func (m *Machine) Failed(record []uint64) bool { return m.Flags(record)&Failed != 0 }

// Final reports whether none of a record's possible moves changes it.
func (m *Machine) Final(record []uint64, possible []uint32) bool {
	changes := func(move uint32) bool { return !isZero(m.Delta(move)) }
	return !slices.ContainsFunc(possible, changes) && !m.Failed(record)
}

// Delta returns what a move adds to a record.
func (m *Machine) Delta(move uint32) []uint64 { return m.Deltas[int(move)*m.Width:][:m.Width] }

// Apply makes a move whose result is known to fit, on a record whose guard bits are clear.
func (m *Machine) Apply(into, record []uint64, move uint32) {
	for i, delta := range m.Delta(move) {
		into[i] = record[i] + delta
	}
}

// Channel returns the channel that a move belongs to.
func (m *Machine) Channel(move uint32) *Channel { return &m.Channels[m.Moves[move].Channel] }

// Step returns a move as the plain model knows it.
func (m *Machine) Step(move uint32) model.Step {
	channel := m.Channel(move)
	local := m.Moves[move].Local
	node := &m.Nodes[channel.Node]
	reaction := node.Reaction(node.Moves[local].Trigger)
	return model.Step{Node: channel.Node, Port: channel.Port, Choice: int(local - reaction.First)}
}

// Sends returns how many pulses a move sends.
func (m *Machine) Sends(move uint32) (total int) {
	for _, count := range m.Nodes[m.Channel(move).Node].Sent(m.Moves[move].Local) {
		total += int(count)
	}
	return total
}

// OpeningSends returns how many pulses the opening actions send.
func (m *Machine) OpeningSends() (total int) {
	for _, node := range m.Nodes {
		for _, count := range node.Opening {
			total += count
		}
	}
	return total
}

// NewConfiguration returns a configuration for [Machine.Unpack] to fill.
func (m *Machine) NewConfiguration() *model.Configuration {
	c := &model.Configuration{Network: m.Net, Nodes: make([]model.Node, len(m.Nodes))}
	for v := range c.Nodes {
		known := m.Net.Knowledge(v)
		c.Nodes[v] = model.Node{ID: known.ID, Input: known.Input, Inbox: make([]int, known.Degree)}
	}
	return c
}

// Unpack turns a record into a configuration that a predicate can read.
func (m *Machine) Unpack(into *model.Configuration, record []uint64) {
	for v := range m.Nodes {
		node, plain := &m.Nodes[v], &into.Nodes[v]
		state := int32(node.State.Get(record))
		plain.State = node.States[state].Value
		plain.Status = *node.Status(state)
		plain.Sent, plain.Received = node.Totals(state)
		for port := range plain.Inbox {
			plain.Inbox[port] = int(m.Count(v, port).Get(record))
		}
	}
}

// Idle reports whether a move consumes nothing, sends nothing and keeps its node's status.
func (m *Machine) Idle(move uint32) bool {
	return m.Nodes[m.Channel(move).Node].Idle(m.Moves[move].Local)
}

// Stutters reports whether a move consumes nothing and starts in a state in which fairness lets
// its node stand still: see [model.Stutters].
func (m *Machine) Stutters(move uint32) bool {
	node := &m.Nodes[m.Channel(move).Node]
	from := node.Moves[m.Moves[move].Local].Trigger
	return from.Port == model.NoPort && node.Stutters(from.State)
}

// EndsIdly reports whether every node of a record can idle for ever. If so it
// leaves the record unpacked in scratch.
func (m *Machine) EndsIdly(scratch *model.Configuration, record []uint64) bool {
	for v := range m.Nodes {
		inbox := scratch.Nodes[v].Inbox
		for port := range inbox {
			inbox[port] = int(m.Count(v, port).Get(record))
		}
		if !m.Nodes[v].CanIdle(int32(m.Nodes[v].State.Get(record)), inbox) {
			return false
		}
	}
	m.Unpack(scratch, record)
	return true
}
