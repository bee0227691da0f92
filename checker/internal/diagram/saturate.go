package diagram

import (
	"runtime"
	"slices"
)

// Saturate returns all vectors that any number of events lead to, each with the
// least weight of a way there. It does not return if there are infinitely many,
// or if a cycle has negative weight.
//
// If within is not nil, no way may leave it. It must have no weights.
func (s *Set) Saturate(relation *Relation, within *Set) *Set {
	return s.fire(firing{Relation: relation, saturates: true}, closure, within)
}

// Image is like [Set.Saturate], for exactly one event.
func (s *Set) Image(relation *Relation, within *Set) *Set {
	return s.fire(firing{Relation: relation}, anyEvent, within)
}

func (s *Set) fire(run firing, rule Rule, within *Set) *Set {
	f := s.forest
	if s.IsEmpty() || within != nil && within.IsEmpty() {
		return f.Empty()
	}
	var bound uint32
	if within != nil {
		bound = within.root.node
	}
	// A collection on the way must not free the bound.
	defer runtime.KeepAlive(within)
	return f.finish(run.fire(rule, 0, s.root.node, bound).plus(s.root.weight))
}

// A firing is one saturation or one image.
//
// A node is saturated if it is closed under the events that begin in its layer
// or below. Such nodes are closed under union, so a saturation only ever stores
// those, and the many partial sets of a breadth-first search never arise.
type firing struct {
	*Relation
	saturates bool
}

// fire applies a rule to the paths below a node. Within is the node that bounds the result, or 0 for none.
func (run *firing) fire(rule Rule, variable int, node, within uint32) ref {
	if rule == Done && (within == 0 || within == node) {
		return ref{node: node}
	}
	f := run.forest
	if variable == f.variables() {
		if rule == anyEvent {
			return ref{}
		}
		return ref{node: node}
	}
	l := &f.layers[variable]
	k := keyOf(uint16(rule), within, node)
	var cell *uint32
	if within == 0 {
		cell = f.cell(&l.rows, uint32(rule), node)
	}
	if result, known := l.recall(cell, k); known {
		return result
	}
	l.operand = node
	if f.crowded() {
		f.collect()
	}
	var bounds []edge
	if within != 0 {
		bounds = l.nodes.edges(within)
	}
	edges := l.nodes.edges(node)
	f.Spend(len(edges))
	for _, e := range edges {
		run.apply(rule, variable, e.value(), e.ref(), bounds)
		for i := 0; rule == anyEvent && i < len(run.events[variable]); i++ {
			run.apply(run.events[variable][i], variable, e.value(), e.ref(), bounds)
		}
	}
	if run.saturates && len(run.events[variable]) > 0 {
		run.saturate(variable, bounds)
	}
	return f.record(l, cell, k, f.complete(variable))
}

// saturate fires the events that begin in a layer on its draft until nothing changes. Taking the
// values in the direction in which the events move them completes most edges
// before they are used, which leaves little garbage.
func (run *firing) saturate(variable int, bounds []edge) {
	d := &run.forest.layers[variable].draft
	for {
		var value uint32
		var more bool
		if run.descends[variable] {
			value, more = d.changed.takeGreatest()
		} else {
			value, more = d.changed.takeLeast()
		}
		if !more {
			return
		}
		run.forest.Spend(len(run.events[variable]))
		for i := 0; i < len(run.events[variable]); i++ { //nolint:intrange // A lookup may add events.
			run.apply(run.events[variable][i], variable, value, d.slots[value], bounds)
		}
	}
}

// apply adds to the layer's draft what a rule makes of one edge.
func (run *firing) apply(rule Rule, variable int, value uint32, from ref, bounds []edge) {
	first := &run.operations[rule]
	switch {
	case first.variable != variable:
		run.follow(rule, variable, value, from, bounds)
	case first.lookup != nil:
		for _, branch := range run.branches(first.lookup, int(value), from.node) {
			heavier := ref{from.node, from.weight + int32(branch.Weight)}
			run.follow(branch.Next, variable, uint32(branch.To), heavier, bounds)
		}
	case int(value) >= first.need:
		run.follow(first.next, variable, uint32(int(value)+first.amount), from, bounds)
	}
}

// follow fires the rest of a rule below an edge, and puts the result at a value.
func (run *firing) follow(rest Rule, variable int, value uint32, from ref, bounds []edge) {
	var within uint32
	if bounds != nil {
		within = childAt(bounds, value).node
		if within == 0 {
			return
		}
	}
	if result := run.fire(rest, variable+1, from.node, within); result.node != 0 {
		run.forest.add(variable, value, result.plus(from.weight))
	}
}

// branches returns the outcomes of a lookup for the value of an edge that leads to a child.
func (run *firing) branches(lookup *Lookup, value int, child uint32) []Branch {
	if value < len(lookup.known) && lookup.known[value] != nil {
		return lookup.known[value]
	}
	if lookup.precondition != Done && !run.meets(lookup.precondition, lookup.Variable+1, child) {
		return nil
	}
	branches := append([]Branch{}, lookup.Branches(value)...)
	for _, branch := range branches {
		if max(branch.Weight, -branch.Weight) > MaxWeight {
			Abort(ErrTooLarge)
		}
	}
	if missing := value + 1 - len(lookup.known); missing > 0 {
		lookup.known = append(lookup.known, make([][]Branch, missing)...)
	}
	lookup.known[value] = branches
	return branches
}

// meets reports whether some path below a node has a value that a shift can be applied to.
func (run *firing) meets(shift Rule, variable int, node uint32) bool {
	l := &run.forest.layers[variable]
	edges := l.nodes.edges(node)
	if first := run.operations[shift]; variable == first.variable {
		return int(edges[len(edges)-1].value()) >= first.need
	}
	cell := run.forest.cell(&l.rows, uint32(shift), node)
	k := keyOf(uint16(shift), 0, node)
	// The caches hold nodes, so the node itself stands for yes and the empty set for no.
	witness, known := l.recall(cell, k)
	if !known {
		if slices.ContainsFunc(edges, func(e edge) bool { return run.meets(shift, variable+1, e.child()) }) {
			witness.node = node
		}
		run.forest.Spend(len(edges))
		run.forest.record(l, cell, k, witness)
	}
	return witness.node != 0
}
