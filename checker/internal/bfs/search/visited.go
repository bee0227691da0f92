package search

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/budget"
)

// A shard has the configurations of all levels so far for one partition: the
// older ones perhaps only on disk, and the rest in its set.
type shard struct {
	set     set
	counted int64
	// saved has what is on disk. It begins with cold, the part that is not in the
	// set, and goes on with the set's first savedCount records.
	saved, cold run
	savedCount  int
}

// excludeCold takes out of a shard's new records, those after the first old,
// any that an earlier level left on disk.
func (w *worker) excludeCold(sh *shard, old int) {
	if sh.set.count == old || sh.cold.Frames == 0 {
		return
	}
	// Nearly every lookup misses, which a small and sparse set answers fastest.
	const sparsest = 1 << 11
	layout := w.search.Machine.Layout
	w.seen.reset(max(sh.set.count-old, min(8*(sh.set.count-old), sparsest)))
	w.seen.add(layout, sh.set.records[old*layout.Width:], 0)
	var known []int
	w.read(sh.cold, layout.Width, func(batch []uint64) {
		for record := range slices.Chunk(batch, layout.Width) {
			if number := w.seen.find(layout, record); number >= 0 {
				known = append(known, old+number)
			}
		}
	})
	if len(known) > 0 {
		w.expansion.revisit = true
		sh.set.remove(layout, known)
	}
}

// settle accounts for a shard, and moves it to disk if it has outgrown its share.
func (w *worker) settle(sh *shard) {
	if w.engine.store != nil && (sh.set.bytes() > w.shardShare() || sh.set.count > maxSetSize) {
		w.save(sh)
		sh.set, sh.cold, sh.savedCount = set{}, sh.saved, 0
	}
	if sh.set.count > maxSetSize {
		w.fail(budget.ErrExhausted)
	}
	w.engine.budget.Track(&sh.counted, sh.set.bytes())
}

func (w *worker) shardShare() int64 {
	return (w.engine.budget.Limit - w.search.machineBytes) / 2 / int64(len(w.search.visited))
}

// warm reads a resumed shard back into memory if it fits well.
func (w *worker) warm(sh *shard) {
	const bytesPerWord = 32 // With its index and room to grow.
	if sh.cold.Words*bytesPerWord <= w.shardShare() {
		w.read(sh.cold, w.search.Machine.Width, func(batch []uint64) { sh.set.add(w.search.Machine.Layout, batch, 0) })
		sh.cold, sh.savedCount = run{}, sh.set.count
		w.settle(sh)
	}
}

func (w *worker) save(sh *shard) {
	width := w.search.Machine.Width
	w.write(&sh.saved, width, sh.set.records[sh.savedCount*width:])
	sh.savedCount = sh.set.count
}

func (w *worker) forget(sh *shard) {
	w.drop(&sh.saved)
	w.engine.budget.Track(&sh.counted, 0)
	*sh = shard{}
}

// splitVisited goes from one shard, which costs a small search nothing, to many.
func (s *Search) splitVisited(ctx context.Context) error {
	tuning := s.engine.tuning
	if len(s.visited) != 1 || s.Summary.States+s.frontierSize < tuning.ShardFrom {
		return nil
	}
	if err := s.repartition(ctx, &s.frontier, s.Machine.Layout, tuning.ShardBits); err != nil {
		return err
	}
	return s.reshard(ctx, s.Machine.Layout, tuning.ShardBits)
}

// reshard moves the visited records into 1<<bits shards with the machine's layout.
func (s *Search) reshard(ctx context.Context, old *packed.Layout, bits int) error {
	s.waiting.reuse(s.engine, s.Machine.Width, bits, false)
	err := s.refill(ctx, old, len(s.visited), func(w *worker, part int, convert func([]uint64)) {
		sh := &s.visited[part]
		w.read(sh.cold, old.Width, convert)
		convert(sh.set.records)
		w.forget(sh)
	})
	if err != nil {
		return err
	}
	s.visited = make([]shard, 1<<bits)
	return s.engine.each(ctx, len(s.visited), func(w *worker, partition int) {
		w.scan(s.waiting, partition, true, func(batch []uint64) {
			s.visited[partition].set.add(s.Machine.Layout, batch, 0)
			w.account(partition)
		})
	})
}
