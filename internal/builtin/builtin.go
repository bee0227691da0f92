// Package builtin recognises the built-in algorithms and properties, for packages that cannot import them.
package builtin

import (
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A test keeps these lists equal to those of packages algorithms and properties.
var (
	algorithmNames = []string{"stabilizing", "terminating", "orienting", "orienting-doubled", "renaming"}
	propertyNames  = []string{
		"single-leader", "no-delivery-after-termination", "quiescence", "termination", "orientation",
		"max-id-wins", "leader-last", "pulse-bound", "unique-outcome", "no-error",
		// The paper's lemmas.
		"sent-vs-received", "max-id-last", "quiescence-forms", "received-bound", "final-counts",
		"ccw-lags", "no-early-termination", "termination-trigger",
	}
)

// Is reports whether a source is a built-in, and so neither a script nor a user's Go code.
func Is(source model.Source) bool {
	return len(source.Files) == 0 && source.Revision == "" && slices.Contains(algorithmNames, source.Name)
}

// IsProperty reports whether a name is that of a standard property, or of a built-in's lemma.
func IsProperty(name string) bool { return slices.Contains(propertyNames, name) }
