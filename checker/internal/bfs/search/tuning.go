package search

import (
	"math/bits"
	"time"

	"github.com/cocheck/cocheck/checker/internal/method"
)

// Tuning has the sizes that affect only speed and memory. Tests shrink them, so that
// small instances take the paths that are meant for large ones.
type Tuning struct {
	// ChunkWords is the size of the pieces in which a buffer gets its memory.
	ChunkWords int
	// FrameWords is the most that is compressed and written to the store at once.
	FrameWords int
	// ChunksPerWriter is how much of a level one worker holds before it writes to the store.
	ChunksPerWriter int
	// ParallelFrom is the number of records from which a level has several partitions.
	ParallelFrom int64
	// SampleFrom is the number of records from which a level may be partitioned by prefix: see prefix.go.
	SampleFrom int64
	// A partition should have about SmallPartition records until there are enough partitions
	// to keep all workers busy. After that it may grow to LargePartition records.
	SmallPartition, LargePartition int64
	// MaxPartitionBits limits a level to 1<<MaxPartitionBits partitions.
	MaxPartitionBits int
	// PassWords is the most that a worker's hash set takes at once. A larger partition is read in several passes.
	PassWords int64
	// A search that keeps every level has one partition until it has seen SplitVisitedFrom
	// configurations, and 1<<VisitedBits partitions from then on.
	SplitVisitedFrom int64
	VisitedBits      int
	// CheckpointEvery is the least time between checkpoints. Zero means at every level.
	CheckpointEvery time.Duration
}

// TuningFor returns the sizes that suit a budget in bytes and a number of workers.
func TuningFor(memory int64, workers int) Tuning {
	const chunkWords = 512
	bytesEach := memory / int64(workers)
	chunksEach := bytesEach / chunkBytes(chunkWords)
	return Tuning{
		ChunkWords:      chunkWords,
		FrameWords:      int(clamp(bytesEach/256, 1<<12, 1<<16)),
		ChunksPerWriter: int(max(chunksEach*4/5, 1)),
		ParallelFrom:    2048,
		SampleFrom:      16384,
		SmallPartition:  512,
		LargePartition:  16384,
		// Each worker has a partly filled chunk for each partition. These must stay a small fraction of the memory.
		MaxPartitionBits: clamp(bits.Len64(uint64(chunksEach/8)), 4, 12),
		PassWords:        clamp(bytesEach/96, 1<<14, 1<<22),
		SplitVisitedFrom: 1 << 15,
		// A visited set goes to disk whole. Many small ones would mean small frames, which are slow to read.
		VisitedBits:     clamp(bits.Len64(uint64(memory>>21)), 4, 8),
		CheckpointEvery: 250 * time.Millisecond,
	}
}

func clamp[T int | int64](value, least, most T) T { return min(max(value, least), most) }

// UsableWorkers returns how many of the workers on offer a search should use.
//
// Each worker needs memory of its own, for its hash set and its partly filled chunks. Under a
// small budget, many workers would leave too little for the levels, and so fail a search that
// one worker can finish. With a store that cannot happen, because the levels then go to disk.
func UsableWorkers(resources method.Resources) int {
	const leastBytesPerWorker = 8 << 20
	if resources.Disk != nil {
		return resources.Workers
	}
	affordable := max(resources.Memory.Limit/leastBytesPerWorker, 1)
	return int(min(int64(resources.Workers), affordable))
}

// partitionBits chooses how finely to divide a level of about so many records.
func (t *Tuning) partitionBits(records int64) int {
	const enoughForAllWorkers = 8
	if records < t.ParallelFrom {
		return 0
	}
	ifSmall := bits.Len64(uint64(records / t.SmallPartition))
	ifLarge := bits.Len64(uint64(records / t.LargePartition))
	wanted := max(min(ifSmall, enoughForAllWorkers), ifLarge)
	return min(wanted, t.MaxPartitionBits)
}
