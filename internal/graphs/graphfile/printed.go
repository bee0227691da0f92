package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// This file reads edges as Python and Sage print them, in a list or one a line: [('a', 'b')], [(0, 1, {})],
// [(0, 1, None)] or ((0, 0), (0, 1)). Read as a list of numbers, each tuple would be an edge.

var (
	// printedStart matches a list whose first edge has more than two plain numbers.
	printedStart = pattern(`\A\[\s*\(\s*(?:[('"]|[^(),]{0,99},[^(),]{0,99},\s*[^\s)])`)
	numpyNumber  = pattern(`^(?:np|numpy)\.\w+\((.*)\)$`)
)

// isPrinted leaves pairs of plain numbers to the edge list, which takes them with any brackets and separators.
func isPrinted(content string) bool {
	value, function := printedValue(content)
	isCutOff := strings.HasPrefix(value, "[") && strings.Count(value, "[") > strings.Count(value, "]")
	isCutOffView := function == "" && strings.Contains(callee().FindString(value), "View")
	if function != "" || isCutOff || isCutOffView || printedStart().MatchString(value) {
		return true
	}
	edges, isList := printedEdges(value)
	needsThis := isList && len(edges) > model.MaxEdges
	for _, edge := range edges {
		parts := partsOfEdge(edge)
		if len(parts) < 2 || slices.ContainsFunc(parts[:2], isNoLiteral) {
			return false
		}
		// A list such as ["0-1", "1-2", "2-0"] is not one edge with a label.
		if !isList && (edge[0] != '(' || len(parts) > 2 && isQuoted(parts[2]) && !isWeight(parts[2])) {
			return false
		}
		hasName := !isNumber(parts[0]) || !isNumber(parts[1])
		// Three numbers on a line of their own could be other things than an edge and its weight.
		hasData := len(parts) > 2 && (isList || !isWeight(parts[2]))
		needsThis = needsThis || hasName || hasData || isList && edge[0] == '{'
	}
	return needsThis
}

// printedEdges returns the text of each edge, and whether brackets enclose them all.
func printedEdges(value string) (edges []string, isList bool) {
	if contents, isEnclosed := inside(value); isEnclosed {
		inner := items(contents, ",\n", model.MaxEdges)
		if len(inner) == 0 || strings.ContainsAny(inner[0][:1], "([{") {
			return inner, true
		}
	}
	return items(value, ",\n", model.MaxEdges), false
}

// partsOfEdge returns the two nodes of an edge, and then its key or data. It returns nil for what is no edge.
func partsOfEdge(edge string) []string {
	const mostParts = 4
	contents, _ := inside(edge)
	parts := items(contents, ",", mostParts)
	if len(parts) > mostParts {
		return nil
	}
	for i, part := range parts {
		if match := numpyNumber().FindStringSubmatch(part); match != nil && match[1] != "" {
			parts[i] = match[1]
		}
	}
	return parts
}

func isNoLiteral(item string) bool {
	isString := strings.ContainsAny(item[:1], `'"`) && cleanCell(item) != "" && isQuoted(item)
	_, isTuple := inside(item)
	return !isNumber(strings.TrimPrefix(item, "-")) && !isString && (!isTuple || item[0] == '{')
}

func isQuoted(item string) bool { return len(item) >= 2 && item[0] == item[len(item)-1] }

// printedNode spells a list like a tuple, since JSON has only lists.
func printedNode(item string) string {
	if item[0] == '[' {
		item = "(" + item[1:len(item)-1] + ")"
	}
	return cleanCell(item)
}

func parsePrinted(content string) (s source, err error) {
	value, function := printedValue(content)
	s.directed = strings.HasPrefix(function, "Out") || strings.HasPrefix(function, "In") ||
		strings.HasSuffix(function, "DiGraph")
	if strings.Count(value, "[") > strings.Count(value, "]") {
		if _, isEnclosed := inside(value); !isEnclosed {
			return s, errors.New("a bracket is not closed: is the file cut off? Print the whole list of edges")
		}
	}
	edges, _ := printedEdges(value)
	for _, edge := range edges {
		parts := partsOfEdge(edge)
		if len(parts) < 2 || slices.ContainsFunc(parts[:2], isNoLiteral) {
			return s, fmt.Errorf("%.40q is not an edge: write each as (0, 1) or ('a', 'b'), in one list", edge)
		}
		if err := s.ignoreEdgeData(parts[2:], strings.Contains(function, "MultiEdgeView")); err != nil {
			return s, err
		}
		if err := s.addEdge(sourceEdge{ends: [2]string{printedNode(parts[0]), printedNode(parts[1])}}); err != nil {
			return s, err
		}
	}
	return s, nil
}

// ignoreEdgeData looks at what follows the nodes of an edge: a key, a label, a weight or a dict.
func (s *source) ignoreEdgeData(data []string, hasKeys bool) error {
	if len(data) == 2 && data[1][0] != '{' {
		return fmt.Errorf("%.20s and %.20s after an edge could be its ports: %s", data[0], data[1], portCure)
	}
	for i, item := range data {
		isKey := i == 0 && (hasKeys || len(data) == 2)
		switch {
		case item[0] == '{' && (item == "{}" || strings.ContainsAny(item, `'"`)):
			if err := refusePortsInDict(item, 0); err != nil {
				return err
			}
		case item == "None", item == "null", isKey && isNumber(item):
		case strings.ContainsAny(item[:1], "([{"), isPortName(item):
			return fmt.Errorf("%.40q after an edge could be its ports: %s", item, portCure)
		default:
			s.guessesWeights = true
			s.warn("the third item of an edge is taken for a weight or label, which is ignored; " +
				"print the edges without it")
		}
	}
	return nil
}
