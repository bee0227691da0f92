package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/table"
)

// A missingReaction is a reaction that a postponed record needs.
type missingReaction struct {
	node int
	table.Trigger
}

// learn provides what the postponed records need: new table entries, and wider fields.
func (s *Search) learn(ctx context.Context) error {
	var addedBytes int64
	for _, missing := range s.takeMissingReactions() {
		t := s.Machine.Nodes[missing.node].Table
		before := t.Bytes
		t.Learn(missing.Trigger)
		addedBytes += t.Bytes - before
		if s.machineBytes+addedBytes > s.tableLimit() {
			return budget.ErrExhausted
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	old := s.Machine.Layout
	if err := s.Machine.Update(s.usedBits); err != nil {
		return err
	}
	s.plan.facts.fails = s.Fails()
	s.engine.budget.Track(&s.machineBytes, s.Machine.Bytes())
	if s.machineBytes > s.tableLimit() {
		return budget.ErrExhausted
	}
	if s.Machine.Layout == old {
		return nil
	}
	return s.repack(ctx, old)
}

// takeMissingReactions collects the workers' requests. It sorts them, so that
// local states get the same numbers with any number of workers.
func (s *Search) takeMissingReactions() []missingReaction {
	var requests []missingReaction
	for _, w := range s.activeWorkers() {
		for missing := range w.expansion.missing {
			requests = append(requests, missing)
		}
		clear(w.expansion.missing)
	}
	slices.SortFunc(requests, func(a, b missingReaction) int {
		return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.State, b.State), cmp.Compare(a.Port, b.Port))
	})
	return requests
}

// tableLimit returns the bytes that the tables may take. They are the one thing that cannot go to disk.
func (s *Search) tableLimit() int64 {
	const leastWithStore = 8 << 20
	if s.engine.store != nil {
		return max(s.engine.budget.Limit*3/4, leastWithStore)
	}
	return s.engine.budget.Limit
}

// repack converts every record from an old layout to the machine's.
func (s *Search) repack(ctx context.Context, old *packed.Layout) error {
	s.usedBits = make([]uint64, s.Machine.Width)
	for _, b := range []**buffer{&s.frontier, &s.successors} {
		if err := s.repackBuffer(ctx, b, old, (*b).bits); err != nil {
			return err
		}
	}
	if !s.Summary.KeepsAll {
		return nil
	}
	return s.repackVisited(ctx, old, s.successors.bits)
}

// repackBuffer replaces a buffer by one with the machine's layout and 1<<bits partitions.
func (s *Search) repackBuffer(ctx context.Context, b **buffer, old *packed.Layout, bits int) error {
	from := *b
	s.waiting.reuse(s.engine, s.Machine.Width, bits, from.byPrefix)
	err := s.convertIntoWaiting(ctx, old, from.partitions(), func(w *worker, partition int, convert func([]uint64)) {
		w.scan(from, partition, true, convert)
	})
	if err != nil {
		return err
	}
	*b, s.waiting = s.waiting, from
	return nil
}

// A recordSource passes the records of one partition to convert, in batches.
type recordSource func(w *worker, partition int, convert func(batch []uint64))

// convertIntoWaiting converts records from an old layout to the machine's, and puts them into the empty waiting buffer.
func (s *Search) convertIntoWaiting(ctx context.Context, old *packed.Layout, partitions int, from recordSource) error {
	layout := s.Machine.Layout
	conversion := packed.NewConversion(old, layout)
	for _, w := range s.engine.workers {
		w.postponed = s.waiting.writer(w)
	}
	return s.engine.forEachPartition(ctx, partitions, func(w *worker, partition int) {
		// The unused capacity keeps the records of two workers out of one cache line.
		converted := make([]uint64, layout.Width, layout.Width+wordsPerCacheLine)
		from(w, partition, func(batch []uint64) {
			for record := range slices.Chunk(batch, old.Width) {
				conversion.Apply(converted, record)
				w.put(&w.postponed, converted)
			}
		})
	})
}
