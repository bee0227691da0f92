package paste

import (
	"strings"
	"unicode/utf8"
)

// Each family of quotes begins with its straight one.
const (
	doubleQuotes = `"“”„`
	singleQuotes = `'‘’`
)

// curlyString straightens the quotes of a string. Word processors get their direction wrong, so any quote of the
// family closes it.
func (r *respelling) curlyString(family string) {
	count := 1
	if quotesLength(r.rest, family, 3) > 0 {
		count = 3
	}
	straight := strings.Repeat(family[:1], count)
	opening := quotesLength(r.rest, family, count)
	for i := opening; i < len(r.rest); i++ {
		if r.rest[i] == '\n' && count == 1 {
			break
		}
		if closing := quotesLength(r.rest[i:], family, count); closing > 0 {
			r.replace(opening, straight)
			r.keep(i - opening)
			r.replace(closing, straight)
			return
		}
		if r.rest[i] == '\\' {
			i++
		}
	}
	r.keep(len(r.rest)) // The string does not end, and the parser will stop at its curly quote.
}

// quotesLength returns the bytes that so many quotes take at the start of a text, or 0 if they are not there.
func quotesLength(text, family string, count int) int {
	length := 0
	for range count {
		c, size := utf8.DecodeRuneInString(text[length:])
		if !strings.ContainsRune(family, c) {
			return 0
		}
		length += size
	}
	return length
}

// StringLength returns the length of the string literal with which a text begins.
func StringLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case strings.HasPrefix(text[i:], quote):
			return i + len(quote)
		case text[i] == '\n' && len(quote) == 1:
			return i
		}
	}
	return len(text)
}
