package vm

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.starlark.net/starlark"
)

// This file writes values as Python does, for str, repr, % and format. Starlark writes ["a"] where Python writes
// ['a'], and 1e+06 for 1000000.0, which matters to a script that compares or measures the text.

// A Textless value has no text that a script could rely on.
type Textless interface {
	starlark.Value
	// TextError says what to write instead.
	TextError() error
}

// strOf returns Python's str(value).
func strOf(value starlark.Value) (string, error) {
	if text, ok := value.(starlark.String); ok {
		return string(text), nil
	}
	return reprOf(value)
}

// reprOf returns Python's repr(value).
func reprOf(value starlark.Value) (string, error) {
	var w reprWriter
	w.write(value)
	return w.text.String(), w.err
}

type reprWriter struct {
	text strings.Builder
	// enclosing has the containers that are being written, since one may contain itself.
	enclosing []starlark.Value
	err       error
}

func (w *reprWriter) write(value starlark.Value) {
	switch value := value.(type) {
	case starlark.String:
		w.text.WriteString(quote([]rune(string(value)), unicode.MaxRune))
	case starlark.Bytes:
		w.text.WriteString("b" + quote(runePerByte(value), unicode.MaxASCII))
	case starlark.Float:
		w.text.WriteString(floatText(float64(value)))
	case starlark.Tuple:
		if len(value) == 1 {
			w.writeContainer("(", value, ",)")
		} else {
			w.writeContainer("(", value, ")")
		}
	case *starlark.List:
		w.writeContainer("[", value, "]")
	case *starlark.Dict:
		w.writeContainer("{", value, "}")
	case *starlark.Set:
		if value.Len() == 0 {
			w.text.WriteString("set()")
		} else {
			w.writeContainer("{", value, "}")
		}
	case Textless:
		w.err = value.TextError()
	default:
		w.text.WriteString(otherText(value))
	}
}

func (w *reprWriter) writeContainer(opening string, container starlark.Value, closing string) {
	if hasIdentity(container) && slices.Contains(w.enclosing, container) {
		w.text.WriteString(opening + "..." + closing)
		return
	}
	w.enclosing = append(w.enclosing, container)
	w.text.WriteString(opening)
	for i, part := range slices.Collect(parts(container)) {
		if is[*starlark.Dict](container) && i%2 == 1 {
			w.text.WriteString(": ")
		} else if i > 0 {
			w.text.WriteString(", ")
		}
		w.write(part)
	}
	w.text.WriteString(closing)
	w.enclosing = w.enclosing[:len(w.enclosing)-1]
}

func otherText(value starlark.Value) string {
	text := value.String()
	if isRange(value) && !strings.Contains(text, ",") {
		return strings.Replace(text, "(", "(0, ", 1)
	}
	return text
}

func runePerByte(bytes starlark.Bytes) []rune {
	characters := make([]rune, len(bytes))
	for i := range characters {
		characters[i] = rune(bytes[i])
	}
	return characters
}

