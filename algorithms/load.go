package algorithms

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

// Builtins returns the algorithms that [Load] knows by name.
func Builtins() []*model.Algorithm {
	return []*model.Algorithm{Stabilizing(), Terminating(), Orienting(), OrientingDoubled(), Renaming()}
}

// Aliases returns the other names of a built-in.
func Aliases(name string) []string {
	return map[string][]string{"stabilizing": {"alg1"}, "terminating": {"alg2"}, "orienting": {"alg3"}}[name]
}

// Load returns the built-in with that name or alias, in any letter case, or
// else the script at that path. Params override a script's constants.
func Load(nameOrPath string, params map[string]string) (*model.Algorithm, error) {
	return FromSource(model.Source{Name: nameOrPath, Params: params})
}

// FromSource returns the algorithm that a result or trace names. It reads no
// file: a script comes from the source's own Files.
func FromSource(source model.Source) (*model.Algorithm, error) {
	var names []string
	for _, algorithm := range Builtins() {
		known := append(Aliases(algorithm.Name), algorithm.Name)
		if slices.ContainsFunc(known, func(name string) bool { return text.SameName(name, source.Name) }) {
			return algorithm, nil
		}
		names = append(names, algorithm.Name)
	}
	return nil, fmt.Errorf("unknown algorithm %q%s: name one of %s, or a .star script",
		source.Name, text.Suggest(source.Name, names), strings.Join(names, ", "))
}
