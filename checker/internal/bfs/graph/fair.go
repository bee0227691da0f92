package graph

import (
	"github.com/cocheck/cocheck/checker/internal/bfs/packed"
	"github.com/cocheck/cocheck/checker/internal/bfs/paged"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// obligations tracks fairness on a set of edges. A channel is a port of a node, or NoPort. One that is possible
// in a state of those edges is owed a step: its own if it consumes a pulse, and otherwise any step of its node.
type obligations struct {
	machine *packed.Machine
	// taken says for each channel whether one of the edges is its own, and moved the same for each node.
	taken, moved []bool
	// excuseStutter owes nothing to a node that may idle in place for ever, as fairness allows.
	excuseStutter bool
}

func (o obligations) take(move uint32) {
	channel := o.machine.Channel(move)
	o.taken[channel.Index] = true
	o.moved[channel.Node] = true
}

func (o obligations) met(channel *packed.Channel) bool {
	return o.taken[channel.Index] || channel.Port == model.NoPort && o.moved[channel.Node]
}

// FairLasso returns a fair infinite execution that does not end in idling, or nil if there is none.
// Cyclic says that some cycle, fair or not, has a step that is not idle. MayIdle can be false if the
// tables show that no node can idle while it has a possible step.
func (g *Graph) FairLasso(mayIdle bool) (lasso *results.Schedule, cyclic bool) {
	return g.fairLasso(loopGoal{parents: g.parents}, mayIdle)
}

// fairLasso prefers a lasso in which every node that can move does, since that is easier to believe.
func (g *Graph) fairLasso(goal loopGoal, mayIdle bool) (lasso *results.Schedule, cyclic bool) {
	lasso, cyclic = g.findLasso(goal, false)
	if lasso == nil && cyclic && mayIdle {
		lasso, _ = g.findLasso(goal, true)
	}
	return lasso, cyclic
}

// A loopGoal says which lassos are wanted. What is owed is still judged on the whole graph.
type loopGoal struct {
	// within, if set, must accept every state of the loop, and visits one of them.
	within, visits func(uint32) bool
	// parents is like the graph's, and gives the stem.
	parents *paged.Array
}

// home returns the first state of a component at which a wanted loop can begin.
func (goal loopGoal) home(c *component) (home uint32, found bool) {
	if goal.visits == nil {
		return c.id, true
	}
	for state := range c.members() {
		if goal.visits(state) && (!found || state < home) {
			home = state
			found = true
		}
	}
	return home, found
}

func (g *Graph) newObligations(excuseStutter bool) obligations {
	machine := g.work.Machine
	return obligations{
		machine:       machine,
		taken:         make([]bool, len(machine.Channels)),
		moved:         make([]bool, len(machine.Nodes)),
		excuseStutter: excuseStutter,
	}
}

// findLasso takes the graph apart into strongly connected components. One is fair if its inner edges meet the
// obligations of all its states. If not, the states with an unmet obligation lie on no fair cycle, but the
// others still may, so those are taken apart again.
func (g *Graph) findLasso(goal loopGoal, excuseStutter bool) (lasso *results.Schedule, cyclic bool) {
	marks := g.work.Pager.NewArray()
	defer marks.Clear()
	ruledOut := g.work.newBitSet()
	defer ruledOut.release()
	isExcluded := func(state uint32) bool {
		return ruledOut.hasState(state) || goal.within != nil && !goal.within(state)
	}
	owed := g.newObligations(excuseStutter)
	for statesAreLeft := true; statesAreLeft; {
		statesAreLeft = false
		var nearest *component
		var nearestHome uint32
		g.components(marks, isExcluded, func(c *component) {
			home, isWanted := goal.home(c)
			if !isWanted {
				for state := range c.members() {
					ruledOut.addState(state)
				}
				return
			}
			verdict := c.refine(owed, ruledOut)
			cyclic = cyclic || verdict.isBusy
			statesAreLeft = statesAreLeft || verdict.keptSome
			if verdict.keptAll && (nearest == nil || home < nearestHome) {
				nearest = new(*c)
				nearestHome = home
			}
		})
		if nearest != nil {
			stem := followBack(goal.parents, nearestHome, initialState)
			lasso = g.work.schedule(append(stem, nearest.fairLoop(owed, nearestHome)...))
			lasso.Loop = new(len(stem))
			return lasso, true
		}
	}
	return nil, cyclic
}

// A refinement says what [component.refine] has made of a component. If it has kept all states, that is fair.
type refinement struct {
	// isBusy says that the component has an inner edge that is not idle.
	isBusy            bool
	keptSome, keptAll bool
}

// refine rules out the states of a component that lie on no fair cycle with a step that is not idle.
func (c *component) refine(owed obligations, ruledOut bitSet) (verdict refinement) {
	hasInnerEdge := false
	for state := range c.members() {
		for target, move := range c.graph.from(state) {
			if c.has(target) {
				owed.take(move)
				hasInnerEdge = true
				verdict.isBusy = verdict.isBusy || !c.graph.work.Machine.Idle(move)
			}
		}
	}
	if !hasInnerEdge {
		ruledOut.addState(c.id)
		return refinement{}
	}
	verdict.keptAll = true
	for state := range c.members() {
		if verdict.isBusy && c.graph.unmet(owed, state) == nil {
			verdict.keptSome = true
		} else {
			ruledOut.addState(state)
			verdict.keptAll = false
		}
	}
	clear(owed.taken)
	clear(owed.moved)
	return verdict
}

// unmet returns a channel that is owed a step in a state and has not had one, or nil.
func (g *Graph) unmet(owed obligations, state uint32) *packed.Channel {
	machine := g.work.Machine
	for _, move := range g.from(state) {
		channel := machine.Channel(move)
		if !owed.met(channel) && (!owed.excuseStutter || !machine.Stutters(move)) {
			return channel
		}
	}
	return nil
}
