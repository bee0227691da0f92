// Package graphfile reads a graph as people write it and as their tools save it:
// inline, or as an edge list, a DOT file or graph6. What could mean two
// different networks is refused.
package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/cocheck/cocheck/internal/graphs"
)

// MaxBytes is the size of the largest file with one graph.
const MaxBytes = 4 << 20

// A Network is a connected graph with what its source says of ports and names.
type Network struct {
	graphs.Graph
	// Ports is nil if each node's ports follow the order of its edges.
	Ports graphs.Ports
	// Names has the source's name for each node, or is nil if those are 0 to n-1.
	Names    []string
	Warnings []string
}

// IsInline reports whether a value is a list of edges, and not the name of a file.
func IsInline(value string) bool {
	return !strings.ContainsAny(value, `./\`) && !strings.ContainsFunc(value, unicode.IsLetter)
}

// Inline reads 0-1,1-2 or [[0, 1], [1, 2]], or 0:1-1:0 with ports. The graph of one node is 0.
func Inline(list string) (Network, error) {
	if strings.Join(fields(list), " ") == "0" {
		return Network{Graph: graphs.Graph{Nodes: 1}}, nil
	}
	if printed, found := pythonEdges(list); found {
		return printed.network()
	}
	edges, err := markedEdges(list, 0)
	if err != nil {
		return Network{}, err
	}
	return source{edges: edges, fromZero: true}.network()
}

// Read reads a file with one graph, and tells its format from its text. Nodes is
// the size that the user expects, or 0. It settles some files that have two readings.
func Read(name, content string, nodes int) (Network, error) {
	network, err := read(name, content, nodes)
	if err != nil {
		return Network{}, inFile(name, err)
	}
	for i, warning := range network.Warnings {
		network.Warnings[i] = name + ": " + warning
	}
	return network, nil
}

func read(name, content string, nodes int) (Network, error) {
	if isGraph6(name, content) {
		return readGraph6(content)
	}
	parsed, err := parse(content, nodes)
	if err != nil {
		return Network{}, err
	}
	return parsed.network()
}

// otherFormat recognises JSON, XML, GML, Pajek, Matrix Market and DIMACS, in that order.
var otherFormat = regexp.MustCompile(`(?im)\A\s*[<{]|` +
	`^\s*(graph\s*\[|\*vertices|%%MatrixMarket|p\s+(edge|col|sp|tw)\s+\d)`)

func parse(content string, nodes int) (source, error) {
	if dotStart.MatchString(content) {
		parsed, err := parseDOT(content)
		if errors.Is(err, errDOTSyntax) || err == nil && len(parsed.edges) == 0 {
			// Lines such as "0 -- 1" are an edge list whatever stands around them.
			if numbered, failure := parseNumbered(content); failure == nil && len(numbered.edges) > 0 {
				return numbered, nil
			}
		}
		return parsed, err
	}
	if printed, found := pythonEdges(content); found {
		return printed, nil
	}
	parsed, err := parseEdgeList(content, nodes)
	if (err != nil || len(parsed.edges) == 0) && otherFormat.MatchString(content) {
		err = errors.New("this looks like JSON, XML, GML, Pajek, Matrix Market or DIMACS: " +
			"save the graph as an edge list, DOT or graph6")
	}
	return parsed, err
}

// A lineError is a mistake on one line of a file.
type lineError struct {
	line int
	error
}

// errorAt returns an error on a line of the file. Line 0 means that the line is unknown.
func errorAt(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf(format, args...)
	}
	return &lineError{line, fmt.Errorf(format, args...)}
}

func (e *lineError) Unwrap() error { return e.error }

func inFile(name string, err error) error {
	if at, ok := errors.AsType[*lineError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, at.line, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
