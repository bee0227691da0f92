package graphfile

import (
	"iter"
	"strings"
	"unicode"
)

// The functions here cut a text into parts one at a time. So a reader can stop at a limit, and a text of
// millions of parts costs no memory.

// lines yields the number and text of each line that has more than a comment, without that comment.
func lines(content string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(content) {
			number++
			line = strings.TrimRightFunc(withoutComment(line), unicode.IsSpace)
			if line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// withoutComment cuts a line at a #, % or // that is outside quotes and brackets, and not within a word.
func withoutComment(line string) string {
	if !strings.ContainsAny(line, "#%/") {
		return line
	}
	var n nesting
	for i, r := range line {
		isSign := !n.hides(r) && (r == '#' || r == '%' || strings.HasPrefix(line[i:], "//"))
		if isSign && (i == 0 || strings.IndexByte(" \t\f\r,;", line[i-1]) >= 0) {
			return line[:i]
		}
	}
	return line
}

// pieces cuts a text at each separator that is outside quotes and brackets, and trims the pieces. Some may be empty.
func pieces(text, separators string) iter.Seq[string] {
	return func(yield func(string) bool) {
		var n nesting
		start := 0
		for i, r := range text {
			if n.hides(r) || !strings.ContainsRune(separators, r) {
				continue
			}
			if !yield(strings.TrimSpace(text[start:i])) {
				return
			}
			start = i + len(string(r))
		}
		yield(strings.TrimSpace(text[start:]))
	}
}

// spaces are the separators of words, with the one that does not break a line.
const spaces = " \t\n\u00a0"

// items returns the [pieces] that are not empty. It stops at one more than the most that the caller can use.
func items(text, separators string, most int) (all []string) {
	for piece := range pieces(text, separators) {
		if piece != "" {
			all = append(all, piece)
		}
		if len(all) > most {
			break
		}
	}
	return all
}

// inside returns what one pair of brackets encloses. A text such as "(0, 1) (1, 2)" is not enclosed.
func inside(text string) (contents string, isEnclosed bool) {
	if len(text) < 2 {
		return "", false
	}
	brackets := text[:1] + text[len(text)-1:]
	if brackets != "()" && brackets != "[]" && brackets != "{}" {
		return "", false
	}
	var n nesting
	for i, r := range text {
		if !n.hides(r) && i == len(text)-1 {
			return text[1:i], true
		}
		if n.depth == 0 {
			break
		}
	}
	return "", false
}

var (
	// A session may show a value as "Out[3]: …", and a script as "edges = …".
	valuePrefix = pattern(`\A(?:Out\[\d+\]\s*[:=]|\w{1,40}\s*=)\s*`)
	callee      = pattern(`\A[A-Za-z][\w.]{0,40}\(`)
)

// printedValue returns the text of a value that Python or Sage has printed, without comments. If the value is
// wrapped in a call, as in EdgeView([…]), it returns the argument and the name of the function.
func printedValue(content string) (value, function string) {
	value = strings.TrimSpace(withoutHashComments(content))
	value = strings.TrimSuffix(value[len(valuePrefix().FindString(value)):], ";")
	function = strings.TrimSuffix(callee().FindString(value), "(")
	if argument, isCall := inside(value[len(function):]); isCall && function != "" {
		return strings.TrimSpace(argument), function
	}
	return value, ""
}

// withoutHashComments differs from [withoutComment] in that a comment may stand inside brackets.
func withoutHashComments(content string) string {
	if !strings.Contains(content, "#") {
		return content
	}
	var kept strings.Builder
	for line := range strings.Lines(content) {
		kept.WriteString(beforeHash(line))
	}
	return kept.String()
}

func beforeHash(line string) string {
	var quote rune
	for i, r := range line {
		switch {
		case quote == 0 && r == '#':
			return line[:i] + "\n"
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case r == quote:
			quote = 0
		}
	}
	return line
}
