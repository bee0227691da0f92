package search

import (
	"math/bits"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/table"
)

// inspect is the slow path for a record whose steps the enabled masks cannot count, or that a property
// has to see. It reports whether the record's successors are to be made now. A record that needs a new
// table entry or a wider field is postponed, and is neither judged nor has its steps counted until then.
func (w *worker) inspect(record []uint64) (ready bool) {
	m, plan := w.search.Machine, &w.search.plan
	sent := w.sent(record)
	if m.Failed(record) {
		w.judge(record, sent, false)
		return false
	}
	var flags packed.Flags
	var carries, steps uint64
	for i, word := range record {
		for pending := m.Words[i].Pending(word); pending != 0; pending &= pending - 1 {
			channel := m.ChannelAt[64*i+bits.TrailingZeros64(pending)]
			state := channel.State.Get(record)
			reaction := channel.Reactions[state]
			if reaction.Flags&packed.Untabulated != 0 {
				w.request(missingReaction{channel.Node, table.Trigger{State: int32(state), Port: int32(channel.Port)}})
			}
			flags |= reaction.Flags
			steps += uint64(reaction.Count)
			carries |= w.noteOverflows(record, reaction)
		}
	}
	if flags&packed.Untabulated != 0 || carries != 0 {
		w.put(&w.postponed, record)
		return false
	}
	w.expansion.tally.Transitions += int64(steps)
	flags |= m.Flags(record)
	routine := flags == 0 && steps > 0 && sent <= plan.bound
	if !routine || plan.judgeAll {
		w.judge(record, sent, routine)
	}
	return true
}

func (w *worker) request(missing missingReaction) {
	if w.expansion.missing == nil {
		w.expansion.missing = map[missingReaction]struct{}{}
	}
	w.expansion.missing[missing] = struct{}{}
}

// noteOverflows finds the counts that a reaction's moves would make too large for their fields, and
// returns nonzero if there are any. It sets their guards in the used bits, so that they get widened.
func (w *worker) noteOverflows(record []uint64, reaction packed.Reaction) (carries uint64) {
	m := w.search.Machine
	for i, word := range record {
		guards := m.Words[i].Guards
		if (word&^guards+m.Headroom[i])&guards == 0 {
			continue
		}
		for move := reaction.First; move < reaction.First+reaction.Count; move++ {
			carry := (word&^guards + m.Delta(move)[i]) & guards
			w.expansion.usedBits[i] |= carry
			carries |= carry
		}
	}
	return carries
}

// sent returns the pulses sent on the way to a record. If the record does not tell, it
// returns 0, and the bounds on pulses are checked later on the graph.
func (w *worker) sent(record []uint64) (sent int) {
	m := w.search.Machine
	switch {
	case !w.search.plan.facts.sentVaries:
		// Each local state says how much its node has sent.
		sent = w.search.plan.openingSends
		for v := range m.Nodes {
			sent += m.Nodes[v].States[m.Nodes[v].State.Get(record)].Sent
		}
	case !w.search.plan.facts.spontaneous:
		// Every step so far has consumed one pulse, and all other pulses are still in flight.
		sent = w.search.plan.depth
		for c := range m.Channels {
			sent += int(m.Channels[c].Count.Get(record))
		}
	}
	return sent
}

// clearSleepSets erases the arrivals of some records, so that none of their steps is skipped. That is needed
// once a run-time error is known: an error ends an execution, so the steps of two nodes no longer commute.
func (w *worker) clearSleepSets(batch []uint64) {
	words := w.search.Machine.Words
	for i := range batch {
		batch[i] &^= words[i%len(words)].Guards
	}
}
