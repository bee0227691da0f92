package diagram

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Term is a product of factors, which are sorted by variable. It has at least one.
type Term []Factor

// A Factor has a small number that is not negative for each value of a variable.
type Factor struct {
	Variable int
	Of       []int
}

// Count returns the number of vectors.
func (s *Set) Count() *big.Int {
	count, _ := s.Sum(nil)
	return count
}

// Sum returns the number of vectors, and the sum of all terms over all of them.
//
// It makes one pass from the bottom up. Each node gets a row with the number of
// paths below it, the sum of the terms that lie wholly below, and a partial sum
// for each term that has factors both above and below.
func (s *Set) Sum(terms []Term) (count, sum *big.Int) {
	if s.IsEmpty() {
		return new(big.Int), new(big.Int)
	}
	f := s.forest
	listing := s.nodes()
	// The terminal has one path below it, and no terms.
	below := sums{columns: firstTermColumn, words: 1, places: []uint32{terminal: 0}, digits: []uint{1, 0}}
	var open []Term
	var spare sums
	for variable := f.variables() - 1; variable >= 0; variable-- {
		var flows []flow
		flows, open = flowsAt(variable, open, terms)
		// The values, factors and terms of one variable add fewer than 64 bits.
		here := sums{columns: firstTermColumn + len(open), words: below.longest() + 64/bits.UintSize}
		here.places = zeroed(spare.places, f.numbers(variable))
		here.digits = zeroed(spare.digits, len(listing[variable])*here.columns*here.words)
		for place, node := range listing[variable] {
			here.places[node] = uint32(place)
			edges := f.layers[variable].nodes.edges(node)
			f.Spend(len(edges))
			here.gather(node, edges, &below, flows)
		}
		spare = below
		below = here
	}
	return below.number(s.root.node, countColumn), below.number(s.root.node, sumColumn)
}

// zeroed returns so many zeros, in the memory of a slice that is no longer needed.
func zeroed[T uint | uint32](spare []T, length int) []T {
	spare = slices.Grow(spare[:0], length)[:length]
	clear(spare)
	return spare
}

const (
	countColumn = iota
	sumColumn
	firstTermColumn
)

// A flow adds one column of each child's row to one of the parent's, times the edge's factor if there is one.
type flow struct {
	from, to int
	factor   []int
}

// flowsAt plans the work on one layer. A term is open between two layers if it has factors on both sides, and
// then has a column. Given the terms that are open below, it returns those that are open above, less their
// factors from here down.
func flowsAt(variable int, below, terms []Term) (flows []flow, above []Term) {
	flows = []flow{{countColumn, countColumn, nil}, {sumColumn, sumColumn, nil}}
	carry := func(term Term, from int) {
		next := flow{from: from, to: sumColumn}
		if last := len(term) - 1; term[last].Variable == variable {
			next.factor = term[last].Of
			term = term[:last]
		}
		if len(term) > 0 {
			next.to = firstTermColumn + len(above)
			above = append(above, term)
		}
		flows = append(flows, next)
	}
	for i, term := range below {
		carry(term, firstTermColumn+i)
	}
	for _, term := range terms {
		if term[len(term)-1].Variable == variable {
			carry(term, countColumn)
		}
	}
	return flows, above
}

// sums has a row of numbers for each node of a layer. Each number takes so many words, the lowest first.
type sums struct {
	columns, words int
	// places has each node's row.
	places []uint32
	digits []uint
}

func (s *sums) row(node uint32) []uint { return s.digits[int(s.places[node])*s.columns*s.words:] }

// longest returns the most words that a number really has.
func (s *sums) longest() int {
	longest := 1
	for number := range slices.Chunk(s.digits, s.words) {
		for i := longest; i < len(number); i++ {
			if number[i] != 0 {
				longest = i + 1
			}
		}
	}
	return longest
}

// gather fills in a node's row from those of its children.
func (s *sums) gather(node uint32, edges []edge, below *sums, flows []flow) {
	row := s.row(node)
	words := min(below.words, s.words)
	for _, e := range edges {
		child := below.row(e.child())
		for _, flow := range flows {
			factor := uint(1)
			if flow.factor != nil {
				factor = uint(flow.factor[e.value()])
			}
			if factor != 0 {
				addProduct(row[flow.to*s.words:][:s.words], child[flow.from*below.words:][:words], factor)
			}
		}
	}
}

// addProduct adds a multiple of a number to a sum that has room for it.
func addProduct(sum, number []uint, factor uint) {
	var carry uint
	for i, word := range number {
		high, low := bits.Mul(word, factor)
		low, first := bits.Add(low, carry, 0)
		low, second := bits.Add(low, sum[i], 0)
		sum[i] = low
		carry = high + first + second
	}
	for i := len(number); carry != 0; i++ {
		sum[i], carry = bits.Add(sum[i], carry, 0)
	}
}

func (s *sums) number(node uint32, column int) *big.Int {
	words := make([]big.Word, s.words)
	for i := range words {
		words[i] = big.Word(s.row(node)[column*s.words+i])
	}
	return new(big.Int).SetBits(words)
}
