package diagram

import "math/bits"

// A draft is a node under construction, whose edges arrive in any order.
type draft struct {
	// slots is indexed by value.
	slots []ref
	// present marks the values that have an edge, and changed those whose edge
	// has grown since it was last taken.
	present, changed bitSet
	arcs             []arc
}

// add unites the draft's edge at a value with more paths.
func (f *Forest) add(variable int, value uint32, more ref) {
	d := &f.layers[variable].draft
	if int(value) >= len(d.slots) {
		f.widen(d, value)
	}
	slot := &d.slots[value]
	if slot.node == 0 {
		d.present.add(value)
	} else {
		more = f.union(variable+1, *slot, more)
		if more == *slot {
			return
		}
	}
	*slot = more
	d.changed.add(value)
}

// widen makes room for a value, by at least doubling the draft.
func (f *Forest) widen(d *draft, value uint32) {
	if value > MaxValue {
		Abort(ErrTooLarge)
	}
	words := 1 << bits.Len32(value/64)
	added := words - len(d.present.words)
	d.slots = append(d.slots, make([]ref, 64*added)...)
	d.present.words = append(d.present.words, make([]uint64, added)...)
	d.changed.words = append(d.changed.words, make([]uint64, added)...)
	// For each word of the two bit sets there are 64 slots of 8 bytes.
	const bytesPerWord = 2*8 + 64*8
	f.bytes += int64(added) * bytesPerWord
}

// drain empties the draft, and appends its edges in order.
func (d *draft) drain(arcs []arc) []arc {
	for value, more := d.present.takeLeast(); more; value, more = d.present.takeLeast() {
		arcs = append(arcs, arc{value, d.slots[value]})
		d.slots[value] = ref{}
		d.changed.words[value/64] = 0
	}
	d.changed.low, d.changed.end = 0, 0
	return arcs
}

// complete turns a layer's draft into a node.
func (f *Forest) complete(variable int) ref {
	l := &f.layers[variable]
	l.draft.arcs = l.draft.drain(l.draft.arcs[:0])
	return f.make(variable, l.draft.arcs)
}

// A bitSet has members only in the words from low up to end.
type bitSet struct {
	words    []uint64
	low, end uint32
}

func (s *bitSet) add(member uint32) {
	word := member / 64
	s.words[word] |= 1 << (member % 64)
	if s.low >= s.end {
		s.low, s.end = word, word+1
	} else {
		s.low, s.end = min(s.low, word), max(s.end, word+1)
	}
}

func (s *bitSet) takeLeast() (uint32, bool) {
	for ; s.low < s.end; s.low++ {
		if word := s.words[s.low]; word != 0 {
			s.words[s.low] = word & (word - 1)
			return 64*s.low + uint32(bits.TrailingZeros64(word)), true
		}
	}
	return 0, false
}

func (s *bitSet) takeGreatest() (uint32, bool) {
	for ; s.low < s.end; s.end-- {
		if word := s.words[s.end-1]; word != 0 {
			bit := uint32(bits.Len64(word) - 1)
			s.words[s.end-1] = word &^ (1 << bit)
			return 64*(s.end-1) + bit, true
		}
	}
	return 0, false
}
