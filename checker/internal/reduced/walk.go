package reduced

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A walker answers questions, by visiting each pair of a state and the supplies that are left in it.
type walker struct {
	*shared
	// questions and visits count those of all answers, whether the memo had them or not.
	questions, visits int64

	// The rest describes the present walk. Left has the supplies that the path to the present state has left.
	port       int
	left       []supply
	visitsLeft int
	// The pulses that a path has consumed are summed up in one number, with a weight for each channel. A path
	// can consume from a channel with a limited supply only while that number is below the total.
	weights []uint64
	total   uint64
	// isPooled says that all those weights are 1, so that the channels draw on one common supply. That allows more
	// paths, but a node that counts the pulses on 20 ports then takes 20 visits and not a million.
	isPooled bool
	visited  visitedSet
	// mostSent has, for each visit, what can be sent from there on each port. IsOnPath marks the unfinished ones.
	mostSent []supply
	isOnPath []bool
	hasCycle bool
}

// ask returns an answer that takes at most so many visits, or else nil.
func (w *walker) ask(q *question, limit int) *answer {
	w.questions++
	hash := q.hash()
	found, _ := w.memo.find(q, hash)
	if found == nil || found.verdict == gaveUp && found.visits <= limit {
		found = w.walk(q, limit)
		if w.isHalted.Load() {
			return nil
		}
		found.hash = hash
		w.memo.add(found)
	}
	w.visits += int64(min(found.visits, limit))
	if found.visits > limit {
		return nil
	}
	return found
}

func (w *walker) walk(q *question, limit int) *answer {
	w.port = q.port
	w.left = append(w.left[:0], q.supplies...)
	w.visitsLeft = limit
	w.visited.clear()
	w.weigh()
	found := &answer{question: question{from: q.from, port: q.port, supplies: slices.Clone(q.supplies)}}
	found.verdict = passed
	if q.port == aboutSending {
		found.mostSent = w.findMostSent(q.from)
	} else if !w.leadsFrom(q.from, 0) {
		found.verdict = failed
	}
	found.visits = limit - w.visitsLeft
	if w.visitsLeft < 0 {
		found.verdict = gaveUp
		found.visits = limit + 1
	}
	return found
}

// weigh gives the limited supplies the weights of the digits of a number, or else pools them.
func (w *walker) weigh() {
	w.weights = append(w.weights[:0], make([]uint64, len(w.left))...)
	w.total = 1
	var limited int
	var sum, overflows uint64
	for i, count := range w.left {
		if count == 0 || count == unlimited {
			continue
		}
		limited++
		sum += uint64(count)
		w.weights[i] = w.total
		overflow, product := bits.Mul64(w.total, uint64(count)+1)
		overflows |= overflow
		w.total = product
	}
	w.isPooled = limited >= w.tuning.PoolFrom || overflows != 0
	if !w.isPooled {
		return
	}
	w.total = sum
	for i, count := range w.left {
		if count != 0 && count != unlimited {
			w.weights[i] = 1
		}
	}
}

// movesWithin returns the moves of a channel, if the supplies allow a further step on it.
func (w *walker) movesWithin(s *state, port int, consumed uint64) *move {
	if w.left[port+1] == 0 || w.weights[port+1] != 0 && consumed >= w.total {
		return nil
	}
	return w.tables.moves(s, port)
}

// countDown returns what a step takes from the supply of a channel.
func (w *walker) countDown(port int) supply {
	if w.isPooled || w.left[port+1] == unlimited {
		return 0
	}
	return 1
}

// spend reports whether the walk may make one more visit.
func (w *walker) spend() bool {
	w.visitsLeft--
	if w.mustHalt() {
		w.visitsLeft = -1
	}
	return w.visitsLeft >= 0
}

// leadsFrom reports whether the withheld channel may lead in a state and in all that can follow without it, and
// commutes with each move on the way. By induction on a path, its step can then be moved from the end to the front.
func (w *walker) leadsFrom(s *state, consumed uint64) bool {
	if _, isNew := w.visited.add(s, consumed); !isNew {
		return true
	}
	if !w.spend() {
		return false
	}
	// A conflict is most often near, so all are looked for here before the walk goes deeper.
	if !w.hasNoConflict(s, consumed) {
		return false
	}
	for port := model.NoPort; port+1 < len(w.left); port++ {
		taken := w.countDown(port)
		for m := w.movesWithin(s, port, consumed); m != nil; m = m.other {
			w.left[port+1] -= taken
			leads := w.leadsFrom(m.next, consumed+w.weights[port+1])
			w.left[port+1] += taken
			if !leads {
				return false
			}
		}
	}
	return true
}

func (w *walker) hasNoConflict(s *state, consumed uint64) bool {
	if w.port != aboutAllChannels {
		return w.commutesWithOthers(s, w.port, consumed)
	}
	for port := model.NoPort; port+1 < len(w.left); port++ {
		m := w.movesWithin(s, port, consumed)
		if m != nil && (m.other != nil || !w.commutesWithOthers(s, port, consumed+w.weights[port+1])) {
			return false
		}
	}
	return true
}

