package checker

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// naive is the engine's twin: a map of printed configurations and the plainest
// algorithm for each question. It shares nothing with the engine but the model.
type naive struct {
	// configs is in breadth-first order, and the other fields are indexed like it.
	configs []*model.Configuration
	depth   []int
	path    [][]model.Step
	edges   [][]naiveEdge
	// ends marks the configurations that lie on a fair cycle of idle steps.
	ends []bool
}

type naiveEdge struct {
	model.Step
	from, to, sends int
	idle            bool
}

func totalSent(c *model.Configuration) (total int) {
	for _, node := range c.Nodes {
		for _, count := range node.Sent {
			total += count
		}
	}
	return total
}

// exploreNaively returns nil if there are more than limit configurations.
func exploreNaively(algorithm *model.Algorithm, instance model.Instance, totals bool, limit int) *naive {
	net, err := model.NewNetwork(instance)
	if err != nil {
		panic(err)
	}
	n := &naive{}
	numbers := map[string]int{}
	localStates := map[model.State]int{}
	number := func(c *model.Configuration, path []model.Step) int {
		var key strings.Builder
		for _, node := range c.Nodes {
			if _, met := localStates[node.State]; !met {
				localStates[node.State] = len(localStates)
			}
			fmt.Fprint(&key, localStates[node.State], node.Inbox)
			if totals {
				fmt.Fprint(&key, node.Sent, node.Received)
			}
		}
		if _, met := numbers[key.String()]; !met {
			numbers[key.String()] = len(n.configs)
			n.configs = append(n.configs, c)
			n.depth = append(n.depth, len(path))
			n.path = append(n.path, path)
		}
		return numbers[key.String()]
	}
	number(model.Initial(algorithm, net), nil)
	for from := 0; from < len(n.configs); from++ { //nolint:intrange // The list grows meanwhile.
		if len(n.configs) > limit {
			return nil
		}
		before := n.configs[from]
		var edges []naiveEdge
		for _, step := range before.Steps() {
			after := before.Clone()
			if _, err := after.Apply(step); err != nil {
				panic(err)
			}
			to := number(after, append(slices.Clone(n.path[from]), step))
			sends := totalSent(after) - totalSent(before)
			keepsStatus := after.Nodes[step.Node].Status == before.Nodes[step.Node].Status
			isIdle := step.Port == model.NoPort && sends == 0 && keepsStatus
			edges = append(edges, naiveEdge{step, from, to, sends, isIdle})
		}
		n.edges = append(n.edges, edges)
	}
	n.ends = n.onFairCycle(true)
	return n
}

// withSelfMoves adds to a configuration's edges the idle self-moves that the model leaves out.
func (n *naive) withSelfMoves(i int) []naiveEdge {
	edges := slices.Clone(n.edges[i])
	for v, node := range n.configs[i].Nodes {
		stays := func(move model.Move) bool { return move.Next == node.State && slices.Max(append(move.Sent, 0)) == 0 }
		if !n.configs[i].Failed() && !node.Terminated && slices.ContainsFunc(node.State.Moves(model.NoPort), stays) {
			edges = append(edges, naiveEdge{model.Step{Node: v, Port: model.NoPort}, i, i, 0, true})
		}
	}
	return edges
}

func (n *naive) final(i int) bool {
	return !n.configs[i].Failed() && !slices.ContainsFunc(n.edges[i], func(e naiveEdge) bool { return e.to != i })
}

func (n *naive) failed() bool { return slices.ContainsFunc(n.configs, (*model.Configuration).Failed) }

func (n *naive) counts() (transitions, finals int64) {
	for i, edges := range n.edges {
		transitions += int64(len(edges))
		if n.final(i) {
			finals++
		}
	}
	return transitions, finals
}

// firstViolation returns the first configuration that violates a property by itself, or -1.
func (n *naive) firstViolation(p model.Property) int {
	for i, c := range n.configs {
		if c.Failed() && p.Name != "no-error" {
			continue
		}
		isBadFinal := n.final(i) && (rejects(p.Finally, c) || rejects(p.Repeatedly, c) || rejects(p.Stably, c))
		if isBadFinal || rejects(p.Always, c) {
			return i
		}
	}
	return -1
}

func rejects(predicate model.Predicate, c *model.Configuration) bool {
	if predicate == nil {
		return false
	}
	violation, _ := predicate(c)
	return violation != nil
}

// firstBadEnding returns the first idle ending that a property's Finally or Stably rejects, or -1.
func (n *naive) firstBadEnding(p model.Property) int {
	for i, c := range n.configs {
		if n.ends[i] && (rejects(p.Finally, c) || rejects(p.Stably, c)) {
			return i
		}
	}
	return -1
}

func (n *naive) witnesses(p model.Property) bool {
	isWitness := func(c *model.Configuration) bool { return !c.Failed() && !rejects(p.Sometimes, c) }
	return slices.ContainsFunc(n.configs, isWitness)
}

