package diagram

import (
	"errors"
	"math"
	"weak"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// ErrTooLarge reports a number that does not fit its field in a diagram.
var ErrTooLarge = errors.New("a count is too large for a decision diagram")

// ErrOutOfWork ends a [Forest.RunFor] that has used up its allowance.
var ErrOutOfWork = errors.New("the work allowed is used up")

// A Forest holds the nodes of all sets over one list of variables.
type Forest struct {
	// Limit is the most bytes that the forest may hold. It may change between operations.
	Limit int64
	// Pace, if set, is called now and then. An error from it ends the run.
	Pace func() error
	// CollectFrom is the size in bytes below which garbage is left alone.
	CollectFrom int64

	// layers has one for each variable, and then one whose only node is the terminal.
	layers []layer
	// roots has every set that was handed out. One that is no longer used drops out by itself.
	roots []weak.Pointer[Set]
	// bytes is the size now, and survived the size after the last collection.
	bytes, survived int64
	work, nextPace  int64
	// deadline is the count of work at which the present run ends.
	deadline int64
	// mostPaths is the greatest count in any layer's paths so far.
	mostPaths float32
}

// A layer has the nodes of one variable, and all scratch space for them. An operation
// works on one node of each layer at a time, so it needs no other stack.
type layer struct {
	nodes nodeStore
	// unions is kept from one operation to the next. Memo and rows hold the results of the current one only.
	unions, memo cache
	rows         rowCache
	// merged is the result of a merge of two nodes, and draft that of any other operation.
	merged []arc
	draft  draft
	// paths has for each node about how many paths lie below it.
	paths []float32
	// operand is the node that a rule is being fired on, which a collection must spare.
	operand uint32
}

// terminal is the number of the node in which every path ends. In any layer, number 0 is the empty set.
const terminal = 1

// A ref is a node with a weight to add to all its paths.
type ref struct {
	node   uint32
	weight int32
}

// An arc is an edge of a node in the making, from whose weight that of the lightest is yet to be taken.
type arc struct {
	value uint32
	ref
}

// NewForest returns a forest for vectors of so many entries.
func NewForest(variables int, limit int64) *Forest {
	f := &Forest{Limit: limit, CollectFrom: limit, deadline: math.MaxInt64, layers: make([]layer, variables+1)}
	f.layers[variables].paths = []float32{terminal: 1}
	return f
}

// Work returns the number of edges handled so far, which is the same in every run.
func (f *Forest) Work() int64 { return f.work }

// Bytes returns the memory held.
func (f *Forest) Bytes() int64 { return f.bytes }

// MostPaths returns about the most paths below any node so far. During a saturation,
// the result is known to have at least so many vectors.
func (f *Forest) MostPaths() float64 { return float64(f.mostPaths) }

// Spend counts work that was done on the forest's behalf, and may end the run.
func (f *Forest) Spend(work int) {
	f.work += int64(work)
	if f.work >= f.nextPace {
		f.pace()
	}
}

func (f *Forest) pace() {
	// This is under a millisecond of work, so a stop is prompt and the calls cost next to nothing.
	const workBetweenCalls = 1 << 14
	f.nextPace = min(f.work+workBetweenCalls, f.deadline)
	if f.work >= f.deadline {
		Abort(ErrOutOfWork)
	}
	if f.Pace == nil {
		return
	}
	if err := f.Pace(); err != nil {
		Abort(err)
	}
}

type abort struct{ err error }

// Abort ends the innermost [Forest.Run] with an error.
func Abort(err error) { panic(abort{err}) }

// Run calls work and returns what aborted it, if anything did. The sets made
// before that stay valid.
func (f *Forest) Run(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			aborted, ours := cause.(abort)
			if !ours {
				panic(cause)
			}
			for i := range f.layers {
				f.layers[i].draft.drain(nil)
			}
			f.finish(ref{})
			err = aborted.err
		}
	}()
	work()
	return nil
}

// RunFor is like [Forest.Run], but gives up after so much work. The allowance of a run around it still applies.
func (f *Forest) RunFor(allowance int64, work func()) error {
	outer := f.deadline
	defer func() { f.deadline = outer }()
	f.deadline = f.work + min(allowance, outer-f.work)
	f.nextPace = min(f.nextPace, f.deadline)
	return f.Run(work)
}

// begin precedes an operation that makes nodes.
func (f *Forest) begin() {
	if f.crowded() {
		f.collect()
	}
}

// finish ends an operation, and returns its result as a set.
func (f *Forest) finish(root ref) *Set {
	for i := range f.layers {
		l := &f.layers[i]
		f.bytes -= l.memo.bytes()
		l.memo = cache{}
		l.operand = 0
		f.dropRows(&l.rows)
	}
	if root.node == 0 {
		root.weight = 0
	}
	set := &Set{forest: f, root: root}
	f.roots = append(f.roots, weak.Make(set))
	return set
}

// variables returns their number, which is also the index of the terminal's layer.
func (f *Forest) variables() int { return len(f.layers) - 1 }

// make returns the node with these arcs, which are sorted by value and lead to no empty set.
func (f *Forest) make(variable int, arcs []arc) ref {
	f.Spend(len(arcs) + 1)
	if len(arcs) == 0 {
		return ref{}
	}
	lightest := arcs[0].weight
	for _, a := range arcs[1:] {
		lightest = min(lightest, a.weight)
	}
	l := &f.layers[variable]
	bytesBefore := l.nodes.bytes
	countBefore := l.nodes.count
	node := l.nodes.intern(arcs, lightest)
	if l.nodes.count > countBefore {
		f.countPaths(variable, node, arcs)
	}
	f.bytes += l.nodes.bytes - bytesBefore
	if f.bytes > f.Limit {
		Abort(budget.ErrExhausted)
	}
	return ref{node, lightest}
}

func (f *Forest) countPaths(variable int, node uint32, arcs []arc) {
	// A count takes four bytes, and append keeps about a quarter spare.
	const bytesPerCount = 5
	l := &f.layers[variable]
	below := f.layers[variable+1].paths
	var paths float32
	for _, a := range arcs {
		paths += below[a.node]
	}
	for int(node) >= len(l.paths) {
		l.paths = append(l.paths, 0)
		f.bytes += bytesPerCount
	}
	l.paths[node] = paths
	f.mostPaths = max(f.mostPaths, paths)
}

// plus adds a weight, and keeps sums far from overflowing.
func (r ref) plus(weight int32) ref {
	const heaviest = 1 << 29
	r.weight += weight
	// One unsigned comparison tests both ends of the range.
	if uint32(r.weight+heaviest) > 2*heaviest {
		Abort(ErrTooLarge)
	}
	return r
}
