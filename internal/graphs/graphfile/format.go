package graphfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A format is one way to write down a graph.
type format struct {
	// name completes the sentence "The file was read as …".
	name string
	// endings are the ends of a file's name that decide for the format, whatever the file holds.
	endings []string
	// recognises reports whether a text with no known ending is meant to be in the format. It may still have errors.
	recognises func(content string) bool
	// parse takes the number of nodes that the user expects, or 0.
	parse func(content string, nodes int) (source, error)
}

// formats are asked in this order whether they recognise a text. Any other text is an edge list.
var formats = []format{
	{"graph6", []string{".g6", ".s6", ".d6", ".graph6", ".sparse6"}, isGraph6, ofAnySize(parseGraph6)},
	{"GraphML", []string{".graphml"}, xmlStart().MatchString, ofAnySize(parseGraphML)},
	{"JSON", []string{".json"}, jsonStart().MatchString, ofAnySize(parseJSON)},
	{"DOT", []string{".dot", ".gv"}, isDOT, ofAnySize(parseDOT)},
	{"GML", []string{".gml"}, hasLineLike(gmlStart()), ofAnySize(parseGML)},
	{"DIMACS", []string{".col", ".clq", ".dimacs"}, hasLineLike(dimacsStart()), ofAnySize(parseDIMACS)},
	{"another format", nil, hasLineLike(otherStart()), ofAnySize(refuseOtherFormat)},
	{"Mathematica's edges", nil, isMathematica, ofAnySize(parseMathematica)},
	{"an adjacency list", []string{".adjlist"}, isAdjacencyList, ofAnySize(parseAdjacencyList)},
	{"an adjacency matrix", []string{".matrix", ".matrix.csv", ".matrix.txt"}, isMatrix, ofAnySize(parseMatrix)},
	{"printed edges", nil, isPrinted, ofAnySize(parsePrinted)},
	edgeList,
}

var edgeList = format{"an edge list", []string{".edgelist", ".edges"}, func(string) bool { return true }, parseEdgeList}

func ofAnySize(parse func(content string) (source, error)) func(string, int) (source, error) {
	return func(content string, _ int) (source, error) { return parse(content) }
}

// hasLineLike recognises a format by one of its first lines, since a title may stand above that.
// Lines that start with "c " are not counted, as DIMACS has any number of such comments.
func hasLineLike(start *regexp.Regexp) func(content string) bool {
	const firstLines, longestStart = 8, 400
	return func(content string) bool {
		counted := 0
		for _, line := range lines(content) {
			if line == "c" || strings.HasPrefix(line, "c ") || strings.HasPrefix(line, "c\t") {
				continue
			}
			if start.MatchString(line[:min(len(line), longestStart)]) {
				return true
			}
			counted++
			if counted == firstLines {
				break
			}
		}
		return false
	}
}

var otherStart = pattern(`(?i)^\s*(\*vertices\s+\d|LEDA\.GRAPH|@nodes|dl\s+n\s*=)`)

var errOtherFormat = errors.New("this looks like Pajek, Matrix Market or another format that is not read: " +
	"save the graph as GraphML, GML, DOT or an edge list")

func refuseOtherFormat(string) (source, error) { return source{}, errOtherFormat }

// formatOfName returns the format that a file's ending stands for, and that ending, which is "" if none does.
func formatOfName(name string) (_ format, ending string) {
	lower := strings.ToLower(filepath.Base(name))
	for _, f := range formats {
		for _, ending := range f.endings {
			if strings.HasSuffix(lower, ending) {
				return f, ending
			}
		}
	}
	return format{}, ""
}

func formatOfContent(content string) format {
	return formats[slices.IndexFunc(formats, func(f format) bool { return f.recognises(content) })]
}

func (f format) read(content string, nodes int) (Network, error) {
	parsed, err := f.parse(content, nodes)
	if err != nil {
		return Network{}, err
	}
	network, err := parsed.network()
	network.Format = f.name
	return network, err
}

// mostLines is far more than a file of [MaxBytes] has, unless its lines are nearly empty.
const mostLines = 500_000

// read never tries a second format, since a text with a mistake in one may well be another graph in the next.
func read(name, content string, nodes int) (Network, error) {
	// Its first line would pass for a comment, and its second for an edge.
	if strings.HasPrefix(content, "%%MatrixMarket") {
		return Network{}, errOtherFormat
	}
	content = withoutFences(content)
	if strings.TrimSpace(content) == "" {
		return Network{}, errors.New("the file is empty, so there are no edges: save the graph again")
	}
	if strings.Count(content, "\n") > mostLines {
		return Network{}, fmt.Errorf("the file has more than the limit of %d lines: is it the right file?", mostLines)
	}
	f, ending := formatOfName(name)
	if ending == "" {
		f = formatOfContent(content)
	}
	network, err := f.read(content, nodes)
	switch {
	case err == nil, errors.Is(err, errOtherFormat):
		return network, err
	case ending == "":
		return Network{}, fmt.Errorf("%w (read as %s)", err, f.name)
	}
	return Network{}, fmt.Errorf("%w (read as %s, because the name ends in %s)", err, f.name, ending)
}

// withoutFences empties the lines with which Markdown encloses code, if the text begins with one.
func withoutFences(content string) string {
	const fence = "```"
	if !strings.HasPrefix(strings.TrimSpace(content), fence) {
		return content
	}
	above, rest, _ := strings.Cut(content, fence)
	_, code, _ := strings.Cut(rest, "\n")
	return above + "\n" + strings.TrimSuffix(strings.TrimRight(code, " \t\n"), fence)
}
