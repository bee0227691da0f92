package vm

import (
	"maps"
	"slices"

	"go.starlark.net/starlark"
)

// A watchedSlot is a variable of a function, with the index of its name among those that are watched.
type watchedSlot struct{ slot, name int }

// variables returns the slot of each of a function's own variables, other than those of comprehensions.
func (c *code) variables() map[string]int {
	slots := map[string]int{}
	for slot, binding := range c.source.Locals {
		if !c.inComprehension[slot] {
			slots[binding.First.Name] = slot
		}
	}
	return slots
}

// Variables returns the names of the variables in all of the functions, in order.
func (r *Reach) Variables() []string {
	names := map[string]int{}
	for c := range r.codes {
		maps.Copy(names, c.variables())
	}
	return slices.Sorted(maps.Keys(names))
}

// Watch keeps the variables with these names alive in a function and in all that
// it can call, so that [Machine.Watched] can report them. A variable of the
// function itself hides others of that name. Call it once, before any run.
func (f *Function) Watch(names []string) {
	own := f.code.variables()
	for c := range ReachOf(f).codes {
		slots := c.variables()
		for i, name := range names {
			slot, has := slots[name]
			_, isOwn := own[name]
			hidden := isOwn && c != f.code
			if !has || hidden {
				continue
			}
			c.watched = append(c.watched, watchedSlot{slot, i})
			for pc := range c.live {
				c.live[pc].SetBit(&c.live[pc], slot, 1)
			}
		}
	}
}

// Reads reports whether a function may read the argument for a parameter.
func (f *Function) Reads(parameter string) bool {
	slot := slices.IndexFunc(f.code.named, func(param Parameter) bool { return param.Name == parameter })
	return slot >= 0 && f.code.live[0].Bit(slot) == 1
}

// SetWatched gives a machine the values of the watched variables: for a restored run what
// [Machine.Watched] returned, and for a new one "" for each name. The machine takes the slice over.
func (m *Machine) SetWatched(values []string) { m.watched = values }

// Watched returns the value of each watched variable, for [Program.Decode]. It is that in the outermost
// running call that has such a variable. If none has, it is the value at the time when the last one returned.
func (m *Machine) Watched() ([]string, error) {
	for _, f := range slices.Backward(m.frames) {
		if err := m.saveWatched(f); err != nil {
			return m.watched, m.locate(err)
		}
	}
	return m.watched, nil
}

func (m *Machine) saveWatched(f frame) error {
	if m.watched == nil {
		return nil // This machine runs a property, which has called a function of the node's.
	}
	for _, w := range f.code.watched {
		value := m.stack[f.base+w.slot]
		if shared, ok := value.(*cell); ok {
			value = shared.content
		}
		e := encoder{program: m.program}
		if value != nil && value != starlark.None {
			e.value(value)
		}
		switch {
		case e.err != nil:
			return e.err
		case len(e.data) > maxSnapshot:
			return errHugeState
		}
		m.watched[w.name] = string(e.data)
		m.work += len(e.data)
	}
	return nil
}

// Decode returns a new copy of a watched variable's value, which is None if it is unset.
func (p *Program) Decode(watched string) starlark.Value {
	if watched == "" {
		return starlark.None
	}
	d := decoder{program: p, data: []byte(watched)}
	return d.value()
}
