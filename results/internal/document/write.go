// Package document writes JSON that people can read, and reads it strictly.
package document

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"

	"github.com/cocheck/cocheck/internal/words"
)

// Write writes a value as indented JSON. Lists of numbers, and each step of a
// trace, take one line.
func Write(w io.Writer, value any) error {
	compact, err := Compact(value)
	if err != nil {
		return err
	}
	_, err = w.Write(append(indent(compact), '\n'))
	return err
}

// Compact returns a value as JSON on one line, with nothing that would act on a terminal or a log.
func Compact(value any) ([]byte, error) {
	var encoded strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	var safe bytes.Buffer
	for _, r := range words.BreakCommands(strings.TrimSpace(encoded.String()), `\u005b`) {
		if !words.IsHidden(r) {
			safe.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&safe, `\u%04x`, unit)
		}
	}
	return safe.Bytes(), nil
}

func indent(compact []byte) []byte {
	var out []byte
	// These count the open brackets. The contents of the outer ones are spread over
	// lines, and those of the inner ones stay on one line.
	spread, inline := 0, 0
	breakLine := func() {
		out = append(out, '\n')
		out = append(out, strings.Repeat("  ", spread)...)
	}
	for at := 0; at < len(compact); at++ {
		b := compact[at]
		opens := b == '{' || b == '['
		closes := b == '}' || b == ']'
		switch {
		case b == '"':
			end := endOfString(compact, at)
			out = append(out, compact[at:end+1]...)
			at = end
		case opens && (inline > 0 || takesOneLine(compact[at:])):
			out = append(out, b)
			inline++
		case opens:
			out = append(out, b)
			spread++
			breakLine()
		case closes && inline > 0:
			out = append(out, b)
			inline--
		case closes:
			spread--
			breakLine()
			out = append(out, b)
		case b == ',' && inline == 0:
			out = append(out, b)
			breakLine()
		case b == ',' || b == ':':
			out = append(out, b, ' ')
		default:
			out = append(out, b)
		}
	}
	return out
}

func endOfString(compact []byte, start int) int {
	at := start + 1
	for ; compact[at] != '"'; at++ {
		if compact[at] == '\\' {
			at++
		}
	}
	return at
}

func takesOneLine(value []byte) bool {
	if value[0] == '[' {
		return value[1] != '{'
	}
	return value[1] == '}' || bytes.HasPrefix(value, []byte(`{"node":`))
}
