package table

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// Facts are what the moves tabulated so far show. Every shortcut of the search
// rests on them, never on a declaration.
type Facts struct {
	// StepsVary says that some state is reached in different numbers of steps.
	// Until it does, a configuration can occur on one level only.
	StepsVary bool
	// SentVaries says that some state is reached with different numbers of
	// pulses sent. Until it does, local states give the total.
	SentVaries bool
	// MostSent is the largest [State.Sent].
	MostSent int
	// Spontaneous says that some state can move without consuming a pulse.
	Spontaneous bool
	// Fails says that some state is a run-time error.
	Fails bool
	// Burst[in+1][out] is the most that a move consuming on port in sends on
	// port out. A row is nil until there is such a move.
	Burst [][]int
	// BurstRevision changes whenever Burst does.
	BurstRevision int
}

// observe updates the facts for a new move. Arrival is its next state with the steps and pulses of the
// way through this move, and first is that state as it was first reached.
func (t *Table) observe(trigger Trigger, move model.Move, arrival, first State) {
	t.StepsVary = t.StepsVary || arrival.Steps != first.Steps
	t.SentVaries = t.SentVaries || arrival.Sent != first.Sent
	t.MostSent = max(t.MostSent, first.Sent)
	row := &t.Burst[trigger.Port+1]
	if *row == nil {
		*row = make([]int, t.Degree)
		t.Bytes += int64(8 * t.Degree)
	}
	for port, count := range move.Sent {
		if count > (*row)[port] {
			(*row)[port] = count
			t.BurstRevision++
		}
	}
}

// Acyclic reports whether no tabulated state can be reached from itself.
func (t *Table) Acyclic() bool { return !t.hasCycle(func(int32) bool { return true }) }

// hasCycle reports whether the tabulated moves of some kind form a cycle. It removes the states that
// no such move enters, and their moves with them. Only a cycle keeps it from removing them all.
func (t *Table) hasCycle(isOfKind func(move int32) bool) bool {
	if !t.StepsVary {
		return false
	}
	arrivals := make([]int32, len(t.States))
	for i, move := range t.Moves {
		if isOfKind(int32(i)) {
			arrivals[move.Next]++
		}
	}
	var removed []int32
	for state, count := range arrivals {
		if count == 0 {
			removed = append(removed, int32(state))
		}
	}
	for i := 0; i < len(removed); i++ {
		for port := model.NoPort; port < t.Degree; port++ {
			reaction := t.Reaction(Trigger{removed[i], int32(port)})
			for move := reaction.First; move < reaction.First+reaction.Count; move++ {
				if !isOfKind(move) {
					continue
				}
				next := t.Moves[move].Next
				arrivals[next]--
				if arrivals[next] == 0 {
					removed = append(removed, next)
				}
			}
		}
	}
	return len(removed) < len(t.States)
}

// Reaching marks the states from which tabulated moves lead to one of the targets.
func (t *Table) Reaching(targets []int32) []bool {
	// The moves into a state form a linked list, which starts in lastInto and goes on in previous.
	const none = -1
	lastInto := slices.Repeat([]int32{none}, len(t.States))
	previous := make([]int32, len(t.Moves))
	for i, move := range t.Moves {
		previous[i] = lastInto[move.Next]
		lastInto[move.Next] = int32(i)
	}
	reaches := make([]bool, len(t.States))
	for queue := slices.Clone(targets); len(queue) > 0; queue = queue[1:] {
		state := queue[0]
		if reaches[state] {
			continue
		}
		reaches[state] = true
		for move := lastInto[state]; move != none; move = previous[move] {
			queue = append(queue, t.Moves[move].State)
		}
	}
	return reaches
}
