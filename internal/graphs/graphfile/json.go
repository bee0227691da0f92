package graphfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// jsonStart matches an object, or a list of objects. A list of pairs is also valid as printed edges.
var jsonStart = pattern(`\A\s*(\[\s*)?\{\s*"[^"\n]{0,200}"\s*:`)

// A member is a key of a JSON object with its value. Items of a list have no key.
type member struct {
	key   string
	value json.RawMessage
}

// mostMembers is enough for any list or object of a graph within the limits.
const mostMembers = mostNeighbours

// membersOf returns the members of an object, or the items of a list, in order. The value must be valid JSON.
func membersOf(value json.RawMessage) (members []member, err error) {
	if !isObject(value) && !isList(value) {
		return nil, fmt.Errorf("%.40s is not a list or an object: save what node_link_data gives", value)
	}
	decoder := json.NewDecoder(bytes.NewReader(value))
	_, err = decoder.Token()
	for err == nil && decoder.More() {
		if len(members) == mostMembers {
			return nil, fmt.Errorf("a list or object is too long: the limits are %d nodes and %d edges",
				model.MaxNodes, model.MaxEdges)
		}
		var m member
		if isObject(value) {
			key, _ := decoder.Token()
			m.key, _ = key.(string)
		}
		err = decoder.Decode(&m.value)
		members = append(members, m)
	}
	return members, err
}

func isObject(value json.RawMessage) bool { return bytes.HasPrefix(value, []byte("{")) }
func isList(value json.RawMessage) bool   { return bytes.HasPrefix(value, []byte("[")) }

// only returns the value of the one member that has any of the keys, or nil if none has.
func only(members []member, keys ...string) (value json.RawMessage, err error) {
	for _, m := range members {
		if !slices.Contains(keys, m.key) {
			continue
		}
		if value != nil {
			return nil, fmt.Errorf("an object has %s more than once: keep one", strings.Join(keys, " or "))
		}
		value = m.value
	}
	return value, nil
}

// jsonNode returns the name of a node. NetworkX writes a tuple as a list.
func jsonNode(value json.RawMessage) (string, error) {
	var name string
	switch {
	case value == nil || isObject(value) || string(value) == "null":
		return "", errors.New(`a node or an end of an edge has no name: write {"id": 0} and {"source": 0, "target": 1}`)
	case isList(value):
		var compact bytes.Buffer
		err := json.Compact(&compact, value)
		return printedNode(compact.String()), err
	case value[0] == '"':
		err := json.Unmarshal(value, &name)
		return cleanTuple(visible(name)), err
	}
	return string(value), nil
}

// refusePortsInJSON refuses a member that speaks of a port, however deep within it that is.
func refusePortsInJSON(m member) error {
	if isPortName(m.key) {
		return unclearPort(0, m.key)
	}
	if !isObject(m.value) && !isList(m.value) {
		return nil
	}
	if name, found := portInDict(string(m.value)); found {
		return unclearPort(0, name)
	}
	return nil
}

func parseJSON(content string) (source, error) {
	var whole json.RawMessage
	if err := json.Unmarshal([]byte(content), &whole); err != nil {
		line := 0
		if syntax, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax {
			line = 1 + strings.Count(content[:min(int(syntax.Offset), len(content))], "\n")
		}
		return source{}, errorAt(line, "this is not valid JSON (%.80v): correct it, or write it with json.dump", err)
	}
	members, err := membersOf(whole)
	switch {
	case err != nil:
		return source{}, err
	case isList(whole) && isMatrix(content):
		return parseMatrix(content)
	case isList(whole):
		return parseNodeLink([]member{{"edges", whole}})
	}
	isPart := func(m member) bool { return slices.Contains([]string{"nodes", "links", "edges", "elements"}, m.key) }
	if slices.ContainsFunc(members, isPart) {
		return parseNodeLink(members)
	}
	return parseListsByNode(members)
}

// parseListsByNode reads {"a": ["b", "c"], "b": ["c"]}.
func parseListsByNode(members []member) (source, error) {
	var list []adjacency
	neighbours := 0
	for _, m := range members {
		if !isList(m.value) || bytes.Contains(m.value, []byte("{")) {
			return source{}, fmt.Errorf(`there are no "edges", and %.40q has no list of neighbours: `+
				"save what node_link_data gives", m.key)
		}
		a, err := jsonAdjacency(cleanTuple(visible(m.key)), m.value, &neighbours)
		if err != nil {
			return source{}, err
		}
		list = append(list, a)
	}
	return fromDict(list)
}

// jsonAdjacency reads the list of a node's neighbours, and adds their number to a total.
func jsonAdjacency(node string, list json.RawMessage, total *int) (adjacency, error) {
	a := adjacency{node: node}
	neighbours, err := membersOf(list)
	if err != nil {
		return a, err
	}
	*total += len(neighbours)
	if *total > mostNeighbours {
		return a, errTooManyEdges
	}
	for _, neighbour := range neighbours {
		name, err := nameOfNode(neighbour.value)
		if err != nil {
			return a, err
		}
		a.neighbours = append(a.neighbours, name)
	}
	return a, nil
}
