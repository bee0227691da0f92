package packed

import "github.com/cocheck/cocheck/model"

// A Channel is one way for one node to move: by consuming from a port, or from none.
type Channel struct {
	// Reactions has an entry for each local state.
	Reactions    []Reaction
	State, Count Field

	// Independent has the guards of the channels whose step, if it has just been
	// taken, could as well have been taken after this one: those of other nodes,
	// unless they may have sent the very pulse that this one consumes. Entry 0
	// applies while the count is at most Burst, and entry 1 above that.
	Independent [2][]uint64
	Burst       uint64
	// Followers has the guards of the channels that are not always independent
	// of this one, or that come after it.
	Followers []uint64
	// Guard is the channel's guard bit, in the word of Count.
	Guard uint64

	Node, Port int
	Index      int32
}

func (n *Node) channel(port int) *Channel { return &n.channels[port-n.channels[0].Port] }

func (m *Machine) wireChannels() {
	firstPort := 0
	if m.Shape.Spontaneous {
		firstPort = model.NoPort
	}
	total := 0
	for _, node := range m.Nodes {
		total += node.Degree - firstPort
	}
	m.Channels, m.ChannelAt = make([]Channel, 0, total), make([]*Channel, 64*m.Width)
	masks := make([]uint64, 3*total*m.Width)
	newMask := func() (mask []uint64) {
		mask, masks = masks[:m.Width:m.Width], masks[m.Width:]
		return mask
	}
	for v := range m.Nodes {
		node, first := &m.Nodes[v], len(m.Channels)
		node.State = m.State(v)
		for port := firstPort; port < node.Degree; port++ {
			count := m.Count(v, port)
			guardAt := int(count.Shift) + count.bits()
			m.Channels = append(m.Channels, Channel{
				State: node.State, Count: count, Guard: 1 << guardAt, Node: v, Port: port, Index: int32(len(m.Channels)),
				Independent: [2][]uint64{newMask(), newMask()}, Followers: newMask(),
			})
			m.ChannelAt[64*int(count.Word)+guardAt] = &m.Channels[len(m.Channels)-1]
		}
		node.channels = m.Channels[first:]
	}
	m.burstRevision = -1
}

func (m *Machine) findDependencies() {
	for c := range m.Channels {
		channel := &m.Channels[c]
		for i, word := range m.Words {
			channel.Independent[1][i], channel.Followers[i] = word.Guards, 0
			if i > int(channel.Count.Word) {
				channel.Followers[i] = word.Guards
			}
		}
		channel.Followers[channel.Count.Word] = m.Words[channel.Count.Word].Guards & -channel.Guard
		for s := range m.Nodes[channel.Node].channels {
			sibling := &m.Nodes[channel.Node].channels[s]
			channel.Independent[1][sibling.Count.Word] &^= sibling.Guard
			channel.Followers[sibling.Count.Word] |= sibling.Guard
		}
		copy(channel.Independent[0], channel.Independent[1])
	}
	for c := range m.Channels {
		m.noteWhatItFeeds(&m.Channels[c])
	}
	m.Headroom = make([]uint64, m.Width)
	for c := range m.Channels {
		m.Channels[c].Count.add(m.Headroom, int64(m.Channels[c].Burst))
	}
}

func (m *Machine) noteWhatItFeeds(feeder *Channel) {
	for port, burst := range m.Nodes[feeder.Node].Burst[feeder.Port+1] {
		if burst > 0 {
			peer := m.Net.Peer(feeder.Node, port)
			fed := m.Nodes[peer.Node].channel(peer.Port)
			fed.Burst = max(fed.Burst, uint64(burst))
			fed.Independent[0][feeder.Count.Word] &^= feeder.Guard
			feeder.Followers[fed.Count.Word] |= fed.Guard
		}
	}
}
