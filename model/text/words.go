package text

import (
	"fmt"
	"strings"
	"unicode"
)

// Fields splits a flat list. Commas, semicolons, brackets and white space all
// separate, so "3,1,2", "3 1 2" and "[3, 1, 2,]" are the same list.
func Fields(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(",;[](){}", r)
	})
}

// SameName reports whether two names differ only in letter case and in "_" for "-".
func SameName(a, b string) bool { return fold(a) == fold(b) }

func fold(name string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "_", "-")
}

// Suggest returns ` (did you mean "x"?)` for the candidate nearest to a
// misspelled word, or "" if none is near.
func Suggest(word string, candidates []string) string {
	const longestName = 200
	typed := []rune(fold(word))
	if len(typed) == 0 || len(typed) > longestName {
		return ""
	}
	best := ""
	bestDistance := len(typed)/3 + 2
	for _, candidate := range candidates {
		distance := editDistance(typed, []rune(fold(candidate)))
		if len(typed) >= 3 && strings.Contains(fold(candidate), string(typed)) {
			distance = min(distance, 2)
		}
		if distance < bestDistance && distance < len(typed) {
			best = candidate
			bestDistance = distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal = row[j+1]
			row[j+1] = min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
