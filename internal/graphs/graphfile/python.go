package graphfile

import (
	"regexp"
	"slices"
	"strings"
)

var (
	itemSeparator = regexp.MustCompile(`[,\n]`)
	// This matches strings too, so that a # in one starts no comment.
	stringOrComment = regexp.MustCompile(`'[^'\n]*'|"[^"\n]*"|#.*`)
)

// pythonEdges reads edges as Python prints them, in a list or one a line, if their
// nodes are strings or tuples: [('a', 'b')] or ((0, 0), (0, 1)). Read as a list of
// numbers, each tuple would be an edge.
func pythonEdges(content string) (s source, found bool) {
	content = stringOrComment.ReplaceAllStringFunc(content, func(match string) string {
		if match[0] == '#' {
			return ""
		}
		return match
	})
	edges := items(strings.TrimPrefix(strings.TrimSpace(content), "EdgeView"))
	if len(edges) == 1 {
		edges = itemsInside(edges[0])
		// EdgeView has a second pair of brackets around its list.
		if len(edges) == 1 && edges[0][0] == '[' {
			edges = itemsInside(edges[0])
		}
	}
	for _, edge := range edges {
		ends := itemsInside(edge)
		if len(ends) == 3 && ends[2][0] == '{' && !portWord.MatchString(ends[2]) {
			ends = ends[:2]
		}
		if edge[0] != '(' || len(ends) != 2 || slices.ContainsFunc(ends, isNoLiteral) {
			return source{}, false
		}
		found = found || slices.ContainsFunc(ends, func(end string) bool { return !isNumber(end) })
		s.edges = append(s.edges, sourceEdge{ends: [2]string{cleanCell(ends[0]), cleanCell(ends[1])}})
	}
	return s, found
}

func isNoLiteral(item string) bool {
	isString := strings.ContainsAny(item[:1], `'"`) && cleanCell(item) != ""
	return !isNumber(item) && !tuple.MatchString(item) && !isString
}

// items cuts at the commas and line ends that are outside quotes and brackets. No item is empty.
func items(list string) (all []string) {
	start := 0
	for _, gap := range itemSeparator.FindAllStringIndex(masked(list)+",", -1) {
		if item := strings.TrimSpace(list[start:gap[0]]); item != "" {
			all = append(all, item)
		}
		start = gap[1]
	}
	return all
}

// itemsInside returns the items of a list or tuple. Anything else, such as "(0, 1) (1, 2)", has none.
func itemsInside(item string) []string {
	opens := strings.ContainsAny(item[:1], "([")
	afterContents := strings.TrimLeft(masked(item), "_")
	closesAtEnd := afterContents == ")" || afterContents == "]"
	if !opens || !closesAtEnd {
		return nil
	}
	return items(item[1 : len(item)-1])
}
