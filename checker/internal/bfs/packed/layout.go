// Package packed turns configurations into records of a few words, and steps
// into additions.
//
// A record has a bit field for each node's local state and for each channel's
// pulse count. A channel is one of a node's ports. Once any node has a move that
// consumes no pulse, each node gets one more channel for such moves, whose count is
// one unused bit. Fields follow each other from the lowest bit up, and none spans two words:
//
//	bit 0                                                        bit 63
//	| state 0 | count 0,0 |g| count 0,1 |g| state 1 | count 1,0 |g| ... |
//
// A step changes one state, takes 1 from one count and adds to others, so it is
// one addition for each word. The guard bit g above each count has three uses:
//
//   - It catches the carry of a count that would overflow. The search then widens
//     the field and repacks its records.
//   - It lets all counts of a word be tested for zero at once: see [Word.Pending].
//   - In the records of a level, it says that the record was reached by a step of that
//     channel. The search derives its sleep sets from that: see [Channel.Independent].
//
// A set of channels is therefore written as a mask that has their guard bits.
package packed

import (
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Field is some bits within one word of a record.
type Field struct {
	Word  uint32
	Shift uint32
	// Mask is the largest value, not shifted.
	Mask uint64
}

// Get extracts the field.
func (f Field) Get(record []uint64) uint64 { return record[f.Word] >> (f.Shift & 63) & f.Mask }

func (f Field) add(record []uint64, amount int64) { record[f.Word] += uint64(amount) << f.Shift }

func (f Field) bits() int { return bits.Len64(f.Mask) }

func (f Field) guard() Field { return Field{f.Word, f.Shift + uint32(f.bits()), 1} }

// A Shape is all that a layout is made from. Its JSON is part of the store's format.
type Shape struct {
	// Bits has the least widths: for each node, of its state and then of its
	// count on each port.
	Bits [][]int `json:"bits"`
	// Spontaneous gives each node a channel for moves that consume nothing.
	Spontaneous bool `json:"spontaneous"`
}

// A Layout says where each field lies. Channels lie in the order of node and port.
type Layout struct {
	Shape Shape
	// Width is the number of words in a record.
	Width int
	Words []Word
	// fields is indexed like Shape.Bits.
	fields [][]Field
	// noPort has each node's field for NoPort, if the shape has them.
	noPort []Field
}

// A Word has the masks for one word of a record.
type Word struct {
	// Counts has the bits of all pulse counts, and Guards the bit above each.
	Counts, Guards uint64
	// Spontaneous has the guards of the channels that need no pulse.
	Spontaneous uint64
	// states has the bits of local states.
	states uint64
	// salt keeps equal words at different places from cancelling in a hash.
	salt uint64
}

// Pending returns the guards of the word's channels that have a pulse or need none.
// Adding all ones to a count carries into its guard unless the count is zero.
func (w *Word) Pending(word uint64) uint64 { return (word&w.Counts+w.Counts)&w.Guards | w.Spontaneous }

// A slot is a field while it is being placed.
type slot struct {
	// port means nothing if isState is set.
	node, port int
	isState    bool
	// bits is the field's width, and word is the index of the word that it lies in.
	bits, word int
}

const (
	maxStateBits = 31
	maxCountBits = 48
)

// room is the bits that the slot takes with its guard.
func (s slot) room() int {
	if s.isState {
		return s.bits
	}
	return s.bits + 1
}

func (s slot) canWiden() bool {
	return s.bits < maxStateBits && (s.isState || s.port != model.NoPort)
}

// NewLayout packs a shape into as few words as it can. It gives the bits that are left over to
// the fields, so that these seldom have to be widened later. Stores depend on it giving the
// same layout for the same shape in every release.
func NewLayout(shape Shape) *Layout {
	slots, freeBits := widenEvenly(slotsOf(shape))
	// What is still free does not suffice for a bit each, and states get it before counts.
	giveOneBitEach(slots, freeBits, func(s slot) bool { return s.isState })
	giveOneBitEach(slots, freeBits, func(s slot) bool { return !s.isState })
	return place(shape, slots, len(freeBits))
}

// slotsOf lists a shape's fields in the order in which they lie in a record.
func slotsOf(shape Shape) (slots []slot) {
	for node, widths := range shape.Bits {
		slots = append(slots, slot{node: node, isState: true, bits: widths[0]})
		if shape.Spontaneous {
			slots = append(slots, slot{node: node, port: model.NoPort, bits: 1})
		}
		for port, width := range widths[1:] {
			slots = append(slots, slot{node: node, port: port, bits: width})
		}
	}
	return slots
}

// widenEvenly adds a bit to every slot for as long as that takes no further word.
// It also returns the free bits of each word.
func widenEvenly(slots []slot) (widest []slot, freeBits []int) {
	freeBits = assignWords(slots)
	for {
		wider := slices.Clone(slots)
		for i := range wider {
			if wider[i].canWiden() {
				wider[i].bits++
			}
		}
		freeIfWider := assignWords(wider)
		if len(freeIfWider) > len(freeBits) || slices.Equal(wider, slots) {
			return slots, freeBits
		}
		slots = wider
		freeBits = freeIfWider
	}
}

// giveOneBitEach widens the chosen slots in order, as far as their words have free bits.
func giveOneBitEach(slots []slot, freeBits []int, isChosen func(slot) bool) {
	for i, s := range slots {
		if isChosen(s) && s.canWiden() && freeBits[s.word] > 0 {
			slots[i].bits++
			freeBits[s.word]--
		}
	}
}

// assignWords fills words in order, and returns the free bits of each.
func assignWords(slots []slot) []int {
	free := []int{64}
	for i := range slots {
		if slots[i].room() > free[len(free)-1] {
			free = append(free, 64)
		}
		slots[i].word = len(free) - 1
		free[slots[i].word] -= slots[i].room()
	}
	return free
}

// place makes the layout for slots whose widths and words are settled.
func place(shape Shape, slots []slot, width int) *Layout {
	l := &Layout{Shape: shape, Width: width, Words: make([]Word, width), fields: make([][]Field, len(shape.Bits))}
	used := make([]int, width)
	for i := range l.Words {
		l.Words[i].salt = Mix(uint64(i+1) * 0x243f6a8885a308d3)
	}
	for _, s := range slots {
		field := Field{Word: uint32(s.word), Shift: uint32(used[s.word]), Mask: 1<<s.bits - 1}
		used[s.word] += s.room()
		word := &l.Words[s.word]
		guard := uint64(1) << (int(field.Shift) + s.bits)
		if s.isState {
			word.states |= field.Mask << field.Shift
		} else {
			word.Counts |= field.Mask << field.Shift
			word.Guards |= guard
		}
		if s.isState || s.port != model.NoPort {
			l.fields[s.node] = append(l.fields[s.node], field)
		} else {
			word.Spontaneous |= guard
			l.noPort = append(l.noPort, field)
		}
	}
	return l
}

// State returns the field of a node's local state.
func (l *Layout) State(node int) Field { return l.fields[node][0] }

// Count returns the field of the pulses on their way to a port.
func (l *Layout) Count(node, port int) Field {
	if port == model.NoPort {
		return l.noPort[node]
	}
	return l.fields[node][port+1]
}

// Hash mixes a record without its guard bits. A hash only says where to look for a record,
// which is then compared in full. Stores depend on it being the same in every release.
func (l *Layout) Hash(record []uint64) uint64 {
	words := l.Words[:len(record)]
	var hash uint64
	for i, word := range record {
		hash ^= Mix(word&^words[i].Guards + words[i].salt)
	}
	return hash
}

// Mix spreads each bit of a word over the result.
func Mix(word uint64) uint64 {
	high, low := bits.Mul64(word, 0x9e3779b97f4a7c15)
	return high ^ low
}
