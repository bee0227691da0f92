package explore

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/graphs/graphfile"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// A Setting is a flag of the command line, named without dashes.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// The settings that the page may change.
var (
	instanceSettings = []string{"ids", "flips", "inputs", "graph", "nodes", "leader"}
	pageSettings     = slices.Concat(instanceSettings, []string{"param", "property"})
)

// standardInput stands in place of a file's name.
const standardInput = "-"

// GivesInstance reports whether a setting is part of the instance.
func (s Setting) GivesInstance() bool { return slices.Contains(instanceSettings, s.Name) }

// only returns the settings with one of some names.
func only(settings []Setting, names ...string) (kept []Setting) {
	for _, name := range names {
		for _, setting := range settings {
			if setting.Name == name && strings.TrimSpace(setting.Value) != "" {
				kept = append(kept, setting)
			}
		}
	}
	return kept
}

// without returns the settings with none of some names.
func without(settings []Setting, names ...string) []Setting {
	isNamed := func(setting Setting) bool { return slices.Contains(names, setting.Name) }
	return slices.DeleteFunc(slices.Clone(settings), isNamed)
}

// firstSettings returns the page's settings as they are at the start.
func (l Launch) firstSettings() []Setting {
	return only(slices.Concat(spell(l.held), l.Settings), pageSettings...)
}

// spell returns the flags that give an instance.
func spell(instance model.Instance) []Setting {
	leader := ""
	if node := instance.Leader; node != nil && *node < len(instance.Names) {
		leader = instance.Names[*node]
	} else if node != nil {
		leader = strconv.Itoa(*node)
	}
	return []Setting{
		{"ids", words.Join(instance.IDs, ",")}, {"flips", instance.Flips}, {"inputs", words.Join(instance.Inputs, ",")},
		{"graph", words.Edges(instance)}, {"leader", leader},
	}
}

// unchanged finds the settings that only repeat the held instance. It returns what they
// stand for as an instance, and the other settings as they are. To parse them again
// instead would lose the nodes' names, which the page's form does not show.
func (l Launch) unchanged(settings []Setting) (kept model.Instance, others []Setting) {
	held := l.held
	others = settings
	keeps := func(name string) bool {
		same := slices.Equal(only(settings, name), only(spell(held), name))
		if same {
			others = without(others, name)
		}
		return same
	}
	if keeps("inputs") {
		kept.Inputs = held.Inputs
	}
	if keeps("graph") {
		kept.Graph = held.Graph
		kept.Ports = held.Ports
		kept.Isolated = held.Isolated
		kept.Names = held.Names
		if keeps("leader") {
			kept.Leader = held.Leader
		}
	}
	return kept, others
}

// permit refuses settings from the page that would have the server read or write another file.
func (l Launch) permit(settings []Setting) error {
	for _, setting := range settings {
		if !slices.Contains(pageSettings, setting.Name) {
			return fmt.Errorf("the page cannot set %.40q: it can set %s",
				setting.Name, strings.Join(pageSettings, ", "))
		}
	}
	for _, graph := range only(settings, "graph") {
		if slices.Contains(l.firstSettings(), graph) {
			continue
		}
		// The job works out what a name means. But a file that is named like a graph would be read instead.
		_, isName, _ := graphs.Named(graph.Value)
		_, statErr := os.Lstat(graph.Value)
		if isName && statErr != nil && !strings.ContainsAny(graph.Value, `/\`) {
			continue
		}
		if !graphfile.IsInline(graph.Value) || graph.Value == standardInput {
			return errors.New("graph: write the edges out, such as 0-1,1-2,2-0; only the command line can name a file")
		}
		// What does not parse as edges would be tried as the name of a file.
		if _, err := graphfile.Inline(graph.Value); err != nil {
			return fmt.Errorf("graph: %w", err)
		}
	}
	return nil
}
