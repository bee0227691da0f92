package growth

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A vertex is a configuration in a breadth-first tree.
type vertex struct {
	configuration
	parent *vertex
	// step leads here from the parent, and depth counts the steps from the root.
	step  model.Step
	depth int
	// owed lists the channels that fairness obliges to move here.
	owed    []int
	history history
}

// A treeSearch expands configurations breadth-first, and compares each successor with its ancestors,
// as the construction of Karp and Miller does. Unlike a walk, it finds a short loop however unlikely
// its choices are.
type treeSearch struct {
	finder *Finder
	// queue has every vertex so far, at most maxVertices, and seen has their keys.
	queue       []*vertex
	maxVertices int
	seen        map[string]bool
	// These limit the work: the comparisons with an ancestor, and the replays on the plain model.
	comparisonsLeft, replaysLeft int
}

// searchTree returns a fair lasso within the first size configurations, or nil.
func (f *Finder) searchTree(ctx context.Context, size int) *results.Schedule {
	const comparisonsPerVertex = 64
	root := &vertex{configuration: f.initial()}
	root.history = f.extend(history{}, root.configuration, 0)
	t := &treeSearch{
		finder:          f,
		queue:           []*vertex{root},
		maxVertices:     size,
		seen:            map[string]bool{root.key(): true},
		comparisonsLeft: comparisonsPerVertex * size,
		replaysLeft:     maxReplays,
	}
	for head := 0; head < len(t.queue) && t.comparisonsLeft > 0 && ctx.Err() == nil; head++ {
		if lasso := t.expand(t.queue[head]); lasso != nil {
			return lasso
		}
	}
	return nil
}

// expand queues the new successors of a vertex, until one of them closes a fair loop.
func (t *treeSearch) expand(from *vertex) *results.Schedule {
	f := t.finder
	possible := f.possible(from.configuration)
	for _, c := range possible {
		if f.isOwed(from.configuration, c) {
			from.owed = append(from.owed, c)
		}
	}
	for _, c := range possible {
		channel := f.channels[c]
		for choice := range int(f.reaction(from.configuration, channel).Count) {
			next := f.successor(from, model.Step{Node: channel.Node, Port: channel.Port, Choice: choice})
			if f.isHopeless(next.history) {
				continue
			}
			t.comparisonsLeft -= next.depth
			lasso := t.loopTo(next)
			if lasso != nil || t.comparisonsLeft < 0 {
				return lasso
			}
			key := next.key()
			if !t.seen[key] && len(t.queue) < t.maxVertices {
				t.seen[key] = true
				t.queue = append(t.queue, next)
			}
		}
	}
	return nil
}

func (f *Finder) successor(from *vertex, step model.Step) *vertex {
	next := &vertex{configuration: from.clone(), parent: from, step: step, depth: from.depth + 1}
	f.apply(next.configuration, step)
	next.history = f.extend(from.history, next.configuration, next.depth)
	return next
}

// loopTo returns a fair lasso whose loop leads from one of a vertex's ancestors to it.
func (t *treeSearch) loopTo(end *vertex) *results.Schedule {
	f := t.finder
	for start := end.parent; start != nil && t.replaysLeft > 0; start = start.parent {
		if !slices.Equal(start.states, end.states) || !f.covers(end.counts, start.counts) {
			continue
		}
		if !f.mayViolate(end.history, start.depth) || !f.servesAll(start, end) {
			continue
		}
		steps := make([]model.Step, end.depth)
		for at := end; at.parent != nil; at = at.parent {
			steps[at.depth-1] = at.step
		}
		t.replaysLeft--
		if f.confirms(steps, start.depth) {
			return &results.Schedule{Steps: steps, Loop: &start.depth}
		}
	}
	return nil
}

// servesAll reports whether a path has a step that is not idle, and serves every channel owed on it.
func (f *Finder) servesAll(start, end *vertex) bool {
	served := make([]bool, len(f.channels))
	busy := false
	for at := end; at != start; at = at.parent {
		served[f.channel(at.step.Node, at.step.Port)] = true
		// Any step shows that its node does not stand still.
		served[f.channel(at.step.Node, model.NoPort)] = true
		busy = busy || !f.nodes[at.step.Node].Idle(f.move(at.parent.configuration, at.step))
	}
	for at := end; at != start; at = at.parent {
		if slices.ContainsFunc(at.parent.owed, func(c int) bool { return !served[c] }) {
			return false
		}
	}
	return busy
}

func (v *vertex) key() string {
	key := v.stateKey()
	for _, count := range v.counts {
		key = binary.AppendUvarint(key, uint64(count))
	}
	return string(key)
}
