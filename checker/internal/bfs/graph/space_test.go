package graph

import (
	"math/rand/v2"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
)

func TestRecordsWithOneHashStayApart(t *testing.T) {
	layout := packed.NewLayout(packed.Shape{Bits: [][]int{{31, 15, 15}, {31, 15, 15}}})
	random := rand.New(rand.NewPCG(1, 1))
	err := paged.With(1<<30, "", func(pager *paged.Pager) {
		s := (&Workspace{Machine: &packed.Machine{Layout: layout}, Pager: pager}).newSpace()
		hashes := map[uint64]bool{}
		for collided := false; !collided; {
			record := []uint64{0, random.Uint64()}
			hash := layout.Hash(record) >> 32
			collided = hashes[hash]
			hashes[hash] = true
			if _, added := s.add(record); !added {
				t.Errorf("%x is taken for another record", record)
			}
		}
	})
	if err != nil {
		t.Error(err)
	}
}
