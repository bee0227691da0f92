package parse

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/cocheck/cocheck/model"
)

// MaxEdgeListBytes is the size of the largest edge-list file.
const MaxEdgeListBytes = 4 << 20

var (
	// 0-1, 0 - 1 or 0 -- 1, but not 0 -1, which could be a negative number.
	dashedEdge  = regexp.MustCompile(`(\d+)(?:(?:--?|–)|\s+(?:--?|–)\s+)(\d+)`)
	bracketEdge = regexp.MustCompile(`[(\[]\s*(\d+)\s*[, ]\s*(\d+)\s*[)\]]`)
	lineComment = regexp.MustCompile(`(#|%|//).*`)
	// NetworkX writes each edge's attributes after it.
	attributes = regexp.MustCompile(`\{('.*)?\}\s*$`)
	// Spreadsheets write whole numbers as 3.0.
	zeroFraction = regexp.MustCompile(`^(\d+)\.00?$`)
)

// IsInlineGraph tells edges from the name of a file.
func IsInlineGraph(value string) bool {
	return !strings.ContainsAny(value, `./\`) && !strings.ContainsFunc(value, unicode.IsLetter)
}

// InlineGraph reads 0-1,1-2 or [[0, 1], [1, 2]].
func InlineGraph(list string) ([]model.Edge, error) {
	edges, err := markedEdges(list)
	if err != nil {
		return nil, err
	}
	return edges, checkNumbering(edges)
}

func markedEdges(list string) ([]model.Edge, error) {
	form := dashedEdge
	if !form.MatchString(list) {
		form = bracketEdge
	}
	if rest := fields(form.ReplaceAllString(list, " ")); len(rest) > 0 {
		return nil, fmt.Errorf("%.40q is not an edge: write edges as 0-1,1-2,2-0", rest[0])
	}
	var edges []model.Edge
	for _, match := range form.FindAllStringSubmatch(list, -1) {
		edge, err := edgeOf(match[1:])
		if err != nil {
			return nil, err
		}
		edges = append(edges, edge)
	}
	return edges, nil
}

func edgeOf(ends []string) (edge model.Edge, err error) {
	if len(ends) != len(edge) {
		return edge, fmt.Errorf("an edge is two nodes, but this has %d: write one edge a line, "+
			"such as \"0 1\", with no weights or row numbers, and start a comment with #", len(ends))
	}
	for i, end := range ends {
		if edge[i], err = Whole(zeroFraction.ReplaceAllString(end, "$1"), 0, model.MaxNodes-1); err != nil {
			return edge, fmt.Errorf("%w; nodes are numbered from 0, and a comment starts with #", err)
		}
	}
	return edge, nil
}

// EdgeList reads a file with one edge a line. Nodes is the expected size, or 0.
func EdgeList(name, content string, nodes int) ([]model.Edge, error) {
	// A spreadsheet's sep= line, a title, and the columns' names.
	const maxHeaders = 3
	var edges []model.Edge
	headers, number, countsLine := 0, 0, 0
	for line := range strings.Lines(content) {
		number++
		line = attributes.ReplaceAllString(lineComment.ReplaceAllString(line, ""), "")
		words := fields(strings.ReplaceAll(line, "|", " "))
		if len(words) == 0 {
			continue
		}
		if len(edges) == 0 && headers < maxHeaders && isHeader(words) {
			headers++
			continue
		}
		found, err := markedEdges(line)
		if err != nil || len(found) == 0 {
			if len(edges) == 0 {
				countsLine = number
			}
			found = make([]model.Edge, 1)
			if found[0], err = edgeOf(words); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", name, number, err)
			}
		}
		if edges = append(edges, found...); len(edges) > model.MaxEdges {
			break
		}
	}
	if countsLine > 0 && headers == 0 && startsWithCounts(edges) && nodes != Size(edges) {
		return nil, fmt.Errorf("%s:%d: this could be an edge or the numbers of nodes and edges: write it as %d-%d, or remove it",
			name, countsLine, edges[0][0], edges[0][1])
	}
	if err := checkNumbering(edges); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return edges, nil
}

// isHeader accepts names such as "source,target" and "node 1,node 2", and no
// line that could be a mistyped edge.
func isHeader(words []string) bool {
	numbers := 0
	for _, word := range words {
		if !strings.ContainsFunc(word, unicode.IsLetter) && strings.ContainsFunc(word, unicode.IsDigit) {
			numbers++
		}
	}
	columns := len(words) == 4 && strings.EqualFold(words[0], words[2]) && numbers == 2
	return !unicode.IsDigit([]rune(words[0])[0]) && (numbers == 0 || columns)
}

func startsWithCounts(edges []model.Edge) bool {
	return len(edges) > 1 && edges[0] == model.Edge{Size(edges[1:]), len(edges) - 1}
}

// Size returns the number of nodes that the edges imply.
func Size(edges []model.Edge) int {
	size := 0
	for _, edge := range edges {
		size = max(size, edge[0]+1, edge[1]+1)
	}
	return size
}

func checkNumbering(edges []model.Edge) error {
	if len(edges) == 0 {
		return errors.New("there are no edges: give each as two node numbers, such as 0-1")
	}
	if len(edges) > model.MaxEdges {
		return fmt.Errorf("there are too many edges: the limit is %d", model.MaxEdges)
	}
	used := make([]bool, Size(edges))
	for _, edge := range edges {
		used[edge[0]], used[edge[1]] = true, true
	}
	if node := slices.Index(used, false); node >= 0 {
		return fmt.Errorf("no edge names node %d, so the graph is not connected: number the nodes from 0, without gaps", node)
	}
	return nil
}

// RepeatedEdge returns an edge that joins the same nodes as an earlier one.
func RepeatedEdge(edges []model.Edge) (model.Edge, bool) {
	seen := map[model.Edge]bool{}
	for _, edge := range edges {
		if seen[edge] {
			return edge, true
		}
		seen[edge], seen[model.Edge{edge[1], edge[0]}] = true, true
	}
	return model.Edge{}, false
}
