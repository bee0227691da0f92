package search

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
)

// This file is the inner loop. It takes a batch of a few hundred records through one short
// stage after another, so that the processor can work on many records at once. For the same
// reason it filters without branching: it always writes an entry, and then advances the end
// of the list by one or by zero.
//
// Most successors can be reached by several last steps, and one of those is enough. The
// others are skipped by a form of Godefroid's sleep sets, which still visits every state.
// Say that steps a and b are both possible in configuration C, and commute, and that b's
// channel comes later in the record:
//
//	C ──a──► A
//	│b       │b
//	▼        ▼
//	B ──a──► D
//
// D is made from A by b, so B need not make it by a. To know that, a record carries its
// arrivals in its guard bits: channels by which it is known to be reached, here b for B.
// A channel sleeps if some arrival is later than it and independent of it. The latest
// channel that leads into a configuration never sleeps, so none is lost.

// batchWords keeps a batch and its scratch space in the fastest cache.
const batchWords = 384

const wordsPerCacheLine = 8

// An expansion has a worker's scratch space for the inner loop, and what it has found on the current level.
type expansion struct {
	tally Tally
	// revisit says that the level has a configuration of an earlier level.
	revisit bool
	batchScratch
	// usedBits is the bitwise or of all successors, with the guard of any count that would overflow.
	usedBits []uint64
	// successor is the record that is being made.
	successor []uint64
	// missing has the reactions that the postponed records wait for.
	missing map[missingReaction]struct{}
	sample  sample
}

// batchScratch has the lists that one stage passes to the next. Each has room for one entry a word of the batch.
type batchScratch struct {
	// enabled has a mask for each word of the batch: the union of [packed.Site.Enabled] over that word.
	enabled    []uint64
	candidates []candidate
	steps      []step
}

// A candidate has the channels in one word of a record that have yet to be tried.
type candidate struct {
	// record is where the record starts in the batch, and word counts from there.
	record, word uint32
	// guards has the guard bit of each of those channels.
	guards uint64
}

// A step is a channel of a record whose successors are to be made.
type step struct {
	channel *packed.Channel
	// record is where the record starts in the batch.
	record uint32
	// surplus is 1 if the channel holds more pulses than one step can send to it, and otherwise 0.
	// It is the index into [packed.Channel.Independent].
	surplus uint32
}

// prepare readies a worker for the search's current buffers and layout.
func (w *worker) prepare() {
	w.next = w.search.successors.writer(w)
	w.postponed = w.search.waiting.writer(w)
	width := w.search.Machine.Width
	// The one extra entry is written but never kept.
	size := max(batchWords, width) + 1
	if len(w.expansion.candidates) < size {
		w.expansion.batchScratch = batchScratch{
			enabled:    make([]uint64, size),
			candidates: make([]candidate, size),
			steps:      make([]step, size),
		}
	}
	if len(w.expansion.usedBits) != width {
		// The padding on both sides keeps other workers' data out of these cache lines.
		padded := make([]uint64, 2*width+2*wordsPerCacheLine)[wordsPerCacheLine:]
		w.expansion.successor = padded[:width]
		w.expansion.usedBits = padded[width : 2*width]
	}
	clear(w.expansion.usedBits)
}

// expand counts the steps of each record and puts its successors into the next level.
func (w *worker) expand(records []uint64) {
	width := w.search.Machine.Width
	for batch := range slices.Chunk(records, max(batchWords/width, 1)*width) {
		w.lookUpEnabled(batch)
		w.countSteps(batch)
		if w.search.plan.facts.fails {
			w.clearSleepSets(batch)
		}
		candidates := w.listCandidates(batch)
		for len(candidates) > 0 {
			var steps []step
			steps, candidates = w.chooseSteps(batch, candidates)
			w.makeSuccessors(batch, steps)
		}
	}
}

// lookUpEnabled fills in the enabled masks, which say on which channels each node would move if it had a pulse.
func (w *worker) lookUpEnabled(batch []uint64) {
	enabled, width := w.expansion.enabled[:len(batch)], w.search.Machine.Width
	clear(enabled)
	for word, sites := range w.search.Machine.Sites {
		for _, site := range sites {
			addEnabled(enabled[word:], batch[site.State.Word:], uint(width), site)
		}
	}
}

// addEnabled adds one node's mask to those of every record. It is not inlined,
// so that its loop keeps everything in registers.
//
//go:noinline
func addEnabled(unions, words []uint64, width uint, site *packed.Site) {
	table := site.Enabled
	shift := site.State.Shift & 63
	mask := site.State.Mask
	words = words[:len(unions)]
	for at := uint(0); at < uint(len(unions)); at += width {
		unions[at] |= table[words[at]>>shift&mask]
	}
}

