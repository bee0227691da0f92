package script

import (
	"errors"
	"strings"
	"unicode/utf8"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/hints"
	"github.com/cocheck/cocheck/algorithms/internal/paste"
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// beginning is the place of a mistake that has no better one.
func (s *script) beginning() syntax.Position {
	name := locate(s.source.Name, s.source.Files[0].Path)
	return syntax.MakePosition(&name, 1, 1)
}

// position names a file as results do, relative to the script, so that it does not depend on the working directory.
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
		number++
		if number == pos.Line {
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
	message := words.Shorten(mistake.Message, longest)
	pos := mistake.Pos
	if strings.HasPrefix(message, "syntax error: got newline") && pos.Col == 1 && pos.Line > 1 {
		// The scanner has already left the line whose end was unexpected.
		pos.Line--
		pos.Col = int32(utf8.RuneCountInString(s.lineAt(pos)) + 1)
	}
	message = hints.Add(message, s.lineToBlame(message, pos), s.program.Predeclared())
	return &vm.Error{Pos: pos, Message: words.Visible(message)}
}

// lineToBlame returns the line of an error. For an unexpected indent it may be the line above, if that is a single
// word such as repeat, which was meant to open a block.
func (s *script) lineToBlame(message string, pos syntax.Position) string {
	above := pos
	above.Line--
	if strings.Contains(message, "got indent") && len(strings.Fields(s.lineAt(above))) == 1 {
		return s.lineAt(above)
	}
	return s.lineAt(pos)
}
