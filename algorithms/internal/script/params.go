package script

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/paste"
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model/text"
)

// normalParams returns the params under their normalised names.
func normalParams(params map[string]string) (map[string]string, error) {
	normal := map[string]string{}
	for _, given := range slices.Sorted(maps.Keys(params)) {
		name := paste.NormalName(given)
		if _, twice := normal[name]; twice {
			return nil, fmt.Errorf("the constant %s is set in two spellings; set it once", name)
		}
		normal[name] = params[given]
	}
	return normal, nil
}

// override applies a param to the value that a file gives a constant. A constant
// of the main file hides those of that name in the files that it loads.
func (l *loader) override(module *vm.Module, name string, written starlark.Value) (starlark.Value, error) {
	given, ok := l.params[name]
	if !ok || module != l.script.main && l.mainAssigns(name) {
		return written, nil
	}
	value, err := parseValue(given)
	_, wasString := written.(starlark.String)
	_, isString := value.(starlark.String)
	_, wasBool := written.(starlark.Bool)
	switch {
	case wasString && !isString:
		return starlark.String(given), nil
	case wasBool && (strings.EqualFold(given, "true") || strings.EqualFold(given, "false")):
		return starlark.Bool(strings.EqualFold(given, "true")), nil
	case err != nil:
		return nil, fmt.Errorf("%s is set to %s, which is not a value; write it as a script would, like %s",
			name, given, vm.Brief(written))
	}
	return value, nil
}

func (l *loader) mainAssigns(name string) bool {
	return slices.ContainsFunc(l.script.main.Globals, func(global vm.Global) bool {
		return global.Name == name && global.Constant
	})
}

// checkParams refuses a param that changes nothing. That includes one for a
// loaded file's constant that no code reads, such as its claims.
func (l *loader) checkParams() error {
	var constants []string
	for _, file := range slices.Backward(l.parsed) {
		isNew := func(global vm.Global) bool {
			return l.canBeSet(file.Module, global) && !slices.Contains(constants, global.Name)
		}
		constants = append(constants, globalNames(file.Module, isNew)...)
	}
	for _, name := range slices.Sorted(maps.Keys(l.params)) {
		if !slices.Contains(constants, name) {
			return vm.Errorf(l.script.beginning(), "the script has no constant %s to set%s; it has %s",
				name, text.Suggest(name, constants), listed(constants))
		}
	}
	return nil
}

// canBeSet reports whether a param with the name of a global would have an effect through it.
func (l *loader) canBeSet(module *vm.Module, global vm.Global) bool {
	if module == l.script.main {
		return global.Constant
	}
	isRead := global.Used || l.loaded[loadedName{module, global.Name}]
	return global.Constant && isRead && !l.mainAssigns(global.Name)
}