// countSteps counts each record's steps, and passes the rare record that needs more to [worker.inspect].
// Afterwards the enabled masks have only the channels that have a step to take.
func (w *worker) countSteps(batch []uint64) {
	words, plan := w.search.Machine.Words, &w.search.plan
	headroom := w.search.Machine.Headroom[:len(words)]
	for at := 0; at < len(batch); at += len(words) {
		record := batch[at:][:len(words)]
		enabled := w.expansion.enabled[at:][:len(words)]
		var steps int
		var unusual uint64
		for i, word := range record {
			masks := &words[i]
			pending := masks.Pending(word)
			nearlyFull := (word&masks.Counts + headroom[i]) & masks.Guards
			unusual |= masks.Unusual(enabled[i], pending) | nearlyFull
			enabled[i] &= pending
			steps += bits.OnesCount64(enabled[i])
		}
		if unusual == 0 && steps > 0 && !plan.judgeAll && (plan.withinBound || w.sent(record) <= plan.bound) {
			w.expansion.tally.Transitions += int64(steps)
			continue
		}
		ready := w.inspect(record)
		if !ready {
			clear(enabled)
		}
	}
}

// listCandidates lists the possible steps that are not put to sleep by their record's
// latest arrival. That one test is cheap, and removes most of the steps that sleep.
func (w *worker) listCandidates(batch []uint64) []candidate {
	words, staysAwake := w.search.Machine.Words, w.search.Machine.StaysAwake
	candidates := w.expansion.candidates
	kept := 0
	for at := 0; at < len(batch); at += len(words) {
		record := batch[at:][:len(words)]
		enabled := w.expansion.enabled[at:][:len(words)]
		// latest is the position of the record's highest guard bit plus one, or zero if none is set.
		latest := 0
		for i, word := range record {
			if position := 64*i + bits.Len64(word&words[i].Guards); position != 64*i {
				latest = position
			}
		}
		for i, mask := range staysAwake[latest][:len(words)] {
			guards := enabled[i] & mask
			candidates[kept] = candidate{record: uint32(at), word: uint32(i), guards: guards}
			kept += oneIf(guards != 0)
		}
	}
	return candidates[:kept]
}

// chooseSteps tests the first channel of each candidate against all arrivals of its record.
// It returns the steps that do not sleep, and the candidates that have further channels.
func (w *worker) chooseSteps(batch []uint64, candidates []candidate) ([]step, []candidate) {
	channels, width := w.search.Machine.ChannelAt, w.search.Machine.Width
	steps := w.expansion.steps
	taken, left := 0, 0
	for _, c := range candidates {
		record := batch[c.record:][:width]
		channel := channels[64*int(c.word)+bits.TrailingZeros64(c.guards)]
		surplus := oneIf(channel.Count.Get(record) > channel.Burst)
		var asleep uint64
		for i, later := range channel.LaterIndependent[surplus][:width] {
			asleep |= record[i] & later
		}
		steps[taken] = step{channel: channel, record: c.record, surplus: uint32(surplus)}
		taken += oneIf(asleep == 0)

		c.guards &= c.guards - 1 // This clears the lowest bit, which is the channel just tested.
		candidates[left] = c
		left += oneIf(c.guards != 0)
	}
	return steps[:taken], candidates[:left]
}

// makeSuccessors puts the successors into the next level. The arrivals of each are the step
// that made it, and those arrivals of its parent that are independent of that step.
func (w *worker) makeSuccessors(batch []uint64, steps []step) {
	m, words := w.search.Machine, w.search.Machine.Words
	successor := w.expansion.successor[:len(words)]
	usedBits := w.expansion.usedBits[:len(words)]
	for _, s := range steps {
		record := batch[s.record:][:len(words)]
		independent := s.channel.Independent[s.surplus&1][:len(words)]
		reaction := s.channel.Reactions[s.channel.State.Get(record)]
		for move := reaction.First; move < reaction.First+reaction.Count; move++ {
			for i, delta := range m.Delta(move)[:len(words)] {
				sum := record[i]&^words[i].Guards + delta
				usedBits[i] |= sum
				successor[i] = sum | record[i]&independent[i]
			}
			successor[s.channel.Count.Word] |= s.channel.Guard
			w.put(&w.next, successor)
		}
	}
}

// oneIf turns a condition into 1 or 0. The compiler does that without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
