package vm

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/internal/words"
)

// Brief returns a value's text, cut short if it is long.
func Brief(value starlark.Value) string {
	const longest = 200
	size, err := Size(value)
	if (err != nil && !isRange(value)) || size > 10*longest {
		return "<large " + value.Type() + ">"
	}
	return words.Shorten(value.String(), longest)
}

// A Variable is a named value in a paused run.
type Variable struct {
	Name  string
	Value starlark.Value
}

// Variables returns the variables that a restored run still has, those of the outermost call first.
// If several calls have a variable x, the second is named as in "f.x", and a further one as in "f.x#2".
func (m *Machine) Variables() []Variable {
	var variables []Variable
	taken := map[string]bool{}
	shown := map[*cell]bool{}
	for i, f := range m.frames {
		for slot, value := range m.knownSlots(i) {
			if shared, ok := value.(*cell); ok {
				if shown[shared] {
					continue
				}
				shown[shared] = true
				value = shared.content
			}
			name := f.code.slots[slot].First.Name
			if value == nil || name == "_" || is[*Function](value) {
				continue
			}
			if taken[name] {
				name = f.code.source.Name + "." + name
			}
			if taken[name] {
				name = fmt.Sprintf("%s#%d", name, i)
			}
			taken[name] = true
			variables = append(variables, Variable{name, value})
		}
	}
	return variables
}

// knownSlots returns the variables of a frame. A snapshot leaves out a loop variable that is
// not read again, so this takes its value from the loop's iterator.
func (m *Machine) knownSlots(frame int) []starlark.Value {
	slots := slices.Clone(m.slotsOf(frame))
	for _, operand := range m.operandsOf(frame) {
		if it, ok := operand.(*iterator); ok {
			if slot, ok := m.frames[frame].code.loopVariables[it.start]; ok {
				slots[slot] = it.items.Index(it.next - 1)
			}
		}
	}
	return slots
}
