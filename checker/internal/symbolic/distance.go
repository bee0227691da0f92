package symbolic

import (
	"cmp"
	"encoding/binary"
	"errors"
	"iter"
	"slices"

	"github.com/emirpasic/gods/queues/priorityqueue"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/checker/internal/table"
)

var errNoWayBack = errors.New("a reachable configuration has no way that leads to it: this is a bug in cocheck")

// A metric gives each configuration the least weight of a way from the start.
//
// Where each local state is reached with one weight only, that is a sum over the
// nodes. Otherwise the diagram is saturated once more, with weights on its edges.
type metric struct {
	system *system
	// measured has the configurations, and their weights unless costs is set.
	measured *diagram.Set
	costs    diagram.Costs
	// weigh gives the weight of a move. It is nil if the metric is only an estimate.
	weigh func(*move) int
	// guide, if set, estimates the steps to a configuration where its weight does not.
	guide diagram.Costs
	// start, if set, is where the ways begin instead of at the opening.
	start []int
}

func oneStep(*move) int { return 1 }

func stepsVary(t *table.Table) bool { return t.StepsVary }

// fewestSteps returns the fewest moves of a node that lead to each of its local states.
func (s *system) fewestSteps() diagram.Costs {
	costs := s.costs(func(*local) int { return 0 })
	for _, p := range s.processes {
		steps := costs[p.level]
		for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
			for _, m := range slices.Concat(p.locals[queue[0]].reactions...) {
				if m.to != 0 && steps[m.to] == 0 {
					steps[m.to], queue = steps[m.from]+1, append(queue, m.to)
				}
			}
		}
	}
	return costs
}

// estimatedSteps is a metric that costs nothing to make. It is exact if the steps to each local state do not vary.
func (s *system) estimatedSteps(reached *diagram.Set) *metric {
	m := &metric{system: s, measured: reached, costs: s.costs(func(l *local) int { return int(l.facts().Steps) })}
	if m.guide = m.costs; !s.anyTable(stepsVary) {
		m.weigh = oneStep
	}
	return m
}

// measure returns the metric of the ways that stay within a set, or of all if that is nil.
func (x *stateSpace) measure(weigh func(*move) int, within *diagram.Set) *metric {
	s := x.system
	measured := x.initial.Intersect(cmp.Or(within, x.running)).Saturate(s.relation(s.moves(succeeds), forward, weigh), within)
	return &metric{system: s, measured: measured, weigh: weigh}
}

// exactSteps returns the exact metric of steps, with the failed configurations.
func (x *stateSpace) exactSteps() *metric {
	s := x.system
	if estimate := s.estimatedSteps(x.all); estimate.weigh != nil {
		return estimate
	}
	m := x.measure(oneStep, nil)
	m.measured = m.measured.Union(m.measured.Image(s.relation(s.moves(fails), forward, oneStep), nil)).Union(x.initial)
	return m
}

// nearest returns a configuration of a set with the least weight, and that weight. The set must not be empty.
func (m *metric) nearest(set *diagram.Set) (vector []int, weight int) {
	return m.on(set).Lightest(m.costs)
}

func (m *metric) on(set *diagram.Set) *diagram.Set {
	if m.costs != nil {
		return set
	}
	return m.measured.Intersect(set)
}

// isExact is false for a metric that is only an estimate.
func (m *metric) isExact() bool { return m.weigh != nil }

// upTo returns the configurations of a set that have at most some weight.
func (m *metric) upTo(set *diagram.Set, weight int) *diagram.Set {
	return set.Intersect(m.on(set).Below(m.costs, weight+1))
}

// pathTo returns the moves of a lightest way to a configuration of a single
// instance, or of some way if the metric is an estimate.
//
// It searches backward, and always goes on from the configuration that seems
// nearest to the start. With an exact metric of steps it never has to turn round.
func (m *metric) pathTo(target []int) []*move {
	type place struct {
		vector           []int
		weight, estimate int
		// move leads to next, which is one step nearer to the target.
		move *move
		next *place
	}
	s, start, seen := m.system, m.system.opening(), map[string]bool{}
	if m.start != nil {
		start = m.start
	}
	queue := priorityqueue.NewWith(func(a, b any) int { return a.(*place).estimate - b.(*place).estimate })
	weight, _ := m.measured.Weight(target)
	for queue.Enqueue(&place{vector: target, weight: weight}); !queue.Empty(); {
		first, _ := queue.Dequeue()
		at := first.(*place)
		if slices.Equal(at.vector, start) {
			var moves []*move
			for ; at.next != nil; at = at.next {
				moves = append(moves, at.move)
			}
			return moves
		}
		for arrival, vector := range s.predecessors(at.vector) {
			weight, reached := m.measured.Weight(vector)
			if key := keyOf(vector); reached && !seen[key] && (m.costs != nil || weight+m.weigh(arrival) == at.weight) {
				estimate := weight
				if m.guide != nil {
					estimate = m.guide.Of(vector)
				}
				seen[key] = true
				queue.Enqueue(&place{vector, weight, estimate, arrival, at})
			}
		}
	}
	diagram.Abort(errNoWayBack)
	return nil
}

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
	return func(yield func(*move, []int) bool) {
		// A run-time error ends the execution, so only that node can have moved last.
		failed := slices.IndexFunc(s.processes, func(p *process) bool { return p.locals[vector[p.level]].status().Failure != "" })
		for v, p := range slices.Backward(s.processes) {
			for _, m := range p.locals[vector[p.level]].arrivals {
				s.forest.Spend(len(vector) / 4)
				if before := m.before(vector); (failed < 0 || v == failed) && slices.Min(before) >= 0 && m.possibleIn(before) && !yield(m, before) {
					return
				}
			}
		}
	}
}

// backThrough returns the moves of a way to a vector of the last layer that takes
// one step from each layer to the next. Where layers have weights, weigh gives those of the moves.
func (s *system) backThrough(layers []*diagram.Set, vector []int, weigh func(*move) int) []*move {
	moves := make([]*move, len(layers)-1)
	for i := len(moves) - 1; i >= 0; i-- {
		want, _ := layers[i+1].Weight(vector)
		for m, before := range s.predecessors(vector) {
			if weight, found := layers[i].Weight(before); found && (weigh == nil || weight+weigh(m) == want) {
				moves[i], vector = m, before
				break
			}
		}
		if moves[i] == nil {
			diagram.Abort(errNoWayBack)
		}
	}
	return moves
}
