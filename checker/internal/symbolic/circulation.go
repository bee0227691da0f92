package symbolic

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/internal/scc"
)

// This file rules most configurations out from every cycle, by their local states alone and in one pass.
//
// On a cycle each link returns to its count, so its sender uses it exactly if its receiver does. Each node
// returns to its state, so that state lies on a closed walk in its table that uses just the node's part of those
// links. A choice of links that suits every node in this way is a circulation.
//
// For example, on a ring whose nodes end up relaying clockwise, the only circulation has all clockwise links.
// A configuration in which a single node is not yet relaying has none, and so lies on no cycle.

// A linkSet has a bit for each of some links. A bit is used again once both ends of its link have been passed.
type linkSet uint64

// A circulation is a choice of links, as far as it matters to the nodes further down the diagram.
type circulation struct {
	// links has the chosen ones among those that have just one end above.
	links linkSet
	// isBusy says that a node above can make a move that is not idle, or that sends.
	isBusy bool
}

// A junction is what one node allows of a circulation.
type junction struct {
	// upward has the node's links to the nodes above it, and downward those to the nodes below.
	upward, downward linkSet
	// walks has, for each local state, the choices among those links that a closed walk through it may use.
	walks [][]circulation
}

// mayLieOnCycles returns a part of a set with all its configurations that lie on a cycle that is not idle. The
// recurrent moves must be marked. Where very many links cross a cut this is too costly, and the set stays whole.
func (s *system) mayLieOnCycles(set *diagram.Set) *diagram.Set {
	// Even the smallest space is allowed a millisecond.
	const leastWork = 1 << 15
	allowance := min(s.forest.Work()+leastWork, s.tuning.quickWork(s.forest.Work()))
	part := set
	err := s.forest.RunFor(allowance, func() { part = set.Intersect(s.withCirculation(set.Values())) })
	if err != nil && !errors.Is(err, diagram.ErrOutOfWork) {
		diagram.Abort(err)
	}
	return part
}

// withCirculation returns all vectors of some values that have a busy circulation.
func (s *system) withCirculation(values [][]int) *diagram.Set {
	junctions := s.junctions()
	last := len(values) - 1
	return diagram.Build(s.forest, circulation{}, func(variable int, above circulation, choose func(int, circulation)) {
		for _, value := range values[variable] {
			j := junctions[variable]
			walks := standingStill
			if j.walks != nil {
				walks = j.walks[value]
			}
			s.forest.Spend(len(walks))
			for _, walk := range walks {
				next, fits := j.extend(above, walk)
				if fits && (variable < last || next.isBusy) {
					choose(value, next)
				}
			}
		}
	})
}

// standingStill has only the walk without moves, which every local state allows. So does the variable of a link.
var standingStill = []circulation{{}}

// extend adds a node's walk to a circulation, and reports whether they agree on the links between them.
func (j junction) extend(above, walk circulation) (next circulation, fits bool) {
	next.links = above.links&^j.upward | walk.links&j.downward
	next.isBusy = above.isBusy || walk.isBusy
	return next, above.links&j.upward == walk.links&j.upward
}

// junctions returns one for each variable.
func (s *system) junctions() []junction {
	isUsed := make([]bool, len(s.processAt))
	for _, m := range s.moves(recurs) {
		for _, e := range m.effects {
			isUsed[e.link] = true
		}
	}
	junctions := make([]junction, len(s.processAt))
	bitOf := make([]linkSet, len(s.processAt))
	var crossing linkSet
	for variable, p := range s.processAt {
		if p == nil {
			continue
		}
		j := &junctions[variable]
		for _, link := range slices.Concat(p.in, p.out) {
			switch {
			case !isUsed[link], slices.Contains(p.in, link) && slices.Contains(p.out, link):
				// Such a link has no two nodes that must agree on it.
			case bitOf[link] != 0:
				j.upward |= bitOf[link]
			case ^crossing == 0:
				diagram.Abort(diagram.ErrOutOfWork)
			default:
				bitOf[link] = 1 << bits.TrailingZeros64(uint64(^crossing))
				crossing |= bitOf[link]
				j.downward |= bitOf[link]
			}
		}
		crossing &^= j.upward
		j.walks = s.closedWalks(p, bitOf)
	}
	return junctions
}

// closedWalks works out [junction.walks].
func (s *system) closedWalks(p *process, bitOf []linkSet) [][]circulation {
	linksOf := func(m *move) (links linkSet) {
		for _, e := range m.effects {
			links |= bitOf[e.link]
		}
		return links
	}
	recurrent := only(p.moves, recurs)
	walks := make([][]circulation, len(p.locals))
	for _, chosen := range s.unionsOf(recurrent, linksOf) {
		s.forest.Spend(len(p.locals) + len(recurrent))
		allowed := only(recurrent, func(m *move) bool { return linksOf(m)&^chosen == 0 })
		successors := make([][]uint32, len(p.locals))
		for _, m := range allowed {
			successors[m.from] = append(successors[m.from], uint32(m.to))
		}
		component := scc.Label(successors)
		// A closed walk stays in one component, so it uses no more than all the moves within that do.
		within := make([]circulation, slices.Max(component)+1)
		for _, m := range allowed {
			if component[m.from] == component[m.to] {
				walk := &within[component[m.from]]
				walk.links |= linksOf(m)
				walk.isBusy = walk.isBusy || isBusy(m) || sendsAny(m)
			}
		}
		for value := range walks {
			if walk := within[component[value]]; walk.links == chosen {
				walks[value] = append(walks[value], walk)
			}
		}
	}
	return walks
}

// unionsOf returns every set of links that some of the moves use together, the empty one included.
func (s *system) unionsOf(moves []*move, linksOf func(*move) linkSet) []linkSet {
	unions := []linkSet{0}
	isListed := map[linkSet]bool{0: true}
	for _, m := range moves {
		links := linksOf(m)
		if isListed[links] {
			continue
		}
		s.forest.Spend(len(unions))
		for _, earlier := range unions {
			if !isListed[earlier|links] {
				isListed[earlier|links] = true
				unions = append(unions, earlier|links)
			}
		}
	}
	return unions
}
