package vm

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// An Item is what a [Fold] needs of one item of a list. Items with equal keys are the same.
type Item struct {
	Key   string
	value starlark.Value
}

var errMutableItem = errors.New("a summary cannot hold an item that can change")

// item refuses a value that can change. A summary looks at an item when it is appended, but
// the script folds the list later, and by then the item may be another:
//
//	faults = []
//	lists = [faults for v in net.nodes]
//	faults.append(1)
//	return any(lists)
func (d *Deferral) item(fold Fold, value starlark.Value) (Item, error) {
	whole, err := d.immutableItem(value)
	switch {
	case err != nil:
		return Item{}, err
	case fold == foldLength:
		return d.immutableItem(starlark.None)
	case fold == foldAll, fold == foldAny:
		return d.immutableItem(value.Truth())
	}
	return whole, nil
}

func (d *Deferral) immutableItem(value starlark.Value) (Item, error) {
	e := encoder{program: d.program, deferral: d}
	e.value(value)
	// The encoder has seen each object in the value that is not frozen, unless it gave up because of the size.
	if len(e.seen) > 0 || len(e.data) > maxSnapshot {
		return Item{}, errMutableItem
	}
	return Item{Key: string(e.data), value: value}, e.err
}

// A Summary stands for all lists that a fold cannot tell apart. For sum, [1, 2] and [3] have
// the same one. It is immutable, and with only its Fold set it stands for the empty list.
type Summary struct {
	Fold Fold
	// Only foldLength counts in length, and only the other folds keep items.
	length int
	items  []Item
}

// Key is the same for equal summaries of one fold.
func (s Summary) Key() string {
	key := strconv.Itoa(s.length) + " "
	for _, item := range s.items {
		key += item.Key
	}
	return key
}

// List returns a new list on which the fold gives what it would on the real one.
func (s Summary) List() *starlark.List {
	values := slices.Repeat([]starlark.Value{starlark.None}, s.length)
	for _, item := range s.items {
		values = append(values, item.value)
	}
	return starlark.NewList(values)
}

// Append returns the summary of the lists that have one more item.
func (d *Deferral) Append(s Summary, item Item) (Summary, error) {
	if s.Fold == foldLength {
		s.length++
		return s, nil
	}
	isSame := func(known Item) bool { return known.Key == item.Key }
	if s.Fold == foldDistinct && slices.ContainsFunc(s.items, isSame) {
		return s, nil
	}
	s.items = append(slices.Clip(s.items), item)
	if len(s.items) > maxSummarized {
		return s, errTooLarge
	}
	switch s.Fold {
	case foldDistinct:
		return s, nil
	case foldMultiset:
		slices.SortFunc(s.items, func(a, b Item) int { return strings.Compare(a.Key, b.Key) })
		return s, nil
	default:
		return d.reduce(s)
	}
}

// reduce replaces the items by the result of the fold. That is exact
// for sum, all, any, min and max, because they go from left to right.
func (d *Deferral) reduce(s Summary) (Summary, error) {
	builtin := d.program.predeclared[foldBuiltins[s.Fold]].(*starlark.Builtin)
	result, err := d.program.NewMachine(nil).callBuiltin(builtin, starlark.Tuple{s.List()}, nil)
	if err != nil {
		return s, err
	}
	item, err := d.item(s.Fold, result)
	s.items = []Item{item}
	return s, err
}