// quote writes a string literal. Characters above largestPlain are escaped even if they can be printed.
func quote(characters []rune, largestPlain rune) string {
	mark := '\''
	if slices.Contains(characters, '\'') && !slices.Contains(characters, '"') {
		mark = '"'
	}
	var text strings.Builder
	for _, c := range characters {
		switch {
		case c == mark || c == '\\':
			text.WriteString(`\` + string(c))
		case c == '\n':
			text.WriteString(`\n`)
		case c == '\r':
			text.WriteString(`\r`)
		case c == '\t':
			text.WriteString(`\t`)
		case c <= largestPlain && unicode.IsPrint(c):
			text.WriteRune(c)
		case c <= math.MaxUint8:
			fmt.Fprintf(&text, `\x%02x`, c)
		case c <= math.MaxUint16:
			fmt.Fprintf(&text, `\u%04x`, c)
		default:
			fmt.Fprintf(&text, `\U%08x`, c)
		}
	}
	return string(mark) + text.String() + string(mark)
}

func floatText(number float64) string {
	size := math.Abs(number)
	if size >= 1e16 || size < 1e-4 && size != 0 {
		return formatFloat(number, 'e', -1)
	}
	text := formatFloat(number, 'f', -1)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// formatFloat is [strconv.FormatFloat] with Python's spelling of infinity.
func formatFloat(number float64, conversion byte, digits int) string {
	return strings.NewReplacer("+Inf", "inf", "Inf", "inf").Replace(strconv.FormatFloat(number, conversion, digits, 64))
}

// replaceAll replaces each match of a pattern, from left to right, and returns the first error.
func replaceAll(pattern *regexp.Regexp, text string, replace func(string) (string, error)) (starlark.Value, error) {
	var firstErr error
	replaced := pattern.ReplaceAllStringFunc(text, func(match string) string {
		replacement, err := replace(match)
		if firstErr == nil {
			firstErr = err
		}
		return replacement
	})
	return starlark.String(replaced), firstErr
}

// percentField matches %s, %(name)s and %%.
var percentField = regexp.MustCompile(`%(\([^)]*\))?.`)

// percentFormat returns format % operand. The library must have accepted the two, so nothing is checked again.
func percentFormat(format starlark.String, operand starlark.Value) (starlark.Value, error) {
	unused, isTuple := operand.(starlark.Tuple)
	if !isTuple {
		unused = starlark.Tuple{operand}
	}
	return replaceAll(percentField, string(format), func(field string) (string, error) {
		conversion := field[len(field)-1]
		if conversion == '%' {
			return "%", nil
		}
		if field[1] == '(' {
			name := field[len("%(") : len(field)-len(")s")]
			value, _, _ := operand.(starlark.Mapping).Get(starlark.String(name))
			return convert(conversion, value)
		}
		value := unused[0]
		unused = unused[1:]
		return convert(conversion, value)
	})
}

// convert writes a value as a letter after % asks.
func convert(conversion byte, value starlark.Value) (string, error) {
	const digits = 6
	switch conversion {
	case 's':
		return strOf(value)
	case 'r':
		return reprOf(value)
	case 'e', 'f', 'g':
		return formatFloat(toFloat(value), conversion, digits), nil
	case 'E', 'F', 'G', 'X':
		text, err := convert(conversion-'A'+'a', value)
		return strings.ToUpper(text), err
	case 'c':
		if code, ok := value.(starlark.Int); ok {
			return string(rune(clamped(code))), nil
		}
		return strOf(value)
	}
	whole, err := starlark.NumberToInt(value)
	return fmt.Sprintf("%"+strings.ReplaceAll(string(conversion), "i", "d"), whole), err
}

// braceField matches {{, }} and a field such as {}, {0} or {name!r}.
var braceField = regexp.MustCompile(`\{\{|\}\}|\{[^}]*\}`)

// braceFormat returns format.format(...). The library must have accepted the call, so nothing is checked again.
func braceFormat(format string, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	unnumbered := 0
	return replaceAll(braceField, format, func(field string) (string, error) {
		if field == "{{" || field == "}}" {
			return field[:1], nil
		}
		inside := strings.TrimSuffix(field[1:len(field)-1], ":")
		name, conversion, _ := strings.Cut(inside, "!")
		if name == "" {
			name = strconv.Itoa(unnumbered)
			unnumbered++
		}
		value := argumentNamed(name, args, kwargs)
		if conversion == "r" {
			return reprOf(value)
		}
		return strOf(value)
	})
}

// argumentNamed returns the argument that a field names by its number or its keyword.
func argumentNamed(name string, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	if position, err := strconv.ParseUint(name, 10, 32); err == nil {
		return args[position]
	}
	i := slices.IndexFunc(kwargs, func(pair starlark.Tuple) bool { return pair[0] == starlark.String(name) })
	return kwargs[i][1]
}
