// Package hints adds the cure to an error in a script. The parser and the library say what they could not read or do.
// A hint guesses from that message, and from the code on the line, what the author meant.
package hints

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/cocheck/cocheck/algorithms/internal/paste"
)

// A hint applies when the message and the code on the offending line match.
type hint struct {
	message, line *regexp.Regexp
	advice        string
}

// when takes regular expressions for the message and for the line.
func when(message, line, advice string) hint {
	return hint{regexp.MustCompile(message), regexp.MustCompile(line), advice}
}

const (
	badSyntax    = `^syntax error`
	badCharacter = `unexpected input character `
	anyLine      = ``
	// target is something that can be assigned to.
	target = `[\pL_][\pL\d_.]*(\[[^\]]*\])*`
)

// hints are tried in order. They are compiled only once there is an error.
var hints = sync.OnceValue(func() []hint {
	return slices.Concat(pastingHints(), characterHints(), pythonHints(), pseudocodeHints(),
		syntaxHints(), nameHints(), runTimeHints())
})

// Add returns a message about a line with its cure, unless it has one. Predeclared has the names to suggest.
func Add(message, line string, predeclared []string) string {
	// A cure follows a semicolon. The library's cure for a number such as 07 is no help if that is a line number.
	hasCure := strings.Contains(message, "; ")
	isUsersOwn := strings.HasPrefix(message, "fail: ")
	if isUsersOwn || hasCure && !strings.Contains(message, "octal") {
		return message
	}
	// A known cause replaces a guess from the spelling.
	cause, _, guessed := strings.Cut(message, " (did you mean")
	code := codeOf(line)
	for _, h := range hints() {
		if h.message.MatchString(cause) && h.line.MatchString(code) {
			return cause + "; " + h.advice
		}
	}
	name, undefined := strings.CutPrefix(message, "undefined: ")
	_, character, unexpected := strings.Cut(message, badCharacter)
	switch {
	case guessed || hasCure:
		return message
	case unexpected:
		return message + describeCharacter(character)
	case strings.HasPrefix(message, "syntax error"):
		return message + "; look for a missing bracket, comma or quote here or just before"
	case undefined:
		return message + suggestPredeclared(name, predeclared)
	}
	return message
}

// codeOf returns a line without its comment and the contents of its strings.
func codeOf(line string) string {
	var code strings.Builder
	for line != "" && line[0] != '#' {
		size := 1
		if line[0] == '"' || line[0] == '\'' {
			size = paste.StringLength(line)
		}
		if size > 1 && line[size-1] == line[0] {
			code.WriteString(`""`)
		} else {
			code.WriteString(line[:size])
		}
		line = line[size:]
	}
	return strings.ReplaceAll(code.String(), "\u00a0", " ")
}

func describeCharacter(quoted string) string {
	character, err := strconv.Unquote(quoted)
	if err != nil {
		return "; remove it"
	}
	c := []rune(character)[0]
	if !unicode.IsGraphic(c) || unicode.Is(unicode.Mn, c) {
		return fmt.Sprintf("; this is an invisible character or an accent (%U): retype the line", c)
	}
	return "; it has no meaning outside a string or a comment: write it in ASCII, or remove it"
}

// suggestPredeclared wants a close match, since a name from Python is often a little like an unrelated one.
func suggestPredeclared(name string, predeclared []string) string {
	plain := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }
	isNear := func(written, known string) bool { return len(written) > 2 && IsSlip(written, known) }
	for _, matches := range []func(written, known string) bool{strings.EqualFold, isNear} {
		for _, known := range predeclared {
			if matches(plain(name), plain(known)) {
				return fmt.Sprintf(" (did you mean %q?)", known)
			}
		}
	}
	return "; define it, or load() it from another script"
}

// IsSlip reports whether a word is a name but for one letter, or for the order of two.
func IsSlip(word, name string) bool {
	a, b := []rune(word), []rune(name)
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	differInOneLetter := len(a) <= 1 && len(b) <= 1
	swapTwoLetters := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return differInOneLetter || swapTwoLetters
}
