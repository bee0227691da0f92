package packed

// A Site has those channels of one node that lie in one word of a record. Most nodes have just one site.
type Site struct {
	// State is the field of the node's local state, which may lie in an earlier word.
	State Field
	// Enabled has a mask for each local state, with all that the inner loop needs to know.
	// It is laid out like the site's word:
	//
	//   - A channel's guard bit is set if the channel has a move.
	//   - The bit below the guard is set if the channel has a flag or several moves.
	//   - The lowest bit of the state's field is set if the state itself has a flag.
	Enabled []uint64
}

// Unusual returns nonzero if a word's enabled mask shows a local state with a flag,
// or a pending channel with a flag or several moves.
func (w *Word) Unusual(enabled, pending uint64) uint64 { return enabled & (pending>>1 | w.states) }

// updateEnabled recomputes the enabled masks at one local state.
func (n *Node) updateEnabled(state int) {
	for i := range n.sites {
		n.sites[i].Enabled[state] = 0
	}
	if n.Flags[state] != 0 {
		n.sites[0].Enabled[state] = 1 << n.State.Shift
	}
	for c := range n.channels {
		channel := &n.channels[c]
		reaction := channel.Reactions[state]
		mask := &n.sites[channel.Count.Word-n.State.Word].Enabled[state]
		if reaction.Count > 0 {
			*mask |= channel.Guard
		}
		if reaction.Count > 1 || reaction.Flags != 0 {
			*mask |= channel.Guard >> 1
		}
	}
}

// createSites gives each node a site in every word from that of its state to that of its last channel.
func (m *Machine) createSites() {
	m.Sites = make([][]*Site, m.Width)
	for v := range m.Nodes {
		node := &m.Nodes[v]
		last := node.State
		if len(node.channels) > 0 {
			last = node.channels[len(node.channels)-1].Count
		}
		node.sites = make([]Site, 1+last.Word-node.State.Word)
		for i := range node.sites {
			word := int(node.State.Word) + i
			node.sites[i].State = node.State
			m.Sites[word] = append(m.Sites[word], &node.sites[i])
		}
	}
}
