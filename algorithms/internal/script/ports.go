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
	reach := f.script.reachOf(f.function)
	if !mayRead(reach, "nodes") {
		form = stepwise.IgnoringPlaces(form)
	}
	for _, field := range slices.Concat(netFields, nodeFields) {
		if mayRead(reach, field) && !slices.Contains(fieldsWithoutPorts, field) {
			return form
		}
	}
	return stepwise.IgnoringPorts(form)
}
