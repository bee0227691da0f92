package graph

import (
	"math/big"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Chances works out the probabilities of events on a complete graph without run-time errors.
//
// A scheduler picks a channel, and then each of its alternatives is equally likely. With probability 1,
// a fair scheduler either arrives where no step is possible, or stays in a fair end component. So the
// greatest probability of an event is that of reaching a place where the execution can end with it.
// The least is one minus the greatest probability of reaching a place where the execution can end
// without it, or go on for ever.
type Chances struct {
	graph     *Graph
	collapsed *collapsedGraph
	// idleEndings has the states of the fair end components with idle steps only, and endless has those
	// of the fair end components with some other step. A state can be in both.
	idleEndings, endless bitSet
}

// NewChances does the work that all events have in common. MayLoop can be false if the graph has no cycle.
func (g *Graph) NewChances(mayLoop bool) *Chances {
	c := &Chances{
		graph: g, collapsed: g.collapse(mayLoop), idleEndings: g.work.newBitSet(), endless: g.work.newBitSet(),
	}
	inEndComponent := c.collapsed.inEndComponent.hasState
	c.addIdleEndings(c.idleEndings, inEndComponent)
	g.endComponents(stayRules{within: inEndComponent, fair: true}, func(found *component, busy bool) {
		if busy {
			addMembers(c.endless, found)
		}
	})
	return c
}

// Release frees the memory that c holds.
func (c *Chances) Release() {
	c.collapsed.release()
	c.idleEndings.words.Clear()
	c.endless.words.Clear()
}

// addIdleEndings adds to a set the states in which a fair scheduler can idle for ever within some states.
func (c *Chances) addIdleEndings(set bitSet, within func(uint32) bool) {
	rules := stayRules{within: within, fair: true, onlyIdle: true}
	c.graph.endComponents(rules, func(found *component, _ bool) { addMembers(set, found) })
}

func addMembers(set bitSet, c *component) {
	for state := range c.members() {
		set.add(uint64(state))
	}
}

// Of returns the range of an event's probability. If the event cannot be evaluated in some
// configuration, it returns a schedule that leads there instead.
//
// An execution has ended once it takes no more steps, or only idle ones. That the configuration stays
// the same is not enough: a node that passes a pulse to itself for ever is in an endless component.
func (c *Chances) Of(event model.Chance) (chance results.Chance, failure *results.Schedule) {
	g := c.graph
	wins := g.work.newBitSet()
	defer wins.words.Clear()
	losses := g.work.newBitSet()
	defer losses.words.Clear()
	idleWithEvent := g.work.newBitSet()
	defer idleWithEvent.words.Clear()

	unpacked := g.work.Machine.NewConfiguration()
	for state := range g.expanded {
		g.work.tick()
		if c.endless.hasState(state) {
			losses.add(uint64(state))
		}
		// The event is evaluated in every final configuration, so that each method meets the same errors.
		idles := c.idleEndings.hasState(state)
		if !idles && !g.final(state) {
			continue
		}
		g.work.Machine.Unpack(unpacked, g.space.load(g.record, state))
		occurs, err := claims.Occurs(event, unpacked)
		first, end := g.span(state)
		switch {
		case err != nil:
			return chance, &results.Schedule{Steps: g.work.steps(g.pathTo(state))}
		case !occurs:
			losses.add(uint64(state))
		case idles:
			idleWithEvent.add(uint64(state))
		case first == end:
			wins.add(uint64(state))
		}
	}
	// Idle steps may change a variable that the event reads. It then counts only where it can stay true.
	c.addIdleEndings(wins, idleWithEvent.hasState)

	chance = results.Chance{Name: event.Name, Summary: event.Summary}
	chance.SetRange(complement(c.collapsed.greatestProbability(losses)), c.collapsed.greatestProbability(wins))
	return chance, nil
}

// complement returns one minus a probability.
func complement(p results.Probability) results.Probability {
	one := big.NewRat(1, 1)
	return results.Probability{Low: new(big.Rat).Sub(one, p.High), High: new(big.Rat).Sub(one, p.Low)}
}
