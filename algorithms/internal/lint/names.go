package lint

import (
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A variable is what the text of a script says about one name in one scope.
type variable struct {
	// sources has all that is assigned to it. A source is an expression, a def, an augmented assignment, a for
	// clause, or nil for a value that the text does not show, such as an argument.
	sources []syntax.Node
	// assignedBy has the same sources, under the statement that assigns them.
	assignedBy map[syntax.Node][]syntax.Node
	// targets has the mentions that assign to it.
	targets map[*syntax.Ident]bool
	// value is set for a top-level name.
	value starlark.Value
	// readers has an entry for each mention that reads it, outside its own definition. The entry is the top-level
	// name in whose definition the mention stands, or nil if it stands in none.
	readers []*variable

	// static is its type, once typed is set.
	static staticType
	typed  bool
}

func newVariable(value starlark.Value) *variable {
	return &variable{value: value, assignedBy: map[syntax.Node][]syntax.Node{}, targets: map[*syntax.Ident]bool{}}
}

// variableOf returns nil for a predeclared name, a field or an argument's keyword.
func (l *Linter) variableOf(name *syntax.Ident) *variable {
	binding, _ := name.Binding.(*resolve.Binding)
	if binding == nil || binding.First == nil {
		return nil
	}
	if l.variables[binding.First] == nil {
		l.variables[binding.First] = newVariable(nil)
	}
	return l.variables[binding.First]
}

// variableIn returns nil unless an expression is just the name of a variable.
func (l *Linter) variableIn(e syntax.Expr) *variable {
	name, ok := unparenthesized(e).(*syntax.Ident)
	if !ok {
		return nil
	}
	return l.variableOf(name)
}

// globalVariable returns the variable for an index into a module's globals.
func (l *Linter) globalVariable(file File, index int) *variable {
	return l.variables[file.Tree.Module.(*resolve.Module).Globals[index].First]
}

// definitionOf looks through a variable that is assigned only once: after x = [1], it returns [1] for x.
func (l *Linter) definitionOf(e syntax.Expr) syntax.Node {
	v := l.variableIn(e)
	if v == nil || len(v.sources) != 1 {
		return unparenthesized(e)
	}
	if source, ok := v.sources[0].(syntax.Expr); ok {
		return unparenthesized(source)
	}
	return v.sources[0]
}

func (l *Linter) addVariables(file File) {
	for i, binding := range file.Tree.Module.(*resolve.Module).Globals {
		l.variables[binding.First] = newVariable(file.Module.Globals[i].Value)
	}
	walk(file.Tree, func(node syntax.Node, ancestors []syntax.Node) {
		switch n := node.(type) {
		case *syntax.AssignStmt:
			if n.Op == syntax.EQ {
				l.addAssignment(n, n.LHS, n.RHS)
			} else {
				l.addAssignment(n, n.LHS, n)
			}
		case *syntax.ForStmt:
			l.addAssignment(n, n.Vars, &syntax.ForClause{X: n.X})
		case *syntax.Comprehension:
			for _, clause := range n.Clauses {
				if loop, ok := clause.(*syntax.ForClause); ok {
					l.addAssignment(n, loop.Vars, loop)
				}
			}
		case *syntax.LoadStmt:
			for _, name := range n.To {
				l.variableOf(name).targets[name] = true
			}
		case *syntax.DefStmt:
			l.addAssignment(n, n.Name, n)
			l.addParameters(n.Function.(*resolve.Function))
		case *syntax.LambdaExpr:
			l.addParameters(n.Function.(*resolve.Function))
		case *syntax.Ident:
			l.addMention(n, ancestors)
		}
	})
}

func (l *Linter) addAssignment(statement syntax.Node, target syntax.Expr, source syntax.Node) {
	if v := l.variableIn(target); v != nil {
		v.targets[unparenthesized(target).(*syntax.Ident)] = true
		v.sources = append(v.sources, source)
		v.assignedBy[statement] = append(v.assignedBy[statement], source)
	}
	// In a, b = 1, 2 each name has a source of its own. In a, b = f() the text shows none.
	expression, _ := source.(syntax.Expr)
	targets, sources := elements(target), elements(expression)
	for i, part := range targets {
		if len(sources) == len(targets) {
			l.addAssignment(statement, part, sources[i])
		} else {
			l.addAssignment(statement, part, nil)
		}
	}
}

// numericKnowledge has the parameters of node that are always numbers.
var numericKnowledge = []string{"id", "n", "degree", "diameter"}

func (l *Linter) addParameters(function *resolve.Function) {
	for _, param := range function.Params {
		name := parameterName(param)
		if name == nil {
			continue
		}
		if function.Name == "node" && slices.Contains(numericKnowledge, name.Name) {
			someNumber := &syntax.Literal{Token: syntax.INT}
			l.addAssignment(nil, name, someNumber)
		} else {
			l.addAssignment(nil, name, nil)
		}
	}
}

func (l *Linter) addMention(name *syntax.Ident, ancestors []syntax.Node) {
	v := l.variableOf(name)
	if v == nil || v.targets[name] {
		return
	}
	inOwnDefinition := len(v.sources) == 1 && slices.Contains(ancestors, v.sources[0])
	if !inOwnDefinition {
		topLevelStatement := ancestors[1]
		v.readers = append(v.readers, l.definedBy(topLevelStatement))
	}
}

func (l *Linter) definedBy(statement syntax.Node) *variable {
	switch s := statement.(type) {
	case *syntax.DefStmt:
		return l.variableOf(s.Name)
	case *syntax.AssignStmt:
		if name, ok := s.LHS.(*syntax.Ident); ok {
			return l.variableOf(name)
		}
	}
	return nil
}
