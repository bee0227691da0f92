package claims

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// Outcome returns a text that is the same for two configurations exactly if
// their nodes have the same outputs, in their [Canonical] spelling.
func Outcome(c *model.Configuration) string {
	var text []byte
	for _, node := range c.Nodes {
		text = strconv.AppendQuote(text, string(Canonical(node.Output)))
	}
	return string(text)
}

// Canonical returns one spelling for values that a script finds equal. It sorts the members of each set
// and dict, whose text has the order in which they were added, and it writes a whole float such as 2.0 as 2.
// Both can follow the schedule even where the outcome does not. A value that is not spelled as a script
// would is left as it is.
func Canonical(value model.Value) model.Value {
	text := string(value)
	mayHaveOrder := strings.Contains(text, "{") || strings.Contains(text, "set([")
	if !mayHaveOrder && !mayHaveWholeFloat(text) {
		return value
	}
	members, rest, ok := readMembers(text)
	if !ok || rest != "" {
		return value
	}
	return model.Value(strings.Join(members, ", "))
}

func mayHaveWholeFloat(text string) bool {
	return strings.Contains(text, ".") || strings.Contains(text, "e+")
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
		piece, after, ok := readPiece(text, strings.HasSuffix(member, "set"))
		if !ok {
			return nil, "", false
		}
		member += piece
		text = after
	}
	return append(members, member), text, true
}

// readPiece reads a quoted string, or brackets with all that is in them, or a word, or else one byte.
// FollowsSet says that the word "set" comes just before the text.
func readPiece(text string, followsSet bool) (piece, rest string, ok bool) {
	if text[0] == '"' {
		quoted, err := strconv.QuotedPrefix(text)
		return quoted, text[len(quoted):], err == nil
	}
	opening := text[:1]
	closing, isBracket := closingBracket[text[0]]
	if !isBracket {
		end := strings.IndexAny(text, `()[]{}",: `)
		if end < 0 {
			end = len(text)
		}
		end = max(end, 1)
		return asWholeNumber(text[:end]), text[end:], true
	}
	isSet := followsSet && strings.HasPrefix(text, "([")
	if isSet {
		opening, closing = "([", "])"
	}
	members, rest, ok := readMembers(text[len(opening):])
	if !ok || !strings.HasPrefix(rest, closing) {
		return "", "", false
	}
	lacksKey := func(entry string) bool { return !strings.Contains(entry, ": ") }
	isDict := opening == "{" && !slices.ContainsFunc(members, lacksKey)
	if isSet || isDict {
		slices.Sort(members)
	}
	return opening + strings.Join(members, ", ") + closing, rest[len(closing):], true
}

// asWholeNumber returns the digits of a word that is a whole float, such as -0.0 or 1e+16, and any other word as it is.
func asWholeNumber(word string) string {
	if !mayHaveWholeFloat(word) {
		return word
	}
	number, err := strconv.ParseFloat(word, 64)
	if err != nil {
		return word
	}
	exact := new(big.Rat).SetFloat64(number)
	if !exact.IsInt() {
		return word
	}
	return exact.Num().String()
}
