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
	configs []*model.Configuration
	depth   []int
	path    [][]model.Step
	edges   [][]naiveEdge
}

type naiveEdge struct {
	model.Step
	from, to, sends int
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
func exploreNaively(algorithm *model.Algorithm, instance model.Instance, limit int) *naive {
	net, err := model.NewNetwork(instance)
	if err != nil {
		panic(err)
	}
	n, numbers := &naive{}, map[string]int{}
	number := func(c *model.Configuration, path []model.Step) int {
		var key strings.Builder
		for _, node := range c.Nodes {
			fmt.Fprintf(&key, "%v %v;", node.State, node.Inbox)
		}
		if _, met := numbers[key.String()]; !met {
			numbers[key.String()] = len(n.configs)
			n.configs, n.depth, n.path = append(n.configs, c), append(n.depth, len(path)), append(n.path, path)
		}
		return numbers[key.String()]
	}
	number(model.Initial(algorithm, net), nil)
	for len(n.edges) < len(n.configs) {
		i := len(n.edges)
		if len(n.configs) > limit {
			return nil
		}
		var edges []naiveEdge
		for _, step := range n.configs[i].Steps() {
			next := n.configs[i].Clone()
			if _, err := next.Apply(step); err != nil {
				panic(err)
			}
			to := number(next, append(slices.Clone(n.path[i]), step))
			edges = append(edges, naiveEdge{step, i, to, totalSent(next) - totalSent(n.configs[i])})
		}
		n.edges = append(n.edges, edges)
	}
	return n
}

func (n *naive) final(i int) bool {
	return !n.configs[i].Failed() && !slices.ContainsFunc(n.edges[i], func(e naiveEdge) bool { return e.to != i })
}

func (n *naive) failed() bool { return slices.ContainsFunc(n.configs, (*model.Configuration).Failed) }

func (n *naive) counts() (transitions, finals int64) {
	for i, edges := range n.edges {
		if transitions += int64(len(edges)); n.final(i) {
			finals++
		}
	}
	return transitions, finals
}

// firstViolation returns the first configuration that a predicate rejects, or -1.
func (n *naive) firstViolation(p model.Property) int {
	rejects := func(predicate model.Predicate, i int) bool {
		if predicate == nil || n.configs[i].Failed() && p.Name != "no-error" {
			return false
		}
		violation, _ := predicate(n.configs[i])
		return violation != nil
	}
	for i := range n.configs {
		if rejects(p.Always, i) || n.final(i) && rejects(p.Finally, i) {
			return i
		}
	}
	return -1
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
			if seen[v] = true; v.sent > bound {
				return steps
			}
			for _, e := range n.edges[v.config] {
				next = append(next, visit{e.to, v.sent + e.sends})
			}
		}
		level = next
	}
	return -1
}

func (n *naive) reachable(from int, allowed func(naiveEdge) bool) []bool {
	reached := make([]bool, len(n.configs))
	reached[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, e := range n.edges[queue[0]] {
			if allowed(e) && !reached[e.to] {
				reached[e.to], queue = true, append(queue, e.to)
			}
		}
	}
	return reached
}

// hasFairCycle is the fixpoint of Emerson and Lei: it keeps the configurations
// that can go on, and can get to a step for each channel possible in them.
func (n *naive) hasFairCycle() bool {
	dead := make([]bool, len(n.configs))
	alive := func(e naiveEdge) bool { return !dead[e.from] && !dead[e.to] }
	for changed := true; changed; {
		changed = false
		for i := range n.configs {
			if dead[i] {
				continue
			}
			ahead := map[model.Endpoint]bool{}
			for j, reached := range n.reachable(i, alive) {
				for _, e := range n.edges[j] {
					if reached && alive(e) {
						ahead[model.Endpoint{Node: e.Node, Port: e.Port}], ahead[model.Endpoint{Node: e.Node, Port: model.NoPort}] = true, true
					}
				}
			}
			starved := slices.ContainsFunc(n.edges[i], func(e naiveEdge) bool { return !ahead[model.Endpoint{Node: e.Node, Port: e.Port}] })
			if starved || len(ahead) == 0 {
				dead[i], changed = true, true
			}
		}
	}
	return slices.Contains(dead, false)
}

// pulses relaxes every edge once for each configuration. Totals that still rise after that have no bound.
func (n *naive) pulses() (pulses results.Pulses) {
	if _, finals := n.counts(); finals == 0 || n.failed() {
		return pulses
	}
	least, most := slices.Repeat([]int{math.MaxInt / 2}, len(n.configs)), make([]int, len(n.configs))
	least[0], most[0] = totalSent(n.configs[0]), totalSent(n.configs[0])
	rising := true
	for round := 0; round <= len(n.configs); round++ {
		rising = false
		for _, edges := range n.edges {
			for _, e := range edges {
				least[e.to] = min(least[e.to], least[e.from]+e.sends)
				if most[e.from]+e.sends > most[e.to] {
					most[e.to], rising = most[e.from]+e.sends, true
				}
			}
		}
	}
	pulses.Min = new(math.MaxInt)
	for i := range n.configs {
		if n.final(i) {
			*pulses.Min = min(*pulses.Min, least[i])
		}
	}
	if !rising {
		pulses.Max = new(slices.Max(most))
	}
	return pulses
}
