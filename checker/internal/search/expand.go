package search

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/packed"
)

// This file is the inner loop. It takes a few hundred records through one short
// stage after another, and keeps entries by counting instead of branching, so
// that the processor can work on many records at once.

// batchWords keeps a batch and its scratch space in the fastest cache.
const batchWords = 384

// An expansion is a worker's scratch space and findings.
type expansion struct {
	tally   Tally
	revisit bool
	// glances has an entry for each word of the batch: the union over its sites.
	glances []uint64
	offers  []offer
	steps   []step
	// reached is the union of all successors, with the guard of any count that would overflow.
	reached, successor []uint64
	wanted             map[wish]struct{}
	sample
}

// An offer is the channels in one word of a record that have yet to be tried.
type offer struct {
	record, word uint32
	guards       uint64
}

// A step is a channel of a record whose successors are to be made.
type step struct {
	channel *packed.Channel
	record  uint32
	// spare is 1 if the channel holds more pulses than one step sends to it.
	spare uint32
}

func (w *worker) prepare() {
	w.next, w.postponed = w.spare.writer(w), w.waiting.writer(w)
	width := w.Machine.Width
	if size := max(batchWords, width) + 1; len(w.offers) < size {
		w.glances, w.offers, w.steps = make([]uint64, size), make([]offer, size), make([]step, size)
	}
	if len(w.reached) != width {
		const cacheLine = 8
		scratch := make([]uint64, 2*width+2*cacheLine)[cacheLine:]
		w.successor, w.reached = scratch[:width], scratch[width:2*width]
	}
	clear(w.reached)
}

// expand counts the steps of each record and puts its successors into the next level.
func (w *worker) expand(records []uint64) {
	width := w.Machine.Width
	for batch := range slices.Chunk(records, max(batchWords/width, 1)*width) {
		w.glance(batch)
		w.triage(batch)
		if w.plan.fails {
			w.forgetHints(batch)
		}
		for offers := w.offer(batch); len(offers) > 0; {
			var steps []step
			steps, offers = w.choose(batch, offers)
			w.emit(batch, steps)
		}
	}
}

// glance looks each node's local state up in its table.
func (w *worker) glance(batch []uint64) {
	glances, width := w.glances[:len(batch)], w.Machine.Width
	clear(glances)
	for word, sites := range w.Machine.Sites {
		for _, site := range sites {
			addGlances(glances[word:], batch[site.State.Word:], uint(width), site)
		}
	}
}

// addGlances is not inlined, so that its loop keeps everything in registers.
//
//go:noinline
func addGlances(unions, words []uint64, width uint, site *packed.Site) {
	table, shift, mask := site.Glances, site.State.Shift&63, site.State.Mask
	words = words[:len(unions)]
	for at := uint(0); at < uint(len(unions)); at += width {
		unions[at] |= table[words[at]>>shift&mask]
	}
}

// triage counts each record's steps, and has the rare one inspected that needs
// more. It leaves in the glances only the channels whose steps are to be taken.
func (w *worker) triage(batch []uint64) {
	words, plan := w.Machine.Words, &w.plan
	headroom := w.Machine.Headroom[:len(words)]
	for at := 0; at < len(batch); at += len(words) {
		record, glances := batch[at:][:len(words)], w.glances[at:][:len(words)]
		steps, unusual := 0, uint64(0)
		for i, word := range record {
			masks := &words[i]
			pending, nearlyFull := masks.Pending(word), (word&masks.Counts+headroom[i])&masks.Guards
			unusual |= masks.Unusual(glances[i], pending) | nearlyFull
			glances[i] &= pending
			steps += bits.OnesCount64(glances[i])
		}
		if unusual == 0 && steps > 0 && !plan.judgeAll && (plan.withinBound || w.sent(record) <= plan.bound) {
			w.tally.Transitions += int64(steps)
		} else if !w.inspect(record) {
			clear(glances)
		}
	}
}

// offer lists the steps that each record's latest hint does not already rule out.
//
// Most successors can be reached by several last steps, and only the one on the
// latest channel has to produce it. A record's hints are channels by which it is
// known to be reached. If one of them is later than the channel at hand and
// independent of it, the two steps can be swapped, so another record of this
// level produces the same successor on that later channel.
func (w *worker) offer(batch []uint64) []offer {
	words, followers, offers, kept := w.Machine.Words, w.Machine.Followers, w.offers, 0
	for at := 0; at < len(batch); at += len(words) {
		record, glances := batch[at:][:len(words)], w.glances[at:][:len(words)]
		latest := 0
		for i, word := range record {
			if position := 64*i + bits.Len64(word&words[i].Guards); position != 64*i {
				latest = position
			}
		}
		for i, mask := range followers[latest][:len(words)] {
			guards := glances[i] & mask
			offers[kept] = offer{uint32(at), uint32(i), guards}
			kept += oneIf(guards != 0)
		}
	}
	return offers[:kept]
}

// choose tries the first channel of each offer against all hints, and returns
// the steps to take and what is left of the offers.
func (w *worker) choose(batch []uint64, offers []offer) ([]step, []offer) {
	channels, width, steps := w.Machine.ChannelAt, w.Machine.Width, w.steps
	taken, left := 0, 0
	for _, o := range offers {
		record, channel := batch[o.record:][:width], channels[64*int(o.word)+bits.TrailingZeros64(o.guards)]
		spare := oneIf(channel.Count.Get(record) > channel.Burst)
		var objections uint64
		for i, later := range channel.LaterIndependent[spare][:width] {
			objections |= record[i] & later
		}
		steps[taken] = step{channel, o.record, uint32(spare)}
		taken += oneIf(objections == 0)
		o.guards &= o.guards - 1
		offers[left] = o
		left += oneIf(o.guards != 0)
	}
	return steps[:taken], offers[:left]
}

// emit makes the successors. Each keeps the hints that are independent of its step, and gains that step's.
func (w *worker) emit(batch []uint64, steps []step) {
	m, words := w.Machine, w.Machine.Words
	successor, reached := w.successor[:len(words)], w.reached[:len(words)]
	for _, s := range steps {
		record, independent := batch[s.record:][:len(words)], s.channel.Independent[s.spare&1][:len(words)]
		reaction := s.channel.Reactions[s.channel.State.Get(record)]
		for move := reaction.First; move < reaction.First+reaction.Count; move++ {
			for i, delta := range m.Delta(move)[:len(words)] {
				sum := record[i]&^words[i].Guards + delta
				reached[i] |= sum
				successor[i] = sum | record[i]&independent[i]
			}
			successor[s.channel.Count.Word] |= s.channel.Guard
			w.put(&w.next, successor)
		}
	}
}

// oneIf compiles to no branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
