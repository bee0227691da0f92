package search

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
)

// A set holds distinct records in the order in which they were added.
type set struct {
	records []uint64
	count   int
	// slots is a hash index with linear probing, whose length is a power of two. An empty
	// slot is zero. Otherwise its low bits are a record's number plus one. Its high bits, the
	// tag, are from the record's hash, and save most comparisons with records that differ.
	slots []uint32
}

// maxSetSize keeps record numbers within a slot.
const maxSetSize = 1 << 30

func (s *set) bytes() int64 { return int64(8*cap(s.records) + 4*cap(s.slots)) }

// reset empties the set, and sizes it to stay sparse with so many records.
func (s *set) reset(expected int) {
	size := 1 << bits.Len(uint(3*expected+1))
	s.records = s.records[:0]
	s.count = 0
	s.slots = slices.Grow(s.slots[:0], size)[:size]
	clear(s.slots)
}

// add inserts a batch of records. If a configuration is there already, its record gains the arrivals
// of the new copy: see expand.go. Revisit says that such a record was among the set's first old ones.
func (s *set) add(layout *packed.Layout, batch []uint64, old int) (revisit bool) {
	width, words := layout.Width, layout.Words
	s.makeRoom(layout, len(batch))
	// The loop works on local copies, which the compiler can keep in registers.
	records := s.records[:cap(s.records)]
	slots := s.slots
	count := s.count
	mask := uint32(len(slots) - 1)
	for ; len(batch) >= width; batch = batch[width:] {
		record := batch[:width]
		hash := slotHash(layout, record)
		tag := hash &^ mask
		for at := hash & mask; ; at = (at + 1) & mask {
			slot := slots[at]
			if slot == 0 {
				copyWords(records[count*width:], record)
				count++
				slots[at] = tag | uint32(count)
				break
			}
			number := int(slot&mask) - 1
			if slot&^mask == tag && sameConfiguration(words, record, records[number*width:]) {
				for i, word := range record {
					records[number*width+i] |= word
				}
				revisit = revisit || number < old
				break
			}
		}
	}
	s.records = records[:count*width]
	s.count = count
	return revisit
}

// A record's hash has three uses, each with its own bits. The top bits pick the partition, the lowest
// passHashBits pick the pass, and the 32 bits above those pick the slot and its tag.
const passHashBits = 20

func slotHash(layout *packed.Layout, record []uint64) uint32 {
	return uint32(layout.Hash(record) >> passHashBits)
}

// sameConfiguration compares two records without their guard bits.
func sameConfiguration(words []packed.Word, a, b []uint64) bool {
	var difference uint64
	for i, word := range a {
		difference |= (word ^ b[i]) &^ words[i].Guards
	}
	return difference == 0
}

// find returns a record's number, or -1.
func (s *set) find(layout *packed.Layout, record []uint64) int {
	hash := slotHash(layout, record)
	mask := uint32(len(s.slots) - 1)
	for at := hash & mask; s.slots[at] != 0; at = (at + 1) & mask {
		slot := s.slots[at]
		number := int(slot&mask) - 1
		if slot&^mask == hash&^mask && sameConfiguration(layout.Words, record, s.records[number*layout.Width:]) {
			return number
		}
	}
	return -1
}

// makeRoom grows the set so that it can take so many more words, with a third of its slots still empty.
func (s *set) makeRoom(layout *packed.Layout, words int) {
	if need := len(s.records) + words; need > cap(s.records) {
		s.records = append(make([]uint64, 0, max(need, 3*cap(s.records)/2)), s.records...)
	}
	if need := 3 * (s.count + words/layout.Width) / 2; need >= len(s.slots) {
		s.slots = make([]uint32, 1<<bits.Len(uint(need+1)))
		s.index(layout)
	}
}

// index enters the records into empty slots.
func (s *set) index(layout *packed.Layout) {
	mask := uint32(len(s.slots) - 1)
	for number := range s.count {
		hash := slotHash(layout, s.records[number*layout.Width:][:layout.Width])
		at := hash & mask
		for s.slots[at] != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = hash&^mask | uint32(number+1)
	}
}

// remove takes out the records with the given numbers and keeps the others in order.
func (s *set) remove(layout *packed.Layout, numbers []int) {
	slices.Sort(numbers)
	width := layout.Width
	kept := numbers[0]
	for number := kept; number < s.count; number++ {
		if len(numbers) > 0 && numbers[0] == number {
			numbers = numbers[1:]
			continue
		}
		copy(s.records[kept*width:], s.records[number*width:][:width])
		kept++
	}
	s.records = s.records[:kept*width]
	s.count = kept
	clear(s.slots)
	s.index(layout)
}
