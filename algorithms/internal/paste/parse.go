package paste

import (
	"errors"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
)

// Parse reads a file. The positions in its tree and its errors are those of the text as given.
func Parse(name, content string) (*syntax.File, error) {
	respelled := respell(content)
	tree, err := parseIndented(name, string(respelled.text))
	if mistake, ok := errors.AsType[*vm.Error](err); ok {
		mistake.Pos = respelled.original(mistake.Pos)
	}
	if err != nil {
		return nil, err
	}
	removeMarkers(tree)
	respelled.restore(tree)
	return tree, nil
}

// parseIndented parses a text. Where tabs and spaces are mixed, a tab may be 4 or 8
// columns wide, and the file must leave no doubt about its blocks.
func parseIndented(name, content string) (*syntax.File, error) {
	if !mixesIndents(content) {
		tree, err := vm.Dialect().Parse(name, content, 0)
		return tree, Located(err)
	}
	narrow, narrowErr := vm.Dialect().Parse(name, expandIndents(content, 4), 0)
	wide, wideErr := vm.Dialect().Parse(name, expandIndents(content, 8), 0)
	switch {
	case narrowErr != nil && wideErr != nil:
		return nil, later(Located(narrowErr), Located(wideErr))
	case narrowErr != nil:
		return wide, nil
	case wideErr != nil:
		return narrow, nil
	}
	ifNarrow, ifWide := outline(narrow.Stmts, 0), outline(wide.Stmts, 0)
	for i := range min(len(ifNarrow), len(ifWide)) {
		if ifNarrow[i].depth != ifWide[i].depth {
			return nil, vm.Errorf(ifNarrow[i].pos,
				"which block this line is in depends on the width of a tab; indent with spaces only")
		}
	}
	return narrow, nil
}

// later returns the error of the reading that got further.
func later(a, b error) error {
	first, _ := errors.AsType[*vm.Error](a)
	second, _ := errors.AsType[*vm.Error](b)
	if first != nil && second != nil && second.Pos.Line > first.Pos.Line {
		return b
	}
	return a
}

func splitIndent(line string) (indent, rest string) {
	rest = strings.TrimLeft(line, " \t")
	return line[:len(line)-len(rest)], rest
}

func mixesIndents(content string) bool {
	var tabs, spaces bool
	for line := range strings.Lines(content) {
		indent, _ := splitIndent(line)
		tabs = tabs || strings.Contains(indent, "\t")
		spaces = spaces || strings.Contains(indent, " ")
	}
	return tabs && spaces
}

func expandIndents(content string, tabWidth int) string {
	var expanded strings.Builder
	for line := range strings.Lines(content) {
		indent, rest := splitIndent(line)
		width := 0
		for _, blank := range indent {
			if blank == '\t' {
				width += tabWidth - width%tabWidth
			} else {
				width++
			}
		}
		expanded.WriteString(strings.Repeat(" ", width) + rest)
	}
	return expanded.String()
}

// A placement is where a statement begins, and how many blocks are around it.
type placement struct {
	pos   syntax.Position
	depth int
}

// outline lists the statements in order, each with its depth of nesting.
func outline(block []syntax.Stmt, depth int) []placement {
	var all []placement
	for _, statement := range block {
		var inner []syntax.Stmt
		switch s := statement.(type) {
		case *syntax.DefStmt:
			inner = s.Body
		case *syntax.ForStmt:
			inner = s.Body
		case *syntax.WhileStmt:
			inner = s.Body
		case *syntax.IfStmt:
			inner = slices.Concat(s.True, s.False)
		}
		all = append(all, placement{syntax.Start(statement), depth})
		all = append(all, outline(inner, depth+1)...)
	}
	return all
}

// Located turns the errors of the parser and the resolver into a [vm.Error].
func Located(err error) error {
	if mistake, ok := errors.AsType[syntax.Error](err); ok {
		return &vm.Error{Pos: mistake.Pos, Message: "syntax error: " + mistake.Msg}
	}
	if mistakes, ok := errors.AsType[resolve.ErrorList](err); ok {
		first := slices.MinFunc(mistakes, func(a, b resolve.Error) int { return int(a.Pos.Line - b.Pos.Line) })
		return &vm.Error{Pos: first.Pos, Message: first.Msg}
	}
	return err
}
