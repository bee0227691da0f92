package search

import (
	"math/bits"

	"github.com/cocheck/cocheck/checker/internal/packed"
)

// An expansion is a worker's scratch space and findings for the inner loop.
type expansion struct {
	tally   Tally
	revisit bool
	// enabled has the guards of the channels with a move in the current record.
	enabled, successor []uint64
	// reached is the union of all successors, with the guard bits of any that overflowed.
	reached []uint64
	wanted  map[wish]struct{}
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
// successors into the next level, and has the rare record judged that needs it.
func (w *worker) expand(batch []uint64) {
	width := w.Machine.Width
	for ; len(batch) >= width; batch = batch[width:] {
		record := batch[:width]
		steps, sent, flags := w.survey(record)
		if flags&packed.Failed == 0 {
			if flags&packed.Untabulated != 0 || !w.emit(record) {
				w.postpone(record)
				continue
			}
			w.tally.Transitions += int64(steps)
		}
		if routine := flags == 0 && steps > 0 && sent <= w.plan.bound; !routine || w.plan.judgeAll {
			w.judge(record, sent, routine)
		}
	}
}

// survey looks at each channel that holds a pulse, and fills w.enabled.
func (w *worker) survey(record []uint64) (steps uint64, sent int, flags packed.Flags) {
	m := w.Machine
	var inFlight uint64
	for i, word := range record {
		var enabled uint64
		channels := (*[64]*packed.Channel)(m.ChannelAt[64*i:])
		for pending := m.Words[i].Pending(word); pending != 0; pending &= pending - 1 {
			channel := channels[bits.TrailingZeros64(pending)&63]
			reaction := &channel.Reactions[channel.State.Get(record)]
			steps += uint64(reaction.Count)
			flags |= reaction.Flags
			inFlight += word >> (channel.Count.Shift & 63) & channel.Count.Mask
			enabled |= channel.Guard & uint64(-int64(reaction.Count)>>63)
		}
		w.enabled[i] = enabled
	}
	// While every step consumes one pulse, all sent are consumed or in flight.
	sent = w.plan.depth + int(inFlight)
	if m.Flagged {
		for v := range m.Nodes {
			flags |= m.Nodes[v].Flags[m.Nodes[v].State.Get(record)]
		}
	}
	if w.plan.spontaneous {
		sent = w.sentByTables(record)
	}
	return steps, sent, flags
}

// emit puts a record's successors into the next level, and reports whether all fit.
//
// Most successors can be reached by several last steps, and only the one on the
// latest channel has to produce it. A record's hints are channels by which it is
// known to be reached. If one of them is later than the channel at hand and
// independent of it, the two steps can be swapped, so another record of this
// level produces the same successor on that later channel.
func (w *worker) emit(record []uint64) (fits bool) {
	m := w.Machine
	words, successor, reached := m.Words[:len(record)], w.successor[:len(record)], w.reached[:len(record)]
	w.narrow(record)
	var overflow uint64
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
				var carry uint64
				for j, delta := range m.Delta(move)[:len(record)] {
					sum := record[j]&^words[j].Guards + delta
					carry |= sum & words[j].Guards
					reached[j] |= sum
					successor[j] = sum | record[j]&independent[j]
				}
				successor[i] |= channel.Guard
				if overflow |= carry; carry == 0 {
					w.put(&w.next, successor, m.Hash(successor))
				}
			}
		}
	}
	return overflow == 0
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

// sentByTables returns the pulses sent on the way to a record, or 0 if the
// local states do not tell.
func (w *worker) sentByTables(record []uint64) int {
	if w.plan.sentVaries {
		return 0
	}
	sent := w.plan.openingSends
	for v := range w.Machine.Nodes {
		node := &w.Machine.Nodes[v]
		sent += node.States[node.State.Get(record)].Sent
	}
	return sent
}
