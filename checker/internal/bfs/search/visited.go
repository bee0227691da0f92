package search

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/budget"
)

// A visitedSet has the configurations of all levels so far that belong to one partition.
//
// The newer ones are in memory. When they outgrow it they are evicted to the store, and a
// checkpoint saves them without evicting them. In the order in which they were added:
//
//	|<------ evicted ------>|<------------- inMemory ------------->|
//	|<---------------- saved ---------------->|
//	                        |<-- savedCount ->|
type visitedSet struct {
	inMemory set
	// countedBytes is the size of inMemory as the budget last heard it.
	countedBytes   int64
	saved, evicted storedRecords
	savedCount     int
}

// removeEvicted takes those records out of memory again that only looked new, because an earlier
// level's copy has been evicted. The first old records in memory are from earlier levels.
func (w *worker) removeEvicted(visited *visitedSet, old int) {
	added := visited.inMemory.count - old
	if added == 0 || visited.evicted.Frames == 0 {
		return
	}
	// Nearly every lookup misses, and a small and sparse set answers that fastest.
	const sparseUpTo = 1 << 11
	layout := w.search.Machine.Layout
	w.seen.reset(max(added, min(8*added, sparseUpTo)))
	w.seen.add(layout, visited.inMemory.records[old*layout.Width:], 0)

	var known []int
	w.read(visited.evicted, layout.Width, func(batch []uint64) {
		for record := range slices.Chunk(batch, layout.Width) {
			if number := w.seen.find(layout, record); number >= 0 {
				known = append(known, old+number)
			}
		}
	})
	if len(known) > 0 {
		w.expansion.revisit = true
		visited.inMemory.remove(layout, known)
	}
}

// fitInBudget evicts a set that has become too large, if there is a store, and tells the budget its size.
func (w *worker) fitInBudget(visited *visitedSet) {
	inMemory := &visited.inMemory
	if w.engine.store != nil && (inMemory.bytes() > w.visitedSetLimit() || inMemory.count > maxSetSize) {
		w.save(visited)
		visited.inMemory = set{}
		visited.evicted = visited.saved
		visited.savedCount = 0
	}
	if inMemory.count > maxSetSize {
		w.fail(budget.ErrExhausted)
	}
	w.engine.budget.Track(&visited.countedBytes, inMemory.bytes())
}

// visitedSetLimit returns the bytes that one set may take. Together they get half of what the tables leave.
func (w *worker) visitedSetLimit() int64 {
	return (w.engine.budget.Limit - w.search.machineBytes) / 2 / int64(len(w.search.visited))
}

// loadIfSmall reads the set of a resumed search back into memory, if it fits with room to grow.
func (w *worker) loadIfSmall(visited *visitedSet) {
	const bytesPerWord = 32 // This includes the set's index and the room to grow.
	if visited.evicted.Words*bytesPerWord > w.visitedSetLimit() {
		return
	}
	layout := w.search.Machine.Layout
	w.read(visited.evicted, layout.Width, func(batch []uint64) { visited.inMemory.add(layout, batch, 0) })
	visited.evicted = storedRecords{}
	visited.savedCount = visited.inMemory.count
	w.fitInBudget(visited)
}

// save writes those records of a set to the store that are not there yet.
func (w *worker) save(visited *visitedSet) {
	width := w.search.Machine.Width
	w.write(&visited.saved, width, visited.inMemory.records[visited.savedCount*width:])
	visited.savedCount = visited.inMemory.count
}

// forget empties a set, in memory and in the store.
func (w *worker) forget(visited *visitedSet) {
	w.drop(&visited.saved)
	w.engine.budget.Track(&visited.countedBytes, 0)
	*visited = visitedSet{}
}

// splitVisited goes from one visited set to many, once the search is large enough to be worth several workers.
func (s *Search) splitVisited(ctx context.Context) error {
	tuning := &s.engine.tuning
	if len(s.visited) != 1 || s.Summary.States+s.frontierSize < tuning.SplitVisitedFrom {
		return nil
	}
	if err := s.repackBuffer(ctx, &s.frontier, s.Machine.Layout, tuning.VisitedBits); err != nil {
		return err
	}
	return s.repackVisited(ctx, s.Machine.Layout, tuning.VisitedBits)
}

// repackVisited converts the visited records from an old layout to the machine's, and divides them into 1<<bits sets.
func (s *Search) repackVisited(ctx context.Context, old *packed.Layout, bits int) error {
	s.waiting.reuse(s.engine, s.Machine.Width, bits, false)
	err := s.convertIntoWaiting(ctx, old, len(s.visited), func(w *worker, partition int, convert func([]uint64)) {
		visited := &s.visited[partition]
		w.read(visited.evicted, old.Width, convert)
		convert(visited.inMemory.records)
		w.forget(visited)
	})
	if err != nil {
		return err
	}
	s.visited = make([]visitedSet, 1<<bits)
	return s.engine.forEachPartition(ctx, len(s.visited), func(w *worker, partition int) {
		w.scan(s.waiting, partition, true, func(batch []uint64) {
			s.visited[partition].inMemory.add(s.Machine.Layout, batch, 0)
			w.updateBudget(partition)
		})
	})
}
