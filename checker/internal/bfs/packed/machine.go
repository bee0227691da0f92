package packed

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// A Machine is the tables of a network compiled for one layout. Only Update, Adopt and
// FlagSuspects change it, so between those calls workers read it without locks.
type Machine struct {
	*Layout
	Net   *model.Network
	Nodes []Node
	// Tables has each of the nodes' tables once.
	Tables []*table.Table
	// Channels is in the order in which they lie in a record.
	Channels []Channel
	// ChannelAt is indexed by the position of a guard bit in a record, which is 64*word + bit.
	ChannelAt []*Channel
	// StaysAwake has the channels that an arrival cannot put to sleep, because they come after it
	// or may depend on it. The index is the position of the arrival's guard bit plus one.
	// Entry 0 is for a record without arrivals, and has all channels.
	StaysAwake [][]uint64
	// Sites lists, for each word of a record, the nodes that have channels in it.
	Sites [][]*Site
	// Headroom is a record with the most that one step can add to each count.
	Headroom []uint64
	// Deltas has Width words for each of Moves: adding them to a record makes the move.
	Deltas []uint64
	Moves  []Move

	// anyFlagged says that some local state has a flag.
	anyFlagged bool
	// suspect says whether a property may fail at a node with a status, and with or without a pulse pending.
	suspect func(status model.Status, pending bool) bool
	// burstRevision is that of the tables when the dependencies between channels were last worked out.
	burstRevision int
	// leastCountBits is the narrowest that a count is made.
	leastCountBits int
	// memory has the reactions and enabled masks of the states that were known at the last full compilation.
	memory tableMemory
}

// A Node is one node's table and field.
type Node struct {
	table.Node
	State Field
	// Flags has an entry for each local state.
	Flags []Flags

	channels []Channel
	sites    []Site
	// pendingFlags and emptyFlags are indexed by status: the flags with a pulse pending, and with none.
	pendingFlags, emptyFlags []Flags
	// compiled counts the reactions of the table's Learned that the machine has.
	compiled int
}

// Flags say that a configuration needs more than the fast path.
type Flags uint8

// The flags.
const (
	// Untabulated says that the reaction has to be learned first.
	Untabulated Flags = 1 << iota
	// Suspect says that a property may be violated, or that a move may change nothing.
	Suspect
	// Failed says that the node has met a run-time error.
	Failed
)

// A Reaction is a range of the machine's Moves.
type Reaction struct {
	First, Count uint32
	Flags        Flags
}

// A Move is one alternative of a channel's reaction.
type Move struct {
	Channel int32
	// Local is the move's index in its node's table.
	Local int32
}

// ErrTooWide reports a count or a table that has outgrown the widest field.
var ErrTooWide = fmt.Errorf("%w: a link holds more than 2^48 pulses, or there are more than 2^31 local moves",
	budget.ErrExhausted)

// New returns a machine for [Machine.Update] to compile. Previous may be nil, or a machine
// that is no longer needed. The new one then takes over its memory. It also starts with
// counts as wide as that one's, because the instances of a sweep are much alike.
func New(net *model.Network, nodes []table.Node, previous *Machine) *Machine {
	// A count has at least one bit, because [Site.Enabled] uses the bit below each guard.
	m := &Machine{Net: net, Nodes: make([]Node, len(nodes)), Tables: table.Distinct(nodes), leastCountBits: 1}
	if previous != nil && previous.Layout != nil {
		m.Deltas = previous.Deltas
		m.Moves = previous.Moves
		m.memory = previous.memory
		m.leastCountBits = max(min(previous.widestCount(), bits.Len(uint(net.Size()))), 1)
	}
	for v, node := range nodes {
		m.Nodes[v].Node = node
	}
	return m
}

func (m *Machine) widestCount() (widest int) {
	for _, widths := range m.Shape.Bits {
		for _, width := range widths[1:] {
			widest = max(widest, width)
		}
	}
	return widest
}

// Initial returns the initial configuration.
func (m *Machine) Initial() []uint64 {
	record := make([]uint64, m.Width)
	for v, node := range m.Nodes {
		for port, count := range node.Opening {
			peer := m.Net.Peer(v, port)
			m.Count(peer.Node, peer.Port).add(record, int64(count))
		}
	}
	return record
}

