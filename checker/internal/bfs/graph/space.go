// Package graph answers what no single level can: shortest traces, fair cycles,
// and the pulses and probabilities over whole executions.
//
// It revisits configurations that a search has expanded, so every reaction that
// it needs is tabulated and every successor fits. It takes steps in one fixed
// order, so its answers do not depend on how that search was run.
package graph

import (
	"context"
	"math"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Workspace is the machine and the means to work on it. Its methods must run
// within [paged.With], which receives any reason to stop.
type Workspace struct {
	Ctx     context.Context
	Machine *packed.Machine
	Pager   *paged.Pager
	Meter   *progress.Meter

	ticks int64
}

// tick counts one unit of work, and now and then reports it and looks for a stop.
func (w *Workspace) tick() {
	// So many states take well under a millisecond.
	const every = 1 << 10
	w.ticks++
	if w.ticks%every == 0 {
		w.Meter.Done.Add(every)
		if err := w.Ctx.Err(); err != nil {
			paged.Abort(err)
		}
	}
}

// pair and unpair keep two numbers in one word of an array.
func pair(high, low uint32) uint64          { return uint64(high)<<32 | uint64(low) }
func unpair(word uint64) (high, low uint32) { return uint32(word >> 32), uint32(word) }

// checkRoom gives up before a number outgrows its half of a pair.
func checkRoom(count uint64) {
	if count >= math.MaxUint32 {
		paged.Abort(budget.ErrExhausted)
	}
}

// A space numbers records in the order in which they are added.
type space struct {
	work    *Workspace
	size    uint32
	records *paged.Array
	// slots pairs the top of a record's hash with its number plus one. The hash's
	// first bits are the position, so growing reads and writes in order.
	slots    *paged.Array
	slotBits int
}

// firstSlotBits gives the table a size of 4 KiB at first, since most graphs of a sweep are tiny.
const firstSlotBits = 9

func (w *Workspace) newSpace() *space {
	return &space{work: w, records: w.Pager.NewArray(), slots: w.Pager.NewArray(), slotBits: firstSlotBits}
}

// add returns a record's number, and whether it is new.
func (s *space) add(record []uint64) (number uint32, added bool) {
	// Linear probing slows down in a table that is more than two thirds full.
	if uint64(s.size)*3 >= 2<<s.slotBits {
		s.grow()
	}
	hash := uint32(s.work.Machine.Hash(record) >> 32)
	for at := s.home(hash); ; at = s.after(at) {
		storedHash, stored := unpair(s.slots.Get(at))
		if stored == 0 {
			for _, word := range record {
				s.records.Push(word)
			}
			s.size++
			s.slots.Set(at, pair(hash, s.size))
			return s.size - 1, true
		}
		if storedHash == hash && s.equals(stored-1, record) {
			return stored - 1, false
		}
	}
}

func (s *space) home(hash uint32) uint64 { return uint64(hash) >> (32 - s.slotBits) }
func (s *space) after(at uint64) uint64  { return (at + 1) & (1<<s.slotBits - 1) }

func (s *space) grow() {
	checkRoom(uint64(1) << s.slotBits)
	old := s.slots
	oldSize := uint64(1) << s.slotBits
	s.slots = s.work.Pager.NewArray()
	s.slotBits++
	for from := range oldSize {
		if slot := old.Get(from); slot != 0 {
			at := s.home(uint32(slot >> 32))
			for s.slots.Get(at) != 0 {
				at = s.after(at)
			}
			s.slots.Set(at, slot)
		}
	}
	old.Clear()
}

func (s *space) equals(number uint32, record []uint64) bool {
	for i, word := range record {
		if s.records.Get(uint64(number)*uint64(len(record))+uint64(i)) != word {
			return false
		}
	}
	return true
}

func (s *space) load(into []uint64, number uint32) []uint64 {
	for i := range into {
		into[i] = s.records.Get(uint64(number)*uint64(len(into)) + uint64(i))
	}
	return into
}

func (w *Workspace) schedule(moves []uint32) *results.Schedule {
	return &results.Schedule{Steps: w.steps(moves)}
}

func (w *Workspace) steps(moves []uint32) []model.Step {
	steps := make([]model.Step, len(moves))
	for i, move := range moves {
		steps[i] = w.Machine.Step(move)
	}
	return steps
}
