package paged

import (
	"errors"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/internal/testlength"
)

func TestArraysBehaveLikeMaps(t *testing.T) {
	dir := t.TempDir()
	random := rand.New(rand.NewPCG(1, 1))
	err := With(0, dir, func(p *Pager) {
		arrays := []*Array{p.NewArray(), p.NewArray()}
		twins := []map[uint64]uint64{{}, {}}
		for round := range testlength.Cases(20_000, 60_000) {
			which := random.IntN(2)
			index := random.Uint64N(100)*pageWords + random.Uint64N(4)
			if got := arrays[which].Get(index); got != twins[which][index] {
				t.Fatalf("round %d: got %d, want %d", round, got, twins[which][index])
			}
			if round%9000 == 0 {
				arrays[which].Clear()
				clear(twins[which])
			} else if random.IntN(2) == 0 {
				twins[which][index] = random.Uint64()
				arrays[which].Set(index, twins[which][index])
			}
		}
	})
	left, _ := os.ReadDir(dir)
	if err != nil || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}

func fill(p *Pager) *Array {
	array := p.NewArray()
	for range 100 * pageWords {
		array.Push(7)
	}
	return array
}

func TestWithoutAFolderItGivesUp(t *testing.T) {
	if err := With(0, "", func(p *Pager) { fill(p) }); !errors.Is(err, budget.ErrExhausted) {
		t.Errorf("got %v", err)
	}
}

func TestADamagedPageIsAnError(t *testing.T) {
	err := With(0, t.TempDir(), func(p *Pager) {
		array := fill(p)
		if _, err := p.file.WriteAt([]byte{6}, 0); err != nil {
			t.Fatal(err)
		}
		t.Errorf("read %d", array.Get(0))
	})
	if err == nil {
		t.Error("no error")
	}
}
