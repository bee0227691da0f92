package search

import "math/bits"

// An expansion is a worker's scratch space and findings for the inner loop.
type expansion struct {
	tally   Tally
	revisit bool
	// enabled has the guards of the channels with a move in the current record.
	enabled, successor []uint64
	// reached is the union of all successors, with the guard bits of any that overflowed.
	reached []uint64
	wanted  map[wish]struct{}
	sample
}

func (w *worker) prepare() {
	w.next, w.postponed = w.spare.writer(w), w.waiting.writer(w)
	if width := w.Machine.Width; len(w.reached) != width {
		const cacheLine = 8
		scratch := make([]uint64, 3*width+2*cacheLine)[cacheLine:]
		w.enabled, w.successor, w.reached = scratch[:width], scratch[width:2*width], scratch[2*width:3*width]
	}
	clear(w.reached)
}

// expand is the inner loop. It counts the steps of each record, puts the
// successors into the next level, and has the rare record inspected that needs it.
func (w *worker) expand(batch []uint64) {
	width := w.Machine.Width
	for ; len(batch) >= width; batch = batch[width:] {
		record := batch[:width]
		steps, sent, unusual := w.glance(record)
		if w.plan.sentVaries {
			sent = w.sentByDepth(record)
		}
		if unusual || steps == 0 || sent > w.plan.bound || w.plan.judgeAll {
			if !w.inspect(record, sent) {
				continue
			}
		} else {
			w.tally.Transitions += int64(steps)
		}
		w.emit(record)
	}
}

// glance fills w.enabled with one table lookup for each node.
func (w *worker) glance(record []uint64) (steps, sent int, unusual bool) {
	m := w.Machine
	var oddities uint64
	for i, word := range record {
		var listens, odd uint64
		for _, site := range m.Sites[i] {
			glance := &site.Glances[site.State.Get(record)]
			listens, odd, sent = listens|glance.Listens, odd|glance.Unusual, sent+glance.Sent
		}
		masks := &m.Words[i]
		pending, nearlyFull := masks.Pending(word), (word&masks.Counts+m.Headroom[i])&masks.Guards
		oddities |= odd&(pending|^masks.Guards) | nearlyFull
		w.enabled[i] = listens & pending
		steps += bits.OnesCount64(listens & pending)
	}
	return steps, w.plan.openingSends + sent, oddities != 0
}

// emit puts a record's successors into the next level.
//
// Most successors can be reached by several last steps, and only the one on the
// latest channel has to produce it. A record's hints are channels by which it is
// known to be reached. If one of them is later than the channel at hand and
// independent of it, the two steps can be swapped, so another record of this
// level produces the same successor on that later channel.
func (w *worker) emit(record []uint64) {
	m := w.Machine
	words, successor, reached := m.Words[:len(record)], w.successor[:len(record)], w.reached[:len(record)]
	w.narrow(record)
	for i, enabled := range w.enabled {
		for ; enabled != 0; enabled &= enabled - 1 {
			channel := m.ChannelAt[64*i+bits.TrailingZeros64(enabled)]
			independent := channel.Independent[(channel.Burst-channel.Count.Get(record))>>63][:len(record)]
			later := record[i] & independent[i] & -channel.Guard
			for j := i + 1; j < len(record); j++ {
				later |= record[j] & independent[j]
			}
			if later != 0 {
				continue
			}
			reaction := channel.Reactions[channel.State.Get(record)]
			for move := reaction.First; move < reaction.First+reaction.Count; move++ {
				for j, delta := range m.Delta(move)[:len(record)] {
					sum := record[j]&^words[j].Guards + delta
					reached[j] |= sum
					successor[j] = sum | record[j]&independent[j]
				}
				successor[i] |= channel.Guard
				w.put(&w.next, successor)
			}
		}
	}
}

// narrow strikes from w.enabled the channels that the latest hint alone rules out.
func (w *worker) narrow(record []uint64) {
	m := w.Machine
	for i := len(record) - 1; i >= 0; i-- {
		if w.plan.fails {
			// The swapped order may run into the error first, and end there.
			record[i] &^= m.Words[i].Guards
		}
		if hints := record[i] & m.Words[i].Guards; hints != 0 {
			for j, followers := range m.ChannelAt[64*i+bits.Len64(hints)-1].Followers {
				w.enabled[j] &= followers
			}
			return
		}
	}
}
