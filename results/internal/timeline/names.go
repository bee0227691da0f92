package timeline

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

const longestName = 40

// Label returns a node's number, with the name that the user's graph file gives
// it, as in "2 [hub]". The number stays, since schedules and JSON use it.
func Label(instance model.Instance, node int) string {
	if node < 0 || node >= len(instance.Names) {
		return strconv.Itoa(node)
	}
	return fmt.Sprintf("%d [%s]", node, words.Shorten(instance.Names[node], longestName))
}

var (
	nodeMention = regexp.MustCompile(`\bnodes \d+(, \d+)*( and \d+)?\b|\bnode \d+\b`)
	number      = regexp.MustCompile(`\d+`)
)

// WithNames returns a violation whose message labels the nodes that it mentions.
func WithNames(instance model.Instance, violation *model.Violation) *model.Violation {
	if violation == nil || len(instance.Names) == 0 {
		return violation
	}
	named := *violation
	named.Message = nodeMention.ReplaceAllStringFunc(violation.Message, func(mention string) string {
		return number.ReplaceAllStringFunc(mention, func(digits string) string {
			if node, err := strconv.Atoi(digits); err == nil {
				return Label(instance, node)
			}
			return digits
		})
	})
	return &named
}

// namedEdges spells a graph with the user's names, if it has any.
func namedEdges(instance model.Instance) string {
	for _, edge := range instance.Graph {
		if min(edge[0], edge[1]) < 0 || max(edge[0], edge[1]) >= len(instance.Names) {
			return words.Graph(instance)
		}
	}
	nameOf := func(node int) string { return words.Shorten(instance.Names[node], longestName) }
	return words.NamedEdges(instance, nameOf, "–", ", ")
}