// stepsToExceed returns the length of a shortest execution that sends more than bound, or -1.
func (n *naive) stepsToExceed(bound int) int {
	type visit struct{ config, sent int }
	seen := map[visit]bool{}
	level := []visit{{0, totalSent(n.configs[0])}}
	for steps := 0; len(level) > 0; steps++ {
		var next []visit
		for _, v := range level {
			if seen[v] || n.configs[v.config].Failed() {
				continue
			}
			if v.sent > bound {
				return steps
			}
			seen[v] = true
			for _, e := range n.edges[v.config] {
				next = append(next, visit{e.to, v.sent + e.sends})
			}
		}
		level = next
	}
	return -1
}

// onFairCycle marks the configurations on a fair cycle that has only idle steps, or else on one that has some other.
func (n *naive) onFairCycle(idle bool) []bool {
	return n.onFairCycleWithin(slices.Repeat([]bool{true}, len(n.configs)), idle)
}

// onFairCycleWithin is like onFairCycle, for the cycles among some configurations. It is the fixpoint of Emerson
// and Lei: it keeps the configurations that can take a step of each channel possible in them, and come back.
func (n *naive) onFairCycleWithin(alive []bool, idle bool) []bool {
	edges := make([][]naiveEdge, len(n.configs))
	for i := range edges {
		edges[i] = n.withSelfMoves(i)
	}
	for {
		usable := make([][]naiveEdge, len(edges))
		for i := range edges {
			usable[i] = slices.DeleteFunc(slices.Clone(edges[i]), func(e naiveEdge) bool {
				return !alive[e.from] || !alive[e.to] || idle && !e.idle
			})
		}
		reaches := reachability(usable)
		survivors := make([]bool, len(edges))
		for i := range edges {
			survivors[i] = alive[i] && servesAll(edges[i], edgesOnCyclesThrough(i, usable, reaches), idle)
		}
		if slices.Equal(survivors, alive) {
			return alive
		}
		alive = survivors
	}
}

// reachability says for each pair of configurations whether some edges lead from the first to the second.
func reachability(edges [][]naiveEdge) [][]bool {
	reaches := make([][]bool, len(edges))
	for i := range reaches {
		reaches[i] = make([]bool, len(edges))
		reaches[i][i] = true
		for queue := []int{i}; len(queue) > 0; queue = queue[1:] {
			for _, e := range edges[queue[0]] {
				if !reaches[i][e.to] {
					reaches[i][e.to] = true
					queue = append(queue, e.to)
				}
			}
		}
	}
	return reaches
}

func edgesOnCyclesThrough(i int, edges [][]naiveEdge, reaches [][]bool) (found []naiveEdge) {
	for from := range edges {
		for _, e := range edges[from] {
			if reaches[i][from] && reaches[e.to][i] {
				found = append(found, e)
			}
		}
	}
	return found
}

// servesAll reports whether the edges taken include one that is idle, or one that is not, and are fair to all owed.
func servesAll(owed, taken []naiveEdge, idle bool) bool {
	served := map[model.Endpoint]bool{}
	for _, e := range taken {
		served[model.Endpoint{Node: e.Node, Port: e.Port}] = true
		served[model.Endpoint{Node: e.Node, Port: model.NoPort}] = true
	}
	isStarved := func(e naiveEdge) bool { return !served[model.Endpoint{Node: e.Node, Port: e.Port}] }
	isWanted := func(e naiveEdge) bool { return e.idle == idle }
	return slices.ContainsFunc(taken, isWanted) && !slices.ContainsFunc(owed, isStarved)
}

func (n *naive) hasFairCycle() bool { return slices.Contains(n.onFairCycle(false), true) }

// pulses relaxes every edge once for each configuration. Totals that still rise after that have no bound.
func (n *naive) pulses() (pulses results.Pulses) {
	if _, finals := n.counts(); finals == 0 || n.failed() {
		return pulses
	}
	least := slices.Repeat([]int{math.MaxInt / 2}, len(n.configs))
	most := make([]int, len(n.configs))
	least[0] = totalSent(n.configs[0])
	most[0] = least[0]
	var rising bool
	for range len(n.configs) + 1 {
		rising = false
		for _, edges := range n.edges {
			for _, e := range edges {
				least[e.to] = min(least[e.to], least[e.from]+e.sends)
				if most[e.from]+e.sends > most[e.to] {
					most[e.to] = most[e.from] + e.sends
					rising = true
				}
			}
		}
	}
	pulses.Min = new(math.MaxInt)
	mostInTheEnd := 0
	for i := range n.configs {
		if n.final(i) {
			*pulses.Min = min(*pulses.Min, least[i])
			mostInTheEnd = max(mostInTheEnd, most[i])
		}
	}
	if !rising {
		pulses.Max = &mostInTheEnd
	}
	return pulses
}
