package graph

import (
	"math"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A Goal is the violating configurations of the first level that has any.
type Goal struct {
	Depth int
	// Targets has, for each node, its local states in those configurations.
	Targets [][]int32
	// Reached judges a configuration of that level, reached by sending so many pulses.
	Reached func(c *model.Configuration, final bool, sent int) bool
}

// Trace returns the shortest path to a goal that comes first in the order of
// steps. Layered says that all paths to a configuration are equally long: any
// path is then a shortest one, and a depth-first walk finds it far sooner.
func (w *Workspace) Trace(goal Goal, layered bool) ([]model.Step, bool) {
	machine := w.Machine
	isTarget := make([]map[uint64]bool, len(machine.Nodes))
	for v, targets := range goal.Targets {
		isTarget[v] = map[uint64]bool{}
		for _, state := range targets {
			isTarget[v][uint64(state)] = true
		}
	}
	unpacked := machine.NewConfiguration()
	reached := func(record []uint64, path func() []uint32) bool {
		for v := range machine.Nodes {
			if !isTarget[v][machine.Nodes[v].State.Get(record)] {
				return false
			}
		}
		sent := machine.OpeningSends()
		for _, move := range path() {
			sent += machine.Sends(move)
		}
		machine.Unpack(unpacked, record)
		return goal.Reached(unpacked, machine.Final(record, machine.Possible(nil, record)), sent)
	}
	find := w.breadthFirst
	if layered {
		find = w.depthFirst
	}
	moves, found := find(goal, reached)
	return w.steps(moves), found
}

// A goalTest judges a record of the goal's level. It asks for the path there only if it has to.
type goalTest func(record []uint64, path func() []uint32) bool

func (w *Workspace) breadthFirst(goal Goal, reached goalTest) ([]uint32, bool) {
	g := w.newGraph()
	g.expand(math.MaxInt64, goal.Depth-1, false)
	for state := g.expanded; state < g.space.size; state++ {
		w.tick()
		if reached(g.load(state), func() []uint32 { return g.pathTo(state) }) {
			return g.pathTo(state), true
		}
	}
	return nil, false
}

// depthFirst never lets a node enter a local state from which its targets are out of reach.
func (w *Workspace) depthFirst(goal Goal, reached goalTest) ([]uint32, bool) {
	machine := w.Machine
	canReach := make([][]bool, len(machine.Nodes))
	for v := range machine.Nodes {
		canReach[v] = machine.Nodes[v].Reaching(goal.Targets[v])
	}
	seen := w.newSpace()
	record := machine.Initial()
	successor := make([]uint64, machine.Width)
	var path, possible []uint32
	// Tried counts the moves that have been tried from the present record.
	tried := 0
	for {
		w.tick()
		possible = possible[:0]
		if len(path) < goal.Depth {
			possible = machine.Possible(possible, record)
		} else if reached(record, func() []uint32 { return path }) {
			return path, true
		}
		next := slices.IndexFunc(possible[tried:], func(move uint32) bool {
			machine.Apply(successor, record, move)
			if channel := machine.Channel(move); !canReach[channel.Node][channel.State.Get(successor)] {
				return false
			}
			_, added := seen.add(successor)
			return added
		})
		switch {
		case next >= 0:
			path = append(path, possible[tried+next])
			tried = 0
			record, successor = successor, record
		case len(path) == 0:
			return nil, false
		default:
			// Take the last move back, and go on with the one after it.
			last := path[len(path)-1]
			for i, delta := range machine.Delta(last) {
				record[i] -= delta
			}
			path = path[:len(path)-1]
			tried = slices.Index(machine.Possible(possible[:0], record), last) + 1
		}
	}
}
