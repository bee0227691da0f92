package table

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// Idle reports whether a move consumes nothing, sends nothing and keeps the status.
func (t *Table) Idle(move int32) bool {
	m := t.Moves[move]
	return m.Port == model.NoPort && t.States[m.State].Status == t.States[m.Next].Status &&
		!slices.ContainsFunc(t.Sent(move), func(count int32) bool { return count > 0 })
}

// Stutters reports whether fairness lets a node stay in a state although it has
// tabulated moves without a pulse: see [model.Stutters]. It is false for a state
// without such moves, which owes none anyway.
func (t *Table) Stutters(state int32) bool { return t.States[state].stutters }

// AnyMerged reports whether the states of some node hide failed polls: see [model.Merged].
func AnyMerged(nodes []Node) bool {
	return slices.ContainsFunc(nodes, func(node Node) bool {
		_, merged := node.States[0].Value.(model.Merged)
		return merged
	})
}

// MayIdle reports whether the moves tabulated so far let a node idle for ever
// while it has a possible step. If no table does, an execution can end only in a
// final configuration.
func (t *Table) MayIdle() bool { return t.idlesInPlace || t.Spontaneous && t.hasCycle(t.Idle) }

// noteIdling records, for a reaction that has just been tabulated, whether the node can idle in its
// state for ever instead of reacting.
func (t *Table) noteIdling(trigger Trigger) {
	state := &t.States[trigger.State]
	if trigger.Port == model.NoPort {
		state.stutters = MayPutOff(state.Value, t.Degree, model.NoPort)
		t.idlesInPlace = t.idlesInPlace || state.stutters
	} else if !t.idlesInPlace {
		t.idlesInPlace = MayPutOff(state.Value, t.Degree, int(trigger.Port))
	}
}

// MayPutOff reports whether a node can idle in its state for ever, and so never make its moves on a port or on
// NoPort. If not, it cannot either when further pulses are pending.
func MayPutOff(state model.State, degree, port int) bool {
	if port == model.NoPort {
		return model.Stutters(state, degree)
	}
	merged, isMerged := state.(model.Merged)
	if !isMerged {
		return false
	}
	inbox := make([]int, degree)
	inbox[port] = 1
	return merged.CanIdle(inbox)
}

// An idleQuery is a state, and a byte for each port that says whether a pulse is pending there.
type idleQuery struct {
	state   int32
	pending string
}

// CanIdle reports whether it is fair for a node to take only idle steps from now
// on, given the pulses on their way to each port. It is if the node has no
// possible step, or lies on an idle cycle on which it never listens on a port
// with a pending pulse. A configuration in which every node can is an idle ending.
//
// It tabulates no new reaction. So it is exact once every reaction that executions can
// trigger is tabulated, and until then it errs only toward false. It remembers
// its answers, and so is not safe for concurrent use.
func (t *Table) CanIdle(state int32, inbox []int) bool {
	pending := make([]byte, 0, 16)
	for _, count := range inbox {
		pending = append(pending, byte(min(count, 1)))
	}
	if answer, known := t.idleAnswers[idleQuery{state, string(pending)}]; known {
		return answer
	}
	if t.idleAnswers == nil {
		t.idleAnswers = map[idleQuery]bool{}
	}
	query := idleQuery{state, string(pending)}
	t.idleAnswers[query] = t.CanStay(state, inbox) || t.returnsIdly(query, state, inbox, map[int32]bool{})
	return t.idleAnswers[query]
}

// CanStay reports whether it is fair for a node never to leave its state, given the pulses on their way to it.
func (t *Table) CanStay(state int32, inbox []int) bool {
	if !t.mayConsume(state, inbox) {
		hasNoStep := t.Reaction(Trigger{state, model.NoPort}).Count == 0
		hasFailed := t.Status(state).Failure != ""
		return t.Stutters(state) || hasNoStep && !hasFailed
	}
	merged, ok := t.States[state].Value.(model.Merged)
	return ok && merged.CanIdle(inbox)
}

// returnsIdly reports whether idle moves lead from a state to the goal's, through
// states that cannot consume. All states on the way then lie on such a cycle too.
func (t *Table) returnsIdly(goal idleQuery, from int32, inbox []int, seen map[int32]bool) bool {
	if seen[from] || t.mayConsume(from, inbox) {
		return false
	}
	seen[from] = true
	reaction := t.Reaction(Trigger{from, model.NoPort})
	for move := reaction.First; move < reaction.First+reaction.Count; move++ {
		next := t.Moves[move].Next
		if t.Idle(move) && (next == goal.state || t.returnsIdly(goal, next, inbox, seen)) {
			t.idleAnswers[idleQuery{from, goal.pending}] = true
			return true
		}
	}
	return false
}

func (t *Table) mayConsume(state int32, inbox []int) bool {
	for port, count := range inbox {
		if count > 0 && t.Reaction(Trigger{state, int32(port)}).Count != 0 {
			return true
		}
	}
	return false
}