// Update compiles what the tables have learned. It changes the layout if a local state,
// a send or a count no longer fits. UsedBits is the bitwise or of the records made in
// this layout, with the guard bit set for each count that would overflow.
func (m *Machine) Update(usedBits []uint64) error {
	if m.Layout == nil || m.outgrown(usedBits) {
		shape := m.neededShape(usedBits)
		for _, widths := range shape.Bits {
			if widths[0] > maxStateBits || slices.Max(widths) > maxCountBits {
				return ErrTooWide
			}
		}
		m.Adopt(shape)
	} else {
		m.compile()
	}
	if len(m.Moves) >= 1<<31 {
		return ErrTooWide
	}
	return nil
}

// Adopt compiles everything afresh for a shape that is wide enough.
func (m *Machine) Adopt(shape Shape) {
	m.Layout = NewLayout(shape)
	m.createChannels()
	m.createSites()
	m.FlagSuspects(m.suspect)
}

// FlagSuspects compiles everything afresh with a new choice of suspect local states.
func (m *Machine) FlagSuspects(suspect func(status model.Status, pending bool) bool) {
	m.suspect = suspect
	if m.Layout == nil {
		return
	}
	m.Deltas = m.Deltas[:0]
	m.Moves = m.Moves[:0]
	m.anyFlagged = false
	m.memory.reset(m.Nodes)
	m.compile()
}

// outgrown reports whether some field of the layout is too narrow.
func (m *Machine) outgrown(usedBits []uint64) bool {
	for i, word := range usedBits {
		if word&m.Words[i].Guards != 0 {
			return true
		}
	}
	burstsChanged := m.currentBurstRevision() != m.burstRevision
	for v := range m.Nodes {
		node := &m.Nodes[v]
		if uint64(len(node.States)-1) > node.State.Mask || node.Spontaneous && !m.Shape.Spontaneous {
			return true
		}
		for port := 0; burstsChanged && port < node.Degree; port++ {
			if m.largestSendTo(v, port) > m.Count(v, port).Mask {
				return true
			}
		}
	}
	return false
}

// neededShape returns the least widths for all that is known. No count gets narrower than it was,
// and each is at least as wide as any one send, so that an addition carries no further than the guard bit.
func (m *Machine) neededShape(usedBits []uint64) Shape {
	shape := Shape{Bits: make([][]int, len(m.Nodes))}
	for v := range m.Nodes {
		node := &m.Nodes[v]
		shape.Spontaneous = shape.Spontaneous || node.Spontaneous
		widths := make([]int, 1, 1+node.Degree)
		widths[0] = max(bits.Len(uint(len(node.States)-1)), 1)
		for port := range node.Degree {
			largest := m.largestSendTo(v, port)
			if m.Layout != nil {
				withGuard := m.Count(v, port)
				withGuard.Mask = withGuard.Mask<<1 | 1
				oldMaximum := uint64(1)<<m.Shape.Bits[v][port+1] - 1
				largest |= withGuard.Get(usedBits) | oldMaximum
			}
			widths = append(widths, max(bits.Len64(largest), m.leastCountBits))
		}
		shape.Bits[v] = widths
	}
	return shape
}

// largestSendTo returns the most pulses that one action sends to a port.
func (m *Machine) largestSendTo(node, port int) uint64 {
	peer := m.Net.Peer(node, port)
	sender := &m.Nodes[peer.Node]
	largest := sender.Opening[peer.Port]
	for _, row := range sender.Burst {
		if row != nil {
			largest = max(largest, row[peer.Port])
		}
	}
	return uint64(largest)
}

// Bytes estimates the memory held by the machine and its tables.
func (m *Machine) Bytes() int64 {
	const wordBytes, moveBytes, reactionBytes = 8, 8, 12
	channelBytes := 400 + 40*m.Width
	bytes := int64(wordBytes*cap(m.Deltas) + moveBytes*cap(m.Moves) + channelBytes*len(m.Channels))
	bytes += int64(reactionBytes*cap(m.memory.reactions) + wordBytes*cap(m.memory.enabled))
	for _, t := range m.Tables {
		bytes += t.Bytes
	}
	for v := range m.Nodes {
		node := &m.Nodes[v]
		stateBytes := 1 + reactionBytes*len(node.channels) + wordBytes*len(node.sites)
		bytes += int64(stateBytes * cap(node.Flags))
	}
	return bytes
}
