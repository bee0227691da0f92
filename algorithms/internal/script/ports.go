package script

import (
	"slices"

	"github.com/cocheck/cocheck/internal/stepwise"
)

// fieldsWithoutPorts are those of net and of its nodes that are the same however the ports are numbered. Any field
// that is not listed counts as showing the numbering, so a new one cannot lead to a false pass.
var fieldsWithoutPorts = []string{
	"diameter", "edges", "max_id", "min_id", "n", "nodes", "degree", "id", "input", "leader", "output", "terminated",
}

// withPromises returns a form of f, with those of [stepwise.IgnoringPorts] and [stepwise.IgnoringPlaces] that f keeps.
func withPromises[F stepwise.Function](f *netFunction, form F) F {
	if !mayRead(f.script.reachOf(f.function), "nodes") {
		form = stepwise.IgnoringPlaces(form)
	}
	if f.readsOnly(fieldsWithoutPorts) {
		form = stepwise.IgnoringPorts(form)
	}
	return form
}

// readsOnly reports whether f can read no other fields of net and its nodes than these.
func (f *netFunction) readsOnly(fields []string) bool {
	reach := f.script.reachOf(f.function)
	readsOther := func(field string) bool { return mayRead(reach, field) && !slices.Contains(fields, field) }
	return !slices.ContainsFunc(slices.Concat(netFields, nodeFields), readsOther)
}
