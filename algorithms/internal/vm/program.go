package vm

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Dialect returns the options with which files must be parsed.
func Dialect() *syntax.FileOptions {
	return &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, Recursion: true, LoadBindsGlobally: true}
}

// An Error is a mistake at a place in a file.
type Error struct {
	Pos     syntax.Position
	Message string
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

// Errorf returns an [Error].
func Errorf(pos syntax.Position, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// A Program is a set of modules. Once the last [Program.Exec] has returned, it
// is safe for concurrent use.
type Program struct {
	predeclared starlark.StringDict
	codes       []*code
	// Objects that outlive loading cannot change, so snapshots refer to them by number.
	frozen      []starlark.Value
	frozenIndex map[starlark.Value]int
	// lines says of each line with a statement whether a recorded run has reached it.
	lines map[Line]*atomic.Bool
	// loadingWork has the operations of all top-level code so far.
	loadingWork int
	folds       map[*syntax.Comprehension]Fold
	// foldedVariables has the variables to which a comprehension with a fold is assigned.
	foldedVariables map[*resolve.Binding]bool
	subjects        map[Line][]*subject
}

// A Line is a line of the file that was parsed under that name.
type Line struct {
	File   string
	Number int
}

func (l Line) compare(other Line) int {
	return cmp.Or(cmp.Compare(l.File, other.File), l.Number-other.Number)
}

// NewProgram returns a program in which the primitives and symbols are predeclared.
func NewProgram(primitives []string, symbols ...*Symbol) *Program {
	p := &Program{
		predeclared:     maps.Clone(starlark.Universe),
		frozenIndex:     map[starlark.Value]int{},
		lines:           map[Line]*atomic.Bool{},
		folds:           map[*syntax.Comprehension]Fold{},
		foldedVariables: map[*resolve.Binding]bool{},
		subjects:        map[Line][]*subject{},
	}
	p.predeclared["sum"] = starlark.NewBuiltin("sum", sum)
	for name := range numberFunctions {
		p.predeclared[name] = starlark.NewBuiltin(name, callNumberFunction)
	}
	for _, name := range primitives {
		p.predeclared[name] = &primitive{name: name}
	}
	for _, symbol := range symbols {
		p.predeclared[symbol.Name] = symbol
	}
	for _, name := range p.Predeclared() {
		if value := p.predeclared[name]; hasIdentity(value) {
			p.register(value)
		}
	}
	return p
}

// Predeclared returns the names that every file can use.
func (p *Program) Predeclared() []string { return p.predeclared.Keys() }

// A Module is a compiled file.
type Module struct {
	// Globals are in the order of their first appearance.
	Globals []Global
	top     *code
	hooks   Hooks
}

// A Global is a top-level name. Its Value is nil if it was never assigned.
type Global struct {
	Name  string
	Pos   syntax.Position
	Value starlark.Value
	// Constant says that an assignment binds it, and Used that some code reads it.
	Constant, Used bool
}

// Lookup returns the global with that name, if it has a value.
func (m *Module) Lookup(name string) (Global, bool) {
	i := slices.IndexFunc(m.Globals, func(global Global) bool { return global.Name == name && global.Value != nil })
	if i < 0 {
		return Global{}, false
	}
	return m.Globals[i], true
}

// Hooks connect top-level code to its surroundings.
type Hooks struct {
	// Load returns the value that a load statement names.
	Load func(file, name string) (starlark.Value, error)
	// Override, if set, may replace a value that is assigned to a constant.
	Override func(name string, value starlark.Value) (starlark.Value, error)
}

// Compile resolves the names in a file, and returns a module whose globals have no values yet.
func (p *Program) Compile(file *syntax.File) (*Module, error) {
	if err := resolve.File(file, p.predeclared.Has, p.predeclared.Has); err != nil {
		return nil, err
	}
	p.findFolds(file)
	resolved := file.Module.(*resolve.Module)
	module := new(Module)
	for _, binding := range resolved.Globals {
		module.Globals = append(module.Globals, Global{Name: binding.First.Name, Pos: binding.First.NamePos})
	}
	var err error
	module.top, err = p.compile(module, &resolve.Function{
		Name: "the top level", Pos: syntax.MakePosition(&file.Path, 1, 1), Body: file.Stmts, Locals: resolved.Locals,
	})
	return module, err
}

// Exec runs a module's top level, and freezes its globals.
func (p *Program) Exec(module *Module, hooks Hooks) error {
	module.hooks = hooks
	machine := p.NewMachine(nil)
	machine.work = p.loadingWork
	if _, err := machine.Call(&Function{code: module.top}, nil, nil); err != nil {
		return err
	}
	p.loadingWork = max(p.loadingWork, machine.work)
	for _, global := range module.Globals {
		if err := p.freeze(global.Value); err != nil {
			return Errorf(global.Pos, "%s: %v", global.Name, err)
		}
	}
	return nil
}

// register gives a frozen object its number.
func (p *Program) register(object starlark.Value) {
	p.frozenIndex[object] = len(p.frozen)
	p.frozen = append(p.frozen, object)
}

// freeze numbers every object in a value, and makes it immutable.
func (p *Program) freeze(root starlark.Value) error {
	var visit func(value starlark.Value, depth int) error
	visit = func(value starlark.Value, depth int) error {
		p.loadingWork += freezeCost
		if p.loadingWork > MaxWork {
			return errTooLarge
		}
		if depth > maxNesting {
			return errTooDeep
		}
		if hasIdentity(value) {
			if _, known := p.frozenIndex[value]; known {
				return nil
			}
			p.register(value)
		}
		for part := range parts(value) {
			if err := visit(part, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	first := len(p.frozen)
	if err := visit(root, 0); err != nil {
		return err
	}
	for _, object := range p.frozen[first:] {
		object.Freeze()
	}
	return nil
}
