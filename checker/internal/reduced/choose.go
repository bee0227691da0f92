package reduced

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A chooser has a configuration, picks the steps to take from it, and takes them.
//
// Any channel that leads would do. The choice depends on the steps since the chain began, and on nothing else,
// so following a chain again gives the same steps.
type chooser struct {
	lookAhead
	present configuration

	// changed lists the nodes that have moved or got a pulse since they last had no step that leads locally.
	changed   []int32
	isChanged nodeSet
	// enabled is valid after listEnabled.
	enabled []channel
	// lastChannel and lastSent describe the last step that needed a look-ahead over the network, if lastLimit is
	// positive. That is the limit which it needed.
	lastChannel channel
	lastSent    *sending
	lastLimit   int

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
	c.lastLimit = 0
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

// nearbyStep looks among the changed nodes for a channel with one move that leads locally. Its cost does not
// depend on the size of the network.
func (c *chooser) nearbyStep() (channel, *move) {
	for len(c.changed) > 0 {
		v := int(c.changed[len(c.changed)-1])
		isActive := false
		for on := c.first[v]; on < c.first[v+1]; on++ {
			m := c.movesOn(on)
			if m != nil && m.other == nil && c.leadsLocally(on, m) {
				return on, m
			}
			isActive = isActive || m != nil
		}
		if !isActive {
			c.present.active.remove(v)
		}
		c.isChanged.remove(v)
		c.changed = c.changed[:len(c.changed)-1]
	}
	return 0, nil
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
	on, isFound := c.stepLikeLast()
	if !isFound {
		on, isFound = c.cheapestLeader()
	}
	if !isFound {
		return 0, nil
	}
	m := c.movesOn(on)
	c.lastChannel = on
	c.lastSent = m.sent
	c.lastLimit = c.tuning.FirstLimit
	for c.lastLimit < c.largest {
		c.lastLimit *= limitGrowth
	}
	return on, m
}

// stepLikeLast tries the channel that has last led, and those on which it has sent. Pulses then travel in a
// bunch, which leaves few elsewhere for the look-ahead to follow.
func (c *chooser) stepLikeLast() (channel, bool) {
	if c.lastLimit == 0 {
		return 0, false
	}
	leads := func(on channel) bool {
		m := c.movesOn(on)
		return m != nil && m.other == nil && c.leadsAlone(on, c.lastLimit) == passed
	}
	if leads(c.lastChannel) {
		return c.lastChannel, true
	}
	ports := c.ends[c.first[c.ends[c.lastChannel].node]+1:]
	for _, port := range c.lastSent.ports {
		if leads(ports[port].peer) {
			return ports[port].peer, true
		}
	}
	return 0, false
}

// cheapestLeader tries all candidates under a low limit before any under a higher one.
func (c *chooser) cheapestLeader() (channel, bool) {
	for limit := c.tuning.FirstLimit; limit <= c.tuning.LastLimit; limit *= limitGrowth {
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
	}
	return 0, false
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
		if c.lead(c.fewer, c.enabled, c.tuning.LastLimit) == passed {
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
		if length < len(c.enabled) && !wasTried && c.lead(own, c.enabled, c.tuning.LastLimit) == passed {
			return own
		}
	}
	return c.enabled
}
