package packed

import (
	"math/bits"

	"github.com/cocheck/cocheck/model"
)

// A Channel is one way for one node to move: by consuming a pulse from a certain port, or by consuming none.
type Channel struct {
	// Reactions has an entry for each local state of the node.
	Reactions []Reaction
	// State is the field of the node's local state, and Count that of the pulses on their way to the port.
	State, Count Field

	// Independent has the channels whose step, if it has just been taken, could as well have been
	// taken after this channel's. Entry 1 has the channels of all other nodes. It applies while the
	// count is above Burst, since this channel then had a pulse before that step too. Otherwise entry
	// 0 applies, which leaves out the channels that may have sent the pulse that this one consumes.
	Independent [2][]uint64
	// LaterIndependent has only those of Independent that come after this channel in the record.
	LaterIndependent [2][]uint64
	// Burst is the most pulses that one step sends to the channel.
	Burst uint64
	// Guard is the channel's guard bit, in the word of Count.
	Guard uint64

	// Port is [model.NoPort] for the moves that consume nothing.
	Node, Port int
	// Index is the channel's place in [Machine.Channels].
	Index int32
}

// position is the place of the channel's guard among all bits of a record.
func (c *Channel) position() int { return 64*int(c.Count.Word) + bits.TrailingZeros64(c.Guard) }

func (n *Node) channel(port int) *Channel { return &n.channels[port-n.channels[0].Port] }

// createChannels makes the channels of a new layout. [Machine.findDependencies] fills in their masks later.
func (m *Machine) createChannels() {
	const masksPerChannel = 5 // Each has two of Independent, two of LaterIndependent, and one of StaysAwake.
	firstPort := 0
	if m.Shape.Spontaneous {
		firstPort = model.NoPort
	}
	total := 0
	for _, node := range m.Nodes {
		total += node.Degree - firstPort
	}
	// Pointers into Channels stay valid, because it never outgrows this capacity.
	m.Channels = make([]Channel, 0, total)
	m.ChannelAt = make([]*Channel, 64*m.Width)
	m.StaysAwake = make([][]uint64, 64*m.Width+1)

	// One allocation has all masks, since a sweep does this for every instance.
	unused := make([]uint64, (masksPerChannel*total+1)*m.Width)
	newMask := func() []uint64 {
		mask := unused[:m.Width:m.Width]
		unused = unused[m.Width:]
		return mask
	}
	m.StaysAwake[0] = newMask()
	for i, word := range m.Words {
		m.StaysAwake[0][i] = word.Guards
	}
	for v := range m.Nodes {
		node := &m.Nodes[v]
		node.State = m.State(v)
		first := len(m.Channels)
		for port := firstPort; port < node.Degree; port++ {
			count := m.Count(v, port)
			m.Channels = append(m.Channels, Channel{
				State:            node.State,
				Count:            count,
				Independent:      [2][]uint64{newMask(), newMask()},
				LaterIndependent: [2][]uint64{newMask(), newMask()},
				Guard:            1 << count.guard().Shift,
				Node:             v,
				Port:             port,
				Index:            int32(len(m.Channels)),
			})
			channel := &m.Channels[len(m.Channels)-1]
			m.ChannelAt[channel.position()] = channel
			m.StaysAwake[channel.position()+1] = newMask()
		}
		node.channels = m.Channels[first:]
	}
	m.burstRevision = -1 // No table has this revision, so the next compilation finds the dependencies.
}

// findDependencies works out from the tables which steps commute, and the most that one step adds to each count.
func (m *Machine) findDependencies() {
	allChannels := m.StaysAwake[0]
	for c := range m.Channels {
		channel := &m.Channels[c]
		staysAwake := m.StaysAwake[channel.position()+1]
		channel.keepLater(staysAwake, allChannels)
		copy(channel.Independent[1], allChannels)
		// Two steps of one node are never taken to commute.
		for s := range m.Nodes[channel.Node].channels {
			sibling := &m.Nodes[channel.Node].channels[s]
			channel.Independent[1][sibling.Count.Word] &^= sibling.Guard
			staysAwake[sibling.Count.Word] |= sibling.Guard
		}
		copy(channel.Independent[0], channel.Independent[1])
	}
	for c := range m.Channels {
		m.noteSends(&m.Channels[c])
	}
	m.Headroom = make([]uint64, m.Width)
	for c := range m.Channels {
		channel := &m.Channels[c]
		channel.Count.add(m.Headroom, int64(channel.Burst))
		for surplus, independent := range channel.Independent {
			channel.keepLater(channel.LaterIndependent[surplus], independent)
		}
	}
}

// keepLater copies a set of channels, without this one and those before it in the record.
func (c *Channel) keepLater(into, guards []uint64) {
	copy(into, guards)
	clear(into[:c.Count.Word])
	higherBits := -c.Guard &^ c.Guard
	into[c.Count.Word] &= higherBits
}

// noteSends makes each channel to which a sender can send depend on that sender.
func (m *Machine) noteSends(sender *Channel) {
	for port, burst := range m.Nodes[sender.Node].Burst[sender.Port+1] {
		if burst > 0 {
			peer := m.Net.Peer(sender.Node, port)
			receiver := m.Nodes[peer.Node].channel(peer.Port)
			receiver.Burst = max(receiver.Burst, uint64(burst))
			receiver.Independent[0][sender.Count.Word] &^= sender.Guard
			m.StaysAwake[sender.position()+1][receiver.Count.Word] |= receiver.Guard
		}
	}
}
