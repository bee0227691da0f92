package paste

import (
	"reflect"
	"unicode/utf8"

	"go.starlark.net/syntax"
)

// keep copies so many bytes from the file to the respelled text.
func (r *respelling) keep(size int) {
	r.text = append(r.text, r.rest[:size]...)
	for _, c := range r.rest[:size] {
		r.noteColumn()
		r.column++
		if c == '\n' {
			r.columns = append(r.columns, nil)
			r.column = 1
		}
	}
	r.rest = r.rest[size:]
}

// replace writes something else for so many bytes of one line.
func (r *respelling) replace(size int, with string) {
	if with == r.rest[:size] {
		r.keep(size)
		return
	}
	r.text = append(r.text, with...)
	for range with {
		r.noteColumn()
	}
	r.column += int32(utf8.RuneCountInString(r.rest[:size]))
	r.rest = r.rest[size:]
}

// noteColumn records that the next character of the respelled text comes from the present column of the file.
func (r *respelling) noteColumn() {
	line := len(r.columns) - 1
	r.columns[line] = append(r.columns[line], r.column)
}

// original turns a position in the respelled text into one in the file.
func (r *respelling) original(pos syntax.Position) syntax.Position {
	if pos.Line < 1 || int(pos.Line) > len(r.columns) || pos.Col < 1 {
		return pos
	}
	columns := r.columns[pos.Line-1]
	if int(pos.Col) <= len(columns) {
		pos.Col = columns[pos.Col-1]
	} else if int(pos.Line) == len(r.columns) {
		pos.Col = r.column // The end of the file.
	}
	return pos
}

// restore gives a tree the file's own positions. It also normalises the names in load statements, which are written
// as strings.
func (r *respelling) restore(tree *syntax.File) {
	// A load statement can have the same node twice, and its position must be moved only once.
	done := map[syntax.Node]bool{}
	syntax.Walk(tree, func(node syntax.Node) bool {
		if node == nil || done[node] {
			return false
		}
		done[node] = true
		if name, ok := node.(*syntax.Ident); ok {
			name.Name = NormalName(name.Name)
		}
		r.restorePositions(node)
		return true
	})
}

// restorePositions finds a node's positions by reflection, because each kind of node has its own names for them.
func (r *respelling) restorePositions(node syntax.Node) {
	fields := reflect.ValueOf(node).Elem()
	for i := range fields.NumField() {
		field := fields.Field(i)
		if field.Type() == reflect.TypeFor[syntax.Position]() {
			pos := field.Interface().(syntax.Position)
			field.Set(reflect.ValueOf(r.original(pos)))
		}
	}
}
