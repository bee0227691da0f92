// Package graphfile reads a graph as people write it and as their tools save it. What could mean two
// different networks is refused.
//
// format.go picks one format for a file. The parser of that format gives a [source], which has the nodes and
// edges in the file's words, and source.go numbers them. Each parser stops at the limits on nodes, edges and
// nesting as it goes, so that a file beyond them costs little time and memory.
package graphfile

import (
	"errors"
	"fmt"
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
	// Format is what a file was read as, such as "DOT" or "an edge list".
	Format string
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
	if isPrinted(list) {
		printed, err := parsePrinted(list)
		if err != nil {
			return Network{}, err
		}
		if !printed.guessesWeights {
			return printed.network()
		}
	}
	edges, err := markedEdges(list, 0)
	if err != nil {
		return Network{}, err
	}
	return source{edges: edges, fromZero: true}.network()
}

// Read reads a file with one graph, in the format of its ending, or else the one that its text is in. Nodes is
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
