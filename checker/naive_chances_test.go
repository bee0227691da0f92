package checker

import (
	"math/big"
	"slices"
	"testing"

	"github.com/cocheck/cocheck/checker/internal/naivemdp"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// This file has the naive twin's probabilities, which are exact fractions.

// draws groups a configuration's edges by what the scheduler picks.
func (n *naive) draws(i int) (draws [][]naiveEdge) {
	for _, e := range n.edges[i] {
		if e.Choice == 0 {
			draws = append(draws, nil)
		}
		draws[len(draws)-1] = append(draws[len(draws)-1], e)
	}
	return draws
}

// edgesThatStay returns the edges of the draws that cannot leave some configurations.
func (n *naive) edgesThatStay(inside []bool, onlyIdle bool) (edges []naiveEdge) {
	isForbidden := func(e naiveEdge) bool { return !inside[e.from] || !inside[e.to] || onlyIdle && !e.idle }
	for i := range n.configs {
		for _, draw := range n.draws(i) {
			if !slices.ContainsFunc(draw, isForbidden) {
				edges = append(edges, draw...)
			}
		}
	}
	return edges
}

// canStay reports whether a fair scheduler can return to a configuration for ever, whatever is drawn,
// within some configurations and either by idle steps alone or with some other.
func (n *naive) canStay(home int, within []bool, onlyIdle bool) bool {
	inside := slices.Clone(within)
	for inside[home] {
		edges := n.edgesThatStay(inside, onlyIdle)
		next, previous := map[int][]int{}, map[int][]int{}
		served := map[model.Endpoint]bool{}
		for _, e := range edges {
			next[e.from] = append(next[e.from], e.to)
			previous[e.to] = append(previous[e.to], e.from)
			served[model.Endpoint{Node: e.Node, Port: e.Port}] = true
			served[model.Endpoint{Node: e.Node, Port: model.NoPort}] = true
		}
		ahead, behind := closure(home, next), closure(home, previous)
		isOwed := func(e naiveEdge) bool { return !served[model.Endpoint{Node: e.Node, Port: e.Port}] }
		before := slices.Clone(inside)
		for i := range n.configs {
			inside[i] = inside[i] && ahead[i] && behind[i] && !slices.ContainsFunc(n.edges[i], isOwed)
		}
		if slices.Equal(before, inside) {
			return onlyIdle || slices.ContainsFunc(edges, func(e naiveEdge) bool { return !e.idle })
		}
	}
	return false
}

func closure(from int, next map[int][]int) map[int]bool {
	reached := map[int]bool{from: true}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, to := range next[queue[0]] {
			if !reached[to] {
				reached[to] = true
				queue = append(queue, to)
			}
		}
	}
	return reached
}

// chance returns the least and the greatest probability of an event.
func (n *naive) chance(event model.Chance) (least, greatest *big.Rat) {
	count := len(n.configs)
	occurs := make([]bool, count)
	process := make(naivemdp.Process, count)
	for i, c := range n.configs {
		occurs[i] = !rejects(event.Event, c) && (event.Occurs == nil || event.Occurs(c))
		for _, draw := range n.draws(i) {
			var successors []int
			for _, e := range draw {
				successors = append(successors, e.to)
			}
			process[i] = append(process[i], successors)
		}
	}
	anywhere := slices.Repeat([]bool{true}, count)
	onCycle := n.onFairCycle(false)
	wins, losses := make([]bool, count), make([]bool, count)
	for i := range n.configs {
		mayEnd := n.final(i) || n.ends[i]
		wins[i] = occurs[i] && mayEnd && n.canStay(i, occurs, true)
		endsWithout := !occurs[i] && mayEnd && n.canStay(i, anywhere, true)
		losses[i] = endsWithout || onCycle[i] && n.canStay(i, anywhere, false)
	}
	least = new(big.Rat).Sub(big.NewRat(1, 1), process.Greatest(losses)[0])
	return least, process.Greatest(wins)[0]
}

func hasRange(got results.Chance, least, greatest *big.Rat) bool {
	var want results.Chance
	want.Name, want.Summary = got.Name, got.Summary
	want.SetRange(results.Probability{Low: least, High: least}, results.Probability{Low: greatest, High: greatest})
	return got == want && got.Least().Low.Cmp(least) == 0 && got.Greatest().High.Cmp(greatest) == 0
}

// fromFirstPause returns the twin of a script whose nodes start exactly where their code first pauses.
// For any other algorithm it returns the given twin.
func fromFirstPause(algorithm *model.Algorithm, instance model.Instance, twin *naive) *naive {
	if len(algorithm.Files) == 0 {
		return twin
	}
	exact := *algorithm
	exact.Start = func(known model.Knowledge) model.Move {
		opening := algorithm.Start(known)
		if merged, ok := opening.Next.(interface {
			UnmergedOpening(model.Knowledge) model.State
		}); ok {
			opening.Next = merged.UnmergedOpening(known)
		}
		return opening
	}
	return exploreNaively(&exact, instance, readsTotals(algorithm), 100*len(twin.configs))
}

func compareChances(t *testing.T, algorithm *model.Algorithm, twin *naive, got *results.Check, met map[string]int) {
	t.Helper()
	for _, event := range algorithm.Chances {
		isMissing := len(got.Chances) == 0
		isExplained := got.ChancesUnknown != ""
		if twin.failed() != isMissing || twin.failed() != isExplained {
			t.Errorf("the chances are %v, and unknown because %q", got.Chances, got.ChancesUnknown)
		}
		if isMissing {
			return
		}
		least, greatest := fromFirstPause(algorithm, got.Instance, twin).chance(event)
		switch {
		case !hasRange(got.Chances[0], least, greatest):
			t.Errorf("the twin's chance is %v to %v", least, greatest)
		case greatest.IsInt():
		case twin.hasFairCycle() || slices.Contains(twin.ends, true):
			met["chance with cycles"]++
		default:
			met["chance"]++
		}
	}
}
