package reduced

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/cocheck/cocheck/model"
)

// A channel is a port of a node, or its NoPort. The channels are numbered node by node, each beginning with NoPort.
type channel int32

const noChannel channel = -1

// A layout is a network in terms of channels.
type layout struct {
	// first has the first channel of each node, and at the end their number.
	first []channel
	ends  []channelEnds
	// isSmall says for each node whether its automaton is: see closure.go.
	isSmall []bool
}

// channelEnds says whose a channel is, and what is at the other end of its port.
type channelEnds struct {
	node, port         int32
	peerNode, peerPort int32
	peer               channel
}

func (l *layout) reset(net *model.Network) {
	l.first = append(l.first[:0], 0)
	for v := range net.Size() {
		l.first = append(l.first, l.first[v]+channel(net.Degree(v)+1))
	}
	l.ends = l.ends[:0]
	for v := range net.Size() {
		l.ends = append(l.ends, channelEnds{node: int32(v), port: model.NoPort})
		for port := range net.Degree(v) {
			peer := net.Peer(v, port)
			l.ends = append(l.ends, channelEnds{
				node: int32(v), port: int32(port),
				peerNode: int32(peer.Node), peerPort: int32(peer.Port), peer: l.channelOf(peer.Node, peer.Port),
			})
		}
	}
	l.isSmall = zeroed(l.isSmall, net.Size())
}

func (l *layout) nodes() int { return len(l.first) - 1 }

func (l *layout) channelOf(node, port int) channel { return l.first[node] + channel(port+1) }

// zeroed returns so many zeros, in the given buffer if that is large enough.
func zeroed[T any](buffer []T, length int) []T { return append(buffer[:0], make([]T, length)...) }

// A configuration has the state of each node and the pulses on each channel.
type configuration struct {
	states []*state
	// counts is 1 for NoPort, so that a channel is enabled exactly if it has a count and a move.
	counts []int
	// active has at least the nodes with an enabled channel.
	active nodeSet
	// settled has some nodes all of whose steps lead, here and in all configurations that can follow.
	settled nodeSet
}

func (c *configuration) reset(l *layout) {
	c.states = zeroed(c.states, l.nodes())
	c.counts = zeroed(c.counts, len(l.ends))
	c.active.reset(l.nodes())
	c.settled.reset(l.nodes())
	for v := range c.states {
		c.counts[l.first[v]] = 1
		c.active.add(v)
	}
}

func (c *configuration) copyFrom(other *configuration) {
	c.states = append(c.states[:0], other.states...)
	c.counts = append(c.counts[:0], other.counts...)
	c.active = append(c.active[:0], other.active...)
	c.settled = append(c.settled[:0], other.settled...)
}

// covers is as [model.Configuration.Covers].
func (c *configuration) covers(other *configuration) bool {
	for v, s := range c.states {
		if s.value != other.states[v].value {
			return false
		}
	}
	for i, count := range c.counts {
		if count < other.counts[i] {
			return false
		}
	}
	return true
}

// appendRecord appends the configuration as bytes: four for the number of each state, and then the counts.
func (c *configuration) appendRecord(record []byte, numbers *numbering) []byte {
	for _, s := range c.states {
		record = binary.LittleEndian.AppendUint32(record, numbers.of(s))
	}
	return appendCounts(record, c.counts)
}

// read undoes appendRecord, given the states by their numbers.
func (c *configuration) read(record []byte, states []*state) {
	for v := range c.states {
		c.states[v] = states[binary.LittleEndian.Uint32(record[4*v:])]
		c.active.add(v)
	}
	clear(c.settled)
	record = record[4*len(c.states):]
	for i := range c.counts {
		count, length := binary.Uvarint(record)
		c.counts[i] = int(count)
		record = record[length:]
	}
}

// A numbering numbers the states that are in the records of one problem. The numbers depend on which worker comes
// first, so nothing may depend on them.
type numbering struct {
	// problem is in the upper half of [state.number], so that the numbers of earlier problems count as none.
	problem uint32
	mutex   sync.Mutex
	states  []*state
	bytes   int64
}

func (n *numbering) reset() {
	n.problem++
	clear(n.states)
	n.states = n.states[:0]
	n.bytes = 0
}

func (n *numbering) of(s *state) uint32 {
	if number := s.number.Load(); uint32(number>>32) == n.problem {
		return uint32(number)
	}
	return n.add(s)
}

func (n *numbering) add(s *state) uint32 {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if uint32(s.number.Load()>>32) != n.problem {
		s.number.Store(uint64(n.problem)<<32 | uint64(len(n.states)))
		n.states = append(n.states, s)
		n.bytes += int64(s.bytes)
	}
	return uint32(s.number.Load())
}

// A nodeSet has a bit for each node.
type nodeSet []uint64

// none is no node.
const none = -1

func (s *nodeSet) reset(nodes int) { *s = zeroed(*s, nodes/64+1) }

func (s nodeSet) add(v int)      { s[v>>6] |= 1 << (v & 63) }
func (s nodeSet) remove(v int)   { s[v>>6] &^= 1 << (v & 63) }
func (s nodeSet) has(v int) bool { return s[v>>6]>>(v&63)&1 != 0 }

// atOrAbove returns the least member from v on, or none.
func (s nodeSet) atOrAbove(v int) int {
	if word := s[v>>6] >> (v & 63); word != 0 {
		return v + bits.TrailingZeros64(word)
	}
	for i := v>>6 + 1; i < len(s); i++ {
		if s[i] != 0 {
			return i<<6 + bits.TrailingZeros64(s[i])
		}
	}
	return none
}

// atOrBelow returns the greatest member up to v, or none.
func (s nodeSet) atOrBelow(v int) int {
	if word := s[v>>6] << (63 - v&63); word != 0 {
		return v - bits.LeadingZeros64(word)
	}
	for i := v>>6 - 1; i >= 0; i-- {
		if s[i] != 0 {
			return i<<6 + 63 - bits.LeadingZeros64(s[i])
		}
	}
	return none
}
