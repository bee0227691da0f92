package vm

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// boundValues is the length of [Function.bound].
func (c *code) boundValues() int {
	count := len(c.source.FreeVars)
	for _, param := range c.named {
		if param.Optional {
			count++
		}
	}
	return count
}

func (m *Machine) makeFunction(c *code) error {
	function := &Function{code: c, bound: slices.Clone(m.take(c.boundValues()))}
	m.push(function)
	return m.spend(len(function.bound))
}

// callSite takes a function and its arguments from the stack, and calls it.
func (m *Machine) callSite(site []argument, feedsLoop bool) error {
	args := make(starlark.Tuple, 0, len(site))
	var kwargs []starlark.Tuple
	for i, value := range m.take(len(site)) {
		var err error
		switch site[i].kind {
		case syntax.EQ:
			kwargs = append(kwargs, starlark.Tuple{site[i].name, value})
		case syntax.STAR:
			args, err = m.spreadPositional(args, value)
		case syntax.STARSTAR:
			kwargs, err = m.spreadNamed(kwargs, value)
		default:
			args = append(args, value)
		}
		if err != nil {
			return err
		}
	}
	isCount := len(site) == 1 && len(args) == 1 && site[0].counted != nil
	if bound, ok := m.peek(0).(*method); ok && isCount {
		m.observe(site[0].counted, args[0], bound.receiver)
	}
	if feedsLoop {
		return m.callForLoop(m.pop(), args, kwargs)
	}
	return m.call(m.pop(), args, kwargs)
}

func (m *Machine) spreadPositional(args starlark.Tuple, value starlark.Value) (starlark.Tuple, error) {
	iterable, ok := value.(starlark.Iterable)
	if !ok {
		return nil, fmt.Errorf("argument after * must be iterable, not %s", value.Type())
	}
	items, err := m.items(iterable)
	return append(args, items...), err
}

func (m *Machine) spreadNamed(kwargs []starlark.Tuple, value starlark.Value) ([]starlark.Tuple, error) {
	dict, ok := value.(*starlark.Dict)
	if !ok {
		return nil, fmt.Errorf("argument after ** must be a mapping, not %s", value.Type())
	}
	for _, key := range dict.Keys() {
		if !is[starlark.String](key) {
			return nil, fmt.Errorf("keywords must be strings, not %s", key.Type())
		}
	}
	return append(kwargs, dict.Items()...), m.spend(entryCost * dict.Len())
}

// call pushes either the callee's frame or its result.
func (m *Machine) call(callee starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	switch callee := callee.(type) {
	case *Function:
		return m.enter(callee, args, kwargs)
	case *primitive:
		return m.perform(callee.name, args, kwargs)
	case *starlark.Builtin:
		return m.pushResult(m.callBuiltin(callee, args, kwargs))
	case *method:
		if hasAddedMethod(callee.receiver, callee.name) {
			return m.pushResult(m.callAddedMethod(callee.receiver, callee.name, args, kwargs))
		}
		bound, err := callee.receiver.(starlark.HasAttrs).Attr(callee.name)
		if err != nil {
			return err
		}
		return m.call(bound, args, kwargs)
	}
	return fmt.Errorf("invalid call of non-function (%s)", callee.Type())
}

func (m *Machine) perform(name string, args starlark.Tuple, kwargs []starlark.Tuple) error {
	if m.host == nil {
		return fmt.Errorf("%s() is only for a running node; "+
			"call it from node(), not at the top level or in a property", name)
	}
	if err := m.spend(len(args)); err != nil {
		return err
	}
	result, pause, err := m.host.Perform(name, args, kwargs)
	if pause && m.callbacks > 0 {
		return fmt.Errorf("%s() cannot be used inside a key function; compute the keys in a loop first", name)
	}
	m.paused = pause
	return m.pushResult(result, err)
}

// callback runs a function to its end on behalf of a built-in.
func (m *Machine) callback(callee starlark.Value, args starlark.Tuple) (starlark.Value, error) {
	if m.callbacks >= maxCallDepth {
		return nil, errRunaway
	}
	callerAt := m.at
	frames := len(m.frames)
	m.callbacks++
	defer func() {
		m.at = callerAt
		m.callbacks--
	}()
	if err := m.call(callee, slices.Clone(args), nil); err != nil {
		return nil, err
	}
	return m.run(frames)
}

// enter pushes a frame for a function, with its slots filled in.
func (m *Machine) enter(function *Function, args starlark.Tuple, kwargs []starlark.Tuple) error {
	if len(m.frames) >= maxCallDepth {
		return errRunaway
	}
	c := function.code
	base := len(m.stack)
	m.stack = append(m.stack, make([]starlark.Value, len(c.source.Locals))...)
	locals := m.stack[base:]
	if err := function.bind(locals, args, kwargs); err != nil {
		return fmt.Errorf("function %s %w", c.source.Name, err)
	}
	for slot, value := range locals {
		if c.isCell(slot) {
			locals[slot] = &cell{content: value}
		}
	}
	sharedCells := function.bound[len(function.bound)-len(c.source.FreeVars):]
	m.stack = append(m.stack, sharedCells...)
	m.frames = append(m.frames, frame{code: c, base: base})
	if c.source.HasKwargs {
		m.work += tableCost
	}
	return m.spend(len(c.slots))
}

// bind puts the arguments in the parameters' slots.
func (f *Function) bind(slots []starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) error {
	c := f.code
	placed := copy(slots[:c.positional], args)
	surplus := args[placed:]
	next := len(c.named)
	if c.source.HasVarargs {
		slots[next] = surplus
		next++
	} else if len(surplus) > 0 {
		return fmt.Errorf("accepts at most %d positional arguments (%d given)", c.positional, len(args))
	}
	var others *starlark.Dict
	if c.source.HasKwargs {
		others = new(starlark.Dict)
		slots[next] = others
	}
	for _, pair := range kwargs {
		if err := c.bindNamed(slots, others, pair[0].(starlark.String), pair[1]); err != nil {
			return fmt.Errorf("%w %s", err, pair[0])
		}
	}
	defaults := f.bound
	for slot, param := range c.named {
		if slots[slot] == nil && !param.Optional {
			return fmt.Errorf("is missing the argument %s", param.Name)
		}
		if slots[slot] == nil {
			slots[slot] = defaults[0]
		}
		if param.Optional {
			defaults = defaults[1:]
		}
	}
	return nil
}

var errRepeated = errors.New("got multiple values for parameter")

// bindNamed puts a named argument in its parameter's slot, or else in others, which is nil without **kwargs.
func (c *code) bindNamed(slots []starlark.Value, others *starlark.Dict, name starlark.String,
	value starlark.Value) error {
	slot := slices.IndexFunc(c.named, func(param Parameter) bool { return param.Name == string(name) })
	switch {
	case slot >= 0 && slots[slot] != nil:
		return errRepeated
	case slot >= 0:
		slots[slot] = value
		return nil
	case others == nil:
		return errors.New("got an unexpected keyword argument")
	}
	if _, repeated, _ := others.Get(name); repeated {
		return errRepeated
	}
	return others.SetKey(name, value)
}
