package symbolic

import (
	"math/big"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// A stateSpace is the configurations that a system can reach.
type stateSpace struct {
	system *system
	// instances has a vector for each instance, and initial the first configuration of each.
	instances, initial *diagram.Set
	// running has the configurations without a run-time error, failed the others, and all both.
	running, failed, all *diagram.Set
	// final has those that no step can change, and idle the others in which an execution can end.
	final, idle *diagram.Set
}

// explore builds the space. It does not return if that is infinite, unless the forest aborts.
func (s *system) explore(initial *diagram.Set) *stateSpace {
	space := &stateSpace{system: s, initial: initial, instances: initial}
	if s.varies {
		space.instances = space.instancesOf(initial)
	}
	opensWell := s.whereEveryNode(initial, hasNotFailed)
	space.running = opensWell.Saturate(s.exploration(), nil)
	space.failed = initial.Subtract(opensWell)
	if failing := s.moves(fails); len(failing) > 0 {
		space.failed = space.failed.Union(space.running.Image(s.relation(failing, forward, nil), nil))
	}
	// A set remembers the list of its nodes, so it pays to have one set where two would be equal.
	space.all = space.running
	if !space.failed.IsEmpty() {
		space.all = space.running.Union(space.failed)
	}
	space.final = s.whereEveryNode(space.running, isStuck)
	space.idle = s.forest.Empty()
	if s.anyTable((*table.Table).MayIdle) {
		space.idle = s.whereEveryNode(space.running, canIdle).Subtract(space.final)
	}
	return space
}

// endings returns the configurations in which an execution can end.
func (space *stateSpace) endings() *diagram.Set { return space.final.Union(space.idle) }

// count returns the number of configurations in a part of the space, and of the steps possible in them.
func (space *stateSpace) count(set *diagram.Set) (states, transitions *big.Int) {
	running := set
	if !space.failed.IsEmpty() {
		running = set.Subtract(space.failed)
	}
	values := running.Values()
	var terms []diagram.Term
	for _, p := range space.system.processes {
		for port := model.NoPort; port < len(p.in) && !running.IsEmpty(); port++ {
			if term := p.stepsOn(port, values); term != nil {
				terms = append(terms, term)
			}
		}
	}
	states, transitions = running.Sum(terms)
	return states.Add(states, set.Intersect(space.failed).Count()), transitions
}

// stepsOn returns the number of steps on a port that are possible in a vector, or nil if there never is one.
// That is the moves of the local state, times 1 if a pulse is pending and else 0. Values has those of each variable.
func (p *process) stepsOn(port int, values [][]int) diagram.Term {
	moveCounts := make([]int, len(p.locals))
	for value := range p.locals {
		moveCounts[value] = len(p.locals[value].movesOn(port))
	}
	if slices.Max(moveCounts) == 0 {
		return nil
	}
	byState := diagram.Factor{Variable: p.variable, Of: moveCounts}
	if port == model.NoPort {
		return diagram.Term{byState}
	}
	link := p.in[port]
	byLink := diagram.Factor{Variable: link, Of: slices.Repeat([]int{1}, slices.Max(values[link])+1)}
	byLink.Of[0] = 0
	if link < p.variable {
		return diagram.Term{byLink, byState}
	}
	return diagram.Term{byState, byLink}
}
