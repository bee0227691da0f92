package search

import "github.com/cocheck/cocheck/checker/internal/bfs/block"

// spillSome spills the next segment that has a full chunk. Taking them in turn
// means that each has had the longest time to fill.
func (w *worker) spillSome(to *writer) {
	for range to.segments {
		to.victim = (to.victim + 1) % len(to.segments)
		if l := &to.segments[to.victim]; len(l.full) > 0 {
			to.chunks -= len(l.full)
			w.spill(to.buffer, to.victim, l.full)
			l.full = w.release(l.full)
			return
		}
	}
}

func (w *worker) spill(b *buffer, partition int, chunks [][]uint64) {
	target := &b.spilled[partition]
	target.mutex.Lock()
	defer target.mutex.Unlock()
	w.write(&target.run, b.width, chunks...)
}

// write appends records to a run, as blocks of bounded size.
func (w *worker) write(to *run, width int, parts ...[]uint64) {
	blockWords := max(w.engine.tuning.BlockWords/width, 1) * width
	flush := func() {
		if len(w.unsorted) > 0 && w.err == nil {
			w.fail(w.engine.store.Append(&to.Stream, w.encoder.Encode(w.unsorted, width)))
			to.Words += int64(len(w.unsorted))
		}
		w.unsorted = w.unsorted[:0]
	}
	for _, part := range parts {
		for len(part) > 0 {
			taken := min(len(part), blockWords-len(w.unsorted))
			w.unsorted, part = append(w.unsorted, part[:taken]...), part[taken:]
			if len(w.unsorted) == blockWords {
				flush()
			}
		}
	}
	flush()
}

// read passes the records of a run to visit, a block at a time.
func (w *worker) read(from run, width int, visit func(batch []uint64)) {
	if from.Frames == 0 {
		return
	}
	w.fail(w.engine.store.Read(from.Stream, &w.encoded, func(payload []byte) (err error) {
		if w.decoded, err = block.Decode(w.decoded, payload, width); err != nil {
			return w.engine.store.Damaged(err.Error())
		}
		visit(w.decoded)
		return w.pause()
	}))
}

func (w *worker) drop(r *run) {
	if r.Frames > 0 {
		w.engine.store.Drop(&r.Stream)
	}
	r.Words = 0
}

// spillAll moves all of a partition's records to the store.
func (w *worker) spillAll(b *buffer, partition int) {
	var chunks [][]uint64
	for _, segments := range b.segments {
		l := &segments[partition]
		if chunks = append(chunks, l.full...); l.open != nil {
			chunks = append(chunks, l.open)
		}
		*l = segment{}
	}
	w.spill(b, partition, chunks)
	w.release(chunks)
}
