package mdp

import (
	"math"
	"math/big"

	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/results"
)

// A kind says what is known of a state's value. From zero on, each kind is one exact fraction.
type kind uint32

const (
	// unsolved is the kind of every state at first.
	unsolved kind = iota
	// unsure is an unsolved state that cannot make sure of the best exit of its component.
	unsure
	// bounded is a state of whose value only bounds are known.
	bounded
	zero
	one
)

func (k kind) isExact() bool { return k >= zero }

// bounds enclose a probability.
type bounds struct{ low, high float64 }

// A value is a probability. An exact one has bounds as well, for use with those that are not.
type value struct {
	kind kind
	bounds
}

// A valueTable has the value of each state. An exact one takes one word, since even a large
// process has few different ones.
type valueTable struct {
	fractions          *fractions
	kinds, lows, highs *paged.Array
}

func newValueTable(pager *paged.Pager, fractions *fractions) valueTable {
	return valueTable{fractions: fractions, kinds: pager.NewArray(), lows: pager.NewArray(), highs: pager.NewArray()}
}

func (t valueTable) release() {
	t.kinds.Clear()
	t.lows.Clear()
	t.highs.Clear()
}

func (t valueTable) kindOf(state uint32) kind { return kind(t.kinds.Get(uint64(state))) }

func (t valueTable) setKind(state uint32, k kind) { t.kinds.Set(uint64(state), uint64(k)) }

func (t valueTable) get(state uint32) value {
	if k := t.kindOf(state); k.isExact() {
		return t.fractions.value(k)
	}
	low := math.Float64frombits(t.lows.Get(uint64(state)))
	high := math.Float64frombits(t.highs.Get(uint64(state)))
	return value{kind: bounded, bounds: bounds{low, high}}
}

func (t valueTable) set(state uint32, v value) {
	t.setKind(state, v.kind)
	if v.kind == bounded {
		t.lows.Set(uint64(state), math.Float64bits(v.low))
		t.highs.Set(uint64(state), math.Float64bits(v.high))
	}
}

// fractions numbers the exact values, so that equal ones are of the same kind, and counts the work on them.
type fractions struct {
	// numbers and bounds are indexed by kind.
	numbers []*big.Rat
	bounds  []bounds
	kinds   map[string]kind
	// means has the mean of each list of kinds that was asked for, and key is room to spell such a list.
	means map[string]kind
	key   []byte
	// workLeft is negative once the limit has been passed.
	workLeft int64
}

func newFractions(work int64) *fractions {
	f := &fractions{
		numbers: make([]*big.Rat, zero), bounds: make([]bounds, zero),
		kinds: map[string]kind{}, means: map[string]kind{},
	}
	f.kindOf(big.NewRat(0, 1))
	f.kindOf(big.NewRat(1, 1))
	f.workLeft = work
	return f
}

// storageCost is the work that is counted for keeping a number, so that the limit also bounds memory.
const storageCost = 64

// charge counts the work of the operation that gave a number, and returns the number. The work is its
// length in words, and for long numbers the quadratic cost of bringing them to lowest terms.
func (f *fractions) charge(number *big.Rat) *big.Rat {
	words := int64(number.Num().BitLen()+number.Denom().BitLen())/64 + 4
	f.workLeft -= words + words*words/16
	return number
}

func (f *fractions) exhausted() bool { return f.workLeft < 0 }

// kindOf returns the kind of a number, which must not change afterwards.
func (f *fractions) kindOf(number *big.Rat) kind {
	text := number.Num().Text(16) + "/" + number.Denom().Text(16)
	if known, ok := f.kinds[text]; ok {
		return known
	}
	f.workLeft -= storageCost
	added := kind(len(f.numbers))
	low, high := results.Probability{Low: number, High: number}.Floats()
	f.kinds[text] = added
	f.numbers = append(f.numbers, number)
	f.bounds = append(f.bounds, bounds{low, high})
	return added
}

func (f *fractions) value(exact kind) value { return value{kind: exact, bounds: f.bounds[exact]} }

// greater returns the greater of two values. That is exact if an exact one is sure to be the greater.
func (f *fractions) greater(a, b value) value {
	bothExact := a.kind.isExact() && b.kind.isExact()
	switch {
	case bothExact && a.kind == b.kind, a.kind.isExact() && a.low >= b.high:
		return a
	case b.kind.isExact() && b.low >= a.high:
		return b
	case !bothExact:
		return value{kind: bounded, bounds: bounds{max(a.low, b.low), max(a.high, b.high)}}
	case f.numbers[a.kind].Cmp(f.numbers[b.kind]) > 0:
		return a
	}
	return b
}

func (f *fractions) probability(v value) results.Probability {
	if v.kind.isExact() {
		return results.Probability{Low: f.numbers[v.kind], High: f.numbers[v.kind]}
	}
	return results.Probability{Low: new(big.Rat).SetFloat64(v.low), High: new(big.Rat).SetFloat64(v.high)}
}
