package search

import "slices"

// Sleep sets leave mostly the steps of the last nodes, and those do not change the first
// half of a record, its prefix. If the prefix alone picks the partition, most successors
// stay in their parent's partition. A worker then writes to one segment at a time instead
// of all at once, which is kinder to its cache.
//
// But if too many records have the same prefix, one partition gets far more than the others.
// So each level is sampled, and its sample decides how the next buffer is partitioned.

func prefixWords(width int) int { return (width + 1) / 2 }

// A sample has the hashed prefixes of evenly spaced records of one level.
type sample struct {
	prefixes []uint64
	// skip is the number of records to pass over before the next one is taken.
	skip int
}

func (w *worker) takeSample(records []uint64) {
	stride := w.search.plan.sampleStride
	if stride == 0 {
		return
	}
	machine := w.search.Machine
	sample := &w.expansion.sample
	count := len(records) / machine.Width
	for ; sample.skip < count; sample.skip += stride {
		prefix := records[sample.skip*machine.Width:][:prefixWords(machine.Width)]
		sample.prefixes = append(sample.prefixes, machine.Hash(prefix))
	}
	sample.skip -= count
}

// nextSampleStride returns the distance between the records to sample in the frontier, or zero for no sample.
func (s *Search) nextSampleStride() int {
	const fewestSamples = 256
	tuning := &s.engine.tuning
	if s.Summary.KeepsAll || s.frontierSize < tuning.SampleFrom {
		return 0
	}
	return int(min(s.frontierSize/fewestSamples, tuning.LargePartition/2)) + 1
}

// spreadsByPrefix uses up the last level's sample, and reports whether no prefix was too common in it.
func (s *Search) spreadsByPrefix() bool {
	const partitionsPerWorker = 16
	if s.plan.sampleStride == 0 {
		return false
	}
	var prefixes []uint64
	for _, w := range s.engine.workers {
		sample := &w.expansion.sample
		prefixes = append(prefixes, sample.prefixes...)
		sample.prefixes = sample.prefixes[:0]
	}
	slices.Sort(prefixes)

	evenPartition := s.frontierSize / int64(partitionsPerWorker*len(s.engine.workers))
	mostRecords := min(evenPartition, 4*s.engine.tuning.LargePartition)
	mostSamples := int(mostRecords / int64(s.plan.sampleStride))
	for i := range len(prefixes) - mostSamples {
		if prefixes[i] == prefixes[i+mostSamples] {
			return false
		}
	}
	// The visited sets are partitioned by the whole record, and the frontier has to match them.
	return !s.Summary.KeepsAll
}
