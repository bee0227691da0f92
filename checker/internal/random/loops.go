package random

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A loopFinder notices when the steps since a marked configuration may be a fair loop. The mark moves on at
// doubling intervals, as in Brent's way of finding a cycle.
//
// Comparing two configurations takes a look at every node. So the finder remembers one obstacle, a channel that
// shows that there is no fair loop yet, and looks for another only after a step that has touched that one.
type loopFinder struct {
	*execution
	// markedAt is the number of steps before the mark.
	markedAt      int
	markedStates  []model.State
	markedPending []int
	markedTaken   []int
	// obstacle is noChannel while the finder rests. obstaclePending is what was pending on it when it was found.
	obstacle        int32
	obstacleNode    int32
	obstaclePending int
}

func (f *loopFinder) mark(steps int) {
	f.markedAt = steps
	f.markedStates = f.markedStates[:0]
	for v := range f.nodes {
		f.markedStates = append(f.markedStates, f.stateOf(v))
	}
	f.markedPending = append(f.markedPending[:0], f.pending...)
	f.markedTaken = append(f.markedTaken[:0], f.taken...)
	f.obstacle = 0
	// No count is negative, so the next step has the finder look.
	f.obstaclePending = -1
}

// rest stops the looking until the next mark.
func (f *loopFinder) rest() { f.obstacle = noChannel }

// isTouched reports whether the latest step may have removed the obstacle.
func (f *loopFinder) isTouched() bool {
	return f.obstacle != noChannel && (f.latest.node == f.obstacleNode || f.pending[f.obstacle] != f.obstaclePending)
}

// findsObstacle looks for one, beginning with the latest. If there is none, the steps since the mark are likely
// to be a fair loop, which [unoptimised.CheckLoop] can tell for certain.
func (f *loopFinder) findsObstacle() bool {
	return f.findsChannel(f.differsFromMark) || f.findsChannel(f.isStarved)
}

func (f *loopFinder) findsChannel(isObstacle func(c int32) bool) bool {
	c := f.obstacle
	for range f.channels {
		if isObstacle(c) {
			f.obstacle = c
			f.obstacleNode = f.channels[c].node
			f.obstaclePending = f.pending[c]
			return true
		}
		c++
		if int(c) == len(f.channels) {
			c = 0
		}
	}
	return false
}

// differsFromMark reports whether a port has fewer pulses than it had, or for the other channels, whether the
// node is in another state. More pulses do not keep a loop from being repeated.
func (f *loopFinder) differsFromMark(c int32) bool {
	at := f.channels[c]
	if at.port == model.NoPort {
		return f.stateOf(int(at.node)) != f.markedStates[at.node]
	}
	return f.pending[c] < f.markedPending[c]
}

// isStarved reports whether a channel is owed a step, and has had none since the mark.
func (f *loopFinder) isStarved(c int32) bool {
	if f.taken[c] > f.markedTaken[c] || f.movesOn(c).Count == 0 {
		return false
	}
	v := int(f.channels[c].node)
	first := f.nodes[v].spontaneous
	_, end := f.portsOf(v)
	if slices.Equal(f.taken[first:end], f.markedTaken[first:end]) {
		return !f.canIdle(v)
	}
	return f.channels[c].port != model.NoPort
}

// marked returns the local states and the pulses at the mark.
func (f *loopFinder) marked() *model.Configuration {
	c := &model.Configuration{Network: f.net, Nodes: make([]model.Node, len(f.nodes))}
	for v := range c.Nodes {
		first, end := f.portsOf(v)
		c.Nodes[v] = model.Node{State: f.markedStates[v], Inbox: f.markedPending[first:end]}
	}
	return c
}
