package suite

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/graphs"
	"github.com/cocheck/cocheck/internal/graphs/graphfile"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

// readGraph puts the one graph that the job names into its instance and its bounds.
func (j *Job) readGraph() error {
	if j.values.Graph == "" {
		return nil
	}
	network, err := j.network()
	if err != nil {
		return inKey("graph", fmt.Errorf("graph: %w", err))
	}
	j.warnOfGraph(network.Warnings)
	j.Instance.Graph = network.Edges
	j.Instance.Ports = network.Ports
	j.Instance.Names = network.Names
	j.Instance.Isolated = len(network.Edges) == 0
	if j.Instance.Isolated {
		// Bounds without edges mean rings, so the graph of one node is given as a family of one.
		j.Bounds.Graph6 = []string{network.Graph6()}
		return nil
	}
	j.Bounds.Graph = network.Edges
	j.Bounds.Ports = network.Ports
	j.Bounds.Names = network.Names
	return nil
}

func (j *Job) network() (graphfile.Network, error) {
	info, statErr := os.Stat(j.values.Path(j.values.Graph))
	isFile := statErr == nil && !info.IsDir()
	if graphfile.IsInline(j.values.Graph) && j.values.Graph != "-" {
		network, err := graphfile.Inline(j.values.Graph)
		// A value such as 2026-12-19 is not a list of edges, but may be the name of a file.
		if err == nil || statErr != nil {
			return network, err
		}
	}
	if named, isName, err := graphs.Named(j.values.Graph); isName && !isFile {
		return graphfile.Network{Graph: named}, err
	}
	name, content, err := j.readText(j.values.Graph, graphfile.MaxBytes)
	if errors.Is(err, os.ErrNotExist) {
		return graphfile.Network{}, fmt.Errorf("%w%s", err, cureForMissingGraph(j.values.Graph))
	}
	if err != nil {
		return graphfile.Network{}, err
	}
	network, err := graphfile.Read(name, content, max(len(j.Instance.IDs), j.Bounds.MaxNodes))
	j.graphFile = &results.GraphFile{
		Name: name, Format: network.Format, Nodes: network.Nodes, Edges: len(network.Edges),
	}
	return network, err
}

func (j *Job) warnOfGraph(warnings []string) {
	j.Warnings = append(j.Warnings, warnings...)
	j.graphWarnings = append(j.graphWarnings, warnings...)
}

// Describe adds to the job's result how its graph was read. A warning about that makes a strict pass inconclusive,
// so call it before looking at the verdict.
func (j *Job) Describe(result results.Result) {
	results.DescribeGraph(result, j.graphFile, j.graphWarnings)
}

// cureForMissingGraph completes the message for a value of --graph that is neither a graph nor a file.
func cureForMissingGraph(value string) string {
	if _, isFamily := graphs.FamilyNamed(strings.ToLower(value)); isFamily {
		return "; to cover that family, use sweep --graphs " + value
	}
	examples := graphs.ExampleNames()
	var shapes []string
	for _, example := range examples {
		shape, _, _ := strings.Cut(example, ":")
		shapes = append(shapes, shape)
	}
	shape, _, _ := strings.Cut(value, ":")
	return text.Suggest(strings.TrimRight(shape, "0123456789"), shapes) +
		"; give a graph file, edges between node numbers, such as 0-1,1-2,2-0, or a name such as " +
		strings.Join(examples, ", ")
}

// readGraphs reads the value of --graphs. A family's name comes before a file's, so a
// file called trees must be written ./trees.
func (j *Job) readGraphs() error {
	var names []string
	for _, family := range graphs.Families() {
		names = append(names, family.Name)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return text.SameName(name, j.values.Graphs) }); i >= 0 {
		j.Bounds.Graphs = names[i]
		return nil
	}
	name, content, err := j.readText(j.values.Graphs, graphfile.MaxFamilyBytes)
	if errors.Is(err, os.ErrNotExist) {
		if _, isName, _ := graphs.Named(j.values.Graphs); isName {
			return fmt.Errorf("%.40q is one graph and not a family: use --graph", j.values.Graphs)
		}
		suggestion := text.Suggest(j.values.Graphs, names)
		return fmt.Errorf("%w%s; give %s, or a file in graph6", err, suggestion, strings.Join(names, ", "))
	}
	if err != nil {
		return err
	}
	list, warnings, err := graphfile.ReadFamily(name, content)
	j.Bounds.Graph6 = list
	j.warnOfGraph(warnings)
	return err
}

// readText reads a file, or standard input for "-", and returns what messages should call it.
func (j *Job) readText(value string, limit int64) (name, content string, err error) {
	if value != "-" {
		name = j.values.Path(value)
		j.Reads = append(j.Reads, name)
		content, err = text.ReadFile(name, limit)
		return name, content, err
	}
	name = "standard input"
	data, err := io.ReadAll(io.LimitReader(os.Stdin, limit+1))
	if err == nil && int64(len(data)) > limit {
		err = fmt.Errorf("it is larger than the limit of %d bytes, so split it", limit)
	}
	if err == nil {
		content, err = text.Decode(data)
	}
	if err != nil {
		return "", "", fmt.Errorf("cannot read %s: %w", name, err)
	}
	return name, content, nil
}
