package reduced

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A chooser has a configuration, picks the steps to take from it, and takes them.
//
// Any channel that leads would do. The choice depends only on the vertex at which the chain began and on the steps
// since, so following a chain again gives the same steps.
type chooser struct {
	lookAhead
	present configuration

	// changed lists the nodes that have moved or got a pulse since they last had no step that leads locally.
	changed   []int32
	isChanged nodeSet
	// enabled is valid after listEnabled.
	enabled []channel
	// lastChannel is that of the last step that needed a look-ahead over the network, or else noChannel.
	lastChannel channel
	// lastLimit is the highest limit under which to look ahead.
	lastLimit int

	candidates, withheld, fewer []channel
}

func (c *chooser) reset(common *shared) {
	c.lookAhead.reset(common, &c.present)
	c.present.reset(&c.layout)
	c.changed = c.changed[:0]
	c.isChanged.reset(c.nodes())
}

func (c *chooser) beginChain() {
	for _, v := range c.changed {
		c.isChanged.remove(int(v))
	}
	c.changed = c.changed[:0]
	c.lastChannel = noChannel
}

// movesOn returns the first move of a channel, or nil if it is not enabled.
func (c *chooser) movesOn(on channel) *move {
	if c.present.counts[on] == 0 {
		return nil
	}
	return c.tables.moves(c.present.states[c.ends[on].node], int(c.ends[on].port))
}

// take makes a move on a channel.
func (c *chooser) take(on channel, m *move) {
	v := c.ends[on].node
	if c.ends[on].port != model.NoPort {
		c.present.counts[on]--
	}
	c.present.states[v] = m.next
	c.noteChange(v)
	c.send(v, m.sent)
}

func (c *chooser) send(v int32, sent *sending) {
	ports := c.ends[c.first[v]+1:]
	for _, port := range sent.ports {
		c.present.counts[ports[port].peer] += sent.counts[port]
		c.noteChange(ports[port].peerNode)
	}
}

func (c *chooser) noteChange(v int32) {
	if !c.isChanged.has(int(v)) {
		c.isChanged.add(int(v))
		c.present.active.add(int(v))
		c.changed = append(c.changed, v)
	}
}

// nearbyStep looks for a changed node whose first enabled channel has one move, and leads locally. Its cost does
// not depend on the size of the network.
func (c *chooser) nearbyStep() (channel, *move) {
	for len(c.changed) > 0 {
		v := int(c.changed[len(c.changed)-1])
		on, m := c.firstEnabled(v)
		if m == nil {
			c.present.active.remove(v)
		} else if m.other == nil && (c.present.settled.has(v) || c.settle(v) || c.leadsLocally(on, m)) {
			return on, m
		}
		c.isChanged.remove(v)
		c.changed = c.changed[:len(c.changed)-1]
	}
	return noChannel, nil
}

func (c *chooser) firstEnabled(v int) (channel, *move) {
	s := c.present.states[v]
	if s.isTerminated {
		return noChannel, nil
	}
	first := c.first[v]
	for i, count := range c.present.counts[first:c.first[v+1]] {
		if count == 0 || s.reactions[i].Load() == noMove {
			continue
		}
		if m := c.tables.moves(s, i-1); m != nil {
			return first + channel(i), m
		}
	}
	return noChannel, nil
}

func (c *chooser) listEnabled() {
	c.enabled = c.enabled[:0]
	active := c.present.active
	for v := active.atOrAbove(0); v != none; v = active.atOrAbove(v + 1) {
		before := len(c.enabled)
		for on := c.first[v]; on < c.first[v+1]; on++ {
			if c.movesOn(on) != nil {
				c.enabled = append(c.enabled, on)
			}
		}
		if len(c.enabled) == before && !c.isChanged.has(v) {
			active.remove(v)
		}
	}
}

// distantStep looks among all enabled channels for one that leads and has one move.
func (c *chooser) distantStep() (channel, *move) {
	c.candidates = c.candidates[:0]
	for _, on := range c.enabled {
		m := c.movesOn(on)
		if m.other != nil || !m.isOwed {
			continue
		}
		if len(c.enabled) == 1 || c.leadsLocally(on, m) {
			return on, m
		}
		c.candidates = append(c.candidates, on)
	}
	limit := min(c.tuning.FirstLimit, c.lastLimit)
	on, isFound := c.leaderWithin(limit)
	if !isFound {
		on, isFound = c.pileLeader()
	}
	for !isFound && limit < c.lastLimit {
		limit = min(limit*limitGrowth, c.lastLimit)
		on, isFound = c.leaderWithin(limit)
	}
	if !isFound {
		return noChannel, nil
	}
	c.lastChannel = on
	return on, c.movesOn(on)
}

// pileLeader tries the channel that has last led, or else the one with the most pulses. Pulses then travel in a
// pile, which keeps the other nodes as they are and lets the memo answer for them.
func (c *chooser) pileLeader() (channel, bool) {
	if len(c.candidates) == 0 {
		return noChannel, false
	}
	i := slices.Index(c.candidates, c.lastChannel)
	if i < 0 {
		byCount := func(a, b channel) int { return c.present.counts[a] - c.present.counts[b] }
		i = slices.Index(c.candidates, slices.MaxFunc(c.candidates, byCount))
	}
	on := c.candidates[i]
	c.candidates = slices.Delete(c.candidates, i, i+1)
	return on, c.leadsAlone(on, c.lastLimit) == passed
}

// leaderWithin returns the first candidate that leads under a limit, and drops those that have a conflict.
func (c *chooser) leaderWithin(limit int) (channel, bool) {
	undecided := c.candidates[:0]
	for _, on := range c.candidates {
		switch c.leadsAlone(on, limit) {
		case passed:
			return on, true
		case gaveUp:
			undecided = append(undecided, on)
		case failed:
		}
	}
	c.candidates = undecided
	return noChannel, false
}

func (c *chooser) leadsAlone(on channel, limit int) verdict {
	return c.lead([]channel{on}, c.enabled, limit)
}

// leadingSet returns few enabled channels that lead together, where no single step does.
func (c *chooser) leadingSet() []channel {
	for _, on := range c.enabled {
		if m := c.movesOn(on); m.other != nil && c.leadsLocally(on, m) {
			return append(c.withheld[:0], on)
		}
	}
	c.withheld = append(c.withheld[:0], c.channelsOfOneNode()...)
	for i := len(c.withheld) - 1; i >= 0 && len(c.withheld) > 1; i-- {
		c.fewer = append(c.fewer[:0], c.withheld...)
		c.fewer = slices.Delete(c.fewer, i, i+1)
		if c.lead(c.fewer, c.enabled, c.lastLimit) == passed {
			c.withheld, c.fewer = c.fewer, c.withheld
		}
	}
	return c.withheld
}

// channelsOfOneNode returns the enabled channels of a node, if they lead, or else all enabled channels. Those
// always lead, since nothing can happen without them.
func (c *chooser) channelsOfOneNode() []channel {
	for rest := c.enabled; len(rest) > 0; {
		end := c.first[c.ends[rest[0]].node+1]
		length, _ := slices.BinarySearch(rest, end)
		own := rest[:length]
		rest = rest[length:]
		wasTried := length == 1 && c.movesOn(own[0]).other == nil
		if length < len(c.enabled) && !wasTried && c.lead(own, c.enabled, c.lastLimit) == passed {
			return own
		}
	}
	return c.enabled
}
