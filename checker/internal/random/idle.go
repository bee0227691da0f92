package random

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
)

// longestIdleWalk limits the states that are tabulated to find out whether a node can idle, since a node may count
// for ever while it does. An execution that goes round a longer idle cycle is noticed as a loop instead.
const longestIdleWalk = 8

// An idleQuery is a local state, with a bit for each port on which a pulse is pending.
type idleQuery struct {
	table   *table.Table
	state   int32
	pending uint64
}

// mayIdleInsteadOf is a quick test that is false for most algorithms. If it is false, a node with a move on the
// channel cannot idle.
func (e *execution) mayIdleInsteadOf(c int32) bool {
	own := e.nodes[e.channels[c].node].table
	return own.Spontaneous || own.MayIdle()
}

// endsIdly reports whether every node can take only idle steps from now on.
func (e *execution) endsIdly() bool {
	for range e.nodes {
		// The node that was busy last time most likely still is.
		if !e.canIdle(e.busyNode) {
			return false
		}
		e.busyNode = (e.busyNode + 1) % len(e.nodes)
	}
	return true
}

// canIdle is [table.Table.CanIdle] for a node as it stands, with an answer that does not depend on earlier runs.
func (e *execution) canIdle(v int) bool {
	const bitsInQuery, bytesPerAnswer = 64, 64
	own := e.nodes[v]
	inbox := e.inboxOf(v)
	if len(inbox) > bitsInQuery {
		return e.findOutIfIdles(own, inbox)
	}
	query := idleQuery{table: own.table, state: own.state}
	for port, pulses := range inbox {
		query.pending |= uint64(min(pulses, 1)) << port
	}
	answer, known := e.cache.canIdle[query]
	if !known {
		answer = e.findOutIfIdles(own, inbox)
		e.cache.canIdle[query] = answer
		e.cache.bytes += bytesPerAnswer
	}
	e.cache.work++
	return answer
}

// findOutIfIdles first tabulates all that the table's answer depends on: the states that idle moves lead to while
// the node listens for none of the pending pulses. An execution can reach each of them.
func (e *execution) findOutIfIdles(own node, inbox []int) bool {
	reached := []int32{own.state}
	for i := 0; i < len(reached); i++ {
		if len(reached) > longestIdleWalk {
			return own.table.CanStay(own.state, inbox)
		}
		spontaneous := e.cache.learn(own.table, table.Trigger{State: reached[i], Port: model.NoPort})
		if e.listens(own.table, reached[i], inbox) {
			continue
		}
		for move := spontaneous.First; move < spontaneous.First+spontaneous.Count; move++ {
			next := own.table.Moves[move].Next
			if len(reached) <= longestIdleWalk && own.table.Idle(move) && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return own.table.CanIdle(own.state, inbox)
}

// listens reports whether a state has a move for one of the pending pulses.
func (e *execution) listens(own *table.Table, state int32, inbox []int) bool {
	for port, pulses := range inbox {
		if pulses > 0 && e.cache.learn(own, table.Trigger{State: state, Port: int32(port)}).Count > 0 {
			return true
		}
	}
	return false
}
