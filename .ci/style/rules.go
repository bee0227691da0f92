package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"unicode/utf8"
)

const (
	maxColumns = 120
	tabColumns = 4
)

// checkSource returns a message for each place in a Go file that breaks a rule.
func checkSource(path, source string) ([]string, error) {
	var faults []string
	for i, line := range strings.Split(source, "\n") {
		expanded := strings.ReplaceAll(line, "\t", strings.Repeat(" ", tabColumns))
		if columns := utf8.RuneCountInString(expanded); columns > maxColumns {
			faults = append(faults, fmt.Sprintf("%s:%d: %d columns, of at most %d", path, i+1, columns, maxColumns))
		}
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	ast.Inspect(file, func(node ast.Node) bool {
		if fault := faultOf(node); fault != "" {
			faults = append(faults, fmt.Sprintf("%s:%d: %s", path, files.Position(node.Pos()).Line, fault))
		}
		return true
	})
	return faults, nil
}

func faultOf(node ast.Node) string {
	switch node := node.(type) {
	case *ast.IfStmt:
		if hasEffect(node.Init) {
			return "the if hides a statement: put that on a line of its own"
		}
	case *ast.SwitchStmt:
		if hasEffect(node.Init) {
			return "the switch hides a statement: put that on a line of its own"
		}
	case *ast.AssignStmt:
		if len(node.Rhs) > 2 {
			return "three or more assignments at once: write one on each line"
		}
	case *ast.BinaryExpr:
		if isComparison(node) && (isComparison(node.X) || isComparison(node.Y)) {
			return "a comparison of a comparison: give the inner one a name"
		}
	}
	return ""
}

// hasEffect reports whether the initialiser of an if or a switch does more than declare variables.
func hasEffect(initialiser ast.Stmt) bool {
	if initialiser == nil {
		return false
	}
	assignment, isAssignment := initialiser.(*ast.AssignStmt)
	return !isAssignment || assignment.Tok != token.DEFINE
}

func isComparison(expression ast.Expr) bool {
	binary, isBinary := expression.(*ast.BinaryExpr)
	return isBinary && binary.Op.Precedence() == token.EQL.Precedence()
}
