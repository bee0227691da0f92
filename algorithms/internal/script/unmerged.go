package script

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/internal/scc"
	"github.com/cocheck/cocheck/model"
)

// merged is a running node of a script that polls. It may stand for several points. That is so even
// at a wait, which may stand for the polls that lead up to it: see [point.canonical].
type merged struct{ running }

func (m merged) Unmerged() model.State { return unmerged(m) }

// UnmergedOpening returns the state in which a node that opens in m first pauses. Unmerged returns the
// point that represents m, which may lie beyond a draw, so probabilities have to start from this one.
func (m merged) UnmergedOpening(known model.Knowledge) model.State {
	a := m.point.automaton
	first := a.start(a.script.node, known).to
	if first.canonical() != m.point {
		// Go code has replaced the algorithm's Start, and has the node open in m itself.
		return m.Unmerged()
	}
	return unmerged{running{first}}
}

// CanIdle reports whether the node can go round its polling loop for ever without polling a port
// on which a pulse is pending.
func (m merged) CanIdle(inbox []int) bool {
	g, err := groupOf(m.point)
	if err != nil || !g.cyclic {
		return false
	}
	if !slices.ContainsFunc(inbox, func(count int) bool { return count > 0 }) {
		return true
	}
	// A graph with its edges turned round has the same cycles.
	reversed := make([][]uint32, len(g.points))
	for i, p := range g.points {
		if p.pollsPending(inbox) {
			continue
		}
		for _, before := range g.predecessors[i] {
			reversed[i] = append(reversed[i], uint32(before))
		}
	}
	return scc.HasCycle(reversed)
}

// pollsPending reports whether the point polls a port on which a pulse is pending.
func (p point) pollsPending(inbox []int) bool {
	if p.at != polls {
		return false
	}
	machine, _ := p.restore()
	port, _ := starlark.AsInt32(machine.Operand().(starlark.Tuple)[0])
	return inbox[port] > 0
}

// unmerged is a running node at exactly one point, so that each failed poll is a move.
type unmerged struct{ running }

func (u unmerged) Moves(port int) []model.Move {
	var runs []transition
	if port == model.NoPort {
		runs = u.point.withoutPulse()
	} else if run, listens := u.point.consume(port, true); listens {
		runs = []transition{run}
	}
	moves := make([]model.Move, len(runs))
	for i, run := range runs {
		next := run.to
		// A node that is not event-driven fails here as it does when polls are merged.
		if port != model.NoPort || !run.isIdleAfter(u.point) {
			if _, err := groupOf(next); err != nil {
				next = next.failed(err)
			}
		}
		moves[i] = model.Move{Next: next.state(), Sent: run.sent}
		if state, ok := moves[i].Next.(merged); ok {
			moves[i].Next = unmerged(state)
		}
	}
	return moves
}
