package random

import "math/bits"

// ranks is the number of ranks that a channel can have. A lower one goes first.
const ranks = 64

// A pool has the channels on which a step may be possible, each at most once, in a queue for each rank. Whether a
// step really is possible is found out only when the channel is taken out, so that adding one runs no code.
type pool struct {
	rankOf   []uint8
	isInPool []bool
	queues   [ranks]queue
	// occupied has a bit for each rank whose queue is not empty.
	occupied uint64
}

// A queue is a ring buffer, whose capacity is a power of two.
type queue struct {
	slots       []int32
	head, count uint32
}

// An order says which channel of one rank goes first.
type order int

const (
	anyOrder order = iota
	oldestFirst
	newestFirst
)

// reset empties the pool for a network with so many channels, all of which get rank 0.
func (p *pool) reset(channels int) {
	p.rankOf = append(p.rankOf[:0], make([]uint8, channels)...)
	p.isInPool = append(p.isInPool[:0], make([]bool, channels)...)
	for ; p.occupied != 0; p.occupied &= p.occupied - 1 {
		p.queues[bits.TrailingZeros64(p.occupied)].count = 0
	}
}

func (p *pool) add(c int32) {
	if p.isInPool[c] {
		return
	}
	p.isInPool[c] = true
	rank := p.rankOf[c] % ranks
	p.occupied |= 1 << rank
	q := &p.queues[rank]
	if int(q.count) == len(q.slots) {
		q.grow()
	}
	*q.at(q.count) = c
	q.count++
}

// remove takes a channel out of a rank that has one. The random number matters only to anyOrder.
func (p *pool) remove(rank int, order order, random uint32) int32 {
	q := &p.queues[rank%ranks]
	var c int32
	switch order {
	case oldestFirst:
		c = *q.at(0)
		q.head++
	case newestFirst:
		c = *q.at(q.count - 1)
	default:
		drawn := q.at(uint32(uint64(random) * uint64(q.count) >> 32))
		c = *drawn
		*drawn = *q.at(q.count - 1)
	}
	q.count--
	if q.count == 0 {
		p.occupied &^= 1 << (rank % ranks)
	}
	p.isInPool[c] = false
	return c
}

// at returns the slot of the entry that has so many before it.
func (q *queue) at(place uint32) *int32 { return &q.slots[(q.head+place)&uint32(len(q.slots)-1)] }

func (q *queue) grow() {
	larger := make([]int32, max(2*len(q.slots), 8))
	for place := range q.count {
		larger[place] = *q.at(place)
	}
	q.slots = larger
	q.head = 0
}
