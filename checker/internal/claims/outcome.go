package claims

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// Outcome returns a text that is the same for two configurations exactly if
// their nodes have the same outputs, whatever the order within a set or dict.
func Outcome(c *model.Configuration) string {
	var text []byte
	for _, node := range c.Nodes {
		text = strconv.AppendQuote(text, string(Unordered(node.Output)))
	}
	return string(text)
}

// Unordered sorts the members of each set and dict in a value. Their text has the order in which
// they were added, which follows the schedule even where the outcome does not. A value that is
// not spelled as a script would is left as it is.
func Unordered(value model.Value) model.Value {
	if text := string(value); strings.Contains(text, "{") || strings.Contains(text, "set([") {
		if members, rest, ok := readMembers(text); ok && rest == "" {
			return model.Value(strings.Join(members, ", "))
		}
	}
	return value
}

var closingBracket = map[byte]string{'(': ")", '[': "]", '{': "}"}

// readMembers reads values and the commas between them, up to a closing bracket or the end.
func readMembers(text string) (members []string, rest string, ok bool) {
	member := ""
	for text != "" && !strings.ContainsAny(text[:1], ")]}") {
		if after, isComma := strings.CutPrefix(text, ", "); isComma {
			members = append(members, member)
			member = ""
			text = after
			continue
		}
		piece, ok := readPiece(text, strings.HasSuffix(member, "set"))
		if !ok {
			return nil, "", false
		}
		member += piece
		// Sorting keeps the length, so the piece is as long as what it was read from.
		text = text[len(piece):]
	}
	return append(members, member), text, true
}

// readPiece reads a quoted string, or brackets with all that is in them, or else one byte.
// FollowsSet says that the word "set" comes just before the text.
func readPiece(text string, followsSet bool) (piece string, ok bool) {
	if text[0] == '"' {
		quoted, err := strconv.QuotedPrefix(text)
		return quoted, err == nil
	}
	opening := text[:1]
	closing, isBracket := closingBracket[text[0]]
	if !isBracket {
		return opening, true
	}
	isSet := followsSet && strings.HasPrefix(text, "([")
	if isSet {
		opening, closing = "([", "])"
	}
	members, rest, ok := readMembers(text[len(opening):])
	if !ok || !strings.HasPrefix(rest, closing) {
		return "", false
	}
	lacksKey := func(entry string) bool { return !strings.Contains(entry, ": ") }
	isDict := opening == "{" && !slices.ContainsFunc(members, lacksKey)
	if isSet || isDict {
		slices.Sort(members)
	}
	return opening + strings.Join(members, ", ") + closing, true
}
