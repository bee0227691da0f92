package script

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/lint"
	"github.com/cocheck/cocheck/algorithms/internal/paste"
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

const (
	// Extension ends the name of a script.
	Extension   = ".star"
	maxFileSize = 256 << 10
	maxFiles    = 64
)

// Open loads the script at a path, and the files that it loads.
func Open(name string, params map[string]string) (*model.Algorithm, error) {
	return load(name, filepath.Base(name), params, func(relative string) (string, error) {
		return text.ReadFile(locate(name, relative), maxFileSize)
	})
}

// FromSource loads a script from the files of a source, which must have one.
func FromSource(source model.Source) (*model.Algorithm, error) {
	return load(source.Name, source.Files[0].Path, source.Params, func(relative string) (string, error) {
		i := slices.IndexFunc(source.Files, func(file model.SourceFile) bool { return file.Path == relative })
		switch {
		case i < 0:
			return "", fmt.Errorf("%s is not among the recorded files; run the check again to record it", relative)
		case len(source.Files[i].Text) > 2*maxFileSize: // Decoding can make a file longer.
			return "", fmt.Errorf("%s is larger than the limit of %d bytes", relative, maxFileSize)
		}
		return source.Files[i].Text, nil
	})
}

// locate turns a path relative to the script into one that the user can open.
func locate(script, relative string) string {
	return filepath.Join(filepath.Dir(script), filepath.FromSlash(relative))
}

// A script is a loaded program. Nothing in it changes after loading.
type script struct {
	source  model.Source
	program *vm.Program
	main    *vm.Module
	summary string
	// files are keyed by the name that positions and messages have.
	files   map[string]model.SourceFile
	counted counterSet
	// everPolls says that node code mentions recv.
	everPolls bool
	node      *vm.Function
	// netFunctions are those that the checker calls: properties, chances, pulses and assume.
	netFunctions map[string]*vm.Function
	// watched has the variables that they read through v.local.
	watched []string
}

// A loader has what is needed only while a script is being loaded.
type loader struct {
	script *script
	read   func(relative string) (string, error)
	// modules has nil for a file that is still loading.
	modules map[string]*vm.Module
	// parsed has each file after those that it loads.
	parsed []lint.File
	// params are those of the source, under their normalised names.
	params map[string]string
	// loaded has the names that load statements have taken.
	loaded map[loadedName]bool
}

// A loadedName is one that a load statement takes from a file.
type loadedName struct {
	module *vm.Module
	name   string
}

// load reads the main file and all that it loads. Name is the script's path as the user gave it.
func load(name, main string, params map[string]string, read func(string) (string, error)) (*model.Algorithm, error) {
	normal, err := normalParams(params)
	if err != nil {
		return nil, err
	}
	l := &loader{
		script:  newScript(name, params),
		read:    read,
		modules: map[string]*vm.Module{},
		params:  normal,
		loaded:  map[loadedName]bool{},
	}
	algorithm, err := l.algorithmIn(main)
	if err != nil {
		return nil, l.script.explain(err)
	}
	return algorithm, nil
}

func newScript(name string, params map[string]string) *script {
	s := &script{
		source:       model.Source{Name: name},
		program:      vm.NewProgram(slices.Collect(maps.Keys(primitives)), leader, nonLeader),
		files:        map[string]model.SourceFile{},
		netFunctions: map[string]*vm.Function{},
	}
	if len(params) > 0 {
		s.source.Params = maps.Clone(params)
	}
	return s
}

func (l *loader) algorithmIn(main string) (*model.Algorithm, error) {
	if _, err := l.execute(main); err != nil {
		return nil, err
	}
	if err := l.checkParams(); err != nil {
		return nil, err
	}
	linter := lint.New(l.parsed, l.script.main, vocabulary())
	if err := linter.FirstMistake(); err != nil {
		return nil, err
	}
	algorithm, err := l.script.declare()
	if err != nil {
		return nil, err
	}
	return algorithm, l.script.addWarnings(algorithm, linter)
}

// execute reads a file, compiles it and runs its top level.
func (l *loader) execute(relative string) (*vm.Module, error) {
	content, err := l.read(relative)
	if err != nil {
		return nil, err
	}
	name := locate(l.script.source.Name, relative)
	file := model.SourceFile{Path: relative, Text: content}
	l.script.files[name] = file
	l.script.source.Files = append(l.script.source.Files, file)
	l.modules[relative] = nil

	tree, err := paste.Parse(name, content)
	if err != nil {
		return nil, err
	}
	module, err := l.script.program.Compile(tree)
	if err != nil {
		return nil, paste.Located(err)
	}
	if l.script.main == nil {
		l.script.main = module
		l.script.summary = firstLine(vm.Docstring(tree.Stmts))
	}
	err = l.script.program.Exec(module, vm.Hooks{
		Load: func(target, name string) (starlark.Value, error) { return l.lookup(relative, target, name) },
		Override: func(name string, value starlark.Value) (starlark.Value, error) {
			return l.override(module, name, value)
		},
	})
	l.modules[relative] = module
	l.parsed = append(l.parsed, lint.File{Tree: tree, Module: module})
	return module, err
}

// lookup returns what load(target, name) means in the file at from.
func (l *loader) lookup(from, target, name string) (starlark.Value, error) {
	module, err := l.moduleFor(from, target)
	if err != nil {
		return nil, err
	}
	global, ok := module.Lookup(name)
	if !ok {
		names := globalNames(module, func(vm.Global) bool { return true })
		return nil, fmt.Errorf("%s does not define %s%s; it has %s",
			target, name, text.Suggest(name, names), listed(names))
	}
	l.loaded[loadedName{module, name}] = true
	return global.Value, nil
}

// moduleFor returns the file that a load statement names, and runs it if no earlier one has.
func (l *loader) moduleFor(from, target string) (*vm.Module, error) {
	if path.IsAbs(target) || strings.ContainsAny(target, `\:`) || !strings.HasSuffix(target, Extension) {
		return nil, fmt.Errorf("cannot load %q; name a %s file relative to this one, with forward slashes",
			target, Extension)
	}
	relative := path.Join(path.Dir(from), target)
	module, known := l.modules[relative]
	switch {
	case known && module == nil:
		return nil, fmt.Errorf("%s loads itself, directly or through other files; "+
			"move what they share to a third file", target)
	case known:
		return module, nil
	case len(l.modules) >= maxFiles:
		return nil, fmt.Errorf("the script has more than the limit of %d files; join some of them", maxFiles)
	}
	return l.execute(relative)
}

func globalNames(module *vm.Module, wanted func(vm.Global) bool) []string {
	var names []string
	for _, global := range module.Globals {
		if global.Value != nil && wanted(global) {
			names = append(names, global.Name)
		}
	}
	return names
}

func listed(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

func firstLine(docstring string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(docstring), "\n")
	return strings.TrimSuffix(strings.TrimSpace(line), ".")
}
