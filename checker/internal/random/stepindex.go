package random

import (
	"math"
	"math/bits"

	"github.com/cocheck/cocheck/model"
)

// A stepIndex finds a possible step by its place among all of them, or by the age of its pulse, without listing
// them. It is a binary tree with a leaf for each channel, in which each entry sums up the leaves below it.
type stepIndex struct {
	*execution
	// tree has its root at 1, and the children of entry i at 2i and 2i+1.
	tree      []summary
	firstLeaf int
	// batches has the pulses that wait on each channel, oldest first. It is nil unless steps are picked by age.
	batches [][]batch
	clock   int64
}

// A batch is the pulses that one step sent on one port.
type batch struct {
	sentAt int64
	pulses int
}

// A summary speaks of some channels.
type summary struct {
	steps int
	// spontaneous is the first that has a step without a pulse.
	spontaneous candidate
	// oldest has the oldest pulse, and oldestPossible the oldest that its node listens for.
	oldest, oldestPossible candidate
}

// A candidate is a channel with the key by which it is compared. The least key wins.
type candidate struct {
	key     int64
	channel int32
}

var (
	noCandidate = candidate{key: math.MaxInt64, channel: noChannel}
	noSteps     = summary{spontaneous: noCandidate, oldest: noCandidate, oldestPossible: noCandidate}
)

func lesser(a, b candidate) candidate {
	if b.key < a.key {
		return b
	}
	return a
}

func newStepIndex(e *execution, byAge bool) *stepIndex {
	index := &stepIndex{execution: e, firstLeaf: 1 << bits.Len(uint(len(e.channels)))}
	index.tree = make([]summary, 2*index.firstLeaf)
	for i := range index.tree {
		index.tree[i] = noSteps
	}
	if byAge {
		index.batches = make([][]batch, len(e.channels))
		for v := range e.nodes {
			index.enqueue(v, func(port int) int { return e.pending[e.channels[e.channelAt(v, port)].peer] })
		}
	}
	for c := range e.channels {
		index.update(int32(c))
	}
	return index
}

// enqueue notes the pulses that a node has just sent on each port. On a ring, the clockwise ones count as older.
func (x *stepIndex) enqueue(v int, sentOn func(port int) int) {
	for port := range x.net.Degree(v) {
		if x.net.IsRing() {
			port ^= x.net.ClockwisePort(v)
		}
		if pulses := sentOn(port); pulses > 0 {
			peer := x.channels[x.channelAt(v, port)].peer
			x.batches[peer] = append(x.batches[peer], batch{sentAt: x.clock, pulses: pulses})
			x.clock++
		}
	}
}

func (x *stepIndex) update(c int32) {
	leaf := noSteps
	leaf.steps = int(x.movesOn(c).Count)
	switch {
	case x.batches == nil:
	case x.channels[c].port == model.NoPort && leaf.steps > 0:
		leaf.spontaneous = candidate{key: int64(c), channel: c}
	case len(x.batches[c]) > 0:
		leaf.oldest = candidate{key: x.batches[c][0].sentAt, channel: c}
		if leaf.steps > 0 {
			leaf.oldestPossible = leaf.oldest
		}
	}
	at := x.firstLeaf + int(c)
	if x.tree[at] == leaf {
		return
	}
	x.tree[at] = leaf
	for at /= 2; at > 0; at /= 2 {
		left := &x.tree[2*at]
		right := &x.tree[2*at+1]
		x.tree[at] = summary{
			steps:          left.steps + right.steps,
			spontaneous:    lesser(left.spontaneous, right.spontaneous),
			oldest:         lesser(left.oldest, right.oldest),
			oldestPossible: lesser(left.oldestPossible, right.oldestPossible),
		}
	}
}

// updateAfter takes in a step on a channel.
func (x *stepIndex) updateAfter(taken int32, sent []int32) {
	v := int(x.channels[taken].node)
	if x.batches != nil {
		if waiting := x.batches[taken]; len(waiting) > 0 {
			waiting[0].pulses--
			if waiting[0].pulses == 0 {
				x.batches[taken] = waiting[1:]
			}
		}
		x.enqueue(v, func(port int) int { return int(sent[port]) })
	}
	x.update(x.nodes[v].spontaneous)
	for port, pulses := range sent {
		own := x.channelAt(v, port)
		x.update(own)
		if pulses > 0 {
			x.update(x.channels[own].peer)
		}
	}
}

func (x *stepIndex) isEmpty() bool { return x.tree[1].steps == 0 }

// pick returns the step that a random number stands for.
func (x *stepIndex) pick(random uint64) step {
	if x.batches != nil {
		c := x.dueChannel()
		return step{c, int32(random % uint64(x.movesOn(c).Count))}
	}
	place := int(random % uint64(x.tree[1].steps))
	at := 1
	for at < x.firstLeaf {
		at *= 2
		if place >= x.tree[at].steps {
			place -= x.tree[at].steps
			at++
		}
	}
	return step{int32(at - x.firstLeaf), int32(place)}
}

// dueChannel returns the channel of the steps that [unoptimised.FIFO.Next] offers.
func (x *stepIndex) dueChannel() int32 {
	all := x.tree[1]
	if all.spontaneous == noCandidate {
		return all.oldestPossible.channel
	}
	oldestIsPossible := all.oldest != noCandidate && all.oldest == all.oldestPossible
	if oldestIsPossible && x.channels[all.oldest.channel].node == x.channels[all.spontaneous.channel].node {
		return all.oldest.channel
	}
	return all.spontaneous.channel
}
