package graph

import "github.com/cocheck/cocheck/checker/internal/bfs/paged"

// A bitSet is a set of states or of edges.
type bitSet struct{ words *paged.Array }

func (w *Workspace) newBitSet() bitSet { return bitSet{w.Pager.NewArray()} }

func (b bitSet) has(member uint64) bool {
	return b.words.Get(member/64)>>(member%64)&1 != 0
}

func (b bitSet) add(member uint64) {
	b.words.Set(member/64, b.words.Get(member/64)|1<<(member%64))
}

func (b bitSet) hasState(state uint32) bool { return b.has(uint64(state)) }

func (b bitSet) addState(state uint32) { b.add(uint64(state)) }

// release empties the set and gives its memory back.
func (b bitSet) release() { b.words.Clear() }
