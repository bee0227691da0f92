package properties

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

func isRunning(node *model.Node) bool { return !node.Terminated }

func hasPending(node *model.Node) bool {
	return slices.ContainsFunc(node.Inbox, func(count int) bool { return count > 0 })
}

func nodesWhere(c *model.Configuration, matches func(*model.Node) bool) []int {
	var nodes []int
	for v := range c.Nodes {
		if matches(&c.Nodes[v]) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// blame returns a predicate's answer: no violation if there are no nodes, and otherwise
// the sentence with a list such as "nodes 0, 2 and 3" in place of its %s.
func blame(nodes []int, sentence string) (*model.Violation, error) {
	if len(nodes) == 0 {
		return nil, nil
	}
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = strconv.Itoa(v)
	}
	list := "node " + names[0]
	if last := len(names) - 1; last > 0 {
		list = "nodes " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return &model.Violation{Message: fmt.Sprintf(sentence, list), Nodes: nodes}, nil
}
