package graphfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A dotToken is a name, or else a sign or a keyword in lower case. Its text is "" at the end of the file.
type dotToken struct {
	text   string
	isName bool
	line   int
}

func (t dotToken) is(signOrKeyword string) bool { return !t.isName && t.text == signOrKeyword }

// A dotScanner cuts DOT into tokens as Graphviz does. After an error, it is at the end of the file.
type dotScanner struct {
	cursor
	// next is the token that has not been used yet.
	next dotToken
	err  error
}

// fail notes that the file is not valid, unless it already has an error.
func (s *dotScanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
	s.rest = ""
	s.next = dotToken{line: s.line}
}

func (s *dotScanner) failAt(line int, problem string) {
	s.fail(errorAt(line, "this is not valid DOT (%s): write edges as a -- b, "+
		"and put straight quotes around names with other characters than letters and digits", problem))
}

// advance returns the next token, and reads the one after it.
func (s *dotScanner) advance() dotToken {
	token := s.next
	s.next = s.scan()
	if s.err != nil {
		s.next = dotToken{line: s.line}
	}
	return token
}

// accept uses the next token if it is this sign or keyword.
func (s *dotScanner) accept(signOrKeyword string) bool {
	if !s.next.is(signOrKeyword) {
		return false
	}
	s.advance()
	return true
}

func (s *dotScanner) skipSpaceAndComments() {
	for {
		s.skipSpace()
		switch {
		case strings.HasPrefix(s.rest, "#"), strings.HasPrefix(s.rest, "//"):
			s.takeThrough(0, "\n")
		case strings.HasPrefix(s.rest, "/*"):
			line := s.line
			if _, isClosed := s.takeThrough(len("/*"), "*/"); !isClosed {
				s.failAt(line, "a comment is not closed")
			}
		default:
			return
		}
	}
}

// numeralLength returns the length of a number such as 1, -2.5 or .5 at the start of a text, or 0.
func numeralLength(text string) int {
	const digits = "0123456789"
	unsigned := strings.TrimPrefix(text, "-")
	rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(unsigned, digits), "."), digits)
	if numeral := unsigned[:len(unsigned)-len(rest)]; numeral == "" || numeral == "." {
		return 0
	}
	return len(text) - len(rest)
}

func isDOTLetter(r rune) bool {
	return r >= utf8.RuneSelf || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)
}

func (s *dotScanner) scan() dotToken {
	s.skipSpaceAndComments()
	token := dotToken{line: s.line}
	switch {
	case s.rest == "":
	case strings.HasPrefix(s.rest, "--"), strings.HasPrefix(s.rest, "->"):
		token.text = s.take(2)
	case s.rest[0] == '"' || s.rest[0] == '<':
		token.text = s.joinedStrings()
		token.isName = true
	case numeralLength(s.rest) > 0:
		token.text = s.take(numeralLength(s.rest))
		token.isName = true
		// Graphviz would make two nodes of 1a, which is never meant.
		if s.takeWhile(func(r rune) bool { return r == '.' || isDOTLetter(r) && !unicode.IsSpace(r) }) != "" {
			s.failAt(token.line, "a name begins with a number")
		}
	case isDOTLetter(rune(s.rest[0])):
		token.text = strings.TrimSpace(s.takeWhile(isDOTLetter))
		switch lower := strings.ToLower(token.text); lower {
		case "strict", "graph", "digraph", "subgraph", "node", "edge":
			token.text = lower
		default:
			token.isName = true
		}
	default:
		token.text = s.take(1)
	}
	return token
}

// joinedStrings reads "a" + "b".
func (s *dotScanner) joinedStrings() string {
	var joined strings.Builder
	for {
		switch {
		case strings.HasPrefix(s.rest, `"`):
			s.quotedString(&joined)
		case strings.HasPrefix(s.rest, "<"):
			s.htmlString(&joined)
		default:
			s.failAt(s.line, "no string follows +")
		}
		s.skipSpaceAndComments()
		if !strings.HasPrefix(s.rest, "+") {
			return joined.String()
		}
		s.take(1)
		s.skipSpaceAndComments()
	}
}

// quotedString knows three escapes: \" is a quote, \ before a line end is nothing, and \\ stays as it is.
func (s *dotScanner) quotedString(out *strings.Builder) {
	for i := 1; i < len(s.rest); i++ {
		switch pair := s.rest[i:min(i+2, len(s.rest))]; {
		case pair[0] == '"':
			s.take(i + 1)
			return
		case pair == `\"`:
			out.WriteByte('"')
			i++
		case pair == `\\`:
			out.WriteString(pair)
			i++
		case pair == "\\\n":
			i++
		default:
			out.WriteByte(pair[0])
		}
	}
	s.failAt(s.line, "a quote is not closed")
}

func (s *dotScanner) htmlString(out *strings.Builder) {
	open := 0
	for i := range len(s.rest) {
		switch s.rest[i] {
		case '<':
			open++
		case '>':
			open--
		}
		if open == 0 {
			out.WriteString(s.take(i + 1)[1:i])
			return
		}
	}
	s.failAt(s.line, "a < is not closed")
}
