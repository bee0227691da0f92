package reduced

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// A supply bounds the steps that a channel can take.
type supply uint16

// unlimited also stands for every number that is too large, so it is never counted down.
const unlimited supply = math.MaxUint16

func supplyOf(count int) supply { return supply(min(count, int(unlimited))) }

// A question is about all that one node can do from a state, given a supply for NoPort and then for each port.
type question struct {
	from     *state
	supplies []supply
	// port is the channel of which it asks whether it leads, or else one of the two below.
	port int
}

const (
	// aboutSending asks for the most that the node can send on each port.
	aboutSending = -2
	// aboutAllChannels asks whether each channel has one move and leads, whenever it is enabled.
	aboutAllChannels = -3
)

// A verdict is the result of a look-ahead.
type verdict uint8

const (
	gaveUp verdict = iota
	passed
	failed
)

// An answer never changes once it is in the memo.
type answer struct {
	question
	hash    uint64
	verdict verdict
	// visits is what the walk has cost. If it gave up, that is one more than its limit.
	visits   int
	mostSent []supply
}

const bytesPerAnswer = 128

// A memo is a hash table of answers that workers read without a lock.
type memo struct {
	slots atomic.Pointer[[]atomic.Pointer[answer]]

	mutex   sync.Mutex
	answers int
	// visits sums those of the answers. It does not depend on the order in which they were added.
	visits int64
	bytes  atomic.Int64
}

func newMemo() *memo {
	const firstSlots = 64
	m := &memo{}
	m.slots.Store(new(make([]atomic.Pointer[answer], firstSlots)))
	return m
}

const hashFactor = 0x9e3779b97f4a7c15

func (q *question) hash() uint64 {
	hash := uint64(q.from.hash)<<32 + uint64(q.port)
	for _, count := range q.supplies {
		hash = hash*1021 + uint64(count)
	}
	hash *= hashFactor
	return (hash ^ hash>>32) * hashFactor >> 32
}

// find returns the answer to a question and its slot, or else nil and the slot where that belongs.
func (m *memo) find(q *question, hash uint64) (*answer, *atomic.Pointer[answer]) {
	slots := *m.slots.Load()
	for i := hash; ; i++ {
		slot := &slots[i&uint64(len(slots)-1)]
		known := slot.Load()
		if known == nil {
			return nil, slot
		}
		if known.hash == hash && known.from == q.from && known.port == q.port {
			if slices.Equal(known.supplies, q.supplies) {
				return known, slot
			}
		}
	}
}

// add keeps an answer, unless another worker has added one that tells as much.
func (m *memo) add(added *answer) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	known, slot := m.find(&added.question, added.hash)
	switch {
	case known == nil:
		m.answers++
		m.bytes.Add(bytesPerAnswer + 4*int64(len(added.supplies)))
	case known.verdict != gaveUp || known.visits > added.visits:
		return
	default:
		m.visits -= int64(known.visits)
	}
	m.visits += int64(added.visits)
	slot.Store(added)
	if 2*m.answers > len(*m.slots.Load()) {
		m.grow()
	}
}

func (m *memo) grow() {
	old := *m.slots.Load()
	slots := make([]atomic.Pointer[answer], 2*len(old))
	mask := uint64(len(slots) - 1)
	for i := range old {
		known := old[i].Load()
		if known == nil {
			continue
		}
		place := known.hash
		for slots[place&mask].Load() != nil {
			place++
		}
		slots[place&mask].Store(known)
	}
	m.slots.Store(&slots)
}
