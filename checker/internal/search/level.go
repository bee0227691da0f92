package search

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// expandLevel turns the frontier into the next one. After an error the summary
// still describes the levels before.
func (s *Search) expandLevel(ctx context.Context) error {
	e := s.engine
	if err := s.splitVisited(ctx); err != nil {
		return err
	}
	s.planLevel()
	bits := e.partitionBits(s.frontierSize)
	if s.KeepsAll {
		bits = s.frontier.bits
	}
	s.spare.reuse(e, s.Machine.Width, bits, s.spreadsByPrefix())
	err := s.expandBag(ctx, s.frontier, (*worker).admit)
	for err == nil && s.waiting.total() > 0 {
		// The frontier is drained, so its bag can hold the records to try again.
		s.frontier, s.waiting = s.waiting, s.frontier
		if err = s.learn(ctx); err == nil {
			err = s.expandBag(ctx, s.frontier, (*worker).retry)
		}
	}
	if err != nil {
		return err
	}
	s.frontier, s.spare = s.spare, s.frontier
	s.frontierSize = s.frontier.total()
	s.gather()
	return nil
}

// active returns the workers that may have taken part in the current level.
func (s *Search) active() []*worker { return s.engine.workers[:s.plan.workers] }

func (s *Search) expandBag(ctx context.Context, from *bag, expand func(*worker, int)) error {
	const fewPartitions = 3
	s.waiting.reuse(s.engine, s.Machine.Width, min(from.bits, fewPartitions), false)
	s.plan.workers = max(s.plan.workers, min(from.partitions(), len(s.engine.workers)))
	for _, w := range s.active() {
		w.prepare()
	}
	err := s.engine.each(ctx, from.partitions(), expand)
	for _, w := range s.active() {
		for i, word := range w.reached {
			s.used[i] |= word
		}
	}
	return err
}

// admit expands the new configurations of one partition of the frontier. One
// that is too large to deduplicate at once is taken in passes.
func (w *worker) admit(partition int) {
	layout := w.Machine.Layout
	size := w.frontier.size(partition)
	passes := (size*int64(layout.Width) + w.tuning.PassWords - 1) / w.tuning.PassWords
	for pass := int64(0); pass < passes && w.pause() == nil; pass++ {
		seen := &w.seen
		if w.KeepsAll {
			seen = &w.visited[partition].set
		} else {
			seen.reset(int(size / passes))
		}
		old := seen.count
		w.scan(w.frontier, partition, pass == passes-1, func(batch []uint64) {
			if passes > 1 {
				batch = w.filter(batch, pass, passes)
			}
			w.revisit = seen.add(layout, batch, old) || w.revisit
		})
		if w.KeepsAll {
			w.excludeCold(&w.visited[partition], old)
		}
		if w.err != nil {
			return
		}
		w.count(int64(seen.count - old))
		w.takeSample(seen.records[old*layout.Width:])
		w.expand(seen.records[old*layout.Width:])
		w.account(partition)
	}
}

func (w *worker) filter(batch []uint64, pass, passes int64) []uint64 {
	layout := w.Machine.Layout
	w.filtered = w.filtered[:0]
	for record := range slices.Chunk(batch, layout.Width) {
		// These bits of the hash pick neither the partition nor the slot.
		if int64(layout.Hash(record)&(1<<20-1))*passes>>20 == pass {
			w.filtered = append(w.filtered, record...)
		}
	}
	return w.filtered
}

// retry expands postponed configurations, which have been counted already.
func (w *worker) retry(partition int) { w.scan(w.frontier, partition, true, w.expand) }

func (w *worker) count(states int64) {
	const worthReporting = 1 << 12
	w.tally.States += states
	if w.unreported += states; w.unreported >= worthReporting {
		w.report()
	}
}

func (w *worker) report() {
	if w.unreported != 0 {
		w.meter.States.Add(w.unreported)
		w.meter.Depth.Store(int64(w.plan.depth))
		w.unreported = 0
	}
}

// account brings the budget up to date with the sets that a partition needed.
func (w *worker) account(partition int) {
	w.budget.Track(&w.seenBytes, w.seen.bytes())
	if w.KeepsAll {
		w.settle(&w.visited[partition])
	}
	if !w.pool.trim() && w.store == nil {
		w.fail(budget.ErrExhausted)
	}
}

// gather adds what the workers found on a finished level to the summary.
func (s *Search) gather() {
	before := s.Tally
	for _, w := range s.active() {
		s.States += w.tally.States
		s.Transitions += w.tally.Transitions
		s.addFinals(w.tally.Finals, w.tally.LeastSent, w.tally.MostSent)
		s.Revisits = s.Revisits || w.revisit
		w.tally, w.revisit = Tally{}, false
	}
	if s.States > before.States {
		s.Previous, s.Depth = before, s.plan.depth
	}
	s.gatherFindings()
}
