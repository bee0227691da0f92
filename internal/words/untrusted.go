package words

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// IsHidden reports whether a character would act on a terminal or reorder the
// text around it, or is not allowed in XML.
func IsHidden(r rune) bool {
	if r >= ' ' && r <= '~' {
		return false
	}
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
}

// A GitHub Actions runner obeys ##[ anywhere in a line of a log, and :: at the start of one. Its comparison
// of strings may pass over characters that take no room.
var (
	commandInLine  = regexp.MustCompile(`(#\p{Cf}*#\p{Cf}*)\[`)
	commandAtStart = regexp.MustCompile(`^[\t\pZ\p{Cf}]*:\p{Cf}*:`)
)

// BreakCommands replaces the bracket of each ##[ by another spelling of it, such as \u005b in JSON.
func BreakCommands(text, bracket string) string {
	if !strings.Contains(text, "#") {
		return text
	}
	return commandInLine.ReplaceAllString(text, "${1}"+bracket)
}

// ForLog puts a backslash into whatever a GitHub Actions runner would obey as a command. It is for whole
// lines, since such a command may be made up of several texts.
func ForLog(lines string) string {
	var safe strings.Builder
	for line := range strings.Lines(lines) {
		if commandAtStart.MatchString(line) {
			line = strings.Replace(line, ":", `\:`, 1)
		}
		safe.WriteString(BreakCommands(line, `\[`))
	}
	return safe.String()
}

// Visible returns the text on one line, with hidden characters as escapes such as \x1b, and ##[ as ##\[.
func Visible(text string) string {
	text = BreakCommands(text, `\[`)
	if utf8.ValidString(text) && !strings.ContainsFunc(text, IsHidden) {
		return text
	}
	var visible strings.Builder
	for _, r := range text {
		if IsHidden(r) {
			visible.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			visible.WriteRune(r)
		}
	}
	return visible.String()
}

// Printable is [Visible] and [ForLog] for a message of several lines.
func Printable(message string) string {
	lines := strings.Split(message, "\n")
	for i, line := range lines {
		cells := strings.Split(line, "\t")
		for j, cell := range cells {
			cells[j] = Visible(cell)
		}
		lines[i] = strings.Join(cells, "\t")
	}
	return ForLog(strings.Join(lines, "\n"))
}

// Shorten cuts a text to at most so many characters, the last of them "…".
func Shorten(text string, most int) string {
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	return string([]rune(text)[:most-1]) + "…"
}

// Width returns how many columns of a terminal a visible text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		kind := width.LookupRune(r).Kind()
		switch {
		case r > unicode.MaxASCII && unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
			// Combining marks and format characters take no column.
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

var bareWord = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// Command returns a line that a POSIX shell splits into exactly these words.
func Command(arguments ...string) string {
	quoted := make([]string, len(arguments))
	for i, argument := range arguments {
		quoted[i] = shellWord(argument)
	}
	return strings.Join(quoted, " ")
}

// Quote returns a word in single quotes, for a script that any /bin/sh can run.
// Unlike [Command], it leaves hidden characters as they are.
func Quote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

func shellWord(word string) string {
	if bareWord.MatchString(word) {
		return word
	}
	if Visible(word) == word {
		return Quote(word)
	}
	var escaped strings.Builder
	for _, b := range []byte(word) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' || b == '#' {
			fmt.Fprintf(&escaped, `\%03o`, b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return "$'" + escaped.String() + "'"
}

// GreekName returns "rho" for ρ and "Rho" for Ρ, or "" for what is not a Greek letter.
func GreekName(r rune) string {
	lower := unicode.ToLower(r)
	if r < 'Α' || r > 'ω' || lower < 'α' || lower > 'ω' {
		return ""
	}
	name := strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron " +
		"pi rho varsigma sigma tau upsilon phi chi psi omega")[lower-'α']
	if r != lower {
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}
