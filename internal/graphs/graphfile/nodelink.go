package graphfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// A nodeLinkReader reads the JSON of NetworkX and D3: {"nodes": [{"id": 0}], "edges": [{"source": 0, "target": 0}]}.
type nodeLinkReader struct {
	source
	// maySwapEnds says that NetworkX wrote the file, and lists each edge from either end.
	maySwapEnds bool
}

func parseNodeLink(members []member) (source, error) {
	r := &nodeLinkReader{source: source{exactNames: true}}
	for _, m := range members {
		r.directed = r.directed || m.key == "directed" && string(m.value) == "true"
		r.maySwapEnds = r.maySwapEnds || m.key == "multigraph"
		if m.key == "links" || m.key == "edges" {
			continue
		}
		if err := refusePortsInJSON(m); err != nil {
			return source{}, err
		}
	}
	r.maySwapEnds = r.maySwapEnds && !r.directed
	if err := r.readNodes(members); err != nil {
		return source{}, err
	}
	edges, err := only(members, "edges", "links", "adjacency")
	switch {
	case err != nil:
		return source{}, err
	case !isList(edges):
		return source{}, errors.New(`there is no list of "edges" or "links": save what node_link_data gives`)
	case slices.ContainsFunc(members, func(m member) bool { return m.key == "adjacency" }):
		return r.readAdjacency(edges)
	}
	if err := r.readEdges(edges); err != nil {
		return source{}, err
	}
	r.resolvePlaces()
	return r.source, nil
}

func (r *nodeLinkReader) readNodes(members []member) error {
	list, err := only(members, "nodes")
	if err != nil || list == nil {
		return err
	}
	if !isList(list) {
		return errors.New(`"nodes" is not a list: save what node_link_data gives`)
	}
	r.declared = true
	nodes, err := membersOf(list)
	if err != nil {
		return err
	}
	for _, node := range nodes {
		name, err := nameOfNode(node.value)
		if err != nil {
			return err
		}
		if err := r.addNode(name); err != nil {
			return err
		}
	}
	return nil
}

// nameOfNode takes an object that describes a node, or just its name.
func nameOfNode(node json.RawMessage) (string, error) {
	if !isObject(node) {
		return jsonNode(node)
	}
	members, err := membersOf(node)
	if err != nil {
		return "", err
	}
	name, err := only(members, "id")
	if err == nil && name == nil {
		name, err = only(members, "name")
	}
	if err != nil {
		return "", err
	}
	return jsonNode(name)
}

// readAdjacency reads what adjacency_data gives: a list of neighbours for each node.
func (r *nodeLinkReader) readAdjacency(value json.RawMessage) (source, error) {
	lists, err := membersOf(value)
	if err != nil {
		return source{}, err
	}
	if len(lists) != len(r.nodes) {
		return source{}, fmt.Errorf("there are %d nodes, but %d lists of neighbours: give one for each node",
			len(r.nodes), len(lists))
	}
	list := make([]adjacency, len(lists))
	neighbours := 0
	for i, node := range r.nodes {
		list[i], err = jsonAdjacency(node, lists[i].value, &neighbours)
		if err != nil {
			return source{}, err
		}
	}
	s, err := fromAdjacencies(list)
	s.declared = true
	s.exactNames = true
	s.directed = r.directed && !s.portsFollowLists
	return s, err
}

func (r *nodeLinkReader) readEdges(list json.RawMessage) error {
	edges, err := membersOf(list)
	if err != nil {
		return err
	}
	for _, edge := range edges {
		read := r.readEdgeInString
		if isObject(edge.value) {
			read = r.readEdgeInObject
		} else if isList(edge.value) {
			read = r.readEdgeInList
		}
		if err := read(edge.value); err != nil {
			return err
		}
	}
	return nil
}

// readEdgeInString reads "0-1".
func (r *nodeLinkReader) readEdgeInString(value json.RawMessage) error {
	if len(value) > longestRow {
		return errTooManyEdges
	}
	edges, err := markedEdges(string(value), 0)
	r.edges = append(r.edges, edges...)
	if len(r.edges) > mostMembers {
		return errTooManyEdges
	}
	return err
}

// readEdgeInList reads [0, 1] or [0, 1, {}].
func (r *nodeLinkReader) readEdgeInList(value json.RawMessage) error {
	parts, err := membersOf(value)
	if err != nil {
		return err
	}
	if len(parts) < 2 || len(parts) > 4 {
		return fmt.Errorf("%.40q is not an edge: write each as [0, 1]", value)
	}
	var data []string
	for _, part := range parts[2:] {
		data = append(data, string(part.value))
	}
	if err := r.ignoreEdgeData(data, false); err != nil {
		return err
	}
	return r.addEnds(sourceEdge{}, parts[0].value, parts[1].value)
}

func (r *nodeLinkReader) readEdgeInObject(value json.RawMessage) error {
	members, err := membersOf(value)
	if err != nil {
		return err
	}
	var edge sourceEdge
	for _, m := range members {
		switch {
		case !isPortName(m.key):
			err = refusePortsInJSON(m)
		case r.maySwapEnds:
			err = swappedPort(0, m.key)
		default:
			err = edge.setPort(m.key, cleanCell(string(m.value)))
		}
		if err != nil {
			return err
		}
	}
	from, fromErr := only(members, "source", "from")
	to, toErr := only(members, "target", "to")
	if err := errors.Join(fromErr, toErr); err != nil {
		return err
	}
	return r.addEnds(edge, from, to)
}

func (r *nodeLinkReader) addEnds(edge sourceEdge, ends ...json.RawMessage) (err error) {
	for side, end := range ends {
		edge.ends[side], err = jsonNode(end)
		if err != nil {
			return err
		}
	}
	return r.addEdge(edge)
}

// resolvePlaces reads the ends of edges as places in the list of nodes, as D3 and NetworkX 1 write them.
// That is certain only if all ends are such places, and no node is a number.
func (r *nodeLinkReader) resolvePlaces() {
	if slices.ContainsFunc(r.nodes, isNumber) {
		return
	}
	resolved := slices.Clone(r.edges)
	for i, edge := range resolved {
		for side, end := range edge.ends {
			place, err := strconv.Atoi(end)
			if err != nil || place < 0 || place >= len(r.nodes) {
				return
			}
			resolved[i].ends[side] = r.nodes[place]
		}
	}
	r.edges = resolved
}
