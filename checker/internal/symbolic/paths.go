package symbolic

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"

	"github.com/emirpasic/gods/queues/priorityqueue"

	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// A diagram keeps no parents. This file finds the way to a configuration of a single instance by going backward.

var errNoWayBack = errors.New("a reachable configuration has no way that leads to it: this is a bug in cocheck")

// A waypoint is a configuration from which the way to the target of a search is known.
type waypoint struct {
	vector []int
	// weight is the metric's, and estimate says how far the start seems to be.
	weight, estimate int
	// move leads to next, which is one step nearer to the target. Both are nil at the target.
	move *move
	next *waypoint
}

// pathTo returns the moves of a lightest way to a configuration, or of some way if the metric is an estimate.
//
// It always goes on from the configuration that seems nearest to the start.
// With an exact metric of steps it never has to turn round.
func (m *metric) pathTo(target []int) []*move {
	start := m.start
	if start == nil {
		start = m.system.opening()
	}
	seen := map[string]bool{}
	queue := priorityqueue.NewWith(func(a, b any) int { return a.(*waypoint).estimate - b.(*waypoint).estimate })
	targetWeight, _ := m.measured.Weight(target)
	queue.Enqueue(&waypoint{vector: target, weight: targetWeight})
	for !queue.Empty() {
		first, _ := queue.Dequeue()
		at := first.(*waypoint)
		if slices.Equal(at.vector, start) {
			return at.movesToTarget()
		}
		for arrival, vector := range m.system.predecessors(at.vector) {
			if earlier := m.stepBack(at, arrival, vector); earlier != nil && !seen[keyOf(vector)] {
				seen[keyOf(vector)] = true
				queue.Enqueue(earlier)
			}
		}
	}
	diagram.Abort(errNoWayBack)
	return nil
}

// stepBack returns the waypoint for a vector from which a move leads to another, or nil if no lightest way does that.
func (m *metric) stepBack(to *waypoint, arrival *move, vector []int) *waypoint {
	weight, isReached := m.measured.Weight(vector)
	// Where local states give the weights, all ways to a configuration weigh the same.
	if !isReached || m.isWeighted && weight+m.weigh(arrival) != to.weight {
		return nil
	}
	earlier := &waypoint{vector: vector, weight: weight, move: arrival, next: to}
	if m.guide != nil {
		earlier.estimate = m.guide.Of(vector)
	} else {
		earlier.estimate = weight + m.costs.Of(vector)
	}
	return earlier
}

func (w *waypoint) movesToTarget() (moves []*move) {
	for at := w; at.next != nil; at = at.next {
		moves = append(moves, at.move)
	}
	return moves
}

// keyOf returns a vector as the key of a map.
func keyOf(vector []int) string {
	key := make([]byte, 0, 2*len(vector))
	for _, value := range vector {
		key = binary.AppendUvarint(key, uint64(value))
	}
	return string(key)
}

// predecessors yields each move that can lead to a vector, with the vector before it.
// Later nodes come first, so that a trace tends to begin with the earlier ones.
func (s *system) predecessors(vector []int) iter.Seq2[*move, []int] {
	// Copying so many variables takes about as long as the handling of one edge.
	const variablesPerWork = 4
	return func(yield func(*move, []int) bool) {
		// A run-time error ends the execution, so only that node can have moved last.
		failed := slices.IndexFunc(s.processes, func(p *process) bool { return p.localIn(vector).hasFailed() })
		for v, p := range slices.Backward(s.processes) {
			mayBeLast := failed < 0 || v == failed
			for _, m := range p.localIn(vector).arrivals {
				s.forest.Spend(len(vector) / variablesPerWork)
				before := m.before(vector)
				if mayBeLast && slices.Min(before) >= 0 && m.possibleIn(before) && !yield(m, before) {
					return
				}
			}
		}
	}
}

// backThrough returns the moves of a way that takes one step from each of some sets to the next, and
// ends in a vector of the last. If the sets have weights, weigh gives those of the moves.
func (s *system) backThrough(frontiers []*diagram.Set, vector []int, weigh func(*move) int) []*move {
	moves := make([]*move, len(frontiers)-1)
	for i := len(moves) - 1; i >= 0; i-- {
		weightAfter, _ := frontiers[i+1].Weight(vector)
		for m, before := range s.predecessors(vector) {
			weightBefore, found := frontiers[i].Weight(before)
			if found && (weigh == nil || weightBefore+weigh(m) == weightAfter) {
				moves[i] = m
				vector = before
				break
			}
		}
		if moves[i] == nil {
			diagram.Abort(errNoWayBack)
		}
	}
	return moves
}
