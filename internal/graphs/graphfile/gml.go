package graphfile

import (
	"errors"
	"html"
	"slices"
	"strings"
	"unicode"
)

// gmlStart allows for the bracket to stand on the next line, and does not match Mathematica's Graph[{…}].
var gmlStart = pattern(`(?i)^\s*(?:(?:creator|version)\s+(?:"[^"]*"|\S+)\s+)*` +
	`graph\s*(?:\[\s*(?:[^\s{]|$)|$)`)

// A gmlReader reads the Graph Modelling Language, in which a list is keys with their values:
// graph [ node [ id 0 label "a" ] edge [ source 0 target 0 ] ].
type gmlReader struct {
	source
	cursor
	graphs int
	// labels has one for each node, which is "" if the node has none.
	labels []string
	// portKey is the first key that gave an edge a port, on the line portLine.
	portKey  string
	portLine int
}

// A gmlEntry is a key with its value. If the value is a list, the reader stands at its beginning.
type gmlEntry struct {
	key, value string
	isList     bool
	line       int
}

func parseGML(content string) (source, error) {
	r := &gmlReader{source: source{declared: true, exactNames: true}, cursor: cursor{rest: content, line: 1}}
	err := r.list(0, func(entry gmlEntry) error {
		if !strings.EqualFold(entry.key, "graph") || !entry.isList {
			return r.skip(entry, 1)
		}
		r.graphs++
		if r.graphs > 1 {
			return errorAt(entry.line, "this begins a second graph: keep one")
		}
		return r.list(1, r.graphEntry)
	})
	switch {
	case err != nil:
		return source{}, err
	case r.graphs == 0:
		return source{}, errors.New("there is no graph: write graph [ node [ id 0 ] … ]")
	case r.portKey != "" && !r.directed:
		return source{}, swappedPort(r.portLine, r.portKey)
	}
	if err := r.checkDeclared(); err != nil {
		return source{}, err
	}
	r.useLabels()
	return r.source, nil
}

// useLabels names the nodes by their labels if each has its own, since NetworkX's ids only count the nodes.
func (r *gmlReader) useLabels() {
	if !areDistinct(r.labels) {
		return
	}
	labelOf := map[string]string{}
	for i, id := range r.nodes {
		labelOf[id] = r.labels[i]
	}
	r.nodes = r.labels
	for i, edge := range r.edges {
		r.edges[i].ends = [2]string{labelOf[edge.ends[0]], labelOf[edge.ends[1]]}
	}
}

func (r *gmlReader) graphEntry(entry gmlEntry) error {
	switch key := strings.ToLower(entry.key); {
	case key == "node" && entry.isList:
		return r.node(entry.line)
	case key == "edge" && entry.isList:
		return r.edge(entry.line)
	case key == "node" || key == "edge":
		return errorAt(entry.line, "%s is not followed by a list: write %[1]s [ … ]", key)
	case key == "directed":
		r.directed = entry.value != "0"
	}
	return r.skip(entry, 2)
}

func (r *gmlReader) node(line int) error {
	values, err := r.values([]string{"id", "label"}, nil)
	if err != nil {
		return err
	}
	if values[0] == "" {
		return errorAt(line, "this node has no id: write node [ id 0 ]")
	}
	r.labels = append(r.labels, cleanTuple(values[1]))
	return r.addNode(values[0])
}

func (r *gmlReader) edge(line int) error {
	edge := sourceEdge{line: line}
	values, err := r.values([]string{"source", "target"}, &edge)
	if err != nil {
		return err
	}
	if slices.Contains(values, "") {
		return errorAt(line, "this edge lacks an end: write edge [ source 0 target 1 ]")
	}
	edge.ends = [2]string(values)
	return r.addEdge(edge)
}

// values reads the list of a node or an edge, and returns the values of some keys. An edge also gets its ports.
func (r *gmlReader) values(keys []string, edge *sourceEdge) ([]string, error) {
	values := make([]string, len(keys))
	err := r.list(2, func(entry gmlEntry) error {
		i := slices.Index(keys, strings.ToLower(entry.key))
		switch {
		case entry.isList:
		case i >= 0 && values[i] != "":
			return errorAt(entry.line, "%s is given twice: keep one", keys[i])
		case i >= 0:
			values[i] = visible(html.UnescapeString(entry.value))
		case edge != nil && isPortName(entry.key):
			if r.portKey == "" {
				r.portKey = entry.key
				r.portLine = entry.line
			}
			return edge.setPort(entry.key, entry.value)
		}
		return r.skip(entry, 3)
	})
	return values, err
}

// skip passes over an entry that says nothing of the graph's shape. Depth is that of its list, if it has one.
func (r *gmlReader) skip(entry gmlEntry, depth int) error {
	switch {
	case isPortName(entry.key):
		return unclearPort(entry.line, entry.key)
	case !entry.isList:
		return nil
	case slices.Contains([]string{"graph", "node", "edge"}, entry.key):
		return errorAt(entry.line, "this %s is not directly inside the one graph: "+
			"check the brackets, or flatten the graph", entry.key)
	}
	return r.list(depth, func(inner gmlEntry) error { return r.skip(inner, depth+1) })
}

// list visits each entry up to the closing bracket, or at depth 0 up to the end of the text.
func (r *gmlReader) list(depth int, visit func(gmlEntry) error) error {
	if depth > maxDepth {
		return tooDeep(r.line)
	}
	for {
		key := r.token()
		switch {
		case key == "" && depth == 0, key == "]" && depth > 0:
			return nil
		case key == "":
			return errorAt(r.line, "a bracket is not closed: is the file cut off?")
		case key[0] != '_' && !unicode.IsLetter(rune(key[0])):
			return errorAt(r.line, "%.40q is not a key: write a word and then its value, as in id 0", key)
		}
		entry := gmlEntry{key: key, line: r.line}
		value := r.token()
		if value == "" || value == "]" || value[0] == '"' && !isQuoted(value) {
			return errorAt(entry.line, "%.40s has no whole value: write a number, a string in quotes or a list", key)
		}
		entry.isList = value == "["
		entry.value = strings.Trim(value, `"`)
		if err := visit(entry); err != nil {
			return err
		}
	}
}

// token returns a bracket, a word or a string with its quotes, and "" at the end of the text.
func (r *gmlReader) token() string {
	r.skipSpace()
	for strings.HasPrefix(r.rest, "#") {
		r.takeThrough(0, "\n")
		r.skipSpace()
	}
	switch {
	case r.rest == "":
		return ""
	case r.rest[0] == '"':
		quoted, _ := r.takeThrough(1, `"`)
		return quoted
	case r.rest[0] == '[' || r.rest[0] == ']':
		return r.take(1)
	}
	return r.takeWhile(func(c rune) bool { return !unicode.IsSpace(c) && !strings.ContainsRune(`[]"`, c) })
}
