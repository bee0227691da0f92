package search

import (
	"math/bits"

	"github.com/cocheck/cocheck/checker/internal/packed"
	"github.com/cocheck/cocheck/checker/internal/table"
)

// inspect does for a record what a glance cannot, and reports whether its
// successors are to be made now. One that needs a new table entry or a wider
// field is postponed, and counts for nothing until it comes back.
func (w *worker) inspect(record []uint64) (ready bool) {
	m, sent := w.Machine, w.sent(record)
	if m.Failed(record) {
		w.judge(record, sent, false)
		return false
	}
	var flags packed.Flags
	var overflow, steps uint64
	for i, word := range record {
		for pending := m.Words[i].Pending(word); pending != 0; pending &= pending - 1 {
			channel := m.ChannelAt[64*i+bits.TrailingZeros64(pending)]
			state := channel.State.Get(record)
			reaction := channel.Reactions[state]
			if reaction.Flags&packed.Untabulated != 0 {
				w.wish(wish{channel.Node, table.Trigger{State: int32(state), Port: int32(channel.Port)}})
			}
			flags, steps = flags|reaction.Flags, steps+uint64(reaction.Count)
			overflow |= w.overflow(record, reaction)
		}
	}
	if flags&packed.Untabulated != 0 || overflow != 0 {
		w.put(&w.postponed, record)
		return false
	}
	w.tally.Transitions += int64(steps)
	if routine := flags|m.Flags(record) == 0 && steps > 0 && sent <= w.plan.bound; !routine || w.plan.judgeAll {
		w.judge(record, sent, routine)
	}
	return true
}

func (w *worker) wish(wanted wish) {
	if w.wanted == nil {
		w.wanted = map[wish]struct{}{}
	}
	w.wanted[wanted] = struct{}{}
}

// overflow returns the guards into which a reaction's moves would carry, and notes them in w.reached.
func (w *worker) overflow(record []uint64, reaction packed.Reaction) (carries uint64) {
	m := w.Machine
	for i, word := range record {
		guards := m.Words[i].Guards
		if (word&^guards+m.Headroom[i])&guards == 0 {
			continue
		}
		for move := reaction.First; move < reaction.First+reaction.Count; move++ {
			carry := (word&^guards + m.Delta(move)[i]) & guards
			w.reached[i], carries = w.reached[i]|carry, carries|carry
		}
	}
	return carries
}

// sent returns the pulses sent on the way to a record. Where local states do
// not tell but every step consumes a pulse, all are consumed or in flight.
// Otherwise it returns 0, and the bound is left to the graph.
func (w *worker) sent(record []uint64) (sent int) {
	m := w.Machine
	switch {
	case !w.plan.sentVaries:
		sent = w.plan.openingSends
		for v := range m.Nodes {
			sent += m.Nodes[v].States[m.Nodes[v].State.Get(record)].Sent
		}
	case !w.plan.spontaneous:
		sent = w.plan.depth
		for c := range m.Channels {
			sent += int(m.Channels[c].Count.Get(record))
		}
	}
	return sent
}

// forgetHints is for once a run-time error is known. An error ends an
// execution, so two steps can no longer be taken to commute.
func (w *worker) forgetHints(batch []uint64) {
	words := w.Machine.Words
	for i := range batch {
		batch[i] &^= words[i%len(words)].Guards
	}
}
