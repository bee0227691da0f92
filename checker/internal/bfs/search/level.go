package search

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// expandLevel turns the frontier into the next one. After an error the summary
// still describes the levels before.
func (s *Search) expandLevel(ctx context.Context) error {
	if err := s.splitVisited(ctx); err != nil {
		return err
	}
	s.planLevel()
	bits := s.engine.tuning.partitionBits(s.frontierSize)
	if s.Summary.KeepsAll {
		bits = s.frontier.bits // Each partition has its own visited set.
	}
	s.successors.reuse(s.engine, s.Machine.Width, bits, s.spreadsByPrefix())
	s.plan.sampleStride = s.nextSampleStride()

	if err := s.expandFrontier(ctx, (*worker).expandPartition); err != nil {
		return err
	}
	for s.waiting.total() > 0 {
		// The frontier is empty by now, so the postponed records can take its place.
		s.frontier, s.waiting = s.waiting, s.frontier
		if err := s.learn(ctx); err != nil {
			return err
		}
		if err := s.expandFrontier(ctx, (*worker).expandPostponed); err != nil {
			return err
		}
	}
	s.frontier, s.successors = s.successors, s.frontier
	s.frontierSize = s.frontier.total()
	s.gatherTallies()
	s.gatherFindings()
	return nil
}

// activeWorkers returns the workers that may have taken part in the current level.
func (s *Search) activeWorkers() []*worker { return s.engine.workers[:s.plan.workers] }

// expandFrontier has the workers call expand on each partition of the frontier.
func (s *Search) expandFrontier(ctx context.Context, expand func(w *worker, partition int)) error {
	const mostWaitingBits = 3 // Few records are postponed, so they need few partitions.
	partitions := s.frontier.partitions()
	s.waiting.reuse(s.engine, s.Machine.Width, min(s.frontier.bits, mostWaitingBits), false)
	s.plan.workers = max(s.plan.workers, min(partitions, len(s.engine.workers)))
	for _, w := range s.activeWorkers() {
		w.prepare()
	}
	err := s.engine.forEachPartition(ctx, partitions, expand)
	for _, w := range s.activeWorkers() {
		for i, word := range w.expansion.usedBits {
			s.usedBits[i] |= word
		}
	}
	return err
}

// expandPartition expands the new configurations of one partition of the frontier. A partition
// that is too large for a hash set is read several times, and each pass takes a fraction of it.
func (w *worker) expandPartition(partition int) {
	s := w.search
	layout := s.Machine.Layout
	size := s.frontier.size(partition)
	passWords := w.engine.tuning.PassWords
	passes := (size*int64(layout.Width) + passWords - 1) / passWords
	for pass := int64(0); pass < passes && w.reasonToStop() == nil; pass++ {
		seen := &w.seen
		if s.Summary.KeepsAll {
			seen = &s.visited[partition].inMemory
		} else {
			seen.reset(int(size / passes))
		}
		old := seen.count
		isLastPass := pass == passes-1
		w.scan(s.frontier, partition, isLastPass, func(batch []uint64) {
			if passes > 1 {
				batch = w.recordsOfPass(batch, pass, passes)
			}
			revisit := seen.add(layout, batch, old)
			w.expansion.revisit = w.expansion.revisit || revisit
		})
		if s.Summary.KeepsAll {
			w.removeEvicted(&s.visited[partition], old)
		}
		if w.err != nil {
			return
		}
		added := seen.records[old*layout.Width:]
		w.countStates(int64(seen.count - old))
		w.takeSample(added)
		w.expand(added)
		w.updateBudget(partition)
	}
}

// recordsOfPass returns those records of a batch that one pass takes. They are valid until the next call.
func (w *worker) recordsOfPass(batch []uint64, pass, passes int64) []uint64 {
	layout := w.search.Machine.Layout
	w.filtered = w.filtered[:0]
	for record := range slices.Chunk(batch, layout.Width) {
		lowBits := int64(layout.Hash(record) & (1<<passHashBits - 1))
		if lowBits*passes>>passHashBits == pass {
			w.filtered = append(w.filtered, record...)
		}
	}
	return w.filtered
}

// expandPostponed expands records that were postponed. They are distinct, and have been counted as states already.
func (w *worker) expandPostponed(partition int) { w.scan(w.search.frontier, partition, true, w.expand) }

func (w *worker) countStates(states int64) {
	const worthReporting = 1 << 12
	w.expansion.tally.States += states
	w.unreported += states
	if w.unreported >= worthReporting {
		w.reportProgress()
	}
}

func (w *worker) reportProgress() {
	if w.unreported != 0 {
		w.engine.meter.States.Add(w.unreported)
		w.engine.meter.Depth.Store(int64(w.search.plan.depth))
		w.unreported = 0
	}
}

// updateBudget tells the budget the sizes of the sets that a partition needed, and fails if they do not fit.
func (w *worker) updateBudget(partition int) {
	w.engine.budget.Track(&w.seenBytes, w.seen.bytes())
	if w.search.Summary.KeepsAll {
		w.fitInBudget(&w.search.visited[partition])
	}
	fits := w.engine.chunks.trim()
	if !fits && w.engine.store == nil {
		w.fail(budget.ErrExhausted)
	}
}

// gatherTallies adds what the workers have counted on a finished level to the summary.
func (s *Search) gatherTallies() {
	summary := &s.Summary
	before := summary.Tally
	for _, w := range s.activeWorkers() {
		counted := w.expansion.tally
		summary.States += counted.States
		summary.Transitions += counted.Transitions
		summary.addFinals(counted.Finals, counted.LeastSent, counted.MostSent)
		summary.Revisits = summary.Revisits || w.expansion.revisit
		w.expansion.tally = Tally{}
		w.expansion.revisit = false
	}
	// A frontier that had only configurations of earlier levels is no level.
	if summary.States > before.States {
		summary.Previous = before
		summary.Depth = s.plan.depth
	}
}
