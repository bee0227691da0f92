package lint

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// settings are the top-level names with a meaning, by the type of their value.
var settings = map[string][]string{
	"list": {"claims", "inputs"}, "tuple": {"claims", "inputs"}, "range": {"inputs"},
	"string": {"network", "lemmas"}, "bool": {"symmetric"}, "function": {"pulses", "assume"},
}

// An unusedFunction is one that neither the checker nor the code that it runs can call.
type unusedFunction struct {
	name   string
	pos    syntax.Position
	params []syntax.Expr
	body   []syntax.Stmt
	// mentioned says that code mentions it, though that code is not used either.
	mentioned bool
}

func unusedGlobal(global vm.Global, function *vm.Function) unusedFunction {
	return unusedFunction{name: global.Name, pos: global.Pos, params: function.Signature(), body: function.Body()}
}

func (f unusedFunction) takesNet() bool {
	return slices.ContainsFunc(f.params, func(param syntax.Expr) bool {
		name := parameterName(param)
		return name != nil && (name.Name == "net" || name.Name == "network")
	})
}

// An unusedFinder looks for what seems to be a property or a setting, and has no effect.
type unusedFinder struct {
	*Linter
	checked []string
	// lastNamed has the last file that names each function. The earlier ones have handed it on to a load.
	lastNamed map[*vm.Function]*vm.Module

	warnings []Warning
	firstErr error
}

// Unused returns a warning for each function that looks like a property and is never used. A name that is close to
// one with a meaning is an error, since the check would pass without what the user meant to claim.
// Checked has the names of the functions that the checker calls, other than node.
func (l *Linter) Unused(checked []string) ([]Warning, error) {
	u := &unusedFinder{Linter: l, checked: checked, lastNamed: map[*vm.Function]*vm.Module{}}
	for _, file := range l.files {
		for _, global := range file.Module.Globals {
			if function, ok := global.Value.(*vm.Function); ok {
				u.lastNamed[function] = file.Module
			}
		}
	}
	for _, file := range l.files {
		if file.Module == l.main {
			u.searchMain(file)
		} else {
			u.searchLoaded(file)
		}
		u.searchNested(file)
	}
	return u.warnings, u.firstErr
}

// isRoot reports whether the checker itself reads a top-level name of the main file.
func (u *unusedFinder) isRoot(global vm.Global) bool {
	isSetting := global.Value != nil && slices.Contains(settings[global.Value.Type()], global.Name)
	return global.Name == "node" || slices.Contains(u.checked, global.Name) || isSetting
}

// isNeeded reports whether a root depends on the variable. Seen has the variables that need no second look.
func (v *variable) isNeeded(roots, seen map[*variable]bool) bool {
	// A nil reader is top-level code outside any definition, which always runs.
	if v == nil || roots[v] {
		return true
	}
	if seen[v] {
		return false
	}
	seen[v] = true
	return slices.ContainsFunc(v.readers, func(reader *variable) bool { return reader.isNeeded(roots, seen) })
}

func (u *unusedFinder) searchMain(file File) {
	roots := map[*variable]bool{}
	for i, global := range file.Module.Globals {
		roots[u.globalVariable(file, i)] = u.isRoot(global)
	}
	for i, global := range file.Module.Globals {
		v := u.globalVariable(file, i)
		if global.Value == nil || roots[v] {
			continue
		}
		function, isFunction := global.Value.(*vm.Function)
		if !isFunction {
			meant := u.nearest(global.Name, settings[global.Value.Type()])
			if meant != "" && len(v.readers) == 0 {
				u.refuse(misspelled(global.Pos, global.Name, meant))
			}
		} else if !v.isNeeded(roots, map[*variable]bool{}) {
			f := unusedGlobal(global, function)
			f.mentioned = len(v.readers) > 0
			u.report(f, f.takesNet())
		}
	}
}

