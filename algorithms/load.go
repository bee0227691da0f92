package algorithms

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/algorithms/internal/script"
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
	if builtinNamed(nameOrPath) != nil {
		return FromSource(model.Source{Name: nameOrPath, Params: params})
	}
	switch {
	case isFile(nameOrPath):
	case isFile(nameOrPath + script.Extension):
		return nil, fmt.Errorf("unknown algorithm %q (did you mean %q?)", nameOrPath, nameOrPath+script.Extension)
	case filepath.Ext(nameOrPath) == "" && !strings.ContainsAny(nameOrPath, `/\`):
		return nil, unknownAlgorithm(nameOrPath)
	}
	return script.Open(nameOrPath, params)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// FromSource returns the algorithm that a result or trace names. It reads no
// file: a script comes from the source's own Files.
func FromSource(source model.Source) (*model.Algorithm, error) {
	if len(source.Files) > 0 {
		return script.FromSource(source)
	}
	algorithm := builtinNamed(source.Name)
	switch {
	case algorithm == nil:
		return nil, unknownAlgorithm(source.Name)
	case len(source.Params) > 0:
		return nil, fmt.Errorf("the built-in %s has no constants to set: only scripts have them", algorithm.Name)
	}
	return algorithm, nil
}

func builtinNamed(name string) *model.Algorithm {
	for _, algorithm := range Builtins() {
		known := append(Aliases(algorithm.Name), algorithm.Name)
		if slices.ContainsFunc(known, func(known string) bool { return text.SameName(known, name) }) {
			return algorithm
		}
	}
	return nil
}

func unknownAlgorithm(name string) error {
	var names, aliases []string
	for _, algorithm := range Builtins() {
		names = append(names, algorithm.Name)
		aliases = append(aliases, Aliases(algorithm.Name)...)
	}
	return fmt.Errorf("unknown algorithm %q%s: name one of %s, or a %s script",
		name, text.Suggest(name, slices.Concat(names, aliases)), strings.Join(names, ", "), script.Extension)
}
