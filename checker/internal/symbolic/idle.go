package symbolic

import "github.com/cocheck/cocheck/checker/internal/diagram"

// An idle ending may run through several configurations: a node that polls in vain can change a variable each
// time, and may not stand still. This file finds the fair cycles of such idle steps within a set.

// canIdle is the condition that it is fair for a node to take only idle steps from now on.
func canIdle(_ *process, l *local, inbox []int) bool {
	return l.role.automaton.CanIdle(l.state, l.role.ownInbox(inbox))
}

// canStay is the condition that it is fair for a node never to leave its local state.
func canStay(_ *process, l *local, inbox []int) bool {
	return l.role.automaton.CanStay(l.state, l.role.ownInbox(inbox))
}

// ownInbox turns the inbox of a process into that of the role's automaton.
func (r *role) ownInbox(inbox []int) []int {
	if r.flipped {
		return []int{inbox[1], inbox[0]}
	}
	return inbox
}

// idleCycles returns the part of some idle endings that lies on fair cycles of idle steps within them, and
// perhaps some on the ways from one such cycle to another. A configuration in which every node may stand still
// is such a cycle by itself. The method is that of [cycleFinder.fair].
func (s *system) idleCycles(endings *diagram.Set) *diagram.Set {
	if s.whereNotEveryNode(endings, canStay).IsEmpty() {
		return endings
	}
	idleMoves := s.moves(isIdle)
	every := s.moveSet(idleMoves, isIdle)
	ownMoves := make([]moveSet, len(s.processes))
	for v, p := range s.processes {
		ownMoves[v] = s.moveSet(idleMoves, func(m *move) bool { return m.process == p })
	}
	return shrink(endings, func(set *diagram.Set, d direction) *diagram.Set {
		for v, p := range s.processes {
			afterOwnMove := set.Image(ownMoves[v].relations[d], set).Saturate(every.relations[d], set)
			mayStay := func(other *process, l *local, inbox []int) bool { return other != p || canStay(p, l, inbox) }
			set = set.Subtract(s.whereNotEveryNode(set.Subtract(afterOwnMove), mayStay))
		}
		return set
	})
}

// nearestEnding returns the nearest configuration of a set that is final or lies on a fair cycle of idle
// steps within it. The rest of the set must be a result of [system.idleCycles].
func (space *stateSpace) nearestEnding(endings *diagram.Set, steps *metric) []int {
	system := space.system
	idleMoves := system.moveSet(system.moves(isIdle), isIdle)
	for {
		nearest, _ := steps.nearest(endings)
		if space.final.Contains(nearest) {
			return nearest
		}
		component, _ := idleMoves.componentOf(system.forest.Singleton(nearest), endings)
		if !system.idleCycles(component).IsEmpty() {
			return nearest
		}
		endings = endings.Subtract(component)
	}
}
