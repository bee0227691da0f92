package reduced

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
)

// naive takes every step in every order, and shares nothing with the method but the model and the claims.
type naive struct {
	problem method.Problem
	locals  map[model.State]int
	// seen has each configuration with the pulses sent so far, and onPath has those of the present path.
	seen, onPath map[string]bool

	// finals has, for each final configuration, the totals of pulses with which it is reached.
	finals   map[string][]int
	outcomes map[string]bool
	// violated and witnessed are indexed like the properties.
	violated, witnessed []bool
	// isIrregular says that there is a cycle, a run-time error or an idle ending, which are for other methods.
	isIrregular bool
	isTooLarge  bool
}

func exploreNaively(problem method.Problem) *naive {
	n := &naive{
		problem: problem, locals: map[model.State]int{}, seen: map[string]bool{}, onPath: map[string]bool{},
		finals: map[string][]int{}, outcomes: map[string]bool{},
		violated:  make([]bool, len(problem.Claims.Properties)),
		witnessed: make([]bool, len(problem.Claims.Properties)),
	}
	n.visit(model.Initial(problem.Algorithm, problem.Net))
	for i, property := range problem.Claims.Properties {
		n.violated[i] = n.violated[i] || property.UniqueOutcome && len(n.outcomes) > 1
	}
	for key := range n.finals {
		slices.Sort(n.finals[key])
	}
	return n
}

func (n *naive) keyOf(c *model.Configuration, withTotals bool) string {
	var key strings.Builder
	for _, node := range c.Nodes {
		if _, isMet := n.locals[node.State]; !isMet {
			n.locals[node.State] = len(n.locals)
		}
		fmt.Fprint(&key, n.locals[node.State], node.Inbox)
		if withTotals {
			fmt.Fprint(&key, node.Sent, node.Received)
		}
	}
	return key.String()
}

func sumSent(c *model.Configuration) (sent int) {
	for _, node := range c.Nodes {
		for _, count := range node.Sent {
			sent += count
		}
	}
	return sent
}

func (n *naive) visit(c *model.Configuration) {
	const mostConfigurations = 600
	place := n.keyOf(c, false)
	if n.onPath[place] {
		n.isIrregular = true
		return
	}
	key := n.keyOf(c, n.problem.Claims.ReadsTotals())
	sent := sumSent(c)
	n.isTooLarge = n.isTooLarge || len(n.seen) > mostConfigurations
	if n.seen[fmt.Sprint(key, " ", sent)] || n.isTooLarge {
		return
	}
	n.seen[fmt.Sprint(key, " ", sent)] = true
	steps := c.Steps()
	isFinal := len(steps) == 0 && !c.Failed()
	if isFinal {
		n.finals[key] = append(n.finals[key], sent)
		n.outcomes[claims.Outcome(c)] = true
	}
	for i := range n.violated {
		n.violated[i] = n.violated[i] || n.problem.Claims.Violation(i, c, isFinal, sent) != nil
		n.witnessed[i] = n.witnessed[i] || n.problem.Claims.Judge(i, c, isFinal).Witness
	}
	n.isIrregular = n.isIrregular || n.violated[n.problem.Claims.NoError] || !isFinal && endsIdly(c, steps)
	n.onPath[place] = true
	for _, step := range steps {
		next := c.Clone()
		if _, err := next.Apply(step); err != nil {
			panic(err)
		}
		n.visit(next)
	}
	delete(n.onPath, place)
}

// endsIdly reports whether each node that has a step can also idle in its state.
func endsIdly(c *model.Configuration, steps []model.Step) bool {
	return !slices.ContainsFunc(steps, func(step model.Step) bool {
		node := c.Nodes[step.Node]
		if step.Port == model.NoPort {
			return !model.Stutters(node.State, len(node.Inbox))
		}
		merged, isMerged := node.State.(model.Merged)
		return !isMerged || !merged.CanIdle(node.Inbox)
	})
}

func (n *naive) status(property int) method.Status {
	switch {
	case n.violated[property]:
		return method.Refuted
	case n.problem.Claims.Properties[property].Sometimes != nil && !n.witnessed[property]:
		return method.Unwitnessed
	}
	return method.Proved
}

// finalsOf reads from the graph of a complete search what [naive.finals] should be.
func (n *naive) finalsOf(s *search) map[string][]int {
	totals := make([]map[int]bool, len(s.graph.vertices))
	var visit func(v vertex, sent int)
	visit = func(v vertex, sent int) {
		if totals[v] == nil {
			totals[v] = map[int]bool{}
		}
		if totals[v][sent] {
			return
		}
		totals[v][sent] = true
		for _, e := range s.graph.edgesOf(v) {
			visit(e.to, sent+int(e.sent))
		}
	}
	visit(0, int(s.graph.vertices[0].sent))
	finals := map[string][]int{}
	w := s.workers[0]
	for v, data := range s.graph.vertices {
		if data.isFinal {
			w.present.read(s.graph.record(vertex(v)), s.numbers.states)
			w.judge.unpack(&w.present)
			finals[n.keyOf(&w.judge.unpacked, s.plan.keepsTotals)] = slices.Sorted(maps.Keys(totals[v]))
		}
	}
	return finals
}