// searchLoaded passes over ordinary subroutines, since other scripts may load them.
func (u *unusedFinder) searchLoaded(file File) {
	for i, global := range file.Module.Globals {
		function, isFunction := global.Value.(*vm.Function)
		if !isFunction || len(u.globalVariable(file, i).readers) > 0 || u.lastNamed[function] != file.Module {
			continue
		}
		if !u.hasMeaning(global.Name) {
			u.report(unusedGlobal(global, function), false)
		} else if u.isProperty(global.Name) && !u.isOtherAlgorithm(file.Module) {
			u.warn(global.Pos, global.Name, "load it by name in the main script")
		}
	}
}

// isOtherAlgorithm reports whether a loaded file has a node of its own, of which its properties speak.
func (u *unusedFinder) isOtherAlgorithm(module *vm.Module) bool {
	theirs, _ := module.Lookup("node")
	ours, _ := u.main.Lookup("node")
	node, ok := theirs.Value.(*vm.Function)
	return ok && ours.Value != node
}

// searchNested looks at the functions that are defined inside others.
func (u *unusedFinder) searchNested(file File) {
	walk(file.Tree, func(node syntax.Node, _ []syntax.Node) {
		name, function := namedFunction(node)
		if name == nil || len(u.variableOf(name).readers) > 0 {
			return
		}
		if name.Binding.(*resolve.Binding).Scope == resolve.Global {
			return
		}
		f := unusedFunction{name: name.Name, pos: name.NamePos, params: function.Params, body: function.Body}
		_, certain := u.intendedName(f)
		if certain && (u.isProperty(f.name) || f.takesNet() && u.hasMeaning(f.name)) {
			u.refuse(vm.Errorf(f.pos,
				"%s has no effect inside another function; define it at the top level, without indentation", f.name))
		}
		u.report(f, f.takesNet())
	})
}

// namedFunction takes apart def f(): and f = lambda:. For any other node it returns nil.
func namedFunction(node syntax.Node) (*syntax.Ident, *resolve.Function) {
	switch n := node.(type) {
	case *syntax.DefStmt:
		return n.Name, n.Function.(*resolve.Function)
	case *syntax.AssignStmt:
		name, isName := n.LHS.(*syntax.Ident)
		lambda, isLambda := n.RHS.(*syntax.LambdaExpr)
		if isName && isLambda {
			return name, lambda.Function.(*resolve.Function)
		}
	}
	return nil, nil
}

// report speaks of a function whose name is close to one with a meaning, or that is suspect whatever its name.
func (u *unusedFinder) report(f unusedFunction, suspect bool) {
	meant, certain := u.intendedName(f)
	switch {
	case certain && !f.mentioned:
		u.refuse(misspelled(f.pos, f.name, meant))
	case meant == f.name:
		u.warn(f.pos, f.name, "call it, or give it the one parameter net")
	case meant != "":
		u.warn(f.pos, f.name, "call it, or name it "+meant+negation(f.name))
	case suspect:
		u.warn(f.pos, f.name, "call it, or name it always_X, finally_X or the like")
	}
}

func (u *unusedFinder) refuse(err error) {
	if u.firstErr == nil {
		u.firstErr = err
	}
}

func (u *unusedFinder) warn(pos syntax.Position, name, cure string) {
	message := fmt.Sprintf("%s is never used; %s to have it checked", name, cure)
	u.warnings = append(u.warnings, Warning{pos, message})
}

// negation completes the cure for never_X, which would claim the opposite if it were only renamed.
func negation(name string) string {
	if strings.HasPrefix(strings.ToLower(name), "never") {
		return ", negating its result,"
	}
	return ""
}

func misspelled(pos syntax.Position, name, meant string) error {
	return vm.Errorf(pos, "%s has no effect (did you mean %q?); rename it%s or remove it", name, meant, negation(name))
}

func (l *Linter) isPrefix(word string) bool { return slices.Contains(l.vocabulary.Prefixes, word) }

func (l *Linter) isProperty(name string) bool {
	prefix, rest, _ := strings.Cut(name, "_")
	return l.isPrefix(prefix) && rest != ""
}

func (l *Linter) hasMeaning(function string) bool {
	return function == "node" || slices.Contains(settings["function"], function) || l.isProperty(function)
}
