package paste

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A respelling is a file as the parser must see it. Outside strings and
// comments, names are normalised as in Python, and the signs of print become
// those of Starlark. Lines keep their numbers.
type respelling struct {
	text []byte
	// columns has, for each line, the column in the file of each character.
	columns [][]int32
	// rest is what is still to be read, and column is where it begins.
	rest   string
	column int32
	// open has the brackets that are open.
	open []bracket
	// afterOperand says that the last token could be the left side of an operator.
	afterOperand bool
}

type bracket struct {
	sign rune
	// offset is its place in the respelled text.
	offset int
	// Its column in the file is columns[line][index].
	line, index int
	// isGenerator says that it is a parenthesis with a for directly inside.
	isGenerator bool
}

func respell(content string) *respelling {
	r := &respelling{rest: content, column: 1, columns: [][]int32{nil}}
	for r.rest != "" {
		start := len(r.text)
		r.token()
		r.noteToken(strings.Trim(string(r.text[start:]), " \t\n\\"))
	}
	return r
}

// noteToken remembers what later tokens need to know of one that has just been written.
func (r *respelling) noteToken(token string) {
	if token == "" || token[0] == '#' {
		return
	}
	last, _ := utf8.DecodeLastRuneInString(token)
	endsLikeOperand := continuesName(last) || strings.ContainsRune(`)]}"'.`, last)
	r.afterOperand = endsLikeOperand && !slices.Contains(keywordsBeforeOperand, token)
	innermost := len(r.open) - 1
	if token == "for" && innermost >= 0 && r.open[innermost].sign == '(' {
		r.open[innermost].isGenerator = true
	}
}

// signs are those that have one meaning in Starlark.
var signs = map[rune]string{
	'←': "=", '⟵': "=", '≔': "=", '≠': "!=", '≥': ">=", '⩾': ">=", '≧': ">=", '≤': "<=", '⩽': "<=", '≦': "<=",
	'×': "*", '·': "*", '⋅': "*", '∗': "*", '∧': "and", '∨': "or", '¬': "not", '∈': "in", '∉': "not in",
	'⌊': "floor(", '⌋': ")", '⌈': "ceil(", '⌉': ")",
}

const (
	minusSigns = "−–‐‑"
	// commentSigns are those of LaTeX's algorithm packages.
	commentSigns = "#▷⊳"
	// invisibles take no room: the soft hyphen, zero-width spaces and joiners, and the form feed.
	invisibles = "\u00ad\u200b\u200c\u200d\u2060\ufeff\f"
	// stroke is that of ≠, which a PDF may hold as a character of its own.
	stroke = "\u0338"
)

var groupedDigits = regexp.MustCompile(`^[0-9]+(_[0-9]+)*`)

// token respells the next token, or the next character of an operator or of white space.
func (r *respelling) token() {
	first, size := utf8.DecodeRuneInString(r.rest)
	switch {
	case strings.ContainsRune(commentSigns, first):
		r.replace(size, "#")
		comment, _, _ := strings.Cut(r.rest, "\n")
		r.keep(len(comment))
	case first == '"' || first == '\'':
		r.keep(StringLength(r.rest))
	case strings.ContainsRune(doubleQuotes, first):
		r.curlyString(doubleQuotes)
	case strings.ContainsRune(singleQuotes, first):
		r.curlyString(singleQuotes)
	case beginsName(first):
		r.name()
	case first >= '0' && first <= '9':
		digits := groupedDigits.FindString(r.rest)
		r.replace(len(digits), strings.ReplaceAll(digits, "_", ""))
	case strings.HasPrefix(r.rest, "="+stroke) || strings.HasPrefix(r.rest, stroke+"="):
		r.operator(len(stroke)+1, "!=")
	case strings.HasPrefix(r.rest, ":=") && len(r.open) == 0:
		r.operator(2, "=")
	case strings.HasPrefix(r.rest, "**") && !strings.HasPrefix(r.rest, "**=") && r.afterOperand:
		r.replace(2, "* "+marker+" * ")
	default:
		r.character(first, size)
	}
}

func (r *respelling) character(c rune, size int) {
	// The full-width forms of East Asian text are in the order of ASCII. Those that begin a string, a comment or an
	// escape are left alone, and so are errors.
	const firstWide, lastWide = '！', '～'
	if c >= firstWide && c <= lastWide && !strings.ContainsRune("＂＇＃＼", c) {
		c -= firstWide - '!'
	}
	matched := r.followBrackets(c)
	// Inside brackets, = would name an argument, which an arrow never means.
	misplacedArrow := signs[c] == "=" && len(r.open) > 0
	switch {
	case c <= unicode.MaxASCII && c != '\f':
		r.replace(size, string(c))
	case signs[c] != "" && matched && !misplacedArrow:
		r.operator(size, signs[c])
	case strings.ContainsRune(minusSigns, c):
		r.replace(size, "-")
	case strings.ContainsRune(invisibles, c):
		r.replace(size, "")
	case unicode.Is(unicode.Zs, c) && (c == '\u00a0' || !r.inIndent()):
		// The other spaces are wider or narrower, so they cannot be trusted to mark a block.
		r.replace(size, " ")
	default:
		r.keep(size)
	}
}

var openers = map[rune]rune{')': '(', ']': '[', '}': '{', '⌋': '⌊', '⌉': '⌈'}

// followBrackets keeps r.open up to date. It returns false for a bracket that closes another kind, as in ⌊x⌉.
func (r *respelling) followBrackets(c rune) bool {
	if strings.ContainsRune("([{⌊⌈", c) {
		line := len(r.columns) - 1
		r.open = append(r.open, bracket{sign: c, offset: len(r.text), line: line, index: len(r.columns[line])})
		return true
	}
	opener, closes := openers[c]
	if !closes {
		return true
	}
	innermost := len(r.open) - 1
	if innermost < 0 || r.open[innermost].sign != opener {
		return false
	}
	if r.open[innermost].isGenerator {
		r.closeGenerator(r.open[innermost])
	}
	r.open = r.open[:innermost]
	return true
}

// inIndent reports whether only blanks have been written since a statement's line began.
func (r *respelling) inIndent() bool {
	i := len(r.text)
	for i > 0 && (r.text[i-1] == ' ' || r.text[i-1] == '\t') {
		i--
	}
	return len(r.open) == 0 && (i == 0 || r.text[i-1] == '\n')
}

// operator writes a token apart from its neighbours, so that ←= is not == and ×× not **.
func (r *respelling) operator(size int, token string) {
	if !r.inIndent() {
		token = " " + token
	}
	isTimesEquals := strings.HasSuffix(token, "*") && strings.HasPrefix(r.rest[size:], "=")
	if !isTimesEquals {
		token += " "
	}
	r.replace(size, token)
}
