package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// sourceComponent returns a strongly connected component of a set that no other
// one leads into. Such a component of a result of [cycleFinder.fair] is fair.
func (c *cycleFinder) sourceComponent(set *diagram.Set, from []int) *diagram.Set {
	for {
		component, ancestors := c.every.componentOf(c.system.forest.Singleton(from), set)
		if set = ancestors.Subtract(component); set.IsEmpty() {
			return component
		}
		from = set.First()
	}
}

// A tour is a walk within a fair component.
type tour struct {
	cycles    *cycleFinder
	component *diagram.Set
	// visited has the configurations so far, and moves those between them.
	visited [][]int
	moves   []*move
}

// fairLoop goes from a configuration of a fair component to one thing after
// another that it still owes, and home again, until it owes nothing.
func (c *cycleFinder) fairLoop(component *diagram.Set, home []int, visit *diagram.Set) []*move {
	t := &tour{cycles: c, component: component, visited: [][]int{home}}
	if visit != nil {
		t.goTo(component.Intersect(visit))
	}
	t.include(c.busy)
	for settled := 0; settled < len(t.visited); {
		for ; settled < len(t.visited); settled++ {
			for _, obligation := range c.obligations {
				if obligation.owedIn(t.visited[settled]) {
					t.include(obligation.served)
				}
			}
		}
		t.goTo(c.system.forest.Singleton(home))
	}
	return t.moves
}

func (t *tour) here() []int { return t.visited[len(t.visited)-1] }

func (t *tour) take(m *move) {
	t.moves, t.visited = append(t.moves, m), append(t.visited, m.after(t.here()))
}

// include makes one of some moves, unless the tour has made one already.
func (t *tour) include(wanted moveSet) {
	if slices.ContainsFunc(t.moves, wanted.has) {
		return
	}
	next := func() int {
		return slices.IndexFunc(t.cycles.system.possible(t.here()), func(m *move) bool {
			_, inside := t.component.Weight(m.after(t.here()))
			return inside && wanted.has(m)
		})
	}
	if next() < 0 {
		t.goTo(t.component.Image(wanted.relations[backward], t.component))
	}
	t.take(t.cycles.system.possible(t.here())[next()])
}

// goTo takes a shortest way to a part of the component.
func (t *tour) goTo(targets *diagram.Set) {
	s := t.cycles.system
	layers := []*diagram.Set{s.forest.Singleton(t.here())}
	for seen := layers[0]; seen.Intersect(targets).IsEmpty(); {
		next := layers[len(layers)-1].Image(t.cycles.every.relations[forward], t.component).Subtract(seen)
		if next.IsEmpty() {
			diagram.Abort(errNoWayBack)
		}
		layers, seen = append(layers, next), seen.Union(next)
	}
	for _, m := range s.backThrough(layers, layers[len(layers)-1].Intersect(targets).First(), nil) {
		t.take(m)
	}
}
