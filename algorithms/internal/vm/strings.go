package vm

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.starlark.net/starlark"
)

// This file has the operations on strings in which the library differs from Python. Above all, Python's lengths
// and positions count characters, and the library's count the bytes of UTF-8.

// characters is a string that is indexed and sliced by character.
type characters struct {
	starlark.Value
	each []string
}

func (c characters) Len() int { return len(c.each) }

func (c characters) Index(i int) starlark.Value { return starlark.String(c.each[i]) }

func (c characters) Slice(start, end, step int) starlark.Value {
	var text strings.Builder
	for i := start; step > 0 && i < end || step < 0 && i > end; i += step {
		text.WriteString(c.each[i])
	}
	return starlark.String(text.String())
}

// byCharacter returns a value whose length and indices are Python's.
func (m *Machine) byCharacter(value starlark.Value) starlark.Value {
	text, ok := value.(starlark.String)
	if !ok {
		return value
	}
	m.work += len(text) / bytesPerQuickOperation
	if utf8.RuneCountInString(string(text)) == len(text) {
		return value
	}
	m.work += len(text)
	return characters{text, strings.Split(string(text), "")}
}

// correctStringMethod returns Python's result for a call of a string's method, given the library's.
func correctStringMethod(call libraryCall, result starlark.Value) (starlark.Value, error) {
	text := string(call.receiver.(starlark.String))
	switch call.name {
	case "format":
		return braceFormat(text, call.args, call.kwargs)
	case "strip", "lstrip", "rstrip":
		if len(call.args) == 0 {
			return result, refuseCharacter(call.name, text, isSeparatorControl)
		}
		if call.args[0] == starlark.String("") {
			return call.receiver, nil
		}
	case "split", "rsplit":
		return correctSplit(call, text, result)
	case "isspace":
		return result, refuseCharacter(call.name, text, isSeparatorControl)
	case "splitlines":
		return result, refuseCharacter(call.name, text, isOtherLineEnd)
	case "isdigit", "isalnum":
		return result, refuseCharacter(call.name, text, isOtherNumeral)
	case "upper", "lower", "title", "capitalize", "isupper", "islower":
		return result, refuseCharacter(call.name, text, hasIrregularCase)
	case "istitle":
		return starlark.Bool(isTitle(text)), refuseCharacter(call.name, text, hasIrregularCase)
	}
	return result, nil
}

// refuseCharacter fails if a text has one of the few characters that a method treats otherwise in Python.
func refuseCharacter(method, text string, differs func(rune) bool) error {
	for _, c := range text {
		if differs(c) {
			return fmt.Errorf("%s: Python has a special rule for %q; take it out with replace() first", method, c)
		}
	}
	return nil
}

// isSeparatorControl reports whether a character is one of four controls that only Python takes for spaces.
func isSeparatorControl(c rune) bool { return c >= '\x1c' && c <= '\x1f' }

func isOtherLineEnd(c rune) bool {
	return strings.ContainsRune("\r\v\f\x1c\x1d\x1e\u0085\u2028\u2029", c)
}

// isOtherNumeral reports whether a character is a numeral but no decimal digit, such as ² or Ⅳ.
func isOtherNumeral(c rune) bool { return unicode.IsNumber(c) && !unicode.IsDigit(c) }

// hasIrregularCase reports whether a character has a case, but is not simply one of a small and a capital letter.
// The capital of ß is SS, and the small letter of Σ depends on its place in a word.
func hasIrregularCase(c rune) bool {
	small, capital := unicode.ToLower(c), unicode.ToUpper(c)
	if small == capital {
		return unicode.In(c, unicode.Lower, unicode.Upper, unicode.Other_Lowercase, unicode.Other_Uppercase)
	}
	isPair := unicode.IsLower(small) && unicode.IsUpper(capital) && unicode.ToTitle(c) == capital
	return !isPair || c == 'Σ' || unicode.SimpleFold(c) == c || unicode.IsTitle(c)
}

// isTitle reports whether a text has a word, and each word is a capital followed by small letters.
func isTitle(text string) bool {
	words := strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLower(c) && !unicode.IsUpper(c) })
	for _, word := range words {
		first, size := utf8.DecodeRuneInString(word)
		if !unicode.IsUpper(first) || strings.ContainsFunc(word[size:], unicode.IsUpper) {
			return false
		}
	}
	return len(words) > 0
}

func correctSplit(call libraryCall, text string, result starlark.Value) (starlark.Value, error) {
	if len(call.args) == 0 || call.args[0] == starlark.None {
		return result, refuseCharacter(call.name, text, isSeparatorControl)
	}
	if call.name == "split" {
		return result, nil
	}
	// The library's rsplit searches from the left, which finds other places in "aaa".rsplit("aa").
	separator := string(call.args[0].(starlark.String))
	cuts := -1
	if len(call.args) > 1 {
		cuts = clamped(call.args[1].(starlark.Int))
	}
	var pieces []starlark.Value
	for len(pieces) != cuts && strings.Contains(text, separator) {
		at := strings.LastIndex(text, separator)
		pieces = append(pieces, starlark.String(text[at+len(separator):]))
		text = text[:at]
	}
	pieces = append(pieces, starlark.String(text))
	slices.Reverse(pieces)
	return starlark.NewList(pieces), nil
}

// searchMethods take what to look for, and then perhaps the positions at which to start and to end.
var searchMethods = []string{"count", "endswith", "find", "index", "rfind", "rindex", "startswith"}

// search calls one of searchMethods with positions that count characters.
func (m *Machine) search(call libraryCall) (starlark.Value, error) {
	const mostArguments = 3
	if len(call.args) == 0 || len(call.args) > mostArguments {
		return call.run()
	}
	text := m.byCharacter(call.receiver).(starlark.Sliceable)
	bounds := [2]int{0, text.Len()}
	for i, given := range call.args[1:] {
		if given == starlark.None {
			continue
		}
		bound, err := offset(given, text.Len())
		if err != nil {
			return nil, err
		}
		bounds[i] = max(bound, 0)
	}
	start, end := bounds[0], min(bounds[1], text.Len())
	if start > end {
		return nothingFound(call.name)
	}
	searched := text.Slice(start, end, 1).(starlark.String)
	call.builtin = call.builtin.BindReceiver(searched)
	call.args = call.args[:1]
	result, err := call.run()
	position, isNumber := result.(starlark.Int)
	if err != nil || !isNumber || call.name == "count" || position.Sign() < 0 {
		return result, err
	}
	before := string(searched[:clamped(position)])
	return starlark.MakeInt(start + utf8.RuneCountInString(before)), nil
}

// nothingFound is the result of a search that starts after its end. Not even "" is found there.
func nothingFound(method string) (starlark.Value, error) {
	switch method {
	case "count":
		return starlark.MakeInt(0), nil
	case "find", "rfind":
		return starlark.MakeInt(-1), nil
	case "startswith", "endswith":
		return starlark.False, nil
	}
	return nil, errors.New(method + ": substring not found")
}
