package parse

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

// Some shells pass quotes on, and word processors curl them.
var withoutQuotes = strings.NewReplacer(`"`, " ", "'", " ", "“", " ", "”", " ", "‘", " ", "’", " ")

func fields(list string) []string { return text.Fields(withoutQuotes.Replace(list)) }

var rangeDots = regexp.MustCompile(`(\d)\s*(?:\.\.\.?|…)\s*(\d)`)

// IDs reads one ID for each node. An item such as 1..8 or 8..1 stands for all IDs between its ends.
func IDs(list string) (ids []int, err error) {
	words := fields(rangeDots.ReplaceAllString(list, "$1..$2"))
	if len(words) == 0 {
		return nil, errors.New("the list is empty: give an ID for each node, such as 3,1,2")
	}
	for _, word := range words {
		from, to, isRange := strings.Cut(word, "..")
		if !isRange || from == "" || to == "" {
			from, to = word, word
		}
		first, firstErr := Whole(from, 0, model.MaxID)
		last, lastErr := Whole(to, 0, model.MaxID)
		if err := cmp.Or(firstErr, lastErr); err != nil {
			return nil, fmt.Errorf("%w; give an ID for each node, such as 3,1,2, or a range such as 1..8", err)
		}
		count := max(first, last) - min(first, last) + 1
		if len(ids)+count > model.MaxNodes {
			return nil, fmt.Errorf("the IDs are too many: the limit is %d nodes", model.MaxNodes)
		}
		direction := cmp.Compare(last, first)
		for i := range count {
			ids = append(ids, first+i*direction)
		}
	}
	return ids, nil
}

// Flips reads 010 or 0,1,0.
func Flips(list string) (string, error) {
	joined := strings.ToLower(strings.Join(fields(list), ""))
	flips := strings.NewReplacer("true", "1", "false", "0").Replace(joined)
	if flips == "" || strings.Trim(flips, "01") != "" {
		return "", fmt.Errorf("%.40q is not a list of flips: give 0 or 1 for each node, such as 010", list)
	}
	return flips, nil
}

// Names reads one name or several.
func Names(list string) ([]string, error) {
	names := fields(list)
	if len(names) == 0 {
		return nil, errors.New("the name is missing")
	}
	return names, nil
}

// Choice returns the one of the choices that a word names, in any letter case.
// The error calls them by the noun what, as in `unknown format "x"`.
func Choice(what, word string, choices []string) (string, error) {
	if i := slices.IndexFunc(choices, func(choice string) bool { return text.SameName(choice, word) }); i >= 0 {
		return choices[i], nil
	}
	suggestion := text.Suggest(word, choices)
	return "", fmt.Errorf("unknown %s %.40q%s: use %s", what, word, suggestion, strings.Join(choices, ", "))
}

// Param reads NAME=VALUE.
func Param(assignment string) (name, value string, err error) {
	name, value, found := strings.Cut(assignment, "=")
	name = strings.TrimSpace(name)
	if !found || name == "" {
		return "", "", fmt.Errorf("%.40q is not of the form NAME=VALUE, such as ROUNDS=2", assignment)
	}
	return name, strings.TrimSpace(value), nil
}
