package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
)

// This file picks one fair loop, move by move, from a result of [cycleFinder.fair].

// sourceComponent returns a strongly connected component of a set that no other one leads into, and that leads
// to a given member. Such a component of a result of [cycleFinder.fair] is fair.
func (finder *cycleFinder) sourceComponent(set *diagram.Set, member []int) *diagram.Set {
	for {
		component, ancestors := finder.every.componentOf(finder.system.forest.Singleton(member), set)
		set = ancestors.Subtract(component)
		if set.IsEmpty() {
			return component
		}
		member = set.First()
	}
}

// A tour is a walk within a fair component.
type tour struct {
	finder    *cycleFinder
	component *diagram.Set
	// visited has the configurations so far, and moves those between them.
	visited [][]int
	moves   []*move
}

// fairLoop returns a fair loop from a configuration of a fair component, through visit unless that is nil.
// It serves each obligation that is due in a configuration on its way, and then goes home. The way there
// and back may pass configurations with new obligations, so it goes on until it has looked at them all.
func (finder *cycleFinder) fairLoop(component *diagram.Set, home []int, visit *diagram.Set) []*move {
	t := &tour{finder: finder, component: component, visited: [][]int{home}}
	if visit != nil {
		t.goTo(component.Intersect(visit))
	}
	t.include(finder.busy)
	for settled := 0; settled < len(t.visited); {
		for ; settled < len(t.visited); settled++ {
			t.serveAll(t.visited[settled])
		}
		t.goTo(finder.system.forest.Singleton(home))
	}
	return t.moves
}

// serveAll meets the obligations that are due in a configuration.
func (t *tour) serveAll(vector []int) {
	for _, owed := range t.finder.obligations {
		if owed.isOwedIn(vector) {
			t.include(owed.servedBy)
		}
	}
}

func (t *tour) here() []int { return t.visited[len(t.visited)-1] }

func (t *tour) take(m *move) {
	t.moves = append(t.moves, m)
	t.visited = append(t.visited, m.after(t.here()))
}

// include makes one of some moves, unless the tour has made one already.
func (t *tour) include(wanted moveSet) {
	if slices.ContainsFunc(t.moves, wanted.has) {
		return
	}
	if t.possibleHere(wanted) == nil {
		t.goTo(t.component.Image(wanted.relations[backward], t.component))
	}
	t.take(t.possibleHere(wanted))
}

// possibleHere returns one of some moves that can be made next and stays in the component, or nil.
func (t *tour) possibleHere(wanted moveSet) *move {
	for _, m := range t.finder.system.possible(t.here()) {
		if wanted.has(m) && t.component.Contains(m.after(t.here())) {
			return m
		}
	}
	return nil
}

// goTo takes a shortest way to a part of the component, which it finds breadth-first.
func (t *tour) goTo(targets *diagram.Set) {
	system := t.finder.system
	frontier := system.forest.Singleton(t.here())
	seen := frontier
	frontiers := []*diagram.Set{frontier}
	for seen.Intersect(targets).IsEmpty() {
		frontier = frontier.Image(t.finder.every.relations[forward], t.component).Subtract(seen)
		if frontier.IsEmpty() {
			diagram.Abort(errNoWayBack)
		}
		seen = seen.Union(frontier)
		frontiers = append(frontiers, frontier)
	}
	for _, m := range system.backThrough(frontiers, frontier.Intersect(targets).First(), nil) {
		t.take(m)
	}
}
