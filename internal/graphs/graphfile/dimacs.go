package graphfile

import (
	"errors"
	"strconv"
	"strings"

	"github.com/cocheck/cocheck/model"
)

var dimacsStart = pattern(`^\s*p\s+[A-Za-z]+\s+\d+\s+\d+\s*$`)

// A dimacsFile has the line "p edge NODES EDGES", and then lines such as "e 1 2". The problems of shortest
// paths and flows write "a 1 2 WEIGHT" for an arc, and the PACE challenges just "1 2".
type dimacsFile struct {
	source
	// problemLine is the number of the line that starts with p, or 0 before that.
	problemLine int
	statedEdges int
}

func parseDIMACS(content string) (source, error) {
	const mostFields = 4
	file := dimacsFile{source: source{declared: true}}
	for number, line := range lines(content) {
		line = strings.TrimSpace(line)
		if line[0] == 'c' {
			continue
		}
		if err := file.add(items(line, spaces, mostFields), number); err != nil {
			return source{}, err
		}
	}
	if file.problemLine == 0 {
		return source{}, errors.New(`the line "p edge NODES EDGES" is missing: put it before the edges`)
	}
	listed := len(file.edges)
	// Arcs come in pairs, and so do the edges of many files that are about colouring.
	if countArcs(file.edges).allMirrored() {
		file.edges = pairArcs(file.edges)
		file.directed = false
		for i := range file.edges {
			file.edges[i].ports = [2]string{}
		}
	}
	if file.statedEdges != listed && file.statedEdges != len(file.edges) {
		return source{}, errorAt(file.problemLine, "this line announces %d edges, but %d follow: "+
			"is the file cut off? If not, correct the number", file.statedEdges, listed)
	}
	return file.source, nil
}

func (f *dimacsFile) add(fields []string, line int) error {
	kind := fields[0]
	switch {
	case kind == "p" && f.problemLine > 0:
		return errorAt(line, "this begins a second graph: keep one")
	case kind == "p":
		return f.addProblem(fields, line)
	case f.problemLine == 0:
		return errorAt(line, `only comments may come before the line "p edge NODES EDGES": start each with c`)
	case kind == "n":
		// This gives a node a weight or a role, which does not change the graph.
		return nil
	case (kind == "e" || kind == "a") && (len(fields) == 3 || len(fields) == 4 && isWeight(fields[3])):
		f.directed = f.directed || kind == "a"
		return f.addEnds(fields[1:3], line)
	case len(fields) == 2 && isNumber(kind):
		return f.addEnds(fields, line)
	}
	return errorAt(line, `this is not an edge with at most a weight: write it as "e 1 2"; for ports, %s`, portCure)
}

func (f *dimacsFile) addProblem(fields []string, line int) error {
	if !dimacsStart().MatchString(strings.Join(fields, " ")) || strings.HasSuffix(fields[1], "cnf") {
		return errorAt(line, `this does not announce a graph: write "p edge NODES EDGES"`)
	}
	f.problemLine = line
	// With too many digits, Atoi returns the largest int.
	nodes, _ := strconv.Atoi(fields[2])
	f.statedEdges, _ = strconv.Atoi(fields[3])
	if nodes > model.MaxNodes {
		return errTooManyNodes
	}
	for node := 1; node <= nodes; node++ {
		f.nodes = append(f.nodes, strconv.Itoa(node))
	}
	return nil
}

func (f *dimacsFile) addEnds(ends []string, line int) error {
	edge := sourceEdge{line: line}
	for side, end := range ends {
		node, isWhole := number(end)
		if !isWhole || node < 1 || node > len(f.nodes) {
			return errorAt(line, "there is no node %.40q: the nodes are 1 to %d", end, len(f.nodes))
		}
		edge.ends[side] = f.nodes[node-1]
	}
	if len(f.edges) == mostNeighbours {
		return errTooManyEdges
	}
	f.edges = append(f.edges, edge)
	return nil
}