// commutesWithOthers reports whether a channel may lead in a state, and commutes with each move of another there.
func (w *walker) commutesWithOthers(s *state, own int, consumed uint64) bool {
	withheld := w.tables.moves(s, own)
	if withheld == nil || !withheld.mayLead {
		return false
	}
	for port := model.NoPort; port+1 < len(w.left); port++ {
		if port == own {
			continue
		}
		for m := w.movesWithin(s, port, consumed); m != nil; m = m.other {
			if !w.commutes(withheld, own, port, m) {
				return false
			}
		}
	}
	return true
}

// commutes reports whether the withheld channel stays enabled after a move on a port, and whether all that the two
// can do in that order they can also do in the other.
func (w *walker) commutes(withheld *move, own, port int, first *move) bool {
	second := w.tables.moves(first.next, own)
	if second == nil {
		return false
	}
	for ; second != nil; second = second.other {
		if !w.canSwap(withheld, port, first, second) {
			return false
		}
	}
	return true
}

// canSwap reports whether a withheld move and then one on a port can do what two given moves do.
func (w *walker) canSwap(withheld *move, port int, first, second *move) bool {
	for early := withheld; early != nil; early = early.other {
		for late := w.tables.moves(early.next, port); late != nil; late = late.other {
			if late.next == second.next && sendAlike(early.sent, late.sent, second.sent, first.sent) {
				return true
			}
			// Many alternatives make many pairs, so these count as visits.
			if !w.spend() {
				return false
			}
		}
	}
	return false
}

// sendAlike reports whether a and b together send as much on each port as c and d.
func sendAlike(a, b, c, d *sending) bool {
	if a == c && b == d || a == d && b == c {
		return true
	}
	for port := range a.counts {
		if a.counts[port]+b.counts[port] != c.counts[port]+d.counts[port] {
			return false
		}
	}
	return true
}

func (w *walker) findMostSent(from *state) []supply {
	w.mostSent = w.mostSent[:0]
	w.isOnPath = w.isOnPath[:0]
	w.hasCycle = false
	w.sendFrom(from, 0)
	most := slices.Clone(w.mostSent[:from.degree])
	for port, count := range most {
		// A cycle hides some paths from the walk, but no move, so a port with a count of 0 is really not used.
		if w.hasCycle && count > 0 {
			most[port] = unlimited
		}
	}
	return most
}

// sendFrom works out the most that can be sent from a state on, and returns the number of that visit.
func (w *walker) sendFrom(s *state, consumed uint64) int {
	visit, isNew := w.visited.add(s, consumed)
	if !isNew {
		w.hasCycle = w.hasCycle || w.isOnPath[visit]
		return visit
	}
	degree := len(w.left) - 1
	for range degree {
		w.mostSent = append(w.mostSent, 0)
	}
	w.isOnPath = append(w.isOnPath, true)
	w.spend()
	for port := model.NoPort; port < degree && w.visitsLeft >= 0; port++ {
		taken := w.countDown(port)
		for m := w.movesWithin(s, port, consumed); m != nil && w.visitsLeft >= 0; m = m.other {
			w.left[port+1] -= taken
			next := w.sendFrom(m.next, consumed+w.weights[port+1])
			w.left[port+1] += taken
			here := w.mostSent[visit*degree:][:degree]
			later := w.mostSent[next*degree:][:degree]
			for out, count := range m.sent.counts {
				here[out] = max(here[out], supplyOf(count+int(later[out])))
			}
		}
	}
	w.isOnPath[visit] = false
	return visit
}

// A visitedSet numbers the visits of a walk. Clearing it takes no time: a slot of an earlier walk counts as empty.
type visitedSet struct {
	slots []visitedSlot
	walk  uint64
	size  int
}

type visitedSlot struct {
	state    *state
	consumed uint64
	walk     uint64
	visit    int
}

func (v *visitedSet) clear() {
	v.walk++
	v.size = 0
}

func (v *visitedSet) add(s *state, consumed uint64) (visit int, isNew bool) {
	if 2*v.size >= len(v.slots) {
		v.grow()
	}
	slot := v.slotFor(s, consumed)
	if slot.walk == v.walk {
		return slot.visit, false
	}
	*slot = visitedSlot{state: s, consumed: consumed, walk: v.walk, visit: v.size}
	v.size++
	return slot.visit, true
}

func (v *visitedSet) slotFor(s *state, consumed uint64) *visitedSlot {
	// As a rule the pulses consumed determine the state, and then visits that are near each other use near slots.
	place := consumed
	for {
		slot := &v.slots[place&uint64(len(v.slots)-1)]
		if slot.walk != v.walk || slot.state == s && slot.consumed == consumed {
			return slot
		}
		// An odd stride comes to every slot.
		place += (consumed*hashFactor+uint64(s.hash))*hashFactor>>32 | 1
	}
}

func (v *visitedSet) grow() {
	const fewestSlots = 64
	old := v.slots
	v.slots = make([]visitedSlot, max(fewestSlots, 2*len(old)))
	for _, slot := range old {
		if slot.walk == v.walk {
			*v.slotFor(slot.state, slot.consumed) = slot
		}
	}
}
