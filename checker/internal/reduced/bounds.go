package reduced

import "github.com/cocheck/cocheck/model"

// A lookAhead decides whether some channels lead in a configuration.
type lookAhead struct {
	walker
	now *configuration

	// supplies has an entry for each channel. Each attempt sets up only those of the nodes that it reaches, and
	// marks these nodes and the withheld channels with its number.
	supplies   []supply
	attempt    uint64
	reachedIn  []uint64
	withheldIn []uint64
	// stale has the nodes whose supplies have risen since they were last looked at.
	stale nodeSet
	// wasted is the weight of the costly attempts that gave up.
	wasted int64
}

func (l *lookAhead) reset(common *shared, now *configuration) {
	l.shared = common
	l.now = now
	l.supplies = zeroed(l.supplies, len(l.ends))
	l.withheldIn = zeroed(l.withheldIn, len(l.ends))
	l.reachedIn = zeroed(l.reachedIn, l.nodes())
	l.stale.reset(l.nodes())
}

// leadsLocally reports whether a channel leads, as far as its node and the states of the neighbours show.
func (l *lookAhead) leadsLocally(withheld channel, first *move) bool {
	v, port := int(l.ends[withheld].node), int(l.ends[withheld].port)
	if !l.isSmall[v] {
		return first.mayLead && l.listensOnlyOn(l.now.states[v], port)
	}
	supplies := l.localSupplies(v)
	supplies[port+1] = 0
	return l.passesLocally(&question{from: l.now.states[v], supplies: supplies, port: port})
}

// settle reports whether all steps of a node lead from now on. The supplies that show this cover every execution,
// so the configuration keeps the answer for those that follow it.
func (l *lookAhead) settle(v int) bool {
	if !l.isSmall[v] {
		return false
	}
	if !l.passesLocally(&question{from: l.now.states[v], supplies: l.localSupplies(v), port: aboutAllChannels}) {
		return false
	}
	l.now.settled.add(v)
	return true
}

func (l *lookAhead) passesLocally(q *question) bool {
	found := l.ask(q, l.tuning.LocalLimit)
	return found != nil && found.verdict == passed
}

// localSupplies bounds all that can still come to a node, whatever its neighbours get.
func (l *lookAhead) localSupplies(v int) []supply {
	from, to := l.first[v], l.first[v+1]
	supplies := l.supplies[from:to]
	counts := l.now.counts[from:to]
	ends := l.ends[from:to]
	supplies[0] = unlimited
	for i := 1; i < len(supplies); i++ {
		supplies[i] = unlimited
		if peer := &ends[i]; l.isSmall[peer.peerNode] {
			supplies[i] = supplyOf(counts[i] + int(l.now.states[peer.peerNode].mostSent[peer.peerPort]))
		}
	}
	return supplies
}

func (l *lookAhead) listensOnlyOn(s *state, port int) bool {
	for other := model.NoPort; other < int(s.degree); other++ {
		if other != port && l.tables.moves(s, other) != nil {
			return false
		}
	}
	return true
}

// lead tells whether some of the enabled channels lead.
//
// It begins with the pulses that are there as supplies, and none for the withheld channels. Then it adds what each
// node can send to the supplies of its neighbours, until nothing rises. By induction on its steps, no execution
// without the withheld channels consumes more than that.
func (l *lookAhead) lead(withheld, enabled []channel, limit int) verdict {
	l.attempt++
	questions, visits := l.questions, l.visits
	for _, c := range withheld {
		l.withheldIn[c] = l.attempt
	}
	// Most attempts fail on the pulses that are already there.
	for _, c := range withheld {
		if result := l.checkWithheld(c, limit); result != passed {
			return result
		}
	}
	clear(l.stale)
	for _, c := range enabled {
		if l.withheldIn[c] != l.attempt {
			l.stale.add(int(l.ends[c].node))
		}
	}
	result := l.raiseSupplies(limit)
	if weight := l.questions - questions + (l.visits-visits)/visitsPerWeight; result == gaveUp && weight > freeLimit {
		l.wasted += weight
	}
	return result
}

// raiseSupplies goes up and down the nodes in turn, so that it follows pulses round a ring in either direction.
func (l *lookAhead) raiseSupplies(limit int) verdict {
	lastQuestion := l.questions + int64(limit)
	lastVisit := l.visits + int64(limit)*visitsPerQuestion
	goesUp := true
	for v := 0; ; {
		above, below := none, none
		if goesUp {
			above = l.stale.atOrAbove(v)
		}
		if above == none {
			below = l.stale.atOrBelow(v)
		}
		if above == none && below == none {
			above = l.stale.atOrAbove(v)
		}
		goesUp = above != none
		v = max(above, below)
		if v == none {
			return passed
		}
		l.stale.remove(v)
		if result := l.lookAt(v, limit); result != passed {
			return result
		}
		if l.questions > lastQuestion || l.visits > lastVisit {
			return gaveUp
		}
	}
}

// lookAt checks a node's withheld channels under its present supplies, and passes on what it can send.
func (l *lookAhead) lookAt(v, limit int) verdict {
	for c := l.first[v]; c < l.first[v+1]; c++ {
		if l.withheldIn[c] != l.attempt {
			continue
		}
		if result := l.checkWithheld(c, limit); result != passed {
			return result
		}
	}
	found := l.askAbout(v, aboutSending, limit)
	if found == nil {
		return gaveUp
	}
	ports := l.ends[l.first[v]+1 : l.first[v+1]]
	for port, most := range found.mostSent {
		peer, peerNode := ports[port].peer, int(ports[port].peerNode)
		if most == 0 || l.withheldIn[peer] == l.attempt {
			continue
		}
		l.reach(peerNode)
		if raised := supplyOf(l.now.counts[peer] + int(most)); raised > l.supplies[peer] {
			l.supplies[peer] = raised
			l.stale.add(peerNode)
		}
	}
	return passed
}

func (l *lookAhead) checkWithheld(c channel, limit int) verdict {
	found := l.askAbout(int(l.ends[c].node), int(l.ends[c].port), limit)
	if found == nil {
		return gaveUp
	}
	return found.verdict
}

func (l *lookAhead) askAbout(v, port, limit int) *answer {
	l.reach(v)
	supplies := l.supplies[l.first[v]:l.first[v+1]]
	// Each new state runs the algorithm's code, and their number can grow exponentially with the ports in use.
	// So a walk may only be about as large as two ports make it, which is all that a ring needs.
	if !l.isSmall[v] && limit > l.tuning.WideWalk {
		limit = min(limit, l.tuning.WideWalk+visitsPerArea*largestArea(supplies))
	}
	return l.ask(&question{from: l.now.states[v], supplies: supplies, port: port}, limit)
}

// largestArea returns the number of ways to consume from the two largest limited supplies.
func largestArea(supplies []supply) int {
	var largest, second supply
	for _, count := range supplies {
		if count != unlimited {
			second = max(second, min(largest, count))
			largest = max(largest, count)
		}
	}
	return (int(largest) + 1) * (int(second) + 1)
}

// reach sets up the supplies of a node, unless the attempt has done so.
func (l *lookAhead) reach(v int) {
	if l.reachedIn[v] == l.attempt {
		return
	}
	l.reachedIn[v] = l.attempt
	for c := l.first[v]; c < l.first[v+1]; c++ {
		switch {
		case l.withheldIn[c] == l.attempt:
			l.supplies[c] = 0
		case c == l.first[v]:
			l.supplies[c] = unlimited
		default:
			l.supplies[c] = supplyOf(l.now.counts[c])
		}
	}
}
