package script

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/hints"
	"github.com/cocheck/cocheck/algorithms/internal/lint"
	"github.com/cocheck/cocheck/algorithms/internal/paste"
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/words"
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

type loader struct {
	script *script
	read   func(relative string) (string, error)
	// modules has nil for a file that is still loading.
	modules map[string]*vm.Module
	// parsed has each file after those that it loads.
	parsed []lint.File
	// params are those of the source, under their normalised names.
	params map[string]string
	loaded map[loadedName]bool
}

// A loadedName is one that a load statement takes from a file.
type loadedName struct {
	module *vm.Module
	name   string
}

func load(name, main string, params map[string]string, read func(string) (string, error)) (*model.Algorithm, error) {
	l := &loader{read: read, modules: map[string]*vm.Module{}, loaded: map[loadedName]bool{}, script: &script{
		source:       model.Source{Name: name},
		program:      vm.NewProgram(slices.Collect(maps.Keys(primitives)), leader, nonLeader),
		files:        map[string]model.SourceFile{},
		netFunctions: map[string]*vm.Function{},
	}}
	if len(params) > 0 {
		l.script.source.Params = maps.Clone(params)
	}
	var err error
	if l.params, err = normalParams(params); err != nil {
		return nil, err
	}
	if _, err = l.execute(main); err == nil {
		err = l.checkParams()
	}
	if err != nil {
		return nil, l.script.explain(err)
	}
	linter := lint.New(l.parsed, l.script.main, vocabulary())
	if err := linter.FirstMistake(); err != nil {
		return nil, l.script.explain(err)
	}
	algorithm, err := l.script.declare()
	if err == nil {
		err = l.script.addWarnings(algorithm, linter)
	}
	if err != nil {
		return nil, l.script.explain(err)
	}
	return algorithm, nil
}

func (l *loader) execute(relative string) (*vm.Module, error) {
	content, err := l.read(relative)
	if err != nil {
		return nil, err
	}
	name, file := locate(l.script.source.Name, relative), model.SourceFile{Path: relative, Text: content}
	l.script.files[name], l.modules[relative] = file, nil
	l.script.source.Files = append(l.script.source.Files, file)
	tree, err := paste.Parse(name, content)
	if err != nil {
		return nil, err
	}
	module, err := l.script.program.Compile(tree)
	if err != nil {
		return nil, paste.Located(err)
	}
	if l.script.main == nil {
		l.script.main, l.script.summary = module, firstLine(vm.Docstring(tree.Stmts))
	}
	err = l.script.program.Exec(module, vm.Hooks{
		Load: func(target, name string) (starlark.Value, error) { return l.lookup(relative, target, name) },
		Override: func(name string, value starlark.Value) (starlark.Value, error) {
			return l.override(module, name, value)
		},
	})
	l.modules[relative], l.parsed = module, append(l.parsed, lint.File{Tree: tree, Module: module})
	return module, err
}

// lookup returns what load(target, name) means in the file at from.
func (l *loader) lookup(from, target, name string) (starlark.Value, error) {
	if path.IsAbs(target) || strings.ContainsAny(target, `\:`) || !strings.HasSuffix(target, Extension) {
		return nil, fmt.Errorf("cannot load %q; name a %s file relative to this one, with forward slashes", target, Extension)
	}
	relative := path.Join(path.Dir(from), target)
	module, known := l.modules[relative]
	switch {
	case known && module == nil:
		return nil, fmt.Errorf("%s loads itself, directly or through other files; move what they share to a third file", target)
	case !known && len(l.modules) >= maxFiles:
		return nil, fmt.Errorf("the script has more than the limit of %d files; join some of them", maxFiles)
	case !known:
		var err error
		if module, err = l.execute(relative); err != nil {
			return nil, err
		}
	}
	global, ok := module.Lookup(name)
	if !ok {
		names := globalNames(module, func(vm.Global) bool { return true })
		return nil, fmt.Errorf("%s does not define %s%s; it has %s", target, name, text.Suggest(name, names), listed(names))
	}
	l.loaded[loadedName{module, name}] = true
	return global.Value, nil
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

// beginning is the place of a mistake that has no better one.
func (s *script) beginning() syntax.Position {
	name := locate(s.source.Name, s.source.Files[0].Path)
	return syntax.MakePosition(&name, 1, 1)
}

func (s *script) position(file string, line int) model.Position {
	return model.Position{File: s.files[file].Path, Line: line}
}

func (s *script) lineOf(pos syntax.Position) model.Position {
	return s.position(pos.Filename(), int(pos.Line))
}

// lineAt returns the text of a position's line.
func (s *script) lineAt(pos syntax.Position) string {
	number := int32(0)
	for line := range strings.Lines(s.files[pos.Filename()].Text) {
		if number++; number == pos.Line {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}

// explain gives an error a hint, if it has a place and no hint yet.
func (s *script) explain(err error) error {
	mistake, ok := errors.AsType[*vm.Error](paste.Located(err))
	if !ok {
		return err
	}
	const longest = 600
	pos, message := mistake.Pos, words.Shorten(mistake.Message, longest)
	if strings.HasPrefix(message, "syntax error: got newline") && pos.Col == 1 && pos.Line > 1 {
		// The scanner has already left the line whose end was unexpected.
		pos.Line--
		pos.Col = int32(utf8.RuneCountInString(s.lineAt(pos)) + 1)
	}
	line, above := s.lineAt(pos), pos
	above.Line--
	if strings.Contains(message, "got indent") && len(strings.Fields(s.lineAt(above))) == 1 {
		line = s.lineAt(above) // A word such as repeat was meant to open the block.
	}
	return &vm.Error{Pos: pos, Message: words.Visible(hints.Add(message, line, s.program.Predeclared()))}
}
