package diagram

import (
	"math/bits"
	"runtime"
	"slices"
	"weak"

	"github.com/cocheck/cocheck/checker/internal/budget"
)

// crowded reports whether it is time to collect garbage. Doing so only after the size has doubled keeps
// the cost in proportion. The last eighth of the limit is kept for the work between two such questions.
func (f *Forest) crowded() bool {
	return f.bytes > min(max(f.CollectFrom, 2*f.survived), f.Limit/8*7)
}

// collect frees the nodes that neither a set nor an operation under way needs.
// No merge may be under way, since its arcs are not looked at.
func (f *Forest) collect() {
	live := make([]bool, f.numbers(0))
	for _, set := range f.liveSets() {
		live[set.root.node] = true
	}
	for variable := range f.variables() {
		l := &f.layers[variable]
		live[0] = true
		live[l.operand] = true
		liveBelow := make([]bool, f.numbers(variable+1))
		l.markChildren(live, liveBelow)
		f.retain(l, live)
		live = liveBelow
	}
	f.survived = f.bytes
	// With less than a quarter of the limit free, nearly all the time would go to collections.
	if f.bytes > f.Limit/4*3 {
		Abort(budget.ErrExhausted)
	}
}

// markChildren marks the nodes of the next layer that the live nodes and the draft lead to.
func (l *layer) markChildren(live, liveBelow []bool) {
	for node := 1; node < len(l.nodes.spans); node++ {
		if live[node] {
			for _, e := range l.nodes.edges(uint32(node)) {
				liveBelow[e.child()] = true
			}
		}
	}
	for _, slot := range l.draft.slots {
		liveBelow[slot.node] = true
	}
}

// retain frees a layer's other nodes, and the cached results that speak of them.
func (f *Forest) retain(l *layer, live []bool) {
	f.bytes -= l.nodes.bytes
	l.nodes.retain(live)
	f.bytes += l.nodes.bytes
	f.bytes -= l.unions.bytes()
	l.unions = cache{}
	f.forgetDead(&l.memo, live)
	l.rows.forgetDead(live)
}

// liveSets has Go's collector find out which sets are still in use.
func (f *Forest) liveSets() []*Set {
	// During the first saturation there are only a few sets, all in use, so Go's collector need not run.
	const few = 4
	if len(f.roots) > few {
		runtime.GC()
	}
	var sets []*Set
	f.roots = slices.DeleteFunc(f.roots, func(root weak.Pointer[Set]) bool {
		set := root.Value()
		if set != nil {
			sets = append(sets, set)
		}
		return set == nil
	})
	return sets
}

// forgetDead drops the entries that speak of a node whose number may be given to another.
func (f *Forest) forgetDead(c *cache, live []bool) {
	for i, e := range c.entries {
		if e.key != 0 && (!live[e.key&maxNode] || !live[e.key>>nodeBits&maxNode] || !live[e.result.node]) {
			c.entries[i] = entry{}
			c.count--
		}
	}
	f.rehash(c, 1<<bits.Len(uint(3*c.count/2+2)))
}
