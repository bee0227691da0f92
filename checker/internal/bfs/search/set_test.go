package search

import (
	"math/rand/v2"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
)

// collidingRecords returns two records that differ only in one word, and have the same slot and tag.
func collidingRecords(layout *packed.Layout, word int, random *rand.Rand) (first, second []uint64) {
	byHash := map[uint32][]uint64{}
	for {
		record := make([]uint64, layout.Width)
		record[word] = random.Uint64() &^ layout.Words[word].Guards
		hash := slotHash(layout, record)
		if earlier := byHash[hash]; earlier != nil {
			return earlier, record
		}
		byHash[hash] = record
	}
}

func TestRecordsWithOneHashStayApart(t *testing.T) {
	layout := packed.NewLayout(packed.Shape{Bits: [][]int{{31, 15, 15}, {31, 15, 15}}})
	random := rand.New(rand.NewPCG(1, 1))
	for word := range layout.Width {
		first, second := collidingRecords(layout, word, random)
		var s set
		s.add(layout, first, 0)
		if s.find(layout, second) >= 0 {
			t.Errorf("find takes %x for %x", second, first)
		}
		revisit := s.add(layout, second, 1)
		if revisit || s.count != 2 || s.find(layout, second) != 1 {
			t.Errorf("add takes %x for %x", second, first)
		}
	}
}
