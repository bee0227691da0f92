package draw

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/model"
)

// A Change is an instance that was made from another.
type Change struct {
	Instance model.Instance
	// Places has the new number of each of the other's nodes, or Removed. It is nil if all keep their numbers.
	Places []int
}

// Removed is the place of a node that a change leaves out.
const Removed = -1

// A Simplification yields changes of one kind, the boldest first.
type Simplification func(model.Instance) iter.Seq[Change]

// Simplifications returns the kinds of change, in the order in which they are best tried. Each yields only
// instances of the space that come before the given one in the order of a sweep, so applying them comes to an end.
func (s Space) Simplifications() []Simplification {
	if s.only != nil {
		return nil
	}
	// Small IDs come first, since they make every later run shorter.
	all := []Simplification{
		s.closerIDs, s.fewerNodes, s.fewerEdges, s.lowerIDs, s.drawnAfresh, s.plainerLabels, s.sortedIDs,
	}
	for i, unchecked := range all {
		all[i] = func(from model.Instance) iter.Seq[Change] {
			return func(yield func(Change) bool) {
				for change := range unchecked(from) {
					if s.Scope.Compare(change.Instance, from) < 0 && s.Has(change.Instance) && !yield(change) {
						return
					}
				}
			}
		}
	}
	return all
}

// Has reports whether the size, the IDs and the graph of an instance are within the bounds. It takes the graph to be
// simple, and to be one of those listed or given if the space has such.
func (s Space) Has(instance model.Instance) bool {
	n := len(instance.IDs)
	if !slices.Contains(s.Sizes, n) {
		return false
	}
	ids := slices.Sorted(slices.Values(instance.IDs))
	switch {
	case ids[0] < s.Scope.MinID || ids[n-1] > s.Scope.MaxID:
		return false
	case s.Scope.FixedIDs && !slices.Equal(instance.IDs, consecutive(1, n)):
		return false
	case !s.Scope.Duplicates && len(slices.Compact(ids)) < n:
		return false
	}
	family, isFamily := graphs.FamilyNamed(s.Scope.Graphs)
	return !isFamily || family.Has(graphs.Graph{Nodes: n, Edges: instance.Graph})
}

// drawnAfresh has nothing in common with the given instance. It helps where no small change keeps a bug, as when
// that needs an odd size, and where the graphs are listed.
func (s Space) drawnAfresh(from model.Instance) iter.Seq[Change] {
	const draws = 48
	last, _ := slices.BinarySearch(s.Sizes, len(from.IDs))
	places := slices.Repeat([]int{Removed}, len(from.IDs))
	return func(yield func(Change) bool) {
		random := rand.New(rand.NewPCG(uint64(last), 0))
		for i := range draws {
			place := LogUniform(random, 0, last)
			if i >= draws/2 {
				place = last - place
			}
			if !yield(Change{Instance: s.OfSize(random, s.Sizes[place]), Places: places}) {
				return
			}
		}
	}
}

// withIDs returns the change that replaces each ID.
func withIDs(from model.Instance, replace func(id int) int) Change {
	ids := make([]int, len(from.IDs))
	for v, id := range from.IDs {
		ids[v] = replace(id)
	}
	from.IDs = ids
	return Change{Instance: from}
}

func differentIDs(instance model.Instance) []int {
	return slices.Compact(slices.Sorted(slices.Values(instance.IDs)))
}

// closerIDs makes the IDs as small as they can be in the same order.
func (s Space) closerIDs(from model.Instance) iter.Seq[Change] {
	values := differentIDs(from)
	closest := withIDs(from, func(id int) int {
		place, _ := slices.BinarySearch(values, id)
		return s.Scope.MinID + place
	})
	return slices.Values([]Change{closest})
}

// lowerIDs narrows one gap between IDs by lowering all that are above it, or else lowers one ID alone.
func (s Space) lowerIDs(from model.Instance) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		below := s.Scope.MinID - 1
		for _, value := range differentIDs(from) {
			room := value - below - 1
			if s.Scope.Duplicates && below >= s.Scope.MinID {
				room++
			}
			for drop := room; drop > 0; drop /= 2 {
				lowerFromHere := func(id int) int { return id - drop*count(id >= value) }
				lowerAlone := func(id int) int { return id - drop*count(id == value) }
				if !yield(withIDs(from, lowerFromHere)) || !yield(withIDs(from, lowerAlone)) {
					return
				}
			}
			below = value
		}
	}
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// sortedIDs moves small IDs to the front: by turning a ring, by sorting a stretch, or by one swap.
func (s Space) sortedIDs(from model.Instance) iter.Seq[Change] {
	n := len(from.IDs)
	return func(yield func(Change) bool) {
		if from.IsRing() {
			first := slices.Index(from.IDs, slices.Min(from.IDs))
			if s.Scope.FixedIDs && from.Leader != nil {
				first = *from.Leader
			}
			if !yield(s.withNodes(from, slices.Concat(consecutive(first, n-first), consecutive(0, first)))) {
				return
			}
		}
		for length := n; length > 1; length = min(length-1, (length+1)/2) {
			for start := 0; start+length <= n; start += max(length/2, 1) {
				sorted := from
				sorted.IDs = slices.Clone(from.IDs)
				slices.Sort(sorted.IDs[start : start+length])
				if !yield(Change{Instance: sorted}) {
					return
				}
			}
		}
	}
}

// plainerLabels gives stretches of nodes no flip or an earlier input, moves the leader to the front, and numbers the
// ports in the order of the edges.
func (s Space) plainerLabels(from model.Instance) iter.Seq[Change] {
	var changes []Change
	try := func(change func(*model.Instance)) {
		changed := from
		change(&changed)
		changes = append(changes, Change{Instance: changed})
	}
	if s.Scope.AllPorts {
		try(func(in *model.Instance) { in.Ports = nil })
	}
	if from.Leader != nil {
		try(func(in *model.Instance) { in.Leader = new(0) })
	}
	for start, end := range stretches(len(from.IDs)) {
		if from.Flips != "" {
			try(func(in *model.Instance) {
				in.Flips = in.Flips[:start] + strings.Repeat("0", end-start) + in.Flips[end:]
			})
		}
		if from.Inputs == nil {
			continue
		}
		place := slices.Index(s.Scope.Inputs, from.Inputs[start])
		for _, earlier := range slices.Compact([]int{0, place / 2, max(place-1, 0)}) {
			alike := slices.Repeat([]model.Value{s.Scope.Inputs[earlier]}, end-start)
			try(func(in *model.Instance) { in.Inputs = slices.Concat(in.Inputs[:start], alike, in.Inputs[end:]) })
		}
	}
	return slices.Values(changes)
}

// stretches yields the start and the end of all of n things, of each half, of each quarter, and so on down to each one.
func stretches(n int) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for length := n; length > 0; length = min(length-1, (length+1)/2) {
			for start := 0; start < n; start += length {
				if !yield(start, min(start+length, n)) {
					return
				}
			}
		}
	}
}
