package script

import "github.com/cocheck/cocheck/algorithms/internal/vm"

// An openList is a folded list that is still growing. Equal ones are the same pointer, so evaluations can be compared.
type openList struct {
	// outer is the list whose comprehension contains that of this one.
	outer   *openList
	summary vm.Summary
	// key is that of the summary.
	key string
	// inner and appended remember the lists that an event leads to, by its fold and by the key of its item.
	inner    [vm.Folds]*openList
	appended map[string]*openList
}

type listKey struct {
	outer   *openList
	fold    vm.Fold
	summary string
}

// apply returns the innermost list after some events.
func (g *pauseGraph) apply(events []vm.Event, list *openList) (*openList, error) {
	for _, event := range events {
		if event.Begins != 0 {
			list = g.beginList(list, event.Begins)
			continue
		}
		var err error
		list, err = g.appendTo(list, event.Item)
		if err != nil {
			return nil, err
		}
	}
	return list, nil
}

func (g *pauseGraph) beginList(outer *openList, fold vm.Fold) *openList {
	if outer.inner[fold] == nil {
		outer.inner[fold] = g.internList(outer, vm.Summary{Fold: fold})
	}
	return outer.inner[fold]
}

func (g *pauseGraph) appendTo(list *openList, item vm.Item) (*openList, error) {
	if longer, known := list.appended[item.Key]; known {
		return longer, nil
	}
	summary, err := g.deferral.Append(list.summary, item)
	if err != nil {
		return nil, err
	}
	longer := g.internList(list.outer, summary)
	list.appended[item.Key] = longer
	return longer, nil
}

func (g *pauseGraph) internList(outer *openList, summary vm.Summary) *openList {
	key := listKey{outer: outer, fold: summary.Fold, summary: summary.Key()}
	if g.lists[key] == nil {
		g.lists[key] = &openList{outer: outer, summary: summary, key: key.summary, appended: map[string]*openList{}}
	}
	return g.lists[key]
}
