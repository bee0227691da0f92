package packed

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// compile adds the states and reactions that the tables have gained.
func (m *Machine) compile() {
	moves := 0
	for v := range m.Nodes {
		moves += len(m.Nodes[v].Moves)
	}
	m.Moves = slices.Grow(m.Moves, moves-len(m.Moves))
	m.Deltas = slices.Grow(m.Deltas, moves*m.Width-len(m.Deltas))
	for v := range m.Nodes {
		node := &m.Nodes[v]
		m.flagStatuses(node)
		oldStates := len(node.Flags)
		m.addStates(node)
		for _, trigger := range node.Learned[node.compiled:] {
			m.addReaction(node.channel(int(trigger.Port)), trigger)
			if int(trigger.State) < oldStates {
				node.updateEnabled(int(trigger.State))
			}
		}
		for state := oldStates; state < len(node.Flags); state++ {
			node.updateEnabled(state)
		}
		node.compiled = len(node.Learned)
	}
	if revision := m.currentBurstRevision(); revision != m.burstRevision {
		m.burstRevision = revision
		m.findDependencies()
	}
}

// currentBurstRevision grows whenever a table learns of a larger send than it knew.
func (m *Machine) currentBurstRevision() (revision int) {
	for _, t := range m.Tables {
		revision += t.BurstRevision
	}
	return revision
}

// flagStatuses works out the flags of the statuses that a node's table has gained.
func (m *Machine) flagStatuses(node *Node) {
	flags := func(status model.Status, pending bool) Flags {
		switch {
		case status.Failure != "":
			return Failed
		case m.suspect != nil && m.suspect(status, pending):
			return Suspect
		}
		return 0
	}
	for _, status := range node.Statuses[len(node.emptyFlags):] {
		node.emptyFlags = append(node.emptyFlags, flags(status, false))
		node.pendingFlags = append(node.pendingFlags, flags(status, true))
		m.anyFlagged = m.anyFlagged || flags(status, false) != 0
	}
}

// addStates makes room for the local states that a node's table has gained. They have no moves yet.
func (m *Machine) addStates(node *Node) {
	first := len(node.Flags)
	added := node.States[first:]
	if len(added) == 0 {
		return
	}
	node.Flags = slices.Grow(node.Flags, len(added))
	for _, state := range added {
		node.Flags = append(node.Flags, node.emptyFlags[state.Status])
	}
	for i := range node.sites {
		node.sites[i].Enabled = append(node.sites[i].Enabled, make([]uint64, len(added))...)
	}
	for c := range node.channels {
		channel := &node.channels[c]
		channel.Reactions = slices.Grow(channel.Reactions, len(added))
		for i, state := range added {
			var reaction Reaction
			if channel.Port != model.NoPort {
				reaction.Flags = node.pendingFlags[state.Status]
			}
			trigger := table.Trigger{State: int32(first + i), Port: int32(channel.Port)}
			if node.Reaction(trigger).Count == table.Unknown {
				reaction.Flags |= Untabulated
			}
			channel.Reactions = append(channel.Reactions, reaction)
		}
	}
}

// addReaction turns each move of a learned reaction into the words to add to a record.
func (m *Machine) addReaction(channel *Channel, trigger table.Trigger) {
	node := &m.Nodes[channel.Node]
	learned := node.Reaction(trigger)
	reaction := &channel.Reactions[trigger.State]
	reaction.First = uint32(len(m.Moves))
	reaction.Count = uint32(learned.Count)
	reaction.Flags &^= Untabulated
	for local := learned.First; local < learned.First+learned.Count; local++ {
		m.Moves = append(m.Moves, Move{Channel: channel.Index, Local: local})
		m.Deltas = append(m.Deltas, make([]uint64, m.Width)...)
		delta := m.Deltas[len(m.Deltas)-m.Width:]
		node.State.add(delta, int64(node.Moves[local].Next-trigger.State))
		if channel.Port != model.NoPort {
			channel.Count.add(delta, -1)
		}
		for port, count := range node.Sent(local) {
			peer := m.Net.Peer(channel.Node, port)
			m.Count(peer.Node, peer.Port).add(delta, int64(count))
		}
		// A record with such a move may be final although it has a step.
		if isZero(delta) {
			reaction.Flags |= Suspect
		}
	}
}

func isZero(words []uint64) bool { return slices.Max(words) == 0 }

// A tableMemory holds the compiled tables of all nodes in two allocations, which a sweep reuses for each instance.
type tableMemory struct {
	reactions []Reaction
	enabled   []uint64
}

// reset empties the nodes' compiled tables, and gives each node room for the states that it knows.
func (t *tableMemory) reset(nodes []Node) {
	reactions, enabled := 0, 0
	for v := range nodes {
		reactions += len(nodes[v].States) * len(nodes[v].channels)
		enabled += len(nodes[v].States) * len(nodes[v].sites)
	}
	t.reactions = slices.Grow(t.reactions[:0], reactions)
	t.enabled = slices.Grow(t.enabled[:0], enabled)
	for v := range nodes {
		node := &nodes[v]
		states := len(node.States)
		node.Flags = node.Flags[:0]
		node.pendingFlags = node.pendingFlags[:0]
		node.emptyFlags = node.emptyFlags[:0]
		node.compiled = 0
		for i := range node.channels {
			reactions -= states
			node.channels[i].Reactions = t.reactions[reactions : reactions : reactions+states]
		}
		for i := range node.sites {
			enabled -= states
			node.sites[i].Enabled = t.enabled[enabled : enabled : enabled+states]
		}
	}
}
