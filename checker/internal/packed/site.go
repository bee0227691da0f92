package packed

// A Site is the channels of one node that lie in one word. Most nodes have one.
type Site struct {
	State Field
	// Glances has an entry for each local state.
	Glances []Glance
}

// A Glance is all that the inner loop needs to know of a local state at one site.
type Glance struct {
	// Listens has the guards of the channels that have a move.
	Listens uint64
	// Unusual has the guards of the channels that have a flag or several moves.
	// If the state itself has a flag, it has every bit.
	Unusual uint64
	// Sent is [table.State.Sent] at a node's first site, and otherwise 0.
	Sent int
}

// refresh recomputes the glances at one local state.
func (n *Node) refresh(state int) {
	for _, site := range n.sites {
		site.Glances[state] = Glance{}
	}
	first := &n.sites[0].Glances[state]
	if first.Sent = n.States[state].Sent; n.Flags[state] != 0 {
		first.Unusual = ^uint64(0)
	}
	for c := range n.channels {
		channel := &n.channels[c]
		reaction, glance := channel.Reactions[state], &n.sites[channel.Count.Word-n.channels[0].Count.Word].Glances[state]
		if reaction.Count > 0 {
			glance.Listens |= channel.Guard
		}
		if reaction.Count > 1 || reaction.Flags != 0 {
			glance.Unusual |= channel.Guard
		}
	}
}

func (m *Machine) wireSites() {
	m.Sites = make([][]*Site, m.Width)
	for v := range m.Nodes {
		node := &m.Nodes[v]
		node.sites = nil
		for word := node.channels[0].Count.Word; word <= node.channels[len(node.channels)-1].Count.Word; word++ {
			site := &Site{State: node.State}
			node.sites, m.Sites[word] = append(node.sites, site), append(m.Sites[word], site)
		}
	}
}
