package search

import (
	"sync"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// A chunkPool recycles chunks, the slices of a few KiB that hold a buffer's records. So a level
// reuses the memory of the one before, and nothing is left to the garbage collector. Workers
// take and give several chunks at a time, so that they seldom need the lock.
type chunkPool struct {
	budget     *budget.Budget
	chunkWords int

	mutex sync.Mutex
	free  [][]uint64
}

const chunksPerRefill = 16

// chunkBytes returns what a chunk costs, with the slice headers that refer to it.
func chunkBytes(words int) int64 { return int64(8*words + 48) }

// refill adds chunks to a worker's own, if the budget allows any.
func (p *chunkPool) refill(own [][]uint64) [][]uint64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.free) == 0 && p.budget.Take(chunkBytes(p.chunkWords)) {
		return append(own, make([]uint64, 0, p.chunkWords))
	}
	rest := max(len(p.free)-chunksPerRefill, 0)
	own = append(own, p.free[rest:]...)
	clear(p.free[rest:])
	p.free = p.free[:rest]
	return own
}

// overdraw returns a chunk with room for at least one record, whatever the budget says.
func (p *chunkPool) overdraw(width int) []uint64 {
	words := max(p.chunkWords, width)
	p.budget.Add(chunkBytes(words))
	return make([]uint64, 0, words)
}

// give takes chunks back.
func (p *chunkPool) give(chunks [][]uint64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.free = append(p.free, chunks...)
	p.shrink()
}

// trim lets go of free chunks while the budget is exceeded, and reports whether it is then kept.
func (p *chunkPool) trim() bool {
	if p.budget.Left() >= 0 {
		return true
	}
	p.give(nil)
	return p.budget.Left() >= 0
}

// shrink lets go of free chunks while the budget is exceeded. The caller holds the lock.
func (p *chunkPool) shrink() {
	for last := len(p.free) - 1; last >= 0 && p.budget.Left() < 0; last-- {
		p.budget.Add(-chunkBytes(cap(p.free[last])))
		p.free[last] = nil
		p.free = p.free[:last]
	}
}
