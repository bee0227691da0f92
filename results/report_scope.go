package results

import (
	"fmt"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// inWords returns, for example, "every oriented ring of 1 to 5 nodes with distinct IDs from 1 to 7".
// It names the sizes that were covered, or those of the bounds if none was.
func (s *Sweep) inWords() string {
	span := words.Span(fmt.Sprint(s.Scope.MinNodes), fmt.Sprint(s.Scope.MaxNodes))
	nodes := span + words.Agree(s.Scope.MaxNodes, " node", " nodes")
	var sizes []int
	for _, size := range s.coveredSizes() {
		sizes = append(sizes, size.Nodes)
	}
	if len(sizes) > 0 {
		nodes = nodeCounts(sizes)
	}
	covered := s.Scope.networks(nodes)
	if choices := s.Scope.choices(); len(choices) > 0 {
		covered += " with " + words.List(choices)
	}
	if s.Scope.Assumes {
		covered += ", where the assumption holds"
	}
	return covered
}

func (s Scope) networks(nodes string) string {
	switch {
	case len(s.Graph) > 0:
		return timeline.Graph(model.Instance{Graph: s.Graph, Ports: s.Ports, Names: s.Names})
	case s.Graphs == "trees":
		return "every tree of " + nodes
	case s.Graphs == ListedGraphs:
		// A file's disconnected graphs are left out.
		return "every listed connected graph of " + nodes
	case s.Graphs != "":
		return "every " + s.Graphs + " graph of " + nodes
	case s.Flips:
		return "every ring of " + nodes
	}
	return "every oriented ring of " + nodes
}

// choices lists what is covered on each network.
func (s Scope) choices() (phrases []string) {
	add := func(applies bool, phrase string) {
		if applies {
			phrases = append(phrases, phrase)
		}
	}
	ids := fmt.Sprintf("distinct IDs from %d to %d", s.MinID, s.MaxID)
	if s.Duplicates {
		ids = fmt.Sprintf("IDs from %d to %d (repeats included)", s.MinID, s.MaxID)
	}
	if len(s.Graph) > 0 || s.Graphs != "" {
		ids = "every assignment of " + ids
	}
	add(s.AllPorts, "every port numbering")
	add(!s.AllPorts && s.Graphs != "", "one port numbering")
	add(!s.FixedIDs, ids)
	add(s.Flips, "every choice of flips")
	// Where constants vary, Inputs is the union of lists that may differ.
	add(len(s.Inputs) > 0 && len(s.Vary) == 0, "every choice of inputs from {"+words.Join(s.Inputs, ", ")+"}")
	add(len(s.Inputs) > 0 && len(s.Vary) > 0, "every choice of inputs")
	add(s.Leader, "every position of the leader")
	for _, constant := range s.Vary {
		add(true, "each "+constant.Name+" in {"+strings.Join(constant.Values, ", ")+"}")
	}
	return phrases
}

// symmetries names what made instances equivalent.
func (s Scope) symmetries() string {
	var names []string
	if s.Automorphisms {
		names = append(names, "symmetries of the graph")
	}
	if s.Rotations {
		names = append(names, "rotations")
	}
	if s.Reflections {
		names = append(names, "reflections")
	}
	if s.EquivalentIDs {
		names = append(names, "changes of the IDs, which nothing reads")
	}
	return words.List(names)
}

// assignments spells one value of each constant that varies, as "K=1, SLACK=0".
func (s Scope) assignments(values []string) string {
	pairs := make([]string, min(len(s.Vary), len(values)))
	for i := range pairs {
		pairs[i] = s.Vary[i].Name + "=" + values[i]
	}
	return strings.Join(pairs, ", ")
}

// valuesIn returns, for example, ", for SLACK=0", or "" if no constant varies.
func (s *Sweep) valuesIn(check *Check) string {
	if len(s.Scope.Vary) == 0 {
		return ""
	}
	return ", for " + s.Scope.assignments(s.Scope.valuesOf(check.Algorithm))
}
