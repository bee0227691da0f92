package parse

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

const maxNesting = 32

var inputToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s,;()\[\]"']+|[()\[\]"']`)

// An item is a word, a quoted string or a bracketed list.
type item struct {
	word   string
	quoted bool
	// open is the opening bracket of a list, and empty for anything else.
	open  string
	items []item
}

// Inputs reads one input for each of some nodes. Where the algorithm declares
// its inputs, each item must be one of them.
func Inputs(list string, declared []model.Value, nodes int) ([]model.Value, error) {
	items, err := readItems(list)
	if err != nil {
		return nil, err
	}
	if len(items) == 1 && items[0].open != "" && (nodes > 1 || len(items[0].items) == 1) {
		// With one node, "(1,)" may be a list of the input 1, or itself the input.
		// It is the input if the algorithm declares it.
		value, err := items[0].among(declared)
		if err == nil && nodes == 1 && len(declared) > 0 {
			return []model.Value{value}, nil
		}
		items = items[0].items
	}
	if len(items) == 1 && nodes > 1 && len(declared) > 0 && isBitString(items[0].word, nodes) {
		// "100" is short for "1,0,0".
		bits := strings.Split(items[0].word, "")
		return Inputs(strings.Join(bits, ","), declared, nodes)
	}
	if len(items) == 0 {
		return nil, errors.New("the list is empty: give an input for each node, such as 1,0,0")
	}
	values := make([]model.Value, len(items))
	for i, item := range items {
		values[i], err = item.among(declared)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

func isBitString(word string, length int) bool {
	return len(word) == length && strings.Trim(word, "01") == ""
}

func readItems(list string) ([]item, error) {
	unpaired := fmt.Errorf("the quotes or brackets in %.40q do not pair up", list)
	stack := []item{{}}
	for _, token := range inputToken.FindAllString(list, -1) {
		next := item{word: token}
		top := stack[len(stack)-1]
		switch {
		case token == "(" || token == "[":
			stack = append(stack, item{open: token})
			if len(stack) > maxNesting {
				return nil, fmt.Errorf("brackets are nested more than %d deep", maxNesting)
			}
			continue
		case top.open+token == "()" || top.open+token == "[]":
			next = top
			stack = stack[:len(stack)-1]
		case len(token) == 1 && strings.ContainsAny(token, `)]"'`):
			return nil, unpaired
		case token[0] == '"' || token[0] == '\'':
			next = item{word: unquote(token), quoted: true}
		}
		stack[len(stack)-1].items = append(stack[len(stack)-1].items, next)
	}
	if len(stack) > 1 {
		return nil, unpaired
	}
	return stack[0].items, nil
}

func unquote(token string) string {
	inner := token[1 : len(token)-1]
	if word, err := strconv.Unquote(`"` + inner + `"`); err == nil {
		return word
	}
	return inner
}

// among returns the declared value that the item spells. An exact match comes first.
// Failing that, quotes, kinds of bracket and letter case may differ, so that RED gives "red".
func (it item) among(declared []model.Value) (model.Value, error) {
	value := model.Value(it.spelling())
	if len(declared) == 0 || slices.Contains(declared, value) {
		return value, nil
	}
	var names []string
	var alike []model.Value
	for _, candidate := range declared {
		names = append(names, string(candidate))
		items, err := readItems(string(candidate))
		if err == nil && len(items) == 1 && it.resembles(items[0]) {
			alike = append(alike, candidate)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	unquoted := fields(strings.Join(names, " "))
	return "", fmt.Errorf("%.40s is not an input of this algorithm%s: use %.200s",
		value, text.Suggest(it.word, unquoted), strings.Join(names, ", "))
}

func (it item) resembles(other item) bool {
	return (it.open == "") == (other.open == "") && strings.EqualFold(it.word, other.word) &&
		slices.EqualFunc(it.items, other.items, item.resembles)
}

var decimal = regexp.MustCompile(`^-?\d+(\.\d+)?$`)

// spelling writes the item as a script would. A bare word is a string unless
// it is a number or a constant.
func (it item) spelling() string {
	if it.open != "" {
		return it.listSpelling()
	}
	if it.quoted {
		return strconv.Quote(it.word)
	}
	if n, err := strconv.Atoi(it.word); err == nil {
		return strconv.Itoa(n)
	}
	for _, constant := range []string{"True", "False", "None"} {
		if strings.EqualFold(it.word, constant) {
			return constant
		}
	}
	value := model.Value(it.word)
	if value == model.Leader || value == model.NonLeader || decimal.MatchString(it.word) {
		return it.word
	}
	return strconv.Quote(it.word)
}

func (it item) listSpelling() string {
	parts := make([]string, len(it.items))
	for i, inner := range it.items {
		parts[i] = inner.spelling()
	}
	joined := strings.Join(parts, ", ")
	switch {
	case it.open == "[":
		return "[" + joined + "]"
	case len(parts) == 1:
		return "(" + joined + ",)"
	default:
		return "(" + joined + ")"
	}
}
