package graphfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A nesting follows the quotes and brackets of a text, one character at a time.
type nesting struct {
	// depth is how many brackets are open, and closing the sign that ends the open quote, if there is one.
	depth    int
	closing  rune
	previous rune
}

// hides takes the next character, and reports whether a quote or bracket is open after it.
func (n *nesting) hides(r rune) bool {
	switch {
	case r == n.closing:
		n.closing = 0
	case n.closing != 0:
	case r == '(' || r == '[' || r == '{':
		n.depth++
	case r == ')' || r == ']' || r == '}':
		n.depth = max(n.depth-1, 0)
	case closingQuote(r) != 0 && !unicode.IsLetter(n.previous) && !unicode.IsDigit(n.previous):
		n.closing = closingQuote(r)
	}
	n.previous = r
	return n.closing != 0 || n.depth > 0
}

// closingQuote returns the sign that ends what another one begins, or 0 if that is no quote.
func closingQuote(opening rune) rune {
	switch opening {
	case '"', '\'':
		return opening
	case '“':
		return '”'
	case '‘':
		return '’'
	}
	return 0
}

// masked replaces each byte inside quotes or brackets by an underscore, and the opening
// sign too: `a,"b,c"` becomes `a,____"`. A separator in the mask is thus a real one, at
// the same offset as in the line.
func masked(line string) string {
	if !strings.ContainsAny(line, `"'“‘([{`) {
		return line
	}
	mask := []byte(line)
	var n nesting
	for i, r := range line {
		if !n.hides(r) {
			continue
		}
		for j := i; j < min(i+utf8.RuneLen(r), len(mask)); j++ {
			mask[j] = '_'
		}
	}
	return string(mask)
}
